import { isHit, totalDeviation, type Contract } from '../contract/contract.js';
import type { Quote } from '../contract/option.js';
import { afterAnyHit } from '../engine/portfolio.js';
import { alongKnownPath, isDeterministic } from './known-path.js';
import { refine } from './refinement.js';

const POINTS = 201;
const DEVIATIONS = 3;
// In ln S: a curve of a very long contract stops here, and one without volatility still spans this.
const WIDEST = 1.5;
const WITHOUT_VOLATILITY = 0.5;
// Spots within this many standard deviations share one solve.
const GROUP = 8;

export function defaultSpots(contract: Contract): number[] {
  const reach = Math.min(WIDEST, DEVIATIONS * totalDeviation(contract)) || WITHOUT_VOLATILITY;
  const centre = contract.spot || contract.notional;
  const position = (i: number): number => reach * ((2 * i) / (POINTS - 1) - 1);
  return Array.from({ length: POINTS }, (_, i) => centre * Math.exp(position(i)));
}

/** The quotes at other spots. Each group of them is priced as if today's spot were among it. */
export function curveOf(
  contract: Contract,
  spots: readonly number[],
  tolerance: number,
): { quotes: Quote[]; converged: boolean } {
  const { barrier } = contract;
  const hasHit = (spot: number): boolean => !!barrier && !barrier.dates && isHit(barrier, spot);
  const ascending = [...new Set(spots)].sort((a, b) => a - b);
  const quotes = new Map<number, Quote>();
  let converged = true;
  for (let i = 0; i < ascending.length;) {
    const lowest = afterAnyHit({ ...contract, spot: ascending[i] });
    const group = [ascending[i++]];
    const isKnown = isDeterministic(lowest);
    const belongs = (spot: number): boolean =>
      hasHit(spot) === hasHit(group[0]) &&
      Math.log(spot / group[0]) <= GROUP * Math.min(WIDEST, totalDeviation({ ...lowest, spot }));
    while (!isKnown && i < ascending.length && belongs(ascending[i])) group.push(ascending[i++]);

    const spot = group[group.length >> 1];
    const xs = group.map((each) => Math.log(each / spot));
    const solved = isKnown
      ? alongKnownPath(lowest, tolerance, false)
      : refine({ ...lowest, spot }, xs, tolerance, false);
    group.forEach((each, j) => quotes.set(each, solved.quotes[j]));
    converged &&= solved.excess <= 1;
  }
  return { quotes: spots.map((spot) => quotes.get(spot)!), converged };
}
