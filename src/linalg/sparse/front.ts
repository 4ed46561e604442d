import type { Pivots } from '../pencil.js';
import type { Analysis } from './analysis.js';
import type { Arithmetic, Front } from './arithmetic.js';

/** The most pivots whose updates are applied together. */
const PANEL_WIDTH = 28;
/** A pivot must be this share of the largest entry in its column. */
const PIVOT_THRESHOLD = 0.05;
/** The matrix is scaled to entries near 1, so a column below this holds only round-off. */
const NEGLIGIBLE = 8 * Number.EPSILON;
const SPARE = 3;
const NO_PIVOT = -1;

function swap(array: Float64Array | Int32Array, a: number, b: number, length: number): void {
  for (let i = 0; i < length; i++) {
    const held = array[a + i];
    array[a + i] = array[b + i];
    array[b + i] = held;
  }
}

/** A front with threshold pivoting. One instance serves all fronts of a factorisation in turn. */
export class PivotingFront implements Front {
  size = 0;
  stride = 0;
  panelStride = 0;
  values = new Float64Array(0);
  left = new Float64Array(0);
  right = new Float64Array(0);
  /** The unknown of each row and column. */
  readonly rows: Int32Array;
  readonly columns: Int32Array;
  /** The leading rows and columns that no later front adds to: only they can hold a pivot. */
  private complete = 0;
  /** Those of the complete columns that have not been turned down. */
  private candidates = 0;
  private column = new Float64Array(0);
  private row = new Float64Array(0);

  constructor(
    private readonly arithmetic: Arithmetic,
    readonly symmetric: boolean,
    private readonly pivots: Pivots,
    { order, largestFront }: Analysis,
  ) {
    this.rows = new Int32Array(order.length);
    this.columns = new Int32Array(order.length);
    this.reserve(largestFront + SPARE);
  }

  private reserve(size: number): void {
    const length = this.arithmetic.parts * size;
    this.values = new Float64Array(length * size);
    this.left = new Float64Array(length * PANEL_WIDTH);
    this.right = new Float64Array(length * PANEL_WIDTH);
    this.column = new Float64Array(length);
    this.row = new Float64Array(length);
  }

  /** Starts a front of zeros. */
  reset(size: number, complete: number): void {
    const { parts } = this.arithmetic;
    const padded = size + SPARE;
    this.size = size;
    this.complete = this.candidates = complete;
    this.stride = parts * padded;
    this.panelStride = parts * Math.min(complete, PANEL_WIDTH);
    if (this.column.length < this.stride) this.reserve(Math.ceil(1.25 * padded));
    this.values.fill(0, 0, padded * this.stride);
  }

  /** Eliminates one panel, from row and column `first` on. Returns its width, 0 if none is left. */
  eliminatePanel(first: number): number {
    const { arithmetic, left, right, column, row, symmetric } = this;
    const { parts } = arithmetic;
    let k = first;
    while (k < this.candidates && k - first < PANEL_WIDTH) {
      const depth = k - first;
      this.copyLine(column, k * this.stride, parts, k);
      if (depth > 0) arithmetic.reduce(this, column, left, right, k, depth);
      const pivot = this.choosePivot(k);
      if (pivot !== k && symmetric) return 0;
      if (pivot === NO_PIVOT) {
        this.swapColumns(k, --this.candidates);
        continue;
      }
      if (pivot !== k) this.swapRows(k, pivot);
      if (!symmetric) {
        this.copyLine(row, k * parts, this.stride, k);
        arithmetic.reduce(this, row, right, left, k, depth);
      }
      arithmetic.append(this, column, symmetric ? column : row, k++, depth);
    }
    if (k > first) arithmetic.update(this, k, k - first);
    return k - first;
  }

  private copyLine(line: Float64Array, start: number, step: number, k: number): void {
    const { values, size } = this;
    const { parts } = this.arithmetic;
    for (let part = 0; part < parts; part++) {
      for (let i = k; i < size; i++) line[parts * i + part] = values[start + i * step + part];
    }
  }

  /** The diagonal if it is large enough, or else the largest entry of a complete row. */
  private choosePivot(k: number): number {
    const { column, size, complete, pivots } = this;
    if (pivots === 'positive') return column[k] > 0 ? k : NO_PIVOT;
    const { parts } = this.arithmetic;
    if (pivots === 'diagonal' && (column[parts * k] || column[parts * k + parts - 1])) return k;
    let largest = 0;
    for (let i = parts * k; i < parts * size; i++) {
      if (Math.abs(column[i]) > largest) largest = Math.abs(column[i]);
    }
    const least = Math.max(
      PIVOT_THRESHOLD * largest,
      pivots === 'nonzero' ? Number.MIN_VALUE : NEGLIGIBLE,
    );
    let best = parts * k;
    if (Math.max(Math.abs(column[best]), Math.abs(column[best + parts - 1])) >= least) return k;
    for (let i = best; i < parts * complete; i++) {
      if (Math.abs(column[i]) > Math.abs(column[best])) best = i;
    }
    return Math.abs(column[best]) >= least ? Math.floor(best / parts) : NO_PIVOT;
  }

  private swapRows(a: number, b: number): void {
    const { values, stride, panelStride } = this;
    const { parts } = this.arithmetic;
    for (let j = a; j < this.size; j++) {
      swap(values, j * stride + a * parts, j * stride + b * parts, parts);
    }
    swap(this.left, a * panelStride, b * panelStride, panelStride);
    swap(this.column, a * parts, b * parts, parts);
    swap(this.rows, a, b, 1);
  }

  private swapColumns(a: number, b: number): void {
    const { stride, panelStride } = this;
    swap(this.values, a * stride, b * stride, stride);
    swap(this.right, a * panelStride, b * panelStride, panelStride);
    swap(this.columns, a, b, 1);
  }
}
