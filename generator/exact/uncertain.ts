// Polynomials whose coefficients are known to within a radius, as rounded and irrational ones are.
import { isZero, ONE, ZERO, type Fraction } from '../mathjs.js';
import * as poly from './polynomial.js';
import type { Polynomial } from './polynomial.js';

/** A number that lies within `radius` of `value`. */
export interface Interval {
  readonly value: Fraction;
  readonly radius: Fraction;
}

const sizes = (p: Polynomial) => p.map((c) => c.abs());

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
    const own = poly.multiply(this.radius, poly.add(sizes(value), radius));
    const spread = poly.add(own, poly.multiply(sizes(this.value), radius));
    return new Uncertain(poly.multiply(this.value, value), spread);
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
