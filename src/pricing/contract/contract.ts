import type { TermStructure } from './option.js';
import type { Payoff, Piece } from './payoff.js';
import type { Schedule } from './schedule.js';

/** σ(S), and the spots at which it has kinks. */
export interface LocalVolatility {
  readonly at: (spot: number) => number;
  readonly kinks: readonly number[];
}

/** Each term structure reaches the maturity. With local volatility, `volatility` is its value today. */
export interface Market {
  readonly rate: TermStructure;
  readonly dividendYield: TermStructure;
  readonly volatility: TermStructure;
  readonly local: LocalVolatility | undefined;
}

export interface Barrier {
  /** −1 and Infinity stand for none. */
  readonly lower: number;
  readonly upper: number;
  readonly knock: 'out' | 'in';
  readonly rebate: number;
  /** Undefined when monitored continuously. */
  readonly dates: readonly number[] | undefined;
}

/** The fields of an option, checked. Times are years from today. */
export interface Terms {
  readonly payoff: Payoff;
  readonly notional: number;
  readonly spot: number;
  readonly maturity: number;
  readonly market: Market;
  readonly barrier: Barrier | undefined;
  readonly isAmerican: boolean;
  /** Bermudan dates; empty otherwise. */
  readonly exerciseDates: readonly number[];
  readonly dividends: readonly { readonly time: number; readonly amount: number }[];
}

/** What the engine prices. */
export interface Contract extends Terms {
  readonly schedule: Schedule;
}

export function isHit({ lower, upper }: Barrier, spot: number): boolean {
  return spot <= lower || spot >= upper;
}

export function isNeverNegative({ payoff, barrier }: Contract): boolean {
  const isPieceSafe = ({ from, constant, slope }: Piece, i: number): boolean => {
    const lowest = slope < 0 ? (payoff[i + 1]?.from ?? Infinity) : from;
    return constant + slope * lowest >= -1e-14 * Math.abs(constant);
  };
  return (barrier?.rebate ?? 0) >= 0 && payoff.every(isPieceSafe);
}
