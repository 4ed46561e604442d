import type { Contract, Market, TimeCurve } from '../contract/contract.js';
import { scheduleOf } from '../contract/schedule.js';
import { totalDeviation } from '../engine/portfolio.js';

const raised = (pieces: TimeCurve, by: number): TimeCurve =>
  pieces.map(({ until, value }) => ({
    until,
    value: typeof value === 'number' ? value + by : (time) => value(time) + by,
  }));

function withRateShift(market: Market, by: number): Market {
  return { ...market, rate: raised(market.rate, by) };
}

function withVolatilityShift(market: Market, by: number): Market {
  const { local, volatility } = market;
  return {
    ...market,
    volatility: raised(volatility, by),
    // A function may fade below the shift far from the spot.
    local: local && { ...local, at: (spot) => Math.max(local.at(spot) + by, local.at(spot) / 2) },
  };
}

/** The fourth-order central difference of f at 0. */
function derivative(f: (shift: number) => number, step: number): number {
  return (8 * (f(step) - f(-step)) - (f(2 * step) - f(-2 * step))) / (12 * step);
}

/** Vega and rho, by pricing again in shifted markets with errors of about `error`. */
export function sensitivities(
  contract: Contract,
  priceOf: (contract: Contract) => number,
  error: number,
): { vega: number; rho: number } {
  const { market, maturity } = contract;
  if (maturity === 0) return { vega: 0, rho: 0 };
  const priceIn = (shifted: Market): number =>
    priceOf({
      ...contract,
      market: shifted,
      schedule: scheduleOf({ ...contract, market: shifted }),
    });
  // This share of the distance over which the price bends balances truncation against the error.
  const share = Math.min(0.03, 0.3 * error ** 0.2);
  const lowest = Math.min(...contract.schedule.periods.map(({ volatility }) => volatility));
  const rateScale = Math.min(1, totalDeviation(contract) || 1) / Math.max(maturity, 1e-3);
  return {
    vega: lowest && derivative((by) => priceIn(withVolatilityShift(market, by)), share * lowest),
    rho: derivative((by) => priceIn(withRateShift(market, by)), share * Math.min(rateScale, 1)),
  };
}
