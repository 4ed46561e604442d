import { IpspError } from '../errors.js';
import { pooledDoubles, pooledIntegers } from '../pool.js';
import type { Matrix } from './matrix.js';

/**
 * A and M on one pattern, in compressed rows: row i holds the entries rowStart[i] … rowStart[i+1]−1,
 * with ascending columns. The pattern always has the whole diagonal.
 */
export interface Pencil {
  readonly size: number;
  readonly rowStart: Int32Array;
  readonly columns: Int32Array;
  readonly operator: Float64Array;
  readonly mass: Float64Array;
}

/** For an M that is the identity or diagonal, the pattern is that of A. */
function diagonalMassPencil(operator: Matrix, mass?: Matrix): Pencil {
  const { size, rowStart, columns, values } = operator;
  const masses = pooledDoubles(values.length);
  for (let i = 0; i < size; i++) {
    let p = rowStart[i];
    while (columns[p] < i) p++;
    masses[p] = mass ? mass.values[i] : 1;
  }
  return { size, rowStart, columns, operator: values, mass: masses };
}

export function isDiagonal(matrix: Matrix): boolean {
  return matrix.values.length === matrix.size;
}

export function pencilOf(a: Matrix, m?: Matrix): Pencil {
  if (!m || isDiagonal(m)) return diagonalMassPencil(a, m);
  const { size } = a;
  const most = a.values.length + m.values.length - size;
  const rowStart = pooledIntegers(size + 1);
  const columns = pooledIntegers(most);
  const operator = pooledDoubles(most);
  const mass = pooledDoubles(most);
  let count = 0;
  for (let i = 0, p = 0, q = 0; i < size; i++) {
    for (; p < a.rowStart[i + 1] || q < m.rowStart[i + 1]; count++) {
      const inA = p < a.rowStart[i + 1] ? a.columns[p] : size;
      const inM = q < m.rowStart[i + 1] ? m.columns[q] : size;
      columns[count] = Math.min(inA, inM);
      if (inA <= inM) operator[count] = a.values[p++];
      if (inM <= inA) mass[count] = m.values[q++];
    }
    rowStart[i + 1] = count;
  }
  return {
    size,
    rowStart,
    columns: columns.slice(0, count),
    operator: operator.slice(0, count),
    mass: mass.slice(0, count),
  };
}

/** Overwrites re + i·im with (kA − cM)⁻¹(re + i·im). For a real pole, `im` is left alone. */
export type Substitution = (re: Float64Array, im: Float64Array) => void;

/**
 * The pivots that a factorisation takes: those above round-off, any but zero, those on the diagonal,
 * or only positive ones there, which tests a symmetric matrix for definiteness.
 */
export type Pivots = 'above-round-off' | 'nonzero' | 'diagonal' | 'positive';

/** Factors kA − cM, in real arithmetic when `poleIm` is 0. It throws when it finds no pivot. */
export type Factoriser = (
  k: number,
  poleRe: number,
  poleIm: number,
  pivots?: Pivots,
) => Substitution;

export function isSingularShift(error: unknown): boolean {
  return error instanceof IpspError && error.code === 'singular-matrix';
}

export function singularShift(k: number, poleRe: number, poleIm: number): IpspError {
  const pole = poleIm === 0 ? `${poleRe}` : `${poleRe} ± ${Math.abs(poleIm)}i`;
  return new IpspError(
    'singular-matrix',
    `kA − cM is singular for the step k = ${k} and the pole c = ${pole}; ` +
      'change the number of steps, or check the operator and the mass for a zero row.',
    'operator',
  );
}
