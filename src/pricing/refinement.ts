import type { Contract } from './contract.js';
import { barrierRange } from './holding.js';
import type { Quote } from './option.js';
import { solveQuotes, type SolvedQuote } from './portfolio.js';
import { resolutionFor, type Resolution } from './resolution.js';
import { scheduleOf } from './schedule.js';

// Each solve aims at this many more digits than the one before.
const GAIN = 1.5;
const MOST_SOLVES = 7;
const FEWEST_DIGITS = 4;
const MOST_FIRST_DIGITS = 12;
const ROUND_OFF = 2e-14;
// Two prices can agree by chance; their deltas and gammas will not do so as well.
const DELTA_WEIGHT = 0.1;
const GAMMA_WEIGHT = 0.002;

export interface Refined {
  readonly quotes: readonly Quote[];
  /** Of the price whose error is largest for its tolerance. */
  readonly errorEstimate: number;
  readonly converged: boolean;
  readonly resolution: Resolution;
}

/** The distance in ln S over which today's value bends: a deviation to the first date, or a corridor. */
function bendingScale(contract: Contract): number {
  const [{ volatility, end }] = scheduleOf(contract).periods;
  const { low, high } = barrierRange(contract);
  return Math.min(1, volatility * Math.sqrt(end), high - low);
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
  const { notional, spot, isAmerican } = contract;
  const deviation = bendingScale(contract);
  let digits = Math.min(MOST_FIRST_DIGITS, Math.max(FEWEST_DIGITS, 1 - Math.log10(tolerance)));
  let coarse = solveQuotes(contract, xs, resolutionFor(digits));
  let best: Refined | undefined;
  let leastExcess = Infinity;
  for (let solves = 1, stalls = 0; solves < MOST_SOLVES && stalls < 2; solves++) {
    const resolution = resolutionFor((digits += GAIN));
    const quotes = solveQuotes(contract, xs, resolution);
    let excess = 0;
    let errorEstimate = 0;
    quotes.forEach((quote, i) => {
      const error = errorOf(coarse[i], quote, spot * Math.exp(xs[i]) * deviation, isAmerican);
      const share = error && error / (tolerance * Math.max(Math.abs(quote.price), notional / 100));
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
  }
  return best!;
}
