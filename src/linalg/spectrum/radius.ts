import type { MatrixSystem } from '../matrix-system.js';
import type { ShiftedSystem } from '../shifted.js';
import { euclideanNorm, genericVector, maxNorm } from '../vector.js';

const POWER_ITERATIONS = 200;
const ROUGH_ITERATIONS = 12;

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

/**
 * About the spectral radius of M⁻¹A, or 1/k if that is less, from solves alone: the power method
 * on I − (M + kA)⁻¹M, whose eigenvalues are kλ/(1 + kλ). It needs no inverse of M.
 */
export function radiusFromSolves(system: ShiftedSystem, k: number): number {
  const solve = system.factor(k, -1, 0);
  const x = genericVector(system.size);
  let largest = 0;
  for (let iteration = 0; iteration < ROUGH_ITERATIONS; iteration++) {
    const before = maxNorm(x);
    if (!(before > 0)) break;
    for (let i = 0; i < x.length; i++) x[i] /= before;
    solve(x, 1, x, -1, 0);
    largest = Math.max(largest, maxNorm(x));
  }
  return Math.min(1, largest) / k;
}
