// Which known scheme a table is, from its poles.
import { derive, type Progress } from '../derive.js';
import { modulus, type Point } from '../numeric/maximum.js';
import { limits, type Specification } from '../request/specification.js';

export interface Recognition {
  readonly specification: Specification;
  readonly label: string;
  /** How far a typical pole lies from the scheme's, relative to its size. */
  readonly distance: number;
}

/** A table whose poles are typically nearer than this is taken to be that scheme. */
export const NEAR = 0.02;

const gap = (a: Point, b: Point) => Math.hypot(a.re - b.re, Math.abs(a.im) - Math.abs(b.im));
const isReal = ({ re, im }: Point) => Math.abs(im) <= 1e-9 * Math.abs(re);

/** The likeliest come first, since each costs a derivation. */
function candidatesFor(poles: readonly Point[]): Specification[] {
  const hasConjugate = (c: Point) => poles.some((d) => c.im * d.im < 0 && gap(c, d) < 0.5);
  const counts = poles.map((c) => (isReal(c) || hasConjugate(c) ? 1 : 2));
  const m = counts.reduce((sum, count) => sum + count, 0);
  // The poles of R(n,m) have |Σ 1/c| = m/(n + m).
  const sum = poles.reduce((s, c, j) => s + (counts[j] * c.re) / modulus(c) ** 2, 0);
  const n = Math.max(0, Math.min(Math.round(m / Math.abs(sum) - m) || 0, m, limits.degree - m));
  const isOnePole = poles.every((c) => isReal(c) && gap(c, poles[0]) <= NEAR * modulus(c));
  return [
    ...(isOnePole && m > 1 && m <= 8 && m !== 7 ? [{ restricted: m }] : []),
    ...(m <= limits.degree ? [{ pade: [n, m] as const }] : []),
    ...(m <= limits.best ? [{ best: m }] : []),
    ...(isOnePole && m <= limits.best ? [{ best: m, onePole: true }] : []),
  ];
}

/** The median, so that a misprinted pole does not hide the scheme. The table may be of exp(+z). */
function distanceOf(given: readonly Point[], ours: readonly Point[]): number {
  const medians = [1, -1].map((sign) => {
    const gaps = given.map(({ re, im }) =>
      Math.min(...ours.map((c) => gap({ re: sign * re, im }, c) / modulus(c))),
    );
    return gaps.sort((a, b) => a - b)[(gaps.length - 1) >> 1];
  });
  return Math.min(...medians);
}

/** The nearest known scheme of the same degree, if there is any. */
export function recognise(poles: readonly Point[], onProgress?: Progress): Recognition | undefined {
  let nearest: Recognition | undefined;
  for (const specification of candidatesFor(poles)) {
    if (nearest && nearest.distance < 1e-4) break;
    const { doubles, certificate } = derive({ ...specification, nodes: 'gauss:1' }, { onProgress })
      .stages.main;
    const distance = distanceOf(
      poles,
      doubles.terms.map(({ pole }) => pole),
    );
    if (!nearest || distance < nearest.distance)
      nearest = { specification, label: certificate.label, distance };
  }
  return nearest;
}
