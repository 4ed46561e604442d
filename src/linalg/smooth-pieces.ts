import { chebyshevRule, chebyshevSum } from './chebyshev.js';
import { maxNorm } from './vector.js';

const NODES = 17;
// Where a function is this far below its largest value, its own digits are no longer asked for.
const DEPTH = 1e-8;
// Four halvings of a span shrink a second difference by 256 where f is smooth, and by about 16 at a kink.
const [HALVINGS, SMOOTH_SHRINKING] = [4, 100];

/** An interval on which a function is a polynomial, to a tolerance. */
export interface Piece {
  readonly from: number;
  readonly to: number;
  /** 16 at most; −1 where the function is negligible. */
  readonly degree: number;
  /** False where the function goes on smoothly from the piece before. */
  readonly isBreak: boolean;
}

/** A function, with samples at ascending places that every piece must reproduce. */
export interface Sampled {
  readonly f: (at: number) => number;
  readonly places: Float64Array;
  readonly values: Float64Array;
  /** The round-off in a value of f. */
  readonly noise: number;
}

/** Zooms in on the largest second difference. Undefined unless that leads to a kink or a jump. */
function singularPoint(
  f: Sampled['f'],
  [low, high]: readonly number[],
  noise: number,
): number | undefined {
  let [centre, reach] = [(low + high) / 2, (high - low) / 2];
  let values = [f(low), f(centre), f(high)];
  const history: number[] = [];
  while (centre + reach / 2 !== centre) {
    const five = [values[0], f(centre - reach / 2), values[1], f(centre + reach / 2), values[2]];
    const bends = [1, 2, 3].map((i) => Math.abs(five[i - 1] - 2 * five[i] + five[i + 1]));
    const largest = Math.max(...bends);
    if (largest <= noise) return history.length > HALVINGS ? centre : undefined;
    if (SMOOTH_SHRINKING * largest < history[history.length - HALVINGS]) return undefined;
    history.push(largest);
    const best = bends.indexOf(largest);
    centre += ((best - 1) * reach) / 2;
    reach /= 2;
    values = five.slice(best, best + 3);
  }
  return centre;
}

function firstAbove(places: Float64Array, at: number): number {
  let [low, high] = [0, places.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (places[middle] > at) high = middle;
    else low = middle + 1;
  }
  return low;
}

/**
 * Cuts the intervals between `edges` until the function is a polynomial on each, to a relative
 * tolerance. Kinks and jumps become edges. Undefined when that takes more than `most` pieces.
 */
export function smoothPieces(
  { f, places, values, noise }: Sampled,
  edges: readonly number[],
  tolerance: number,
  most: number,
): Piece[] | undefined {
  const { nodes, toSeries } = chebyshevRule(NODES);
  // A place is known no better than this, so a jump this near an edge is on it.
  const blur = 16 * Number.EPSILON * Math.max(Math.abs(edges[0]), Math.abs(edges.at(-1)!));
  const [atNodes, series] = [new Float64Array(NODES), new Float64Array(NODES)];
  const smoothCuts = new Set<number>();
  let largest = maxNorm(values);

  /** The degree on the interval, or where to cut it. */
  function examine(from: number, to: number): { degree: number } | { cut: number } {
    const length = to - from;
    if (length <= 8 * blur) return { degree: 0 };
    let variation = 0;
    for (let i = 0; i < NODES; i++) {
      atNodes[i] = f(from + nodes[i] * length);
      if (i > 0) variation += Math.abs(atNodes[i] - atNodes[i - 1]);
    }
    for (let l = 0; l < NODES; l++) {
      series[l] = 0;
      for (let i = 0; i < NODES; i++) series[l] += toSeries[l][i] * atNodes[i];
    }
    const size = maxNorm(atNodes);
    largest = Math.max(largest, size);
    const roundOff = noise + 8 * Number.EPSILON * size + (variation * blur) / length / 4;
    const allowed = tolerance * Math.max(size, DEPTH * largest) + roundOff;
    const degree = series.findLastIndex((coefficient) => Math.abs(coefficient) > allowed);
    const fits = (at: number, value: number): boolean =>
      Math.abs(value - chebyshevSum(series, (at - from) / length)) <= 4 * allowed;
    const inside = [from + blur, to - blur];
    let isSmooth = degree < NODES - 2 && inside.every((at) => fits(at, f(at)));
    for (let i = firstAbove(places, inside[0]); isSmooth && places[i] < inside[1]; i++) {
      isSmooth = fits(places[i], values[i]);
    }
    if (isSmooth) return { degree };
    const point = singularPoint(f, inside, 4 * (noise + 8 * Number.EPSILON * size));
    const isInner = point !== undefined && point > from + 4 * blur && point < to - 4 * blur;
    if (isInner) return { cut: point };
    const cut = from + length / 2;
    if (Math.abs(f(cut + blur) - f(cut - blur)) <= 16 * allowed) smoothCuts.add(cut);
    return { cut };
  }

  const pieces: Piece[] = [];
  const ends = edges.slice(1).reverse();
  for (let from = edges[0]; ends.length > 0;) {
    if (pieces.length + ends.length > most) return undefined;
    const to = ends[ends.length - 1];
    const found = examine(from, to);
    if ('cut' in found) ends.push(found.cut);
    else {
      pieces.push({ from, to, degree: found.degree, isBreak: !smoothCuts.has(from) });
      from = ends.pop()!;
    }
  }
  return pieces;
}
