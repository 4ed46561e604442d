// Polynomials over the rationals: ascending powers, no trailing zero.
import { fraction, isZero, ONE, ZERO, type Fraction } from '../mathjs.js';

export type Polynomial = readonly Fraction[];

export function trim(p: Polynomial): Polynomial {
  return p.slice(0, p.findLastIndex((c) => !isZero(c)) + 1);
}

export const degree = (p: Polynomial): number => p.length - 1;

export function add(p: Polynomial, q: Polynomial): Polynomial {
  const length = Math.max(p.length, q.length);
  return trim(Array.from({ length }, (_, j) => (p[j] ?? ZERO).add(q[j] ?? ZERO)));
}

export const scale = (p: Polynomial, by: Fraction): Polynomial => trim(p.map((c) => c.mul(by)));

export const subtract = (p: Polynomial, q: Polynomial): Polynomial => add(p, scale(q, ONE.neg()));

export const equal = (p: Polynomial, q: Polynomial): boolean =>
  p.length === q.length && p.every((c, j) => c.equals(q[j]));

/** p(z) zⁿ. */
export const shift = (p: Polynomial, n: number): Polynomial => trim([...Array(n).fill(ZERO), ...p]);

/** p(−z). */
export const reflect = (p: Polynomial): Polynomial => p.map((c, j) => (j % 2 ? c.neg() : c));

export const derivative = (p: Polynomial): Polynomial => p.slice(1).map((c, j) => c.mul(j + 1));

export const evaluate = (p: Polynomial, x: Fraction): Fraction =>
  p.reduceRight((sum, c) => sum.mul(x).add(c), ZERO);

/** The least positive integer that makes every coefficient whole. */
export function commonDenominator(p: Polynomial): bigint {
  return p.reduce((multiple, c) => multiple * fraction(multiple, c.d).d, 1n);
}

/** The coefficients times `multiple`, which must make them whole. */
export function integers(p: Polynomial, multiple = commonDenominator(p)): bigint[] {
  return p.map((c) => c.s * c.n * (multiple / c.d));
}

export function multiply(p: Polynomial, q: Polynomial): Polynomial {
  if (p.length === 0 || q.length === 0) return [];
  // In integers, so that each coefficient is reduced once and not once per term.
  const [pScale, qScale] = [commonDenominator(p), commonDenominator(q)];
  const product = Array<bigint>(p.length + q.length - 1).fill(0n);
  const right = integers(q, qScale);
  integers(p, pScale).forEach((a, i) => right.forEach((b, j) => (product[i + j] += a * b)));
  return product.map((c) => fraction(c, pScale * qScale));
}

/** The quotient of a division that leaves no remainder. */
export function quotient(p: Polynomial, divisor: Polynomial): Polynomial {
  const rest = [...p];
  const result: Fraction[] = [];
  for (let j = degree(p) - degree(divisor); j >= 0; j--) {
    result[j] = rest[j + degree(divisor)].div(divisor[degree(divisor)]);
    divisor.forEach((c, i) => (rest[i + j] = rest[i + j].sub(c.mul(result[j]))));
  }
  return result;
}

export function withRoots(roots: readonly Fraction[]): Polynomial {
  return roots.reduce<Polynomial>((p, root) => multiply(p, [root.neg(), ONE]), [ONE]);
}

export const factorial = (n: number): bigint => (n < 2 ? 1n : BigInt(n) * factorial(n - 1));

/** The Taylor polynomial of exp(−z) of degree n. */
export function exponentialSeries(n: number): Polynomial {
  return reflect(Array.from({ length: n + 1 }, (_, j) => fraction(1, factorial(j))));
}

/** (1 + z/g)ⁿ. */
export function repeatedPole(g: Fraction, n: number): Polynomial {
  return Array.from({ length: n }).reduce<Polynomial>((p) => multiply(p, [ONE, ONE.div(g)]), [ONE]);
}
