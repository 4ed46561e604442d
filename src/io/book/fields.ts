import type { Option } from '../../pricing/contract/option.js';

export type Field = keyof Option;

/** Each field, with what its flag's help says. */
export const DESCRIPTIONS: Readonly<Record<Field, string>> = {
  payoff:
    'call, put, digital-call, digital-put, asset-call, asset-put, butterfly, or spot:value pairs',
  strike: 'the strike',
  wing: "the distance to a butterfly's outer strikes",
  cash: 'what a digital pays (1)',
  spot: "today's price of the asset",
  maturity: 'years to expiry',
  rate: 'continuously compounded, or until:value pairs',
  dividendYield: 'continuously compounded, or until:value pairs (0)',
  volatility: 'a number, until:value pairs, or "spot" and spot:value pairs',
  lowerBarrier: 'hit at or below this spot',
  upperBarrier: 'hit at or above this spot',
  knock: 'out or in (out)',
  rebate: 'paid at a knock-out, or at expiry without a knock-in (0)',
  monitoring: 'a number of equally spaced dates, or a list of times (continuous)',
  exercise: 'european, american, or a list of times (european)',
  dividends: 'time:amount pairs',
};

export const FIELDS = Object.keys(DESCRIPTIONS) as readonly Field[];
export const REQUIRED: readonly Field[] = ['payoff', 'spot', 'maturity', 'rate', 'volatility'];
