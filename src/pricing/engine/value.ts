import { exDividend, type Range } from './cone.js';
import type { Quote } from '../contract/option.js';
import { lineAt, pieceAt, type Payoff } from '../contract/payoff.js';

/** A kink or a jump, and the variance that has smoothed it since. */
export interface Feature {
  readonly x: number;
  readonly variance: number;
}

/** The contract's value at one time, as a function of x = ln(S / today's spot). */
export interface Value {
  at(x: number, quantity: keyof Quote): number;
  /** Where its formula changes. Quadrature must stop at each, and it is smooth between them. */
  readonly knots: readonly number[];
  /** Where it changes fast. Meshes are refined there. */
  readonly features: readonly Feature[];
}

// ln(S − D) is singular at S = D, so quadrature closes in on it geometrically.
const NEARLY_WIPED_OUT = [0, -1, -2, -3, -4, -6, -8, -10, -13, -16, -20];

export function freshFeatures(xs: readonly number[]): Feature[] {
  return xs.map((x) => ({ x, variance: 0 }));
}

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

/** `inside` strictly between the barriers, and `outside` on and beyond them. */
export function monitored(inside: Value, outside: Value, { low, high }: Range): Value {
  const barriers = [low, high].filter(Number.isFinite);
  const isInside = (x: number): boolean => x > low && x < high;
  return {
    at: (x, quantity) => (isInside(x) ? inside : outside).at(x, quantity),
    knots: [
      ...barriers,
      ...inside.knots.filter(isInside),
      ...outside.knots.filter((x) => !isInside(x)),
    ],
    features: [...freshFeatures(barriers), ...inside.features, ...outside.features],
  };
}

/** The value just before a dividend, given as a share of today's spot. */
export function beforeDividend(after: Value, dividend: number): Value {
  const wipedOut = Math.log(dividend);
  const cumDividend = (x: number): number => Math.log(Math.exp(x) + dividend);
  return {
    at(x, quantity) {
      if (x <= wipedOut && (quantity === 'delta' || quantity === 'gamma')) return 0;
      return after.at(exDividend(x, dividend), quantity);
    },
    knots: [
      wipedOut,
      ...[...after.knots, ...NEARLY_WIPED_OUT.map((x) => wipedOut + x)].map(cumDividend),
    ],
    features: [
      { x: wipedOut, variance: 0 },
      ...after.features.map(({ x, variance }) => ({
        x: cumDividend(x),
        variance: variance / (1 + dividend * Math.exp(-x)) ** 2,
      })),
    ],
  };
}
