import type { Terms } from './contract.js';
import type { TermStructure } from './option.js';

/** Times closer than this share of the maturity are one date. */
export const SAME_DATE = 1e-12;

/** What happens at one time, in this order: the dividend, the monitoring, the exercise. */
export interface Stop {
  readonly time: number;
  dividend: number;
  isMonitored: boolean;
  isExercisable: boolean;
}

/** A stretch of constant rates with nothing happening inside. */
export interface Period {
  readonly start: number;
  readonly end: number;
  readonly rate: number;
  /** The rate less the dividend yield. */
  readonly carry: number;
  readonly volatility: number;
}

/** Period i runs from stop i to stop i + 1. The first stop is today and the last is expiry. */
export interface Schedule {
  readonly stops: readonly Stop[];
  readonly periods: readonly Period[];
}

function valueDuring(pieces: TermStructure, time: number): number {
  return pieces.find(({ until }) => until > time)!.value;
}

function stopsOf({ maturity, market, barrier, exerciseDates, dividends }: Terms): Stop[] {
  const blank = (time: number): Stop => {
    return { time, dividend: 0, isMonitored: false, isExercisable: false };
  };
  const changes = [...market.rate, ...market.dividendYield, ...market.volatility];
  const entries = [
    ...changes.filter(({ until }) => until < maturity).map(({ until }) => blank(until)),
    ...dividends.map(({ time, amount }) => ({ ...blank(time), dividend: amount })),
    ...(barrier?.dates ?? []).map((time) => ({ ...blank(time), isMonitored: true })),
    ...exerciseDates.map((time) => ({ ...blank(time), isExercisable: true })),
    blank(maturity),
  ];
  const stops = [blank(0)];
  for (const entry of entries.sort((a, b) => a.time - b.time)) {
    if (entry.time - stops[stops.length - 1].time > SAME_DATE * maturity) {
      stops.push(blank(entry.time));
    }
    const stop = stops[stops.length - 1];
    stop.dividend += entry.dividend;
    stop.isMonitored ||= entry.isMonitored;
    stop.isExercisable ||= entry.isExercisable;
  }
  return stops;
}

export function scheduleOf(terms: Terms): Schedule {
  const { market } = terms;
  const stops = stopsOf(terms);
  const periods = stops.slice(1).map(({ time: end }, i): Period => {
    const start = stops[i].time;
    const middle = (start + end) / 2;
    const rate = valueDuring(market.rate, middle);
    const carry = rate - valueDuring(market.dividendYield, middle);
    return { start, end, rate, carry, volatility: valueDuring(market.volatility, middle) };
  });
  return { stops, periods };
}
