import { IpspError } from '../../errors.js';
import { pieceAt } from '../contract/payoff.js';
import type { Period } from '../contract/schedule.js';
import type { Range } from '../models/model.js';
import type { Cone } from './cone.js';
import { isConvexAt, losesValue, type Plan } from './plan.js';

// In a frame at rest, one slice may drift by this many of the spot's standard deviations.
const MOST_DRIFT = 2;
// Below this drift, in standard deviations of the slice, a monitored barrier is best kept on one edge.
const SLOW_DRIFT = 0.5;
const MOST_SLICES = 20_000;

/** A part of a period, solved on one mesh. Its range is the domain at its start. */
export interface Slice extends Range {
  readonly period: Period;
  readonly cone: Cone;
  readonly start: number;
  readonly end: number;
  /** How fast the mesh moves in x: with the drift, or not at all. */
  readonly speed: number;
  /** Whether the domain is wider than the cone, because too little variance has passed. */
  readonly isWidened: boolean;
}

/** The drift that the method would see in a frame at rest. Finite differences work in S, not ln S. */
export function driftAt(plan: Plan, period: Period, x: number): number {
  if (plan.method === 'obstacle') return period.carry;
  return period.carry + ((plan.inShares ? 1 : -1) * plan.model.volatilityAt(x, period) ** 2) / 2;
}

/** The standard deviation of x at `time`, as seen from today, for a spot that ends near x. */
export function deviationAt(plan: Plan, { period, cone }: Slice, x: number, time: number): number {
  const deviation = plan.model.volatilityAt(x, period) * Math.sqrt(cone.ageAt(time));
  return Math.max(deviation, plan.leastDeviation);
}

/** The drift through the mesh over a slice, in the slice's own standard deviations. */
export function pecletOf(plan: Plan, { period, cone, start, end, speed }: Slice): number {
  const x = cone.centreAt(start).low;
  const drift = Math.abs(driftAt(plan, period, x) - speed);
  return (drift * Math.sqrt(end - start)) / plan.model.volatilityAt(x, period);
}

/** The kinks and jumps of the payoff at which the holder may exercise. Each needs a node at rest. */
export function exerciseKnots({ contract, method }: Plan, period: Period): number[] {
  const { payoff, spot } = contract;
  if (method !== 'obstacle' || !period.isExercisable) return [];
  const matters = (from: number, i: number): boolean =>
    !isConvexAt(payoff, i) ||
    losesValue(payoff[i - 1], from, period) ||
    losesValue(payoff[i], from, period);
  return payoff.flatMap(({ from }, i) =>
    i > 0 && matters(from, i) ? [Math.log(from / spot)] : [],
  );
}

/**
 * The slices of period i, latest first. The mesh moves with the drift, so that low volatility costs
 * nothing, unless something at rest is in the cone. Then each slice is short enough to drift little.
 */
export function slicesOf(plan: Plan, i: number): Slice[] {
  const { model, barriers, contract, spots } = plan;
  const [period, cone] = [plan.schedule.periods[i], plan.cones[i]];
  const fixed = exerciseKnots(plan, period);
  if (plan.isContinuous) fixed.push(barriers.low, barriers.high);
  // An exercise boundary near today's spot has a thin layer that stays where it is.
  const mayExerciseAt = (x: number): boolean => {
    const level = contract.spot * Math.exp(x);
    return losesValue(pieceAt(contract.payoff, level), level, period);
  };
  const watchesSpots =
    plan.method === 'obstacle' &&
    period.isExercisable &&
    [spots.low, spots.high].some(mayExerciseAt);
  const isHeld = ({ low, high }: Range): boolean =>
    !model.isUniform ||
    fixed.some((x) => x >= low && x <= high) ||
    (watchesSpots && low <= spots.high && high >= spots.low);

  const slices: Slice[] = [];
  for (let end = period.end, start; end > period.start; end = start) {
    const centre = cone.centreAt(end);
    const [volatility, drift] = [
      model.volatilityAt(centre.low, period),
      driftAt(plan, period, centre.low),
    ];
    const pace = Math.abs(model.isUniform ? drift : period.carry);
    const longest = (MOST_DRIFT * volatility * Math.sqrt(cone.ageAt(end))) / pace;
    start = period.start;
    while (end - start > longest && isHeld(cone.over(start, end))) start = (start + end) / 2;
    if (slices.length > MOST_SLICES || start === end) {
      const message = `The volatility is too low for a drift of ${drift}; give a higher one, or 0.`;
      throw new IpspError('limit-exceeded', message, 'volatility');
    }
    const swept = cone.over(start, end);
    const isSlow = Math.abs(drift) * Math.sqrt(end - start) < SLOW_DRIFT * volatility;
    const speed = isHeld(swept) || (isSlow && contract.barrier?.dates) ? 0 : drift;
    const travel = speed * (end - start);
    let { low, high } = speed ? cone.over(end, end) : swept;
    const isWidened = volatility * Math.sqrt(cone.ageAt(end)) < plan.leastDeviation;
    if (isWidened && low < high) {
      const margin = plan.reach * plan.leastDeviation;
      // A moving mesh must stay clear of the barriers.
      const [least, most] =
        speed && plan.isContinuous && low > barriers.low && high < barriers.high
          ? [barriers.low + Math.abs(travel), barriers.high - Math.abs(travel)]
          : [-Infinity, Infinity];
      low = Math.min(low, Math.max(least, centre.low - margin));
      high = Math.max(high, Math.min(most, centre.high + margin));
    }
    // A cone that has died out still gets a domain, so that no solver needs a case for it.
    high = Math.max(high, low + plan.leastDeviation);
    slices.push({
      low: low - travel,
      high: high - travel,
      period,
      cone,
      start,
      end,
      speed,
      isWidened,
    });
  }
  return slices;
}

/** The part of a slice's domain between continuous barriers. A moving mesh has none in its cone. */
export function betweenBarriers({ isContinuous, barriers }: Plan, slice: Slice): Range {
  if (!isContinuous) return slice;
  const { low, high } = slice.speed ? slice.cone.over(slice.start, slice.end) : slice;
  if (slice.speed) return low > barriers.low && high < barriers.high ? slice : { low, high: low };
  return { low: Math.max(low, barriers.low), high: Math.min(high, barriers.high) };
}
