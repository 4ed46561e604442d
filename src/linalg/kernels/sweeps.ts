import type { ShiftedSolve } from '../shifted.js';
import { complexSweeps, NEGLIGIBLE, type TwistedFactor } from '../tridiagonal/sweeps.js';
import { startMachine, type Machine } from './machine.js';

// Fewer rows do not repay the copying into the module's memory; more no longer fit in the cache.
const FEWEST_ROWS = 256;
const MOST_ROWS = 1 << 16;
// Three diagonals, complex pivots, work and load, and two states.
const DOUBLES_PER_ROW = 11;

/** One instance serves every factor: a solve copies in all that it needs, and leaves nothing. */
let machine: Machine | null | undefined;
/** The matrix in the machine's memory, which is not copied again while it stays the same. */
let heldBands: Float64Array | undefined;

/** The complex solve with its sweeps in WebAssembly, or undefined where that would not pay or run. */
export function simdSweeps(factor: TwistedFactor): ShiftedSolve | undefined {
  const size = factor.reciprocals.length / 2;
  if (size < FEWEST_ROWS || size > MOST_ROWS) return undefined;
  if (machine === undefined) machine = startMachine(8 * DOUBLES_PER_ROW * MOST_ROWS);
  if (!machine) return undefined;
  const { kernels, buffer } = machine;
  const { inwards, outwards } = kernels;
  let used = 0;
  const [reciprocals, work, bands, state, other, re, im] = [2, 2, 3, 1, 1, 1, 1].map((perRow) => {
    used += perRow * size;
    return new Float64Array(buffer, 8 * (used - perRow * size), perRow * size);
  });
  const [atBands, atPivots, atWork] = [bands, reciprocals, work].map((part) => part.byteOffset);
  const solve = complexSweeps(
    { bands, reciprocals, work, scale: factor.scale },
    (_, from, v, weightRe, weightIm, loadRe) => {
      const load = loadRe.length && re.byteOffset;
      inwards(
        size,
        atBands,
        atPivots,
        atWork,
        NEGLIGIBLE,
        from,
        v.byteOffset,
        weightRe,
        weightIm,
        load,
        im.byteOffset,
      );
    },
    ({ scale }, out, keep) =>
      outwards(size, atBands, atPivots, atWork, NEGLIGIBLE, out.byteOffset, keep, scale),
  );

  return (out, keep, v, weightRe, weightIm, loadRe, loadIm) => {
    if (heldBands !== factor.bands) bands.set((heldBands = factor.bands));
    reciprocals.set(factor.reciprocals);
    state.set(v);
    if (loadRe) re.set(loadRe);
    if (loadIm) im.set(loadIm);
    const result = out === v ? state : other;
    if (out !== v) other.set(out);
    solve(result, keep, state, weightRe, weightIm, loadRe && re, loadIm && im);
    out.set(result);
  };
}
