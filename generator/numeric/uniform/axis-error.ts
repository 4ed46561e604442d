// Errors on z ≥ 0, in enough digits to see those far below a double's round-off.
import { isProper, type Approximation } from '../../exact/approximation.js';
import { degree, type Polynomial } from '../../exact/polynomial.js';
import { isPositive } from '../../exact/signs.js';
import { reals, toDouble } from '../../mathjs.js';
import { abs, chebyshevPoints, FixedPoint, mapScale } from './fixed-point.js';
import { maximum, modulus, radiiAbout, roundedUp } from '../maximum.js';
import { seedsOf } from '../seeds.js';

/** About ten points on each ripple of a best approximation, and a grid over the scales of the poles. */
function gridFor({ denominator }: Approximation): number[] {
  const m = degree(denominator);
  const g = toDouble(mapScale(m));
  const poles = seedsOf(denominator.map(reals(20))).map(({ re, im }) =>
    modulus({ re: re.toNumber(), im: im.toNumber() }),
  );
  const scales = radiiAbout(
    poles.map((x) => Math.min(Number(x.toPrecision(6)), 1e200)),
    20,
  );
  return [0, ...chebyshevPoints(20 * (m + 1)).map((w) => (g * (1 - w)) / (1 + w)), ...scales];
}

const fixedFor = (r: Approximation) => new FixedPoint(40 + 2 * degree(r.denominator));

/** x ↦ |r(x) − exp(−x)|. r must have no pole on x ≥ 0. */
export function errorOnAxis(r: Approximation): (x: number) => number {
  const fixed = fixedFor(r);
  const ratio = fixed.ratio(r.numerator, r.denominator);
  return (x) => fixed.toNumber(abs(ratio(fixed.from(x)) - fixed.decay(fixed.from(x))));
}

/** The largest |r(z) − exp(−z)| on z ≥ 0: |r(∞)| if nothing exceeds that, or else rounded up to six digits. */
export function uniformError(r: Approximation): number {
  if (!isProper(r) || !isPositive(r.denominator)) return Infinity;
  const atInfinity = Math.abs(toDouble(r.constant));
  if (degree(r.denominator) === 0) return Math.max(atInfinity, 1);
  const largest = maximum(errorOnAxis(r), gridFor(r), 25);
  return largest <= atInfinity * (1 + 1e-12) ? atInfinity : roundedUp(largest, 6);
}

/** For each l, the largest (1 + z)|ρₗ(z)/Q(z) − the exact response to the forcing sˡ| on z ≥ 0. */
export function forcingErrors(r: Approximation, sides: readonly Polynomial[]): number[] {
  const [fixed, grid] = [fixedFor(r), gridFor(r)];
  const known = new Map<number, bigint[]>();
  return sides.map((side, l) => {
    const ratio = fixed.ratio(side, r.denominator);
    const error = (x: number) => {
      if (!known.has(x)) known.set(x, fixed.responses(fixed.from(x), sides.length));
      return (1 + x) * fixed.toNumber(abs(ratio(fixed.from(x)) - known.get(x)![l]));
    };
    return roundedUp(maximum(error, grid, 8), 2);
  });
}
