import { finiteVector, integerBetween, knownFields, lengthOf } from '../checks.js';
import { badField, IpspError } from '../errors.js';

const MOST_ROWS = 2e7;
const MOST_ENTRIES = 2e8;
const ASSEMBLY_ROUND_OFF = 1e-13;

/**
 * A square real matrix, made by `tridiagonal`, `banded`, `dense` or `sparse`. It holds a copy of
 * its entries and never changes, so its factors cannot go stale.
 */
export class Matrix {
  /** The number of rows. */
  readonly size: number;
  /** @internal Compressed rows, with ascending columns and the whole diagonal. */
  readonly rowStart: Int32Array;
  /** @internal */
  readonly columns: Int32Array;
  /** @internal */
  readonly values: Float64Array;

  /**
   * @internal The true sum of a row, where assembly knows it better than the rounded entries do.
   * `stored` is their sum, and `magnitude` that of their moduli.
   */
  rowSum?: (row: number, stored: number, magnitude: number) => number;

  /** @internal */
  constructor(rowStart: Int32Array, columns: Int32Array, values: Float64Array) {
    this.size = rowStart.length - 1;
    this.rowStart = rowStart;
    this.columns = columns;
    this.values = values;
  }

  /** Sets `out` to this matrix times `x`. They must be different arrays. */
  multiply(x: ArrayLike<number>, out: Float64Array): void {
    const { size, rowStart, columns, values } = this;
    lengthOf('x', x, size);
    lengthOf('out', out, size);
    for (let i = 0; i < size; i++) {
      let sum = 0;
      for (let p = rowStart[i]; p < rowStart[i + 1]; p++) sum += values[p] * x[columns[p]];
      out[i] = sum;
    }
  }
}

/** @internal */
export function diagonalOf({ size, rowStart, columns, values }: Matrix): Float64Array {
  const diagonal = new Float64Array(size);
  for (let i = 0, p = 0; i < size; p = rowStart[++i]) {
    while (columns[p] < i) p++;
    diagonal[i] = values[p];
  }
  return diagonal;
}

/** @internal Whether it is symmetric, up to the round-off of an assembly. */
export function isSymmetric({ size, rowStart, columns, values }: Matrix): boolean {
  // Rows are read in order, so the mirror of an entry is never before that of the last in its column.
  const next = rowStart.slice();
  for (let i = 0; i < size; i++) {
    for (let p = rowStart[i]; p < rowStart[i + 1]; p++) {
      const j = columns[p];
      while (next[j] < rowStart[j + 1] - 1 && columns[next[j]] < i) next[j]++;
      const mirror = columns[next[j]] === i ? values[next[j]] : 0;
      if (Math.abs(values[p] - mirror) > ASSEMBLY_ROUND_OFF * Math.abs(values[p])) return false;
    }
  }
  return true;
}

function checkExtent(field: string, size: number, entries: number): void {
  if (size === 0) throw new IpspError('size-mismatch', `${field} is empty; give a row.`, field);
  if (size <= MOST_ROWS && entries <= MOST_ENTRIES) return;
  throw new IpspError(
    'limit-exceeded',
    `The matrix has ${size} rows and ${entries} entries; the limits are ${MOST_ROWS} and ${MOST_ENTRIES}.`,
    field,
  );
}

/** `bands` run from the lowest subdiagonal to the highest superdiagonal. */
function fromBands(bands: Float64Array[], below: number): Matrix {
  const { length: size } = bands[below];
  const entries = bands.reduce((sum, band) => sum + band.length, 0);
  const rowStart = new Int32Array(size + 1);
  const columns = new Int32Array(entries);
  const values = new Float64Array(entries);
  let p = 0;
  for (let i = 0; i < size; i++) {
    const last = Math.min(size - 1, i + bands.length - 1 - below);
    for (let j = Math.max(0, i - below); j <= last; j++) {
      columns[p] = j;
      values[p++] = bands[below + j - i][Math.min(i, j)];
    }
    rowStart[i + 1] = p;
  }
  return new Matrix(rowStart, columns, values);
}

/** A tridiagonal matrix. `lower` and `upper` have one entry fewer than `diagonal`. */
export function tridiagonal(bands: {
  lower: ArrayLike<number>;
  diagonal: ArrayLike<number>;
  upper: ArrayLike<number>;
}): Matrix {
  knownFields('The argument of tridiagonal', bands, ['lower', 'diagonal', 'upper']);
  const size = lengthOf('diagonal', bands.diagonal);
  checkExtent('diagonal', size, 3 * size - 2);
  const lower = finiteVector('lower', bands.lower, size - 1);
  const upper = finiteVector('upper', bands.upper, size - 1);
  return fromBands([lower, finiteVector('diagonal', bands.diagonal), upper], 1);
}

