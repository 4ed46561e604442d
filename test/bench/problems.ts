import { sparse, tridiagonal } from 'ipsp';
import { box, driftDiffusion } from '../time/oracles.js';

export const DIGITAL_RATE = 0.05;

/** The digital call of Wade et al. by central differences; `upper` ends with the boundary's weight. */
export function digitalBands(intervals) {
  const at = (entry) => Float64Array.from({ length: intervals - 1 }, (_, row) => entry(row + 1));
  const diffusion = (i) => (0.2 * i) ** 2 / 2;
  return {
    lower: at((i) => (DIGITAL_RATE * i) / 2 - diffusion(i)),
    diagonal: at((i) => 2 * diffusion(i) + DIGITAL_RATE),
    upper: at((i) => -(DIGITAL_RATE * i) / 2 - diffusion(i)),
    initial: at((i) => (1 + Math.sign(i - intervals / 2)) / 2),
  };
}

export function digitalProblem({ lower, diagonal, upper, initial }, scale = 1) {
  const last = initial.length - 1;
  const scaled = initial.slice();
  for (let i = 0; i <= last; i++) scaled[i] *= scale;
  return {
    operator: tridiagonal({ lower: lower.subarray(1), diagonal, upper: upper.subarray(0, last) }),
    initial: scaled,
    forcing: (t, f) => (f[last] = -upper[last] * scale * Math.exp(-DIGITAL_RATE * t)),
    duration: 1,
  };
}

export const rod = (size) => ({
  operator: tridiagonal(driftDiffusion(size)),
  initial: Float64Array.from(box(size)),
  duration: 0.01,
});

/** The heat equation on n × n inner nodes of the unit square, from a hot square patch. */
export function plate(n, scale = 1) {
  const [rows, columns, values] = [[], [], []];
  const add = (i, j, weight) =>
    rows.push(i) && columns.push(j) && values.push(weight * (n + 1) ** 2);
  for (let p = 0; p < n * n; p++) {
    add(p, p, 4);
    for (const q of [p % n > 0 ? p - 1 : -1, p - n].filter((q) => q >= 0)) {
      add(p, q, -1);
      add(q, p, -1);
    }
  }
  const line = box(n);
  const initial = Float64Array.from(
    { length: n * n },
    (_, p) => scale * line[p % n] * line[Math.floor(p / n)],
  );
  return { operator: sparse({ size: n * n, rows, columns, values }), initial, duration: 0.01 };
}

export const PUT = {
  payoff: 'put',
  strike: 100,
  spot: 100,
  maturity: 1,
  rate: 0.05,
  volatility: 0.2,
};
