/**
 * The dense matrix in which a run of unknowns is eliminated, a panel of pivots at a time.
 * Strides count doubles. Three spare rows and columns let kernels work on whole tiles.
 */
export interface Front {
  size: number;
  /** By columns. A symmetric front keeps only its lower triangle right. */
  values: Float64Array;
  stride: number;
  /** Row i holds the panel's part of row i of L. */
  left: Float64Array;
  /** Row j holds the panel's part of column j of U. */
  right: Float64Array;
  panelStride: number;
  readonly symmetric: boolean;
}

/**
 * One triangular factor, as a sequence of panels. A panel is stored column after column, each from
 * its diagonal down; U is stored as its transpose. The diagonal holds reciprocals.
 */
export interface Triangle {
  values: Float64Array;
  /** The unknown of each row of each panel. */
  unknowns: Int32Array;
  /** Four numbers for each panel: its width, its height, and its starts in the two arrays above. */
  readonly panels: Int32Array;
}

/** The inner loops, once for real numbers and once for complex ones, whose parts alternate. */
export interface Arithmetic {
  /** The doubles in one number. */
  readonly parts: 1 | 2;
  /** line[i] −= rows[i] · pivotRows[k] over `depth` pivots of the panel, for i ≥ k. */
  reduce(
    front: Front,
    line: Float64Array,
    rows: Float64Array,
    pivotRows: Float64Array,
    k: number,
    depth: number,
  ): void;
  /** Appends the reduced column and row k to a panel that has `depth` pivots. */
  append(front: Front, column: Float64Array, row: Float64Array, k: number, depth: number): void;
  /** values[i, j] −= left[i] · right[j] over `depth` pivots, for i and j from `first` on. */
  update(front: Front, first: number, depth: number): void;
  /** Applies the eliminations to x. */
  forward(lower: Triangle, x: Float64Array): void;
  /** Solves Uz = x, where `rows` names the entry of x for each row of U. */
  backward(upper: Triangle, rows: Int32Array, x: Float64Array, z: Float64Array): void;
}
