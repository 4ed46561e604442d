// Right sides of system (10) for a function that has no order, and so no series to take them from.
import { degree, repeatedPole, type Polynomial } from '../../exact/polynomial.js';
import { chebyshevPoints, FixedPoint, mapScale } from './fixed-point.js';

/**
 * The ρₗ for which ρₗ/Q is nearest, in least squares, to the exact response to the forcing sˡ. The
 * misfit is weighted by 1 + z, since a boundary value gives a forcing as large as the operator.
 */
export function fittedSides(q: Polynomial, count: number, digits: number): Polynomial[] {
  const m = degree(q);
  // The normal equations square the condition number.
  const fixed = new FixedPoint(digits + 4 * m + count + 20);
  const g = fixed.from(mapScale(m));
  const moments = Array<bigint>(2 * m - 1).fill(0n);
  const projections = Array.from({ length: m }, () => Array<bigint>(count).fill(0n));
  const evaluate = fixed.ratio(repeatedPole(mapScale(m), m - 1), q);
  for (const w of chebyshevPoints(8 * m + 16).map((x) => fixed.from(x))) {
    const z = fixed.mul(g, fixed.div(fixed.one - w, fixed.one + w));
    // Basis function j is wʲ (1 + z/g)^(m−1)/Q(z).
    const first = fixed.mul(fixed.one + z, evaluate(z));
    const targets = fixed.responses(z, count).map((value) => fixed.mul(fixed.one + z, value));
    for (let j = 0, basis = first; j < moments.length; j++, basis = fixed.mul(basis, w)) {
      moments[j] += fixed.mul(basis, first);
      if (j < m) targets.forEach((target, l) => (projections[j][l] += fixed.mul(basis, target)));
    }
  }
  const rows = projections.map((sides, i) => [...moments.slice(i, i + m), ...sides]);
  return fixed.solve(rows).map((c) => fixed.inZ(c, mapScale(m)));
}
