import type { Range } from './cone.js';

const SAMPLES_BETWEEN_KNOTS = 6;
const ROOT_ITERATIONS = 40;
const RIPPLE_OVER_DEPTH = 3;
// Samples keep this share of an interval away from its knots, where the function may jump.
const OFF_KNOT = 1e-9;

/** A range on which a function is negative, with its lowest sample. */
export interface Run extends Range {
  readonly depth: number;
  readonly deepest: number;
}

/** The Illinois method, between points at which f has opposite signs. */
function root(f: (x: number) => number, a: number, fa: number, b: number, fb: number): number {
  const precision = 1e-10 * (b - a);
  for (let i = 0; i < ROOT_ITERATIONS && Math.abs(b - a) > precision && fb !== 0; i++) {
    const x = b - (fb * (b - a)) / (fb - fa);
    const fx = f(x);
    if (fx < 0 === fb < 0) fa /= 2;
    else [a, fa] = [b, fb];
    [b, fb] = [x, fx];
  }
  return b;
}

/** Where in `range` f, which is smooth between the knots, is negative by more than `noise`. */
export function negativeRuns(
  f: (x: number) => number,
  range: Range,
  knots: readonly number[],
  noise: number,
): Run[] {
  const inner = knots.filter((x) => x > range.low && x < range.high).sort((a, b) => a - b);
  const runs: Run[] = [];
  let low: number | undefined;
  let depth = 0;
  let deepest = 0;
  let from = range.low;
  let lastX = from;
  let lastF = 0;
  for (const to of [...inner, range.high]) {
    for (let i = 0; i <= SAMPLES_BETWEEN_KNOTS && to > from; i++) {
      const share = Math.min(1 - OFF_KNOT, Math.max(OFF_KNOT, i / SAMPLES_BETWEEN_KNOTS));
      const x = from + (to - from) * share;
      const value = f(x);
      if (value < 0 !== (low !== undefined)) {
        const crossing = i === 0 ? from : root(f, lastX, lastF, x, value);
        if (low !== undefined && depth > noise) runs.push({ low, high: crossing, depth, deepest });
        low = low === undefined ? crossing : undefined;
        depth = 0;
      }
      if (-value > depth) [depth, deepest] = [-value, x];
      lastX = x;
      lastF = value;
    }
    from = to;
  }
  if (low !== undefined && depth > noise) runs.push({ low, high: range.high, depth, deepest });
  return runs;
}

/**
 * As `negativeRuns`, for an f with ripples: runs are joined to each other, and to the ends of the
 * range, across humps that are not much higher than the runs are deep.
 */
export function joinedRuns(
  f: (x: number) => number,
  range: Range,
  knots: readonly number[],
  noise: number,
): Run[] {
  const runs = negativeRuns(f, range, knots, noise);
  if (runs.length === 0) return runs;
  const ripple = RIPPLE_OVER_DEPTH * Math.max(...runs.map(({ depth }) => depth));
  return negativeRuns((x) => f(x) - ripple, range, knots, 0).flatMap((shallow) => {
    const inside = runs.filter(({ deepest }) => deepest >= shallow.low && deepest <= shallow.high);
    if (inside.length === 0) return [];
    const { depth, deepest } = inside.reduce((a, b) => (a.depth > b.depth ? a : b));
    const low = shallow.low === range.low ? range.low : inside[0].low;
    const high = shallow.high === range.high ? range.high : inside[inside.length - 1].high;
    return [{ low, high, depth, deepest }];
  });
}
