import { totalDeviation, type Contract } from '../contract/contract.js';
import type { Shift } from '../engine/plan.js';

// As a share of the distance over which the price bends. The meshes stay as they are, so only
// round-off stands against a small step.
const STEP = 5e-5;
// A step is also at most this share of the distance to zero.
const MOST_OF_LOWEST = 0.01;
// The variance is smooth through a zero volatility, so a very quiet period need not shrink the step further.
const LEAST_VOLATILITY_STEP = 1e-7;
// A rate below this counts as zero, and is stepped away from it.
const LEAST_RATE = 1e-8;

export type Sensitivity = 'vega' | 'rho';

/** For vega and for rho: the change in the market over which the price bends. */
export function marketScales(contract: Contract): Record<Sensitivity, number> {
  const { maturity } = contract;
  const deviation = totalDeviation(contract);
  return {
    vega: Math.min(1, deviation) / Math.sqrt(maturity),
    rho: Math.min(1, Math.min(1, deviation || 1) / maturity),
  };
}

/** The derivative of one discrete solve, `priceIn`, to second order in a tiny shift. */
export function sensitivity(
  contract: Contract,
  name: Sensitivity,
  priceIn: (shift: Shift) => number,
): number {
  const { schedule, market, exerciseWindow, exerciseDates } = contract;
  let step = STEP * marketScales(contract)[name];
  const at = (by: number): number =>
    priceIn(name === 'rho' ? { rate: by, volatility: 0 } : { rate: 0, volatility: by });
  const central = (): number => (at(step) - at(-step)) / (2 * step);
  if (name === 'vega' && !market.local) {
    for (const { volatility } of schedule.periods)
      step = Math.min(step, Math.max(MOST_OF_LOWEST * volatility, LEAST_VOLATILITY_STEP));
  }
  if (name === 'vega' || !(exerciseWindow || exerciseDates.length > 0)) return central();
  // Early exercise starts to pay where the rate passes zero, so the price has a kink there.
  const nearest = schedule.periods.reduce(
    (least, { rate }) => (Math.abs(rate) < Math.abs(least) ? rate : least),
    Infinity,
  );
  if (Math.abs(nearest) > LEAST_RATE) {
    step = Math.min(step, MOST_OF_LOWEST * Math.abs(nearest));
    return central();
  }
  if (nearest < 0) step = -step;
  return (4 * at(step) - at(2 * step) - 3 * at(0)) / (2 * step);
}
