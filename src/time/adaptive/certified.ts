import type { Piece } from '../../linalg/smooth-pieces.js';
import { isTooLarge } from '../../linalg/sparse/analysis.js';
import type { Enclosure } from '../../linalg/spectrum/enclosure.js';
import type { Range } from '../../linalg/spectrum/range.js';
import { maxNorm } from '../../linalg/vector.js';
import type { Run } from '../run.js';
import { Timeline } from '../timeline.js';
import { relativeError, type Goal, type Pass } from './goal.js';
import { padeAdvance } from './pade-march.js';
import { seriesAdvance } from './series-march.js';

// Bounds lose exp(growth·duration), so they are tried only up to this exponent.
const MOST_GROWTH = 2;
// For fewer unknowns, planning Padé steps costs more than a second solution does.
const FEWEST_FOR_PADE = 200;
const MOST_SHARED_STOPS = 1000;

/** A state, with the errors that were made on the way to it from the one before. */
export interface Arrival {
  readonly time: number;
  readonly u: Float64Array;
  /** A bound, in the norm of the range. */
  truncation: number;
  /** An estimate, in the maximum norm. */
  roundOff: number;
}

/** Goes from a state to one or more of the next stops; undefined when it cannot bound the error. */
export type Advance = (
  u: Float64Array,
  time: number,
  stops: readonly number[],
  piece: Piece,
) => Arrival[] | undefined;

export interface Bounds {
  readonly range: Range;
  /** About how many times an `Advance` is called. */
  readonly stretches: number;
  /** The norm in which the range holds. */
  norm(v: Float64Array): number;
  /** The truncation that one stretch may add to a solution whose largest entry is `size`. */
  allowed(size: number): number;
  readonly observe: Goal['observe'];
}

function normOf(run: Run, { rowFactors }: Range): Bounds['norm'] {
  const { mass } = run.matrices!;
  const product = mass && new Float64Array(run.size);
  return (v) => {
    mass?.multiply(v, product!);
    const weighted = product ?? v;
    // Scaled, so that the squares can neither overflow nor vanish.
    const scale = 1 / Math.max(maxNorm(v), 1e-300);
    let sum = 0;
    for (let i = 0; i < v.length; i++) sum += scale * v[i] * (scale * weighted[i]) * rowFactors[i];
    return Math.sqrt(sum) / scale;
  };
}

function pass(run: Run, goal: Goal, pieces: Piece[], enclosure: Enclosure, share: number) {
  const { range, isReal } = enclosure;
  const { duration, initial, outputTimes } = run.problem;
  const { reaches } = range;
  const stretches = pieces.length + outputTimes.length;
  const loss = 2 * stretches * maxNorm(reaches) * Math.exp(range.growth * duration);
  const bounds: Bounds = {
    range,
    stretches,
    norm: normOf(run, range),
    allowed: (size) => (share * goal.tolerance * size) / loss,
    observe: goal.observe,
  };
  const advance = isReal ? seriesAdvance(run, bounds) : padeAdvance(run, bounds, goal.maxSteps);
  const timeline = new Timeline(run.problem);
  const errors = new Float64Array(run.size);
  let state: Arrival = { time: 0, u: initial.slice(), truncation: 0, roundOff: 0 };
  let [errorEstimate, roundOff] = [0, 0];
  timeline.record(0, state.u);
  for (const piece of pieces) {
    run.enter(piece.from, piece.to);
    while (state.time < piece.to) {
      const stops: number[] = [];
      for (let i = 0; i < MOST_SHARED_STOPS && stops.at(-1) !== piece.to; i++) {
        const time = timeline.outputAfter(i);
        stops.push(time < piece.to - timeline.slack ? time : piece.to);
      }
      const start = state;
      const arrivals = advance(start.u, start.time, stops, piece);
      if (!arrivals || run.work.stats.steps > goal.maxSteps) return undefined;
      for (state of arrivals) {
        const growth = Math.exp(range.growth * (state.time - start.time));
        state.truncation += growth * start.truncation;
        state.roundOff += growth * start.roundOff;
        goal.observe?.(state.time, state.u);
        if (!timeline.record(state.time, state.u) && state.time < duration) continue;
        const sizes = goal.toSizes(state.u.slice());
        roundOff = Math.max(roundOff, relativeError(sizes, errors.fill(state.roundOff)));
        for (let i = 0; i < errors.length; i++) errors[i] += state.truncation * reaches[i];
        errorEstimate = Math.max(errorEstimate, relativeError(sizes, errors));
      }
    }
  }
  return { u: state.u, outputs: timeline.outputs, errorEstimate, roundOff };
}

/**
 * Solves once, with a bound on the error that follows from the enclosure. Undefined where there is
 * no such bound: an event or a reaction can do anything to an error, and so can growth.
 */
export function certifiedPass(
  run: Run,
  goal: Goal,
  pieces: Piece[],
  enclosure: Enclosure,
): Pass | undefined {
  const { events, reaction, forcing, duration, longestStep } = run.problem;
  if (events.length > 0 || reaction || longestStep !== undefined) return undefined;
  if (enclosure.range.growth * duration > MOST_GROWTH) return undefined;
  if (!enclosure.isReal && (forcing || run.size < FEWEST_FOR_PADE)) return undefined;
  const first = pass(run, goal, pieces, enclosure, 1);
  if (!first || first.errorEstimate <= goal.tolerance) return first;
  // The solution was smaller than assumed, or the solves too coarse: once more, with room to spare.
  const share = goal.tolerance / first.errorEstimate / 16;
  if (share < Number.EPSILON) return first;
  run.matrices!.isRefining = first.roundOff > goal.tolerance / 2;
  try {
    const second = pass(run, goal, pieces, enclosure, share);
    return second && second.errorEstimate < first.errorEstimate ? second : first;
  } catch (error) {
    if (isTooLarge(error)) return first;
    throw error;
  } finally {
    run.matrices!.isRefining = false;
  }
}
