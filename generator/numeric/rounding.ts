// The one rounding of each constant, from its checked digits to a double or to fewer digits.
import { GeneratorError } from '../errors.js';
import { reals, type Fraction } from '../mathjs.js';
import type { Parts } from './complex.js';
import type { Constants } from './constants.js';

export type Doubles = Constants<Parts<number>, number>;

const real = reals(20);

/** The same structure, with each decimal rounded. */
function rounded(value: unknown, round: (x: string) => unknown): unknown {
  if (typeof value !== 'object') return typeof value === 'string' ? round(value) : value;
  if (Array.isArray(value)) return value.map((entry) => rounded(entry, round));
  return Object.fromEntries(
    Object.entries(value!).map(([key, entry]) => [key, rounded(entry, round)]),
  );
}

function toDouble(digits: string): number {
  const value = Number(digits);
  // The square must fit too: complex division and the certificate both form it.
  if (digits === '0' || (Math.abs(value) > 1e-150 && Math.abs(value) < 1e150)) return value;
  const message = `The scheme has a constant of ${real(digits).toSD(3)}, outside 1e-150 to 1e150; give poles and nodes that are of more even size and further apart.`;
  throw new GeneratorError('limit-exceeded', message);
}

export const toDoubles = (constants: Constants): Doubles => rounded(constants, toDouble) as Doubles;

export const toDigits = (constants: Constants, digits: number): Constants =>
  rounded(constants, (x) => real(x).toSD(digits).toString()) as Constants;

/** A number as a fraction if it is exact, and otherwise as a decimal. */
export const written = (x: Fraction, isExact: boolean, digits: number): string =>
  isExact ? x.toFraction() : reals(digits)(x).toString();
