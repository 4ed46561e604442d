import { badField } from '../../errors.js';
import { merged, type Schedule } from '../contract/schedule.js';
import type { Solution } from '../engine/two-factor/induction.js';
import type { Resolution } from '../engine/two-factor/problem.js';

/** The share of the tolerance that the cut-off of the domain may take. */
export const CUT_OFF_SHARE = 0.02;
/** This much of an error in a first or a second derivative, over its own scale, counts as the price's. */
export const GREEK_WEIGHTS = [0.05, 0.001];

/** How smooth the value is, which decides how to refine and how far to trust a difference. */
export type Smoothness = 'smooth' | 'kinked' | 'american';

const PARTS = [2, 3, 4, 6, 8, 11, 15, 20, 27, 36, 48];
const LADDERS: Record<Smoothness, (rung: number) => Resolution> = {
  smooth: (rung) => ({ degree: 4 + rung, density: 0.85 * 1.1 ** rung, parts: 1, steps: 4 + rung }),
  kinked: (rung) => ({ degree: 4 + rung, density: 0.8 * 1.1 ** rung, parts: 1, steps: 4 + rung }),
  american: (rung) => ({ degree: 3, density: 0.6, parts: PARTS[rung], steps: 4 + rung }),
};
/** The estimate is no less than these multiples of the last change, and of the one before. */
const SAFETY = { smooth: [2, 0.1], kinked: [3, 0.3], american: [2, 0.25] };
// Past either, the next solve would take many seconds. Factoring costs about unknowns × degree².
const MOST_FACTORING = 2e6;
const MOST_WORK = 1.2e7;

/** A list of numbers with the price first. */
type Numbers = readonly number[];

/** What one solve says of one spot. */
export interface Reading {
  readonly numbers: number[];
  /** What exercise pays today, if it is allowed. */
  readonly least: number;
  /** An error that coarser solves may share. */
  readonly doubt: number;
}

export interface Judged {
  readonly quotes: readonly Numbers[];
  /** Of the first quote's price. */
  readonly errorEstimate: number;
  /** The largest error, as a share of what the tolerance allows it. */
  readonly excess: number;
}

/**
 * Solves ever more finely, until the last three solves agree. `weights(i)` turns the errors in the
 * numbers of reading i into that of its price, and `sharedError` is what all solves have in common.
 */
export function refineGrids(
  smoothness: Smoothness,
  trial: (resolution: Resolution, rung: number) => [Solution, Reading[]],
  weights: (i: number) => Numbers,
  sharedError: number,
  allowed: (price: number) => number,
): Judged {
  const [last, earlier] = SAFETY[smoothness];
  const history: Numbers[][] = [];
  let coarser: Reading[] = [];
  let best: Judged | undefined;
  for (let rung = 0; rung < PARTS.length; rung++) {
    const resolution = LADDERS[smoothness](rung);
    const [{ values, work }, readings] = trial(resolution, rung);
    // Richardson's extrapolation, for errors that fall as the square of the parts.
    const gain = rung && resolution.parts > 1 ? (PARTS[rung] / PARTS[rung - 1]) ** 2 - 1 : 0;
    const quotes = readings.map(({ numbers, least }, i) => {
      const limit = numbers.map(
        (value, q) => value + (gain && (value - coarser[i].numbers[q]) / gain),
      );
      return numbers[0] > least && limit[0] > least ? limit : numbers;
    });
    [coarser, history[rung]] = [readings, quotes];
    if (rung < 2) continue;
    const errors = readings.map(({ numbers, doubt }, i) => {
      const change = (n: number): number =>
        weights(i).reduce(
          (sum, weight, q) => sum + weight * Math.abs(history[n][i][q] - history[n - 1][i][q]),
          0,
        );
      // A boundary that runs along a grid line gives errors with no order, so extrapolation may gain nothing.
      const correction = Math.abs(quotes[i][0] - numbers[0]);
      return (
        Math.max(last * change(rung), earlier * change(rung - 1), correction) + doubt + sharedError
      );
    });
    const excess = Math.max(...errors.map((error, i) => error / allowed(quotes[i][0])));
    if (!best || excess < best.excess) best = { quotes, errorEstimate: errors[0], excess };
    if (excess <= 1 || values.length * resolution.degree ** 2 > MOST_FACTORING || work > MOST_WORK)
      break;
  }
  return best!;
}

/**
 * The schedule with constant rates in each period. Their means are exact between stops, but not while
 * `what`, a continuous barrier or American exercise, watches the spot.
 */
export function steadySchedule(
  schedule: Schedule,
  what: string | undefined,
  model: string,
): Schedule {
  if (!what) return merged(schedule);
  if (!schedule.periods.some(({ ratesOver }) => ratesOver)) return schedule;
  const remedy = `that is not built for ${model} with ${what}, so give a term structure`;
  throw badField('rate or dividendYield', () => 0, remedy);
}

/** How far the rate and the carry of today lie above those of the first period that was solved. */
export function ratesToday(given: Schedule, solved: Schedule): [rate: number, carry: number] {
  const [first, mean] = [given.periods[0], solved.periods[0]];
  const { rate, carry } = first.ratesOver?.(0, 1e-9 * first.end) ?? first;
  return [rate - mean.rate, carry - mean.carry];
}
