import { singularShift, type Factoriser, type Pencil, type Substitution } from '../pencil.js';
import type { Analysis } from './analysis.js';
import type { Arithmetic } from './arithmetic.js';
import { complex } from './complex.js';
import type { Factors } from './factors.js';
import { factorise } from './multifrontal.js';
import { real } from './real.js';
import { equilibrate, isSymmetric, shiftedValues, type ScaledShift } from './shift.js';

export { analyse, type Analysis } from './analysis.js';

function substitution(
  { lower, upper }: Factors,
  { rowScale, columnScale }: ScaledShift,
  { parts, forward, backward }: Arithmetic,
  order: Int32Array,
  [x, z]: Float64Array[],
): Substitution {
  return (re, im) => {
    for (let i = 0; i < order.length; i++) {
      x[parts * i] = rowScale[i] * re[order[i]];
      if (parts === 2) x[2 * i + 1] = rowScale[i] * im[order[i]];
    }
    forward(lower, x);
    backward(upper, lower.unknowns, x, z);
    for (let i = 0; i < order.length; i++) {
      re[order[i]] = columnScale[i] * z[parts * i];
      if (parts === 2) im[order[i]] = columnScale[i] * z[2 * i + 1];
    }
  };
}

/**
 * Factors kA − cM on the pattern that `analysis` was made for. Symmetric A and M get LDLᵀ, at half
 * the work and storage, unless a pivot proves too small for it.
 */
export function sparseFactoriser(pencil: Pencil, analysis: Analysis): Factoriser {
  const symmetric = isSymmetric(pencil.operator, analysis) && isSymmetric(pencil.mass, analysis);
  const scratch = [new Float64Array(2 * pencil.size), new Float64Array(2 * pencil.size)];

  return (k, poleRe, poleIm, pivots = 'above-round-off') => {
    const arithmetic = poleIm === 0 ? real : complex;
    const attempts = pivots === 'positive' ? [true] : symmetric ? [true, false] : [false];
    for (const mirrored of attempts) {
      const lower = shiftedValues(pencil, analysis.lowerEntry, k, poleRe, poleIm);
      const upper = mirrored
        ? lower
        : shiftedValues(pencil, analysis.upperEntry, k, poleRe, poleIm);
      const matrix = equilibrate({ lower, upper }, analysis);
      const factors = factorise(analysis, matrix, arithmetic, pivots);
      if (factors) return substitution(factors, matrix, arithmetic, analysis.order, scratch);
    }
    throw singularShift(k, poleRe, poleIm);
  };
}
