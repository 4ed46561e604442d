import type { BigNumber, Fraction, MathJsInstance } from 'mathjs';
import { createRequire } from 'node:module';

export type { BigNumber, Fraction };

// The single-file build loads in a tenth of the time of the modular one.
const math = createRequire(import.meta.url)('mathjs/lib/browser/math.js') as MathJsInstance;
const classes = math as unknown as {
  Fraction: new (numerator: bigint, denominator: bigint) => Fraction;
  BigNumber: {
    clone(config: { precision: number }): new (value: string | number | BigNumber) => BigNumber;
  };
};

export function fraction(numerator: bigint | number, denominator: bigint | number = 1n): Fraction {
  return new classes.Fraction(BigInt(numerator), BigInt(denominator));
}

export const ZERO = fraction(0);
export const ONE = fraction(1);

export const isZero = (x: Fraction): boolean => x.n === 0n;

/** Reads "3", "-1/12", "0.25" or "1e-3" exactly; the syntax has been checked before. */
export function parseFraction(text: string): Fraction {
  if (text.includes('/')) {
    const [numerator, denominator] = text.split('/').map(parseFraction);
    return numerator.div(denominator);
  }
  const [mantissa, exponent = '0'] = text.toLowerCase().split('e');
  const [whole, decimals = ''] = mantissa.split('.');
  const shift = Number(exponent) - decimals.length;
  const power = 10n ** BigInt(Math.abs(shift));
  const digits = BigInt(whole + decimals);
  return shift < 0 ? fraction(digits, power) : fraction(digits * power);
}

/** Makes BigNumbers of one precision; arithmetic on them keeps it. */
export interface Reals {
  (value: string | number | BigNumber | Fraction): BigNumber;
  readonly precision: number;
}

const constructors = new Map<number, ReturnType<typeof classes.BigNumber.clone>>();

export function reals(precision: number): Reals {
  const Big = constructors.get(precision) ?? classes.BigNumber.clone({ precision });
  constructors.set(precision, Big);
  const real = (value: string | number | BigNumber | Fraction) =>
    typeof value === 'object' && 'n' in value
      ? new Big(String(value.s * value.n)).div(String(value.d))
      : new Big(value);
  return Object.assign(real, { precision });
}

const fortyDigits = reals(40);

/** Fraction's own conversion is often misrounded, and NaN for huge parts. */
export const toDouble = (x: Fraction): number => fortyDigits(x).toNumber();

/** A BigNumber as the fraction that it is. */
export const toFraction = (x: BigNumber): Fraction => parseFraction(x.toExponential());

/** x to that many significant digits, which keeps the numbers of later arithmetic short. */
export const shortened = (x: Fraction, digits: number): Fraction => toFraction(reals(digits)(x));
