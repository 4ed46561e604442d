// The largest value of a smooth function, from a grid that resolves it.
import type { Parts } from './complex.js';

export type Point = Parts<number>;

export const modulus = ({ re, im }: Point): number => Math.hypot(re, im);

/** The maximum of f between a and b, by ternary search. */
export function peak(f: (x: number) => number, a: number, b: number, steps: number): number {
  for (let i = 0; i < steps; i++) {
    const [left, right] = [(2 * a + b) / 3, (a + 2 * b) / 3];
    if (f(left) < f(right)) a = left;
    else b = right;
  }
  return f((a + b) / 2);
}

/** A logarithmic grid over all the scales of r, through each of the moduli. */
export function radiiAbout(moduli: readonly number[], perDecade = 60): number[] {
  const first = Math.log10(Math.min(1, ...moduli)) - 3;
  const length = Math.ceil((Math.log10(Math.max(1, ...moduli)) + 6 - first) * perDecade);
  const grid = Array.from({ length }, (_, j) => 10 ** (first + j / perDecade));
  return [...new Set([...grid, ...moduli])].sort((a, b) => a - b);
}

/** Samples f ≥ 0, and climbs each local maximum that is near the highest. */
export function maximum(
  f: (x: number) => number,
  points: readonly number[],
  steps: number,
): number {
  const grid = [...new Set(points)].sort((a, b) => a - b);
  const values = grid.map(f);
  const highest = values.reduce((a, b) => Math.max(a, b));
  return values.reduce((most, value, j) => {
    const isSummit = value > 0.8 * highest && value > values[j - 1] && value >= values[j + 1];
    return isSummit ? Math.max(most, peak(f, grid[j - 1], grid[j + 1], steps)) : most;
  }, highest);
}

/** A bound keeps its meaning when it is rounded up. */
export function roundedUp(x: number, digits: number): number {
  if (!(x > 0 && x < Infinity)) return x;
  const nearest = x.toExponential(digits - 1);
  const unit = Number(`1e${Number(nearest.split('e')[1]) - digits + 1}`);
  return +nearest >= x ? +nearest : Number((+nearest + unit).toPrecision(digits));
}
