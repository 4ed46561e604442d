import { lagrangeStencil } from './lagrange.js';
import { legendreValues, lobattoRule, perDegree, type Rule } from './legendre.js';

/** The Lagrange basis ℓⱼ on the Gauss–Lobatto nodes of [−1, 1]. Matrices are stored by rows. */
export interface SpectralBasis extends Rule {
  /** ∫ ℓᵢ ℓⱼ'. */
  readonly convection: Float64Array;
  /** ∫ ℓᵢ' ℓⱼ'. */
  readonly stiffness: Float64Array;
  /** From Legendre coefficients to values at the nodes, and back. */
  readonly toValues: Float64Array;
  readonly toSeries: Float64Array;
}

export const spectralBasis = perDegree((degree): SpectralBasis => {
  const { nodes, weights } = lobattoRule(degree);
  const count = degree + 1;
  const table = (entry: (i: number, j: number) => number): Float64Array =>
    new Float64Array(count * count).map((_, at) => entry(Math.floor(at / count), at % count));
  const slopes = Array.from(nodes, (x) => lagrangeStencil(nodes, 0, count, x, 1).weights);
  // Each row must sum to zero exactly, or constants would drift.
  slopes.forEach((row, i) => (row[i] -= row.reduce((sum, slope) => sum + slope)));
  const toValues = new Float64Array(count * count);
  nodes.forEach((x, i) => legendreValues(x, toValues.subarray(i * count, (i + 1) * count)));
  // The rule is exact for every Pₙ² but the last, whose norm it takes as 2/degree.
  const norm = (n: number): number => (n === degree ? 2 / n : 2 / (2 * n + 1));
  return {
    nodes,
    weights,
    convection: table((i, j) => weights[i] * slopes[i][j]),
    stiffness: table((i, j) =>
      slopes.reduce((sum, row, q) => sum + weights[q] * row[i] * row[j], 0),
    ),
    toValues,
    toSeries: table((n, i) => (weights[i] * toValues[i * count + n]) / norm(n)),
  };
});
