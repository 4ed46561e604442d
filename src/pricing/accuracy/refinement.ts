import { allowanceFor, type Contract } from '../contract/contract.js';
import type { Quote } from '../contract/option.js';
import { lineAt, pieceAt } from '../contract/payoff.js';
import { methodFor, NO_SHIFT, type Method, type Shift } from '../engine/plan.js';
import { positionsOf, solveQuotes, type SolvedQuote } from '../engine/portfolio.js';
import { refineHeston } from './heston.js';
import { ladderFor } from './ladders.js';
import { marketScales, sensitivity, type Sensitivity } from './sensitivities.js';

// Over its own scale, an error in vega or rho may move the price by this many allowances.
const SENSITIVITY_ALLOWANCE = 1000;
// Refinement stops after this many rungs that gain nothing.
const MOST_STALLS = 3;
// A spectral solve that stops above this error has met more than round-off.
const STUCK = 1e-9;

export interface Refined {
  readonly quotes: readonly Quote[];
  /** At the first position, when asked for. */
  readonly sensitivities?: Record<Sensitivity, number>;
  /** Of the first position's price. */
  readonly errorEstimate: number;
  /** The largest error, as a share of what the tolerance allows it. */
  readonly excess: number;
}

function cached<T>(compute: (rung: number) => T): (rung: number) => T {
  const known: T[] = [];
  return (rung) => (known[rung] ??= compute(rung));
}

function refineBy(
  method: Method,
  contract: Contract,
  xs: number[],
  tolerance: number,
  withSensitivities: boolean,
): Refined {
  if (contract.market.heston) return refineHeston(contract, xs, tolerance, withSensitivities);
  const spots = { low: Math.min(...xs), high: Math.max(...xs) };
  const positions = positionsOf(contract, spots, tolerance, method);
  const ladder = ladderFor(positions[0].plan, tolerance);
  const sharedError = positions.reduce((sum, { plan }) => sum + plan.sharedError, 0);
  const solve = (rung: number, shift: Shift): SolvedQuote[] =>
    solveQuotes(positions, xs, (plan) => ladder.solver(plan, rung, shift));
  const quotesAt = cached((rung) => solve(rung, NO_SHIFT));
  const derivatives = (['vega', 'rho'] as const).map((name) => {
    const at = cached((rung) =>
      sensitivity(contract, name, (shift) => solve(rung, shift)[0].price),
    );
    return { name, at };
  });
  const shareOf = (error: number, price: number): number =>
    error && error / (tolerance * allowanceFor(contract, price));

  function judgeQuote(i: number, rung: number): { quote: Quote; error: number } {
    const [price, delta, gamma, theta] = (['price', 'delta', 'gamma', 'theta'] as const).map(
      (quantity) =>
        ladder.judge(
          (n) => quotesAt(n)[i][quantity],
          rung,
          quantity === 'gamma' || quantity === 'theta',
        ),
    );
    const finest = quotesAt(rung)[i];
    const level = contract.spot * Math.exp(xs[i]);
    const move = level * finest.scale;
    const greeks =
      (ladder.weights.delta * delta.error + ladder.weights.gamma * gamma.error * move) * move;
    const error =
      price.error +
      greeks +
      ladder.leastError(rung) * allowanceFor(contract, finest.magnitude) +
      sharedError;
    // An exercised option is worth its payoff exactly, whatever coarser solves made of it.
    if (finest.exerciseError !== undefined)
      return { quote: finest, error: error + finest.exerciseError };
    // Extrapolation must not take a price below what exercise pays.
    const payoff = lineAt(pieceAt(contract.payoff, level), level);
    const least =
      contract.exerciseWindow?.from === 0 &&
      finest.price >= payoff &&
      contract.barrier?.knock !== 'in'
        ? payoff
        : -Infinity;
    return {
      quote: {
        price: Math.max(price.value, least),
        delta: delta.value,
        gamma: gamma.value,
        theta: theta.value,
      },
      error,
    };
  }

  function judgeQuotes(rung: number): Refined {
    const judged = xs.map((_, i) => judgeQuote(i, rung));
    const excess = Math.max(...judged.map(({ quote, error }) => shareOf(error, quote.price)));
    return { quotes: judged.map(({ quote }) => quote), errorEstimate: judged[0].error, excess };
  }

  function withDerivatives(refined: Refined, rung: number): Refined {
    const sensitivities = { vega: 0, rho: 0 };
    let { excess } = refined;
    for (const { name, at } of derivatives) {
      const { value, error } = ladder.judge(at, rung);
      sensitivities[name] = value;
      const effect = (error * marketScales(contract)[name]) / SENSITIVITY_ALLOWANCE;
      excess = Math.max(excess, shareOf(effect, refined.quotes[0].price));
    }
    return { ...refined, sensitivities, excess };
  }

  let best: Refined | undefined;
  let bestRung = ladder.first;
  for (
    let rung = ladder.first;
    !best || (ladder.canAfford(rung) && rung <= bestRung + MOST_STALLS);
    rung++
  ) {
    let refined = judgeQuotes(rung);
    if (withSensitivities && refined.excess <= 1) refined = withDerivatives(refined, rung);
    if (!best || refined.excess < best.excess) [best, bestRung] = [refined, rung];
    if (best.excess <= 1) break;
  }
  return withSensitivities && !best.sensitivities ? withDerivatives(best, bestRung) : best;
}

/** Solves ever more finely, until the quotes at the positions xs meet the tolerance. */
export function refine(
  contract: Contract,
  xs: number[],
  tolerance: number,
  withSensitivities: boolean,
): Refined {
  const method = methodFor(contract);
  const refined = refineBy(method, contract, xs, tolerance, withSensitivities);
  const isSound = refined.excess * tolerance < STUCK;
  if (method === 'obstacle' || refined.excess <= 1 || isSound) return refined;
  // Polynomials lose small values beside vast ones, as under a wide Bermudan. Differences do not.
  const other = refineBy('obstacle', contract, xs, tolerance, withSensitivities);
  return refined.excess <= other.excess ? refined : other;
}
