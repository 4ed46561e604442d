// Verdicts on r = P/Q, decided in rational arithmetic.
import type { Approximation } from '../exact/approximation.js';
import { derivative, multiply, reflect, subtract, type Polynomial } from '../exact/polynomial.js';
import { isHurwitz, isNonNegative, isPositive } from '../exact/signs.js';

/** E(y) = |Q(iy)|² − |P(iy)|², as a polynomial in y². */
function ePolynomial({ numerator: p, denominator: q }: Approximation): Polynomial {
  const even = subtract(multiply(q, reflect(q)), multiply(p, reflect(p)));
  return reflect(even.filter((_, j) => j % 2 === 0));
}

/** |r| ≤ 1 on the right half-plane: it is so on the imaginary axis, and no pole lies inside. */
export function isAStable(r: Approximation): boolean {
  return isNonNegative(ePolynomial(r)) && isHurwitz(r.denominator);
}

/** |r(x)| ≤ 1 for x ≥ 0. */
export function isA0Stable({ numerator: p, denominator: q }: Approximation): boolean {
  const negated = p.map((c) => c.neg());
  return isNonNegative(subtract(q, p)) && isNonNegative(subtract(q, negated));
}

/** 0 < r(x) < ∞ for x ≥ 0. */
export function isPositiveOnAxis({ numerator, denominator }: Approximation): boolean {
  return isPositive(numerator) && isPositive(denominator);
}

/** r(x) is finite and decreasing for x ≥ 0. */
export function isMonotoneOnAxis({ numerator: p, denominator: q }: Approximation): boolean {
  const fall = subtract(multiply(p, derivative(q)), multiply(derivative(p), q));
  return isPositive(q) && isNonNegative(fall);
}
