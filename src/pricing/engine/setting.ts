import type { Cone } from './cone.js';
import type { Contract } from '../contract/contract.js';
import type { Resolution } from './resolution.js';
import type { Period } from '../contract/schedule.js';

/** All that the solves within one period share. */
export interface Setting {
  readonly contract: Contract;
  readonly resolution: Resolution;
  readonly period: Period;
  readonly cone: Cone;
  /** Solve for V/S: a payoff that grows with the spot is bounded in units of the share. */
  readonly inShares: boolean;
}

/** A part of a period. `near` is the earlier time, and a solve runs from `far` back to it. */
export interface Span {
  readonly near: number;
  readonly far: number;
}

export function volatilityAt({ contract, period }: Setting, x: number): number {
  const { local } = contract.market;
  return local ? local.at(contract.spot * Math.exp(x)) : period.volatility;
}

/** An amount of cash at x, in the units that are solved for. */
export function inUnits({ inShares }: Setting, amount: number, x: number): number {
  return inShares ? amount * Math.exp(-x) : amount;
}

/** The rate at which those units are discounted. */
export function discountRate({ inShares, period }: Setting): number {
  return inShares ? period.rate - period.carry : period.rate;
}

/** The drift of x where the volatility is as given. */
export function driftFor({ period, inShares }: Setting, volatility: number): number {
  return period.carry + ((inShares ? 1 : -1) * volatility * volatility) / 2;
}

/** The standard deviation of x at `time`, as seen from today, for a spot that ends near x. */
export function deviationAt(setting: Setting, x: number, time: number): number {
  const { cone, period } = setting;
  return (Math.sqrt(cone.varianceAt(time)) * volatilityAt(setting, x)) / period.volatility;
}

/** The size of the contract's values, against which errors and noise are judged. */
export function scaleOf({ notional, spot }: Contract): number {
  return notional || spot;
}

/** A difference in value too small to act on. */
export function noiseOf(contract: Contract, { error }: Resolution): number {
  return 0.01 * error * scaleOf(contract);
}
