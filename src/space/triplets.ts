import { sparse, type Matrix } from '../linalg/matrix.js';

function doubled<T extends Int32Array | Float64Array>(old: T, make: new (size: number) => T): T {
  const array = new make(2 * old.length);
  array.set(old);
  return array;
}

/** The entries of a square matrix, gathered in any order; duplicates add up. */
export class Triplets {
  private readonly size: number;
  private rows: Int32Array;
  private columns: Int32Array;
  private values: Float64Array;
  private count = 0;

  constructor(size: number) {
    this.size = size;
    this.rows = new Int32Array(4 * size);
    this.columns = new Int32Array(4 * size);
    this.values = new Float64Array(4 * size);
  }

  add(row: number, column: number, value: number): void {
    if (value === 0) return;
    if (this.count === this.values.length) {
      this.rows = doubled(this.rows, Int32Array);
      this.columns = doubled(this.columns, Int32Array);
      this.values = doubled(this.values, Float64Array);
    }
    this.rows[this.count] = row;
    this.columns[this.count] = column;
    this.values[this.count++] = value;
  }

  forEach(visit: (row: number, column: number, value: number) => void): void {
    for (let k = 0; k < this.count; k++) visit(this.rows[k], this.columns[k], this.values[k]);
  }

  toMatrix(): Matrix {
    return sparse({
      size: this.size,
      rows: this.rows.subarray(0, this.count),
      columns: this.columns.subarray(0, this.count),
      values: this.values.subarray(0, this.count),
    });
  }
}
