import type { Range } from './cone.js';
import { isHit, type Contract } from '../contract/contract.js';
import { valueToday } from './induction.js';
import type { Quote } from '../contract/option.js';
import { lessLine, type Payoff } from '../contract/payoff.js';
import { scheduleOf } from '../contract/schedule.js';
import type { Resolution } from './resolution.js';

// Beyond this standard deviation, no one unit keeps a payoff bounded that has both cash and growth.
const WIDE = 1;

/** One contract of a sum that is worth as much as the whole. */
interface Position {
  readonly sign: 1 | -1;
  readonly contract: Contract;
}

/** The standard deviation of ln S at expiry. */
export function totalDeviation(contract: Contract): number {
  const { periods } = contract.schedule;
  return Math.sqrt(periods.reduce((sum, p) => sum + p.volatility ** 2 * (p.end - p.start), 0));
}

function splitCashFromGrowth({ sign, contract }: Position): Position[] {
  const { payoff, barrier } = contract;
  const line = { constant: payoff[0].constant, slope: 0 };
  const isMixed = payoff.at(-1)!.slope !== 0 && (line.constant !== 0 || !!barrier?.rebate);
  if (!isMixed || totalDeviation(contract) < WIDE) return [{ sign, contract }];
  const cash: Payoff = [{ from: 0, ...line }];
  const growth = { payoff: lessLine(payoff, line), barrier: barrier && { ...barrier, rebate: 0 } };
  return [
    { sign, contract: { ...contract, payoff: cash } },
    { sign, contract: { ...contract, ...growth } },
  ];
}

/** Without early exercise, values add: a knock-in is its payoff less a knock-out. */
function positionsOf(contract: Contract): Position[] {
  const { barrier, payoff, exerciseWindow, exerciseDates } = contract;
  if (exerciseWindow || exerciseDates.length > 0) return [{ sign: 1, contract }];
  if (barrier?.knock !== 'in') return splitCashFromGrowth({ sign: 1, contract });
  const knockOut: Contract = {
    ...contract,
    payoff: lessLine(payoff, { constant: barrier.rebate, slope: 0 }),
    barrier: { ...barrier, knock: 'out', rebate: 0 },
  };
  return [
    ...splitCashFromGrowth({ sign: 1, contract: { ...contract, barrier: undefined } }),
    ...splitCashFromGrowth({ sign: -1, contract: knockOut }),
  ];
}

/** The contract as it stands when the spot is already on or past a continuous barrier. */
export function afterAnyHit(contract: Contract): Contract {
  const { barrier, spot } = contract;
  if (!barrier || barrier.dates || !isHit(barrier, spot)) return contract;
  if (barrier.knock === 'in') return { ...contract, barrier: undefined };
  const payoff = [{ from: 0, constant: barrier.rebate, slope: 0 }];
  const paid = {
    ...contract,
    payoff,
    maturity: 0,
    barrier: undefined,
    exerciseWindow: undefined,
    exerciseDates: [],
    dividends: [],
  };
  return { ...paid, schedule: scheduleOf(paid) };
}

/** A quote, and the size of the terms that were summed for its price. */
export interface SolvedQuote extends Quote {
  magnitude: number;
}

/** The quotes at the given positions x = ln(S / spot), from one solve of each part. */
export function solveQuotes(
  contract: Contract,
  xs: number[],
  resolution: Resolution,
): SolvedQuote[] {
  const spots: Range = { low: Math.min(...xs), high: Math.max(...xs) };
  const quotes = xs.map(() => ({ price: 0, delta: 0, gamma: 0, theta: 0, magnitude: 0 }));
  for (const position of positionsOf(contract)) {
    const value = valueToday(position.contract, spots, resolution);
    quotes.forEach((quote, i) => {
      const price = value.at(xs[i], 'price');
      quote.price += position.sign * price;
      quote.magnitude += Math.abs(price);
      for (const greek of ['delta', 'gamma', 'theta'] as const) {
        quote[greek] += position.sign * value.at(xs[i], greek);
      }
    });
  }
  return quotes;
}
