// A near-best approximation with one real pole −g: the Chebyshev series of exp(−z) in w = (g − z)/(g + z).
import { uniformApproximation } from '../exact/approximation.js';
import { repeatedPole } from '../exact/polynomial.js';
import { fraction } from '../mathjs.js';
import { abs, FixedPoint } from '../numeric/uniform/fixed-point.js';
import type { Context, Member } from './family.js';

/** Returns the series of a degree for any g, from 4N + 16 samples, with its largest error at them. */
function chebyshevSeries(fixed: FixedPoint, degree: number) {
  const count = 4 * degree + 16;
  const angle = fixed.pi() / BigInt(2 * count);
  const cosines = Array.from({ length: 4 * count }, (_, j) => fixed.cos(angle * BigInt(j)));
  const basis = Array.from({ length: degree + 1 }, (_, n) =>
    Array.from({ length: count }, (_, j) => cosines[(n * (2 * j + 1)) % cosines.length]),
  );
  const ratios = basis[1].map((w) => fixed.div(fixed.one - w, fixed.one + w));
  return (tenths: number) => {
    const values = ratios.map((ratio) => fixed.decay((ratio * BigInt(tenths)) / 10n));
    const coefficients = basis.map((row, n) => {
      const sum = row.reduce((total, t, j) => total + t * values[j], 0n) >> fixed.bits;
      return (sum * (n === 0 ? 1n : 2n)) / BigInt(count);
    });
    const misses = values.map((value, j) =>
      abs(coefficients.reduce((rest, a, n) => rest - a * basis[n][j], value << fixed.bits)),
    );
    return { tenths, coefficients, error: misses.reduce((a, b) => (a > b ? a : b)) };
  };
}

const poles = new Map<number, number>();

/** The best g, in tenths. It tends to N/√2 (Andersson, 1981), but the error has many local minima. */
function bestPole(degree: number): number {
  if (!poles.has(degree)) {
    const series = chebyshevSeries(new FixedPoint(20 + degree / 2), degree);
    const trials = Array.from({ length: 2 * degree + 21 }, (_, j) =>
      series(Math.max(6 * degree - 10, 1) + j),
    );
    poles.set(degree, trials.reduce((a, b) => (b.error < a.error ? b : a)).tenths);
  }
  return poles.get(degree)!;
}

/** Σ aₙ Tₙ(w) in powers of w, by Clenshaw's recurrence. */
function inPowers(coefficients: readonly bigint[]): bigint[] {
  let [next, after] = [coefficients.map(() => 0n), coefficients.map(() => 0n)];
  for (let n = coefficients.length - 1; n >= 0; n--) {
    const shifted = [coefficients[n], ...next.slice(0, -1).map((c) => (n === 0 ? c : 2n * c))];
    [next, after] = [shifted.map((c, j) => c - after[j]), next];
  }
  return next;
}

export function onePole(degree: number, { precision }: Context): Member {
  const fixed = new FixedPoint(precision + degree + 20);
  const { tenths, coefficients } = chebyshevSeries(fixed, degree)(bestPole(degree));
  const g = fraction(tenths, 10);
  return {
    r: uniformApproximation(fixed.inZ(inPowers(coefficients), g), repeatedPole(g, degree)),
    label: `one-pole (${degree},${degree})`,
    citation:
      'Andersson (1981), Approximation of exp(−x) by rational functions with concentrated negative poles',
  };
}
