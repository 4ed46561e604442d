import type { MatrixSystem } from './matrix-system.js';
import type { Matrix } from './matrix.js';
import { euclideanNorm } from './vector.js';

// Assembly leaves a symmetric matrix unsymmetric by about this much.
const ASSEMBLY_ROUND_OFF = 1e-13;
// A consistent mass matrix has eigenvalues down to about this share of its diagonal.
const LEAST_MASS_SHARE = 1 / 3;
const POWER_ITERATIONS = 200;

function entry({ rowStart, columns, values }: Matrix, i: number, j: number): number {
  let low = rowStart[i];
  let high = rowStart[i + 1] - 1;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (columns[middle] < j) low = middle + 1;
    else high = middle;
  }
  return columns[low] === j ? values[low] : 0;
}

/** How fast a mode of M⁻¹A can oscillate, from A's skew part (Bendixson); 0 for a symmetric A. */
export function frequencyBound({ operator, mass, size }: MatrixSystem): number {
  const { rowStart, columns, values } = operator;
  let bound = 0;
  for (let i = 0; i < size; i++) {
    let skew = 0;
    for (let p = rowStart[i]; p < rowStart[i + 1]; p++) {
      if (columns[p] === i) continue;
      const difference = Math.abs(values[p] - entry(operator, columns[p], i));
      if (difference > ASSEMBLY_ROUND_OFF * Math.abs(values[p])) skew += difference / 2;
    }
    const inertia = mass ? LEAST_MASS_SHARE * Math.abs(entry(mass, i, i)) : 1;
    if (inertia > 0) bound = Math.max(bound, skew / inertia);
  }
  return bound;
}

/** The spectral radius of M⁻¹A, from below, by the power method. */
export function spectralRadius(system: MatrixSystem): number {
  const solveWithMass = system.factor(0, -1, 0);
  const product = new Float64Array(system.size);
  // Rough, like the fastest modes, and irregular, so as to be orthogonal to none of them.
  const x = product.map((_, i) => (i % 2 ? -1 : 1) * (2 + Math.sin(i * i)));
  let logGrowth = 0;
  for (let iteration = 0; iteration < POWER_ITERATIONS; iteration++) {
    const norm = euclideanNorm(x);
    if (norm === 0) return 0;
    if (iteration >= POWER_ITERATIONS / 2) logGrowth += Math.log(norm);
    for (let i = 0; i < x.length; i++) x[i] /= norm;
    system.operator.multiply(x, product);
    solveWithMass(x, 0, x, 0, 0, product);
  }
  return Math.exp(logGrowth / (POWER_ITERATIONS / 2));
}

/** Writes the forcing whose effect bounds the round-off of solves with step k near the state u. */
export function roundOffForcing(
  { operator, bands, mass }: MatrixSystem,
  u: Float64Array,
  k: number,
  out: Float64Array,
): void {
  const { rowStart, columns, values } = operator;
  for (let i = 0; i < out.length; i++) {
    let sum = 0;
    for (let p = rowStart[i]; p < rowStart[i + 1]; p++) sum += Math.abs(values[p] * u[columns[p]]);
    // Tridiagonal factors keep their row sums, so only the square root of the stiffness counts.
    if (bands) sum = 8 * Math.sqrt(sum / k) * Math.sqrt(Math.abs(u[i] * (mass?.values[i] ?? 1)));
    out[i] = Number.EPSILON * sum;
  }
}
