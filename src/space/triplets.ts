import { Matrix, sparse } from '../linalg/matrix.js';
import { pooledDoubles, pooledIntegers } from '../pool.js';

function doubled<T extends Int32Array | Float64Array>(old: T, make: (length: number) => T): T {
  const array = make(2 * old.length);
  array.set(old);
  return array;
}

/** The entries of a square matrix, gathered in any order; duplicates add up. */
export class Triplets {
  private rows: Int32Array;
  private columns: Int32Array;
  private values: Float64Array;
  private count = 0;

  constructor(
    private readonly size: number,
    entriesPerRow: number,
  ) {
    this.rows = pooledIntegers(entriesPerRow * size);
    this.columns = pooledIntegers(entriesPerRow * size);
    this.values = pooledDoubles(entriesPerRow * size);
  }

  add(row: number, column: number, value: number): void {
    if (value === 0) return;
    if (this.count === this.values.length) this.grow();
    this.rows[this.count] = row;
    this.columns[this.count] = column;
    this.values[this.count++] = value;
  }

  forEach(visit: (row: number, column: number, value: number) => void): void {
    for (let k = 0; k < this.count; k++) visit(this.rows[k], this.columns[k], this.values[k]);
  }

  /** In one dimension a row has no gaps worth skipping, so its entries need no sorting. */
  toMatrix(): Matrix {
    const { size, rows, columns, values, count } = this;
    const first = pooledIntegers(size);
    const last = pooledIntegers(size);
    for (let i = 0; i < size; i++) first[i] = last[i] = i;
    for (let k = 0; k < count; k++) {
      if (columns[k] < first[rows[k]]) first[rows[k]] = columns[k];
      if (columns[k] > last[rows[k]]) last[rows[k]] = columns[k];
    }
    const rowStart = pooledIntegers(size + 1);
    for (let i = 0; i < size; i++) rowStart[i + 1] = rowStart[i] + last[i] - first[i] + 1;
    const pattern = pooledIntegers(rowStart[size]);
    const sums = pooledDoubles(rowStart[size]);
    for (let i = 0, p = 0; i < size; i++)
      for (let j = first[i]; j <= last[i]; j++) pattern[p++] = j;
    for (let k = 0; k < count; k++)
      sums[rowStart[rows[k]] + columns[k] - first[rows[k]]] += values[k];
    return new Matrix(rowStart, pattern, sums);
  }

  toSparse(): Matrix {
    const { size, count } = this;
    const [rows, columns, values] = [this.rows, this.columns, this.values].map((all) =>
      all.subarray(0, count),
    );
    return sparse({ size, rows, columns, values });
  }

  private grow(): void {
    this.rows = doubled(this.rows, pooledIntegers);
    this.columns = doubled(this.columns, pooledIntegers);
    this.values = doubled(this.values, pooledDoubles);
  }
}
