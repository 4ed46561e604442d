import type { Pde } from '../../space/index.js';
import { blackScholes, paidAbove, ZERO_VALUE } from '../black-scholes.js';

export const MARKET = { rate: 0.1, volatility: 0.025 };
export const TOP = 6;
export const STEPS = 128;
export const INTERVALS = [16, 32, 64, 128, 256, 512, 1024];
/** The part of the domain that holds the front. */
export const VIEW = [0.4, 1.1] as const;

/** Shen's put. It declares no breakpoint, so the payoff is sampled at the nodes as in the paper. */
export const PUT: Pde = {
  ...blackScholes(MARKET),
  initial: (s) => Math.max(1 - s, 0),
  left: { type: 'dirichlet', value: (t) => Math.exp(-MARKET.rate * t) },
  right: ZERO_VALUE,
  duration: 4,
};

export function exactValue(spot: number): number {
  const { asset, cash } = paidAbove(MARKET, 1, spot, PUT.duration);
  return Math.exp(-MARKET.rate * PUT.duration) - cash - (spot - asset);
}

export function exactDelta(spot: number): number {
  return paidAbove(MARKET, 1, spot, PUT.duration).callDelta - 1;
}
