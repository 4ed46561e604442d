import { fromTriplets, Matrix } from '../matrix.js';
import { pencilOf, type Pencil } from '../pencil.js';

/** A pencil whose pattern is symmetric. */
export interface MirroredPencil extends Pencil {
  /** For the entry (i, j), where (j, i) is stored. */
  readonly mirror: Int32Array;
  /** Where (i, i) is stored. */
  readonly diagonal: Int32Array;
  readonly hasDiagonalMass: boolean;
}

/** Undefined unless the pattern is symmetric. */
function withMirror(pencil: Pencil): MirroredPencil | undefined {
  const { size, rowStart, columns, mass } = pencil;
  const mirror = new Int32Array(columns.length);
  const diagonal = new Int32Array(size);
  const next = rowStart.slice();
  let hasDiagonalMass = true;
  for (let i = 0; i < size; i++) {
    for (let p = rowStart[i]; p < rowStart[i + 1]; p++) {
      const j = columns[p];
      const q = (mirror[p] = next[j]++);
      if (q >= rowStart[j + 1] || columns[q] !== i) return undefined;
      if (j === i) diagonal[i] = p;
      else if (mass[p] !== 0) hasDiagonalMass = false;
    }
  }
  return { ...pencil, mirror, diagonal, hasDiagonalMass };
}

/** The pencil, padded with zeros if its pattern is not symmetric. */
export function mirrored(pencil: Pencil): MirroredPencil {
  const same = withMirror(pencil);
  if (same) return same;
  const { size, rowStart, columns } = pencil;
  const rows = new Int32Array(columns.length);
  for (let i = 0; i < size; i++) rows.fill(i, rowStart[i], rowStart[i + 1]);
  const zeros = fromTriplets(size, columns, rows);
  const [operator, mass] = [pencil.operator, pencil.mass].map((values) =>
    pencilOf(new Matrix(rowStart, columns, values), zeros),
  );
  return withMirror({ ...operator, mass: mass.operator })!;
}

/**
 * Positive factors for the rows that give (i, j) and (j, i) of `values` one modulus along a
 * spanning forest. If any factors make the matrix symmetric, these do. `first` is each root's.
 */
export function balancingFactors(
  { size, rowStart, columns, mirror }: MirroredPencil,
  values: Float64Array,
  first: (root: number) => number,
): Float64Array {
  const factors = new Float64Array(size);
  const isReached = new Uint8Array(size);
  const queue = new Int32Array(size);
  for (let root = 0, head = 0, end = 0; root < size; root++) {
    if (isReached[root]) continue;
    isReached[(queue[end++] = root)] = 1;
    factors[root] = first(root);
    for (; head < end; head++) {
      const i = queue[head];
      for (let p = rowStart[i]; p < rowStart[i + 1]; p++) {
        const j = columns[p];
        if (isReached[j] || values[p] === 0 || values[mirror[p]] === 0) continue;
        isReached[(queue[end++] = j)] = 1;
        factors[j] = factors[i] * Math.abs(values[p] / values[mirror[p]]);
      }
    }
  }
  return factors;
}
