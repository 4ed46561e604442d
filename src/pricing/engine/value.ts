import type { Quote } from '../contract/option.js';
import { lineAt, pieceAt, type Payoff } from '../contract/payoff.js';
import { exDividend } from '../models/model.js';
import type { Plan } from './plan.js';

/** A kink or a jump, and the variance that has smoothed it since. */
export interface Feature {
  readonly x: number;
  readonly variance: number;
  /** The edge of an exercise region, which each solve finds at a slightly different place. */
  readonly isComputed?: boolean;
}

/** The contract's value at one time, as a function of x = ln(S / today's spot). */
export interface Value {
  at(x: number, quantity: keyof Quote): number;
  /** Where its formula changes. Quadrature must stop at each, and it is smooth between them. */
  readonly knots: readonly number[];
  /** Where it changes fast. Meshes are refined there. */
  readonly features: readonly Feature[];
}

/** A knock-in that can be exercised early is two functions: before the hit, and after it. */
export interface Pair {
  readonly waiting: Value;
  readonly knockedIn: Value;
}

/** V, S·∂V/∂S or S²·∂²V/∂S² at a position. */
export type Profile = (x: number, derivative: 0 | 1 | 2) => number;

// ln(S − D) is singular at S = D, so quadrature closes in on it geometrically.
const NEARLY_WIPED_OUT = [0, -1, -2, -3, -4, -6, -8, -10, -13, -16, -20];

const freshFeatures = (xs: readonly number[]): Feature[] => xs.map((x) => ({ x, variance: 0 }));

export function constantValue(amount: number): Value {
  return { at: (_, quantity) => (quantity === 'price' ? amount : 0), knots: [], features: [] };
}

export function payoffValue(payoff: Payoff, spot: number): Value {
  const knots = payoff.slice(1).map(({ from }) => Math.log(from / spot));
  return {
    at(x, quantity) {
      const level = spot * Math.exp(x);
      const piece = pieceAt(payoff, level);
      if (quantity === 'price') return lineAt(piece, level);
      return quantity === 'delta' ? piece.slope : 0;
    },
    knots,
    features: freshFeatures(knots),
  };
}

/**
 * Reads a solution, whose value at a spot of zero is kept apart. Theta is right only for today.
 * `landed` is λ·JV: the intensity of any jumps, times the mean value after one.
 */
export function reader(
  plan: Plan,
  profile: Profile,
  atZero: number,
  landed?: (x: number) => number,
): Value['at'] {
  const { contract, model, ratesToday } = plan;
  return (x, quantity) => {
    if (quantity === 'price') return x === -Infinity ? atZero : profile(x, 0);
    if (x === -Infinity) return quantity === 'theta' ? ratesToday.rate * atZero : 0;
    const level = contract.spot * Math.exp(x);
    if (quantity === 'delta') return profile(x, 1) / level;
    if (quantity === 'gamma') return profile(x, 2) / level / level;
    const diffusion = (model.volatilityAt(x, ratesToday) ** 2 / 2) * profile(x, 2);
    const drift = model.driftIn(ratesToday) * profile(x, 1);
    const jumps = landed ? landed(x) - model.jumps!.intensity * profile(x, 0) : 0;
    return ratesToday.rate * profile(x, 0) - drift - diffusion - jumps;
  };
}

/** a + sign·b. */
export function sumOf(a: Value, sign: 1 | -1, b: Value): Value {
  return {
    at: (x, quantity) => a.at(x, quantity) + sign * b.at(x, quantity),
    knots: [...new Set([...a.knots, ...b.knots])],
    features: [...new Set([...a.features, ...b.features])],
  };
}

/** `inside` strictly between the barriers, and `outside` on and beyond them. */
export function monitored(plan: Plan, inside: Value, outside: Value): Value {
  const { low, high } = plan.barriers;
  const barriers = [low, high].filter(Number.isFinite);
  const hasLower = plan.contract.barrier!.lower >= 0;
  const isInside = (x: number): boolean => (x > low || !hasLower) && x < high;
  return {
    at: (x, quantity) => (isInside(x) ? inside : outside).at(x, quantity),
    knots: [
      ...barriers,
      ...inside.knots.filter(isInside),
      ...outside.knots.filter((x) => !isInside(x)),
    ],
    features: [...new Set([...freshFeatures(barriers), ...inside.features, ...outside.features])],
  };
}

/** The value just before the spot drops by this fraction of itself. */
export function beforeFraction(after: Value, fraction: number): Value {
  const drop = Math.log1p(-fraction);
  const factors = { price: 1, delta: 1 - fraction, gamma: (1 - fraction) ** 2, theta: 1 };
  return {
    at: (x, quantity) => factors[quantity] * after.at(x + drop, quantity),
    knots: after.knots.map((x) => x - drop),
    features: after.features.map((feature) => ({ ...feature, x: feature.x - drop })),
  };
}

/** The value just before a dividend, given as a share of today's spot. */
export function beforeDividend(after: Value, dividend: number): Value {
  const wipedOut = Math.log(dividend);
  const cumDividend = (x: number): number => Math.log(Math.exp(x) + dividend);
  return {
    at(x, quantity) {
      if (x > wipedOut) return after.at(exDividend(x, dividend), quantity);
      return quantity === 'delta' || quantity === 'gamma' ? 0 : after.at(-Infinity, quantity);
    },
    knots: [
      wipedOut,
      ...[...after.knots, ...NEARLY_WIPED_OUT.map((x) => wipedOut + x)].map(cumDividend),
    ],
    features: [
      { x: wipedOut, variance: 0 },
      ...after.features.map((feature) => ({
        ...feature,
        x: cumDividend(feature.x),
        variance: feature.variance / (1 + dividend * Math.exp(-feature.x)) ** 2,
      })),
    ],
  };
}
