// Polynomials whose coefficients are known to within a radius, as rounded and irrational ones are.
import { fraction, isZero, ONE, reals, shortened, ZERO, type Fraction } from '../mathjs.js';
import * as poly from './polynomial.js';
import type { Polynomial } from './polynomial.js';

/** A number that lies within `radius` of `value`. */
export interface Interval {
  readonly value: Fraction;
  readonly radius: Fraction;
}

const sizes = (p: Polynomial) => p.map((c) => c.abs());

const SPARE_DIGITS = 30;
const exponentOf = (x: Fraction) => reals(2)(x).e;
const MARGIN = fraction(1001, 1000);

/** Upper bounds of a few digits. Radii need no more, and long fractions are slow. */
const bounds = (p: Polynomial) => p.map((c) => shortened(c, 5).abs().mul(MARGIN));

export class Uncertain {
  constructor(
    readonly value: Polynomial,
    readonly radius: Polynomial = [],
  ) {}

  static of(...coefficients: readonly Interval[]): Uncertain {
    const part = (key: keyof Interval) => poly.trim(coefficients.map((c) => c[key]));
    return new Uncertain(part('value'), part('radius'));
  }

  get isExact(): boolean {
    return this.radius.length === 0;
  }

  /** The coefficients, with 0 for each one that could be 0. */
  get significant(): Polynomial {
    return poly.trim(this.value.map((c, j) => (c.abs().lte(this.radius[j] ?? ZERO) ? ZERO : c)));
  }

  /** Applies a linear map in which each new coefficient comes from one old one. */
  map(each: (p: Polynomial) => Polynomial): Uncertain {
    return new Uncertain(poly.trim(each(this.value)), poly.trim(sizes(each(this.radius))));
  }

  /** Without the leading coefficients that could be 0. */
  trimmed(): Uncertain {
    const { length } = this.significant;
    return this.map((p) => p.slice(0, length));
  }

  scale(by: Fraction | number): Uncertain {
    return this.map((p) => p.map((c) => c.mul(by)));
  }

  add({ value, radius }: Uncertain): Uncertain {
    return new Uncertain(poly.add(this.value, value), poly.add(this.radius, radius));
  }

  subtract(other: Uncertain): Uncertain {
    return this.add(other.scale(-1));
  }

  multiply({ value, radius }: Uncertain): Uncertain {
    const product = poly.multiply(this.value, value);
    if (this.isExact && radius.length === 0) return new Uncertain(product);
    const own = poly.multiply(this.radius, poly.add(bounds(value), radius));
    return new Uncertain(product, bounds(poly.add(own, poly.multiply(bounds(this.value), radius))));
  }

  /** Without the digits of the coefficients that lie far below their radii. */
  cut(): Uncertain {
    const value = this.value.map((c, j) => {
      const radius = this.radius[j] ?? ZERO;
      return isZero(radius)
        ? c
        : shortened(c, Math.max(exponentOf(c) - exponentOf(radius), 0) + SPARE_DIGITS);
    });
    return new Uncertain(value, bounds(this.radius));
  }

  /** Removes a factor, which must not vanish at 0 unless the polynomial is exact. */
  divide(factor: Polynomial): Uncertain {
    const value = poly.quotient(this.value, factor);
    if (this.isExact || isZero(factor[0])) return new Uncertain(value);
    const radius: Fraction[] = [];
    value.forEach((_, j) => {
      const carried = radius.map((r, i) => r.mul((factor[j - i] ?? ZERO).abs()));
      radius.push(carried.reduce((a, b) => a.add(b), this.radius[j] ?? ZERO).div(factor[0].abs()));
    });
    return new Uncertain(value, poly.trim(radius));
  }
}

export const UNIT = new Uncertain([ONE]);
export const Z = new Uncertain([ZERO, ONE]);

export const productOf = (factors: readonly Uncertain[]): Uncertain =>
  factors.reduce((product, factor) => product.multiply(factor), UNIT);
