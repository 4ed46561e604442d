import { knownFields, oneOf } from '../../checks.js';
import { badField } from '../../errors.js';
import { contractOf } from './checks.js';
import type { Contract } from './contract.js';
import { between } from './fields.js';
import type { DatedOption } from './option.js';

/** What a call or a put on two assets is written on. */
export type Underlying = 'spread' | 'basket' | 'max' | 'min';

/** An option on two lognormal assets. Its times, rate and exercise are as for `price`. */
export interface TwoAssetOption extends Pick<
  DatedOption,
  'maturity' | 'rate' | 'exercise' | 'today' | 'dayCount'
> {
  /** A spread is the first asset less the second. */
  readonly payoff: `${'spread' | 'basket' | 'max' | 'min'}-${'call' | 'put'}`;
  /** Only a spread's may be negative. */
  readonly strike: number;
  readonly spots: readonly number[];
  readonly volatilities: readonly number[];
  /** Continuously compounded; 0 by default. */
  readonly dividendYields?: readonly number[];
  readonly correlation: number;
  /** How many of each asset the payoff counts: a half each for a basket, and otherwise one, by default. */
  readonly weights?: readonly number[];
}

export type Two = readonly [number, number];

/** The record, checked. */
export interface TwoAssets extends Pick<Contract, 'maturity' | 'schedule' | 'exerciseWindow'> {
  readonly underlying: Underlying;
  /** 1 for a call, −1 for a put. */
  readonly sign: number;
  readonly strike: number;
  readonly weights: Two;
  /** Each spot times its weight. */
  readonly holdings: Two;
  readonly volatilities: Two;
  readonly dividendYields: Two;
  readonly correlation: number;
}

const FIELDS: readonly (keyof TwoAssetOption)[] = [
  'payoff',
  'strike',
  'maturity',
  'rate',
  'spots',
  'volatilities',
  'dividendYields',
  'correlation',
  'weights',
  'exercise',
  'today',
  'dayCount',
];
export const TWO_ASSET_PAYOFFS = [
  'spread-call',
  'spread-put',
  'basket-call',
  'basket-put',
  'max-call',
  'max-put',
  'min-call',
  'min-put',
];
const NOT_BUILT = ['lowerBarrier', 'upperBarrier', 'monitoring', 'dividends', 'heston', 'jumps'];
// Beyond this, the spots within reach overflow.
const MOST_DEVIATION = 10;

function two(field: string, given: unknown, least: number, most: number, hint = ''): Two {
  if (!Array.isArray(given) || given.length !== 2) {
    throw badField(field, given, 'give a list of two numbers, one for each asset');
  }
  const checked = (i: number): number => between(`${field}[${i}]`, given[i], least, most, hint);
  return [checked(0), checked(1)];
}

export function twoAssetsOf(option: TwoAssetOption): TwoAssets {
  for (const [field, value] of Object.entries(option ?? {})) {
    if (NOT_BUILT.includes(field)) {
      throw badField(field, value, 'that is not built for two assets, so leave it out');
    }
  }
  knownFields('The option', option, FIELDS);
  const [underlying, side] = oneOf('payoff', option.payoff, TWO_ASSET_PAYOFFS).split('-');
  const { maturity: expiry, rate, exercise, today, dayCount } = option;
  const timing = { maturity: expiry, rate, exercise, today, dayCount };
  const { maturity, schedule, exerciseWindow } = contractOf({
    ...timing,
    payoff: 'call',
    strike: 1,
    spot: 1,
    volatility: 1,
  });
  const spots = two('spots', option.spots, 1e-50, 1e50);
  const each = underlying === 'basket' ? 0.5 : 1;
  const weights = two('weights', option.weights ?? [each, each], 1e-20, 1e20);
  const volatilities = two('volatilities', option.volatilities, 0, 5, ' (5% is 0.05)');
  if (Math.max(...volatilities) * Math.sqrt(maturity) > MOST_DEVIATION) {
    const remedy = `keep volatility × √maturity at most ${MOST_DEVIATION}`;
    throw badField('volatilities', Math.max(...volatilities), remedy, 'limit-exceeded');
  }
  return {
    underlying: underlying as Underlying,
    sign: side === 'call' ? 1 : -1,
    strike: between('strike', option.strike, underlying === 'spread' ? -1e50 : 0, 1e50),
    weights,
    holdings: [weights[0] * spots[0], weights[1] * spots[1]],
    volatilities,
    dividendYields: two('dividendYields', option.dividendYields ?? [0, 0], -2, 2, ' (5% is 0.05)'),
    correlation: between('correlation', option.correlation, -1, 1),
    maturity,
    schedule,
    exerciseWindow,
  };
}
