import type { Range } from './cone.js';
import { isNeverNegative, type Contract } from '../contract/contract.js';
import type { Resolution } from './resolution.js';
import { negativeRuns } from './negative-ranges.js';
import { noiseOf } from './setting.js';
import { freshFeatures, type Value } from './value.js';

/** Returns the step that takes the better of holding and the payoff, with kinks where they cross. */
export function exerciser(
  contract: Contract,
  resolution: Resolution,
  payoff: Value,
): (holding: Value, range: Range) => Value {
  const noise = noiseOf(contract, resolution);
  // Where nothing is paid, taking the larger would only clip ripples, and so bias the price.
  const isNothingWorse = isNeverNegative(contract);
  return (holding, range) => {
    const timeValue = (x: number): number => {
      const paid = payoff.at(x, 'price');
      return paid === 0 && isNothingWorse ? noise : holding.at(x, 'price') - paid;
    };
    const knots = [...holding.knots, ...payoff.knots];
    const runs = negativeRuns(timeValue, range, knots, noise);
    const crossings = runs.flatMap(({ low, high }) => [low, high]);
    const isExercised = (x: number): boolean => runs.some(({ low, high }) => x > low && x < high);
    const kinks = [...crossings, ...payoff.knots.filter(isExercised)].filter(
      (x) => x > range.low && x < range.high,
    );
    return {
      at: (x, quantity) => (timeValue(x) < 0 ? payoff : holding).at(x, quantity),
      knots: [...knots, ...crossings],
      features: [...holding.features, ...freshFeatures(kinks)],
    };
  };
}
