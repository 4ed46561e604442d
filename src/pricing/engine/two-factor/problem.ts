import type { Period, Schedule, Stop } from '../../contract/schedule.js';
import type { Range } from '../../models/model.js';
import type { Axis } from './axis.js';

/** W_τ = ∇·(D∇W) + b·∇W − decay·W at one point, as Dxx, Dxy, Dyx, Dyy, bx, by and decay. */
export type Coefficients = readonly number[];

/** Node (i, j) is unknown i·(nodes of y) + j. */
export type Grid = readonly [x: Axis, y: Axis];

/** Barriers lie along lines of constant x. One at a spot of zero is −∞, so an absent lower one is NaN. */
export interface Barriers extends Range {
  readonly isContinuous: boolean;
  readonly knocksIn: boolean;
  readonly rebate: number;
}

/**
 * A contract on two factors, x and y. The unknown is W = value / unit, which the unit keeps bounded.
 * A knock-in has two sheets of unknowns: the option after the hit, and then before it.
 */
export interface Problem {
  readonly schedule: Schedule;
  coefficients(x: number, y: number, period: Period): Coefficients;
  unit(x: number, y: number): number;
  payoff(x: number, y: number): number;
  /** The x at which the payoff has kinks or jumps. */
  readonly knots: readonly number[];
  /** The y of a concave kink. The holder may exercise on it and nowhere beside it. */
  readonly ridge?: number;
  readonly isNeverNegative: boolean;
  readonly barriers?: Barriers;
  /**
   * Whether W only decays at the ends of x, and the top of y imposes nothing, as suits a drift that
   * leads back from it. If not, all ends reflect.
   */
  readonly hasFarField: boolean;
  /** The x after a stop's dividend and its inverse, if it has one. */
  dividendAt?(stop: Stop): { after(x: number): number; before(x: number): number } | undefined;
  /** How many standard deviations the drift covers in a period. */
  peclet(period: Period): number;
}

/** How fine one solve is. */
export interface Resolution {
  readonly degree: number;
  /** Of the elements. */
  readonly density: number;
  /** In each period without exercise. */
  readonly steps: number;
  /**
   * Each element is cut into this many. The steps with exercise grow as its square, so that their
   * first-order error keeps its ratio to the second-order error of the grid.
   */
  readonly parts: number;
}

export const isBeyond = ({ low, high }: Range, x: number): boolean => x <= low || x >= high;

/** Where the drift leads away from exercise, the time value lies in a layer this share of a deviation wide. */
export function layerShare({ schedule, peclet }: Problem): number {
  return 1 / Math.max(1, ...schedule.periods.filter((period) => period.isExercisable).map(peclet));
}
