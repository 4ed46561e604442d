import { totalDeviation, type Contract } from '../contract/contract.js';
import type { Shift } from '../engine/plan.js';

// As a share of the distance over which the price bends. The meshes stay as they are, so only
// round-off stands against a small step.
const STEP = 1e-4;
// A step in volatility is also at most this share of its lowest level.
const MOST_OF_LOWEST = 0.01;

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
  let step = (totalDeviation(contract) > 0 ? STEP : STEP / 10) * marketScales(contract)[name];
  const at = (by: number): number =>
    priceIn(name === 'rho' ? { rate: by, volatility: 0 } : { rate: 0, volatility: by });
  if (name === 'vega' && !market.local) {
    for (const { volatility } of schedule.periods)
      step = Math.min(step, MOST_OF_LOWEST * volatility);
  }
  // Early exercise starts to pay where the rate passes zero, so the price has a kink there.
  const isEarly = !!exerciseWindow || exerciseDates.length > 0;
  const nearZero =
    name === 'rho' && isEarly && schedule.periods.find(({ rate }) => Math.abs(rate) <= step);
  if (!nearZero) return (at(step) - at(-step)) / (2 * step);
  if (nearZero.rate < 0) step = -step;
  return (4 * at(step) - at(2 * step) - 3 * at(0)) / (2 * step);
}
