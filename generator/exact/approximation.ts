// The rational function r = P/Q ≈ exp(−z) of a stage.
import { refusal } from '../errors.js';
import { fraction, isZero, ONE, parseFraction, ZERO, type Fraction } from '../mathjs.js';
import type { Exact, StageSpecification } from '../request/specification.js';
import * as poly from './polynomial.js';
import { degree, factorial, type Polynomial } from './polynomial.js';
import { commonFactor, repeatedFactor } from './signs.js';

/** In lowest terms, with P(0) = Q(0) = 1 and simple poles. */
export interface Approximation {
  readonly numerator: Polynomial;
  readonly denominator: Polynomial;
  /** r(z) − exp(−z) = errorConstant · z^(order + 1) + … */
  readonly order: number;
  readonly errorConstant: Fraction;
  /** r(∞). */
  readonly constant: Fraction;
}

export const parseList = (list: readonly Exact[]): Fraction[] =>
  list.map((entry) => parseFraction(String(entry)));

export const firstRepeat = (list: readonly Fraction[]): Fraction | undefined =>
  list.find((x, j) => list.findIndex((y) => y.equals(x)) < j);

function padePolynomial(own: number, other: number): Polynomial {
  return Array.from({ length: own + 1 }, (_, j) =>
    fraction(
      factorial(own + other - j) * factorial(own),
      factorial(own + other) * factorial(j) * factorial(own - j),
    ),
  );
}

function withError(numerator: Polynomial, denominator: Polynomial): Approximation {
  // No function of these degrees beats the Padé order, so the series is long enough.
  const series = poly.exponentialSeries(degree(numerator) + degree(denominator) + 1);
  const error = poly.subtract(numerator, poly.multiply(denominator, series));
  const power = error.findIndex((c) => !isZero(c));
  const constant = (numerator[degree(denominator)] ?? ZERO).div(denominator.at(-1)!);
  return { numerator, denominator, order: power - 1, errorConstant: error[power], constant };
}

function fromPoles(prefix: string, stage: StageSpecification): [Polynomial, Polynomial] {
  const poles = parseList(stage.poles!);
  const repeat = firstRepeat(poles)?.toFraction();
  if (repeat !== undefined) {
    const remedy = `${repeat} is a repeated pole, and partial fractions need distinct poles`;
    throw refusal(`${prefix}poles`, stage.poles, remedy, 'repeated-poles');
  }
  if (poles.some(isZero)) {
    const remedy = 'a function with a pole at 0 does not approximate exp(−z), so move that pole';
    throw refusal(`${prefix}poles`, stage.poles, remedy, 'not-an-approximation');
  }
  const denominator = poly.withRoots(poles);
  const n = stage.numeratorDegree ?? poles.length;
  const product = poly.multiply(denominator, poly.exponentialSeries(n));
  return [poly.trim(product.slice(0, n + 1)), denominator];
}

function polynomialsOf(prefix: string, stage: StageSpecification): [Polynomial, Polynomial] {
  if (stage.poles) return fromPoles(prefix, stage);
  if (stage.pade) {
    const [n, m] = stage.pade;
    return [poly.reflect(padePolynomial(n, m)), padePolynomial(m, n)];
  }
  const denominator = poly.trim(parseList(stage.denominator!));
  if (denominator.length === 0) {
    throw refusal(`${prefix}denominator`, stage.denominator, 'give a polynomial that is not zero');
  }
  return [poly.trim(parseList(stage.numerator!)), denominator];
}

/** Says why P/Q does not start as 1 − z, if it does not. */
function mismatch(p: Polynomial, q: Polynomial): string | undefined {
  if (isZero(q[0])) return 'it has a pole at 0';
  const value = (p[0] ?? ZERO).div(q[0]);
  if (!value.equals(1)) return `r(0) is ${value.toFraction()} where it must be 1`;
  const slope = (p[1] ?? ZERO).sub(q[1] ?? ZERO).div(q[0]);
  if (slope.equals(-1)) return undefined;
  const hint = slope.equals(1) ? '; it approximates exp(+z), so replace z by −z' : '';
  return `r′(0) is ${slope.toFraction()} where it must be −1${hint}`;
}

/** `prefix` leads the names of fields in messages. */
export function approximationOf(stage: StageSpecification, prefix = ''): Approximation {
  const given = polynomialsOf(prefix, stage);
  const shared = commonFactor(...given);
  const [p, q] = given.map((part) => poly.quotient(part, shared));
  const field = stage.poles ? 'poles' : 'numerator';
  if (degree(p) > degree(q)) {
    const remedy = `the function is improper, so give a degree of at most ${degree(q)}, the denominator’s`;
    throw refusal(prefix + field, stage[field], remedy, 'improper-function');
  }
  const reason = mismatch(p, q);
  if (reason) {
    const remedy = `the function does not approximate exp(−z): ${reason}`;
    throw refusal(prefix + field, stage[field], remedy, 'not-an-approximation');
  }
  if (degree(repeatedFactor(q)) > 0) {
    const remedy = 'it has a repeated pole, and partial fractions need distinct poles';
    throw refusal(`${prefix}denominator`, stage.denominator, remedy, 'repeated-poles');
  }
  return withError(poly.scale(p, ONE.div(q[0])), poly.scale(q, ONE.div(q[0])));
}