/** A band matrix. `lower[d]` and `upper[d]` lie d + 1 from the diagonal, and are d + 1 shorter. */
export function banded(bands: {
  diagonal: ArrayLike<number>;
  lower?: readonly ArrayLike<number>[];
  upper?: readonly ArrayLike<number>[];
}): Matrix {
  knownFields('The argument of banded', bands, ['lower', 'diagonal', 'upper']);
  const { lower = [], upper = [] } = bands;
  const size = lengthOf('diagonal', bands.diagonal);
  checkExtent('diagonal', size, size * (1 + lengthOf('lower', lower) + lengthOf('upper', upper)));
  const checked = (field: string, side: readonly ArrayLike<number>[]): Float64Array[] =>
    Array.from(side, (band, d) => finiteVector(`${field}[${d}]`, band, Math.max(0, size - d - 1)));
  const diagonal = finiteVector('diagonal', bands.diagonal);
  return fromBands(
    [...checked('lower', lower).reverse(), diagonal, ...checked('upper', upper)],
    lower.length,
  );
}

/** A full matrix, given as a list of rows. */
export function dense(rows: readonly ArrayLike<number>[]): Matrix {
  if (!Array.isArray(rows)) throw badField('rows', rows, 'give a list of rows of numbers');
  const size = rows.length;
  checkExtent('rows', size, size * size);
  const values = new Float64Array(size * size);
  for (let i = 0; i < size; i++) values.set(finiteVector(`rows[${i}]`, rows[i], size), i * size);
  const rowStart = new Int32Array(size + 1).map((_, i) => i * size);
  const columns = new Int32Array(size * size).map((_, p) => p % size);
  return new Matrix(rowStart, columns, values);
}

/** A stable counting sort of the entry numbers in `order` by their keys. */
function sortedBy(keys: Int32Array, order: Int32Array, size: number): Int32Array {
  const next = new Int32Array(size + 1);
  for (let p = 0; p < keys.length; p++) next[keys[p] + 1]++;
  for (let i = 0; i < size; i++) next[i + 1] += next[i];
  const sorted = new Int32Array(order.length);
  for (let p = 0; p < order.length; p++) sorted[next[keys[order[p]]]++] = order[p];
  return sorted;
}

/** Sums triplets that are known to be in range. Without values, it is their pattern filled with zeros. */
export function fromTriplets(
  size: number,
  rows: ArrayLike<number>,
  givenColumns: ArrayLike<number>,
  given: ArrayLike<number> = [],
): Matrix {
  const count = rows.length;
  const [rowOf, columnOf] = [rows, givenColumns].map((indices) => {
    // The whole diagonal follows the given entries.
    const all = new Int32Array(count + size);
    all.set(indices);
    for (let i = 0; i < size; i++) all[count + i] = i;
    return all;
  });
  const entries = new Int32Array(count + size).map((_, p) => p);
  const order = sortedBy(rowOf, sortedBy(columnOf, entries, size), size);

  const rowStart = new Int32Array(size + 1);
  const columns = new Int32Array(order.length);
  const values = new Float64Array(order.length);
  let last = -1;
  for (let p = 0; p < order.length; p++) {
    const entry = order[p];
    const isNew = p === 0 || rowOf[entry] !== rowOf[order[p - 1]];
    if (isNew || columnOf[entry] !== columns[last]) columns[++last] = columnOf[entry];
    if (entry < given.length) values[last] += given[entry];
    rowStart[rowOf[entry] + 1] = last + 1;
  }
  return new Matrix(rowStart, columns.slice(0, last + 1), values.slice(0, last + 1));
}

function checkedIndices(
  field: string,
  indices: ArrayLike<number>,
  count: number,
  size: number,
): ArrayLike<number> {
  lengthOf(field, indices, count);
  for (let p = 0; p < count; p++) {
    if (Number.isInteger(indices[p]) && indices[p] >= 0 && indices[p] < size) continue;
    throw badField(`${field}[${p}]`, indices[p], `give an integer from 0 to ${size - 1}`);
  }
  return indices;
}

/** A sparse matrix from zero-based triplets. Duplicates are summed. */
export function sparse(triplets: {
  size: number;
  rows: ArrayLike<number>;
  columns: ArrayLike<number>;
  values: ArrayLike<number>;
}): Matrix {
  knownFields('The argument of sparse', triplets, ['size', 'rows', 'columns', 'values']);
  const size = integerBetween('size', triplets.size, 1, MOST_ROWS);
  const count = lengthOf('values', triplets.values);
  checkExtent('values', size, count);
  const given = finiteVector('values', triplets.values);
  const rows = checkedIndices('rows', triplets.rows, count, size);
  const columns = checkedIndices('columns', triplets.columns, count, size);
  return fromTriplets(size, rows, columns, given);
}
