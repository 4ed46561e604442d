import type { Pde } from '../space/index.js';

export interface Market {
  readonly rate: number;
  readonly volatility: number;
}

/** The coefficients of the Black–Scholes equation in the asset price and the time to expiry. */
export function blackScholes({
  rate,
  volatility,
}: Market): Pick<Pde, 'diffusion' | 'drift' | 'decay'> {
  return { diffusion: (s) => (volatility * s) ** 2 / 2, drift: (s) => rate * s, decay: rate };
}

export const ZERO_VALUE = { type: 'dirichlet', value: 0 } as const;

export function normalDensity(x: number): number {
  return Math.exp((-x * x) / 2) / Math.sqrt(2 * Math.PI);
}

/** ½ + φ(x)(x + x³/3 + x⁵/15 + …). Its absolute error, about 1e-15, is all that matters here. */
export function normalDistribution(x: number): number {
  if (Math.abs(x) > 8.5) return x > 0 ? 1 : 0;
  let sum = x;
  for (let n = 3, term = x; sum + term !== sum; n += 2) {
    term *= (x * x) / n;
    sum += term;
  }
  return 0.5 + sum * normalDensity(x);
}

/** Closed forms, to measure errors by: the value of the asset, and of 1, paid if above the strike. */
export function paidAbove(
  { rate, volatility }: Market,
  strike: number,
  spot: number,
  time: number,
): { asset: number; cash: number; callDelta: number } {
  const spread = volatility * Math.sqrt(time);
  const d1 = (Math.log(spot / strike) + rate * time) / spread + spread / 2;
  const callDelta = normalDistribution(d1);
  const cash = Math.exp(-rate * time) * normalDistribution(d1 - spread);
  return { asset: spot * callDelta, cash, callDelta };
}
