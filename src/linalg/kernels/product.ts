import type { Matrix } from '../matrix.js';
import { startMachine } from './machine.js';

// Fewer entries do not repay the copying into a new instance; more do not fit in one.
const [FEWEST_ENTRIES, MOST_ENTRIES] = [2e4, 5e7];

/** The three-term recurrence of a polynomial in M⁻¹A, for a diagonal M. */
export interface Recurrence {
  /** Two vectors on which `recur` is fastest. */
  readonly vectors: readonly Float64Array[];
  /** out ← own·v − out − slope·M⁻¹Av. */
  recur(own: number, slope: number, out: Float64Array, v: Float64Array): void;
}

function recur(
  { rowStart, columns, values }: Matrix,
  inverseMasses: Float64Array | undefined,
  own: number,
  slope: number,
  out: Float64Array,
  v: Float64Array,
): void {
  for (let i = 0, p = 0; i < out.length; i++) {
    let sum = 0;
    for (const end = rowStart[i + 1]; p < end; p++) sum += values[p] * v[columns[p]];
    if (inverseMasses) sum *= inverseMasses[i];
    out[i] = own * v[i] - out[i] - slope * sum;
  }
}

export function recurrenceOf(matrix: Matrix, inverseMasses: Float64Array | undefined): Recurrence {
  const { size, rowStart, columns, values } = matrix;
  const plain: Recurrence['recur'] = (own, slope, out, v) =>
    recur(matrix, inverseMasses, own, slope, out, v);
  const doubles = values.length + 3 * size;
  const pays = values.length >= FEWEST_ENTRIES && values.length <= MOST_ENTRIES;
  const machine = pays ? startMachine(8 * doubles + 4 * (columns.length + size + 1)) : null;
  if (!machine) return { vectors: [new Float64Array(size), new Float64Array(size)], recur: plain };

  const { buffer, kernels } = machine;
  const [first, second, masses] = [0, 1, 2].map(
    (i) => new Float64Array(buffer, 8 * i * size, size),
  );
  const [atValues, atColumns] = [24 * size, 8 * doubles];
  const atRows = atColumns + 4 * columns.length;
  if (inverseMasses) masses.set(inverseMasses);
  new Float64Array(buffer, atValues, values.length).set(values);
  new Int32Array(buffer, atColumns, columns.length).set(columns);
  new Int32Array(buffer, atRows, size + 1).set(rowStart);
  const atMasses = inverseMasses ? masses.byteOffset : 0;
  return {
    vectors: [first, second],
    recur(own, slope, out, v) {
      if (out.buffer !== buffer || v.buffer !== buffer) return plain(own, slope, out, v);
      kernels.recur(
        size,
        atRows,
        atColumns,
        atValues,
        atMasses,
        own,
        slope,
        out.byteOffset,
        v.byteOffset,
      );
    },
  };
}
