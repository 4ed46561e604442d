// Verdicts on r = P/Q, decided in rational arithmetic. A coefficient within its radius counts as 0.
import type { Approximation } from './approximation.js';
import { derivative, reflect, type Polynomial } from './polynomial.js';
import { isHurwitz, isNonNegative, isPositive } from './signs.js';

/** E(y) = |Q(iy)|² − |P(iy)|², as a polynomial in y². */
function ePolynomial({ uncertain: [p, q] }: Approximation): Polynomial {
  const even = q.multiply(q.map(reflect)).subtract(p.multiply(p.map(reflect)));
  return reflect(even.significant.filter((_, j) => j % 2 === 0));
}

/** |r| ≤ 1 on the right half-plane: no pole lies inside, and it is so on the imaginary axis. */
export function isAStable(r: Approximation): boolean {
  return isHurwitz(r.denominator) && isNonNegative(ePolynomial(r));
}

/** |r(x)| ≤ 1 for x ≥ 0. */
export function isA0Stable({ uncertain: [p, q] }: Approximation): boolean {
  return isNonNegative(q.subtract(p).significant) && isNonNegative(q.add(p).significant);
}

/** 0 < r(x) < ∞ for x ≥ 0. */
export function isPositiveOnAxis({ numerator, denominator }: Approximation): boolean {
  return isPositive(numerator) && isPositive(denominator);
}

/** r(x) is finite and decreasing for x ≥ 0. */
export function isMonotoneOnAxis({ uncertain: [p, q] }: Approximation): boolean {
  const fall = p.multiply(q.map(derivative)).subtract(p.map(derivative).multiply(q));
  return isPositive(q.value) && isNonNegative(fall.significant);
}
