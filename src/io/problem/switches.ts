import { IpspError } from '../../errors.js';
import type { Formula } from './formula.js';

const SAMPLES = 4096;
const MAX_SWITCHES = 1000;

/** The number with the fewest digits that is within `slack` of x. */
function tidied(x: number, slack: number): number {
  if (Math.abs(x) <= slack) return 0;
  for (let digits = 1; ; digits++) {
    const rounded = Number(x.toPrecision(digits));
    if (Math.abs(rounded - x) <= slack) return rounded;
  }
}

/** Reports each place in [low, high] where the piecewise constant `piece` changes, by bisection. */
function bisect(
  piece: (at: number) => number,
  low: number,
  high: number,
  slack: number,
  report: (at: number) => void,
): void {
  if (Object.is(piece(low) + 0, piece(high) + 0)) return;
  const middle = (low + high) / 2;
  if (high - low <= slack || middle === low || middle === high)
    return report(tidied(middle, slack));
  bisect(piece, low, middle, slack, report);
  bisect(piece, middle, high, slack, report);
}

/** Ascending, strictly inside the interval, and with points that differ by round-off made one. */
export function distinctPoints(points: readonly number[], from: number, to: number): number[] {
  const gap = 64 * Number.EPSILON * Math.max(Math.abs(from), Math.abs(to));
  const inside = points.filter((at) => at > from + gap && at < to - gap).sort((a, b) => a - b);
  return inside.filter((at, i) => i === 0 || at - inside[i - 1] > gap);
}

/** Where the formulas have kinks or jumps that depend on `variable` alone. */
export function findSwitches(
  formulas: readonly Formula[],
  variable: 'x' | 't',
  from: number,
  to: number,
): number[] {
  const slack = Number.EPSILON * Math.max(Math.abs(from), Math.abs(to));
  const grid = Array.from({ length: SAMPLES + 1 }, (_, i) => from + ((to - from) * i) / SAMPLES);
  const found = new Set<number>();
  const report = (at: number): void => {
    if (found.add(at).size <= MAX_SWITCHES) return;
    const message = `The formulas have more than the limit of ${MAX_SWITCHES} kinks and jumps in ${variable}.`;
    throw new IpspError('limit-exceeded', message);
  };
  for (const { evaluate, variables } of formulas.flatMap(({ switches }) => switches)) {
    if (variables.size !== 1 || !variables.has(variable)) continue;
    // Sampling at the inner switches too finds a pulse such as abs(x − 0.3) < 1e-6.
    const samples = [...grid, ...found].sort((a, b) => a - b);
    for (let i = 1; i < samples.length; i++) {
      bisect((at) => evaluate(at, at, 0), samples[i - 1], samples[i], slack, report);
    }
  }
  return distinctPoints([...found], from, to);
}
