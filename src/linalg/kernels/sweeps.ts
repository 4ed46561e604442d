import type { ShiftedSolve } from '../shifted.js';
import { complexSweeps, NEGLIGIBLE, type TwistedFactor } from '../tridiagonal/sweeps.js';
import { BASE64 } from './binary.js';

// Fewer rows do not repay the copying into the module's memory; more no longer fit in the cache.
const FEWEST_ROWS = 256;
const MOST_ROWS = 1 << 16;
// Three diagonals, complex pivots, work and load, and two states.
const DOUBLES_PER_ROW = 11;
const PAGE_BYTES = 1 << 16;

declare const WebAssembly: {
  Memory: new (limits: { initial: number }) => { buffer: ArrayBuffer };
  Module: new (binary: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { exports: Kernels };
};

type Kernels = Record<'inwards' | 'outwards', (...numbers: number[]) => void>;

/** One instance serves every factor: a solve copies in all that it needs, and leaves nothing. */
interface Machine extends Kernels {
  readonly buffer: ArrayBuffer;
}

let machine: Machine | null | undefined;
/** The matrix in the machine's memory, which is not copied again while it stays the same. */
let heldBands: Float64Array | undefined;

/** Null where WebAssembly or its SIMD is missing, or forbidden by the page. */
function start(): Machine | null {
  try {
    const memory = new WebAssembly.Memory({
      initial: (8 * DOUBLES_PER_ROW * MOST_ROWS) / PAGE_BYTES,
    });
    const module = new WebAssembly.Module(
      Uint8Array.from(atob(BASE64), (byte) => byte.charCodeAt(0)),
    );
    const { inwards, outwards } = new WebAssembly.Instance(module, { env: { memory } }).exports;
    return { inwards, outwards, buffer: memory.buffer };
  } catch {
    return null;
  }
}

/** The complex solve with its sweeps in WebAssembly, or undefined where that would not pay or run. */
export function simdSweeps(factor: TwistedFactor): ShiftedSolve | undefined {
  const size = factor.reciprocals.length / 2;
  if (size < FEWEST_ROWS || size > MOST_ROWS) return undefined;
  if (machine === undefined) machine = start();
  if (!machine) return undefined;
  const { inwards, outwards, buffer } = machine;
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
