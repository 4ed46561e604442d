import type { Contract } from '../contract/contract.js';
import { barrierRange } from '../engine/spectral/holding.js';
import type { Quote } from '../contract/option.js';
import { solveQuotes, type SolvedQuote } from '../engine/portfolio.js';
import { resolutionFor, type Resolution } from '../engine/resolution.js';

// Each solve aims at this many more digits than the one before.
const GAIN = 1.5;
const FEWEST_DIGITS = 4;
const MOST_FIRST_DIGITS = 12;
const MOST_DIGITS = 17;
// Free boundaries converge less evenly, so there a difference counts for no less than the one
// before it would, had it shrunk by this factor, which is the most to be expected.
const AMERICAN_SHRINKAGE = 12;
const ROUND_OFF = 2e-14;
// Two prices can agree by chance; their deltas and gammas will not do so as well.
const DELTA_WEIGHT = 0.1;
const GAMMA_WEIGHT = 0.002;
// Near a barrier the boundary layer can be as thin as 30 times the distance to it.
const GAPS_IN_LAYER = 30;

export interface Refined {
  readonly quotes: readonly Quote[];
  /** Of the price whose error is largest for its tolerance. */
  readonly errorEstimate: number;
  readonly converged: boolean;
  readonly resolution: Resolution;
}

/** The distance in ln S over which the value bends at x: a deviation to the first date, or less by a barrier. */
function bendingScales(contract: Contract, xs: number[]): number[] {
  const [{ volatility, end }] = contract.schedule.periods;
  const { low, high } = barrierRange(contract);
  const deviation = Math.min(1, volatility * Math.sqrt(end), high - low);
  if (contract.barrier?.dates) return xs.map(() => deviation);
  const gap = (x: number): number => Math.min(Math.abs(x - low), Math.abs(high - x));
  return xs.map((x) => Math.min(deviation, GAPS_IN_LAYER * gap(x)));
}

function errorOf(coarse: Quote, fine: SolvedQuote, move: number, isAmerican: boolean): number {
  // At an exercise boundary, gamma jumps.
  const curvature = isAmerican ? 0 : GAMMA_WEIGHT * Math.abs(fine.gamma - coarse.gamma) * move;
  const slope = (isAmerican ? 0.1 : 1) * DELTA_WEIGHT * Math.abs(fine.delta - coarse.delta);
  return (
    Math.abs(fine.price - coarse.price) + (slope + curvature) * move + ROUND_OFF * fine.magnitude
  );
}

/** Solves ever more finely until two solves agree; their difference is the finer one's estimate. */
export function refine(contract: Contract, xs: number[], tolerance: number): Refined {
  const { notional, spot } = contract;
  const isAmerican = !!contract.exerciseWindow;
  const bending = bendingScales(contract, xs);
  const wanted = Math.min(MOST_FIRST_DIGITS, Math.max(FEWEST_DIGITS, 1 - Math.log10(tolerance)));
  // An American needs a third solve. A monitored barrier's mesh is fine enough with a digit less.
  const first = isAmerican || contract.barrier?.dates ? wanted - 1 : wanted;
  let coarse = solveQuotes(contract, xs, resolutionFor(first));
  let previous = xs.map(() => (isAmerican ? Infinity : 0));
  let best: Refined | undefined;
  let leastExcess = Infinity;
  for (let digits = first + GAIN, stalls = 0; digits <= MOST_DIGITS && stalls < 2; digits += GAIN) {
    const resolution = resolutionFor(digits);
    const quotes = solveQuotes(contract, xs, resolution);
    const differences = quotes.map((quote, i) =>
      errorOf(coarse[i], quote, spot * Math.exp(xs[i]) * bending[i], isAmerican),
    );
    let excess = 0;
    let errorEstimate = 0;
    quotes.forEach(({ price }, i) => {
      const error = Math.max(differences[i], previous[i] / AMERICAN_SHRINKAGE);
      const share = error && error / (tolerance * Math.max(Math.abs(price), notional / 100));
      if (!(share <= excess)) [excess, errorEstimate] = [share, error];
    });
    if (!best || excess < leastExcess) {
      best = { quotes, errorEstimate, converged: excess <= 1, resolution };
      leastExcess = excess;
    } else {
      stalls++;
    }
    if (best.converged) break;
    coarse = quotes;
    if (isAmerican) previous = differences;
  }
  return best!;
}
