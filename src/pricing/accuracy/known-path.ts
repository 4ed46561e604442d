import { badField } from '../../errors.js';
import { allowanceFor, totalDeviation, type Contract } from '../contract/contract.js';
import { subdivided } from '../contract/schedule.js';
import { deterministicPrice, deterministicQuote } from '../engine/deterministic.js';
import type { Refined } from './refinement.js';
import { sensitivity } from './sensitivities.js';

// A standard deviation below this is lost in the rounding of the spot.
const NO_DEVIATION = 1e-13;
// Varying rates are taken as constant over this many parts of the contract's life.
const PARTS = [2 ** 8, 2 ** 11, 2 ** 14, 2 ** 17];

export function isDeterministic(contract: Contract): boolean {
  return contract.spot === 0 || totalDeviation(contract) < NO_DEVIATION;
}

/** As `refine`, for a spot whose path is known. It is exact unless the rates vary between stops. */
export function alongKnownPath(
  given: Contract,
  tolerance: number,
  withSensitivities: boolean,
): Refined {
  const { spot, maturity, schedule, market } = given;
  if (market.jumps && spot > 0 && maturity > 0) {
    const volatility = totalDeviation(given) / Math.sqrt(maturity);
    throw badField('volatility', volatility, 'jumps alone are not built; give more, such as 0.001');
  }
  let contract = given;
  let [errorEstimate, excess] = [0, 0];
  if (schedule.periods.some(({ ratesOver }) => ratesOver)) {
    let coarse = Infinity;
    for (const parts of PARTS) {
      contract = {
        ...given,
        schedule: subdivided(schedule, ({ start, end }) => (parts * (end - start)) / maturity),
      };
      const price = deterministicPrice(contract, spot);
      const allowance = allowanceFor(given, price);
      // The error is of second order, but depends on where in a part the path ends.
      errorEstimate =
        Math.abs(price - coarse) + allowance * (parts ** -2 + schedule.roughness * maturity);
      excess = errorEstimate && errorEstimate / (tolerance * allowance);
      if (excess <= 1) break;
      coarse = price;
    }
  }
  const quotes = [deterministicQuote(contract, spot)];
  if (!withSensitivities) return { quotes, errorEstimate, excess };
  const rho =
    maturity &&
    sensitivity(contract, 'rho', ({ rate }) => deterministicPrice(contract, spot, rate));
  return { quotes, sensitivities: { vega: 0, rho }, errorEstimate, excess };
}
