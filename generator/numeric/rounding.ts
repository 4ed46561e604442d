// The one rounding of each constant, from its checked digits to a double or to fewer digits.
import { GeneratorError } from '../errors.js';
import { reals } from '../mathjs.js';
import type { Parts } from './complex.js';
import type { Constants } from './constants.js';
import type { Term } from './partial-fractions.js';

export type Doubles = Constants<Parts<number>, number>;

const real = reals(20);

function rounded<X>(constants: Constants, round: (x: string) => X): Constants<Parts<X>, X> {
  const complex = ({ re, im }: Parts<string>) => ({ re: round(re), im: round(im) });
  const term = ({ pole, weight, forcing }: Term) => ({
    pole: complex(pole),
    weight: complex(weight),
    forcing: forcing.map(complex),
  });
  return {
    nodes: constants.nodes.map(round),
    zeros: constants.zeros.map(complex),
    terms: constants.terms.map(term),
    cascade: constants.cascade?.map((section) => ({ ...term(section), keep: round(section.keep) })),
  };
}

function toDouble(digits: string): number {
  const value = Number(digits);
  // The square must fit too: complex division and the certificate both form it.
  if (digits === '0' || (Math.abs(value) > 1e-150 && Math.abs(value) < 1e150)) return value;
  const message = `The scheme has a constant of ${real(digits).toSD(3)}, outside 1e-150 to 1e150; give poles and nodes that are of more even size and further apart.`;
  throw new GeneratorError('limit-exceeded', message);
}

export const toDoubles = (constants: Constants): Doubles => rounded(constants, toDouble);

export const toDigits = (constants: Constants, digits: number): Constants =>
  rounded(constants, (x) => real(x).toSD(digits).toString());
