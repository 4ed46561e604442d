import type { MirroredPencil } from './mirror.js';

/** The diagonal block of each row in the block triangular form of A (Tarjan, 1972). */
function triangularBlocks({ size, rowStart, columns, operator }: MirroredPencil): Int32Array {
  const block = new Int32Array(size).fill(-1);
  const [visited, low, path, waiting] = [0, 1, 2, 3].map(() => new Int32Array(size));
  const next = rowStart.slice();
  let [clock, depth, count] = [0, 0, 0];
  const enter = (i: number): void => {
    visited[i] = low[i] = ++clock;
    path[depth++] = waiting[count++] = i;
  };
  for (let root = 0; root < size; root++) {
    if (!visited[root]) enter(root);
    while (depth > 0) {
      const i = path[depth - 1];
      if (next[i] < rowStart[i + 1]) {
        const j = columns[next[i]];
        if (operator[next[i]++] === 0) continue;
        if (!visited[j]) enter(j);
        else if (block[j] < 0) low[i] = Math.min(low[i], visited[j]);
        continue;
      }
      if (low[i] === visited[i]) while (block[i] < 0) block[waiting[--count]] = i;
      if (--depth > 0) low[path[depth - 1]] = Math.min(low[path[depth - 1]], low[i]);
    }
  }
  return block;
}

/** How far the diagonal of M⁻¹A dominates within the blocks of its triangular form. */
export interface Dominance {
  /** A bound on −Re λ; infinite unless M is diagonal and regular. */
  readonly growth: number;
  readonly isTriangular: boolean;
}

/**
 * Gershgorin's discs, by rows or by columns, in each diagonal block. They are sharp for decay chains
 * and Markov generators, which are far from normal.
 */
export function dominanceOf(pencil: MirroredPencil): Dominance {
  const { size, rowStart, columns, operator, mass, mirror, diagonal } = pencil;
  if (!pencil.hasDiagonalMass || diagonal.some((p) => mass[p] === 0)) {
    return { growth: Infinity, isTriangular: false };
  }
  const block = triangularBlocks(pencil);
  const [byRows, byColumns] = [new Float64Array(size), new Float64Array(size)];
  for (let i = 0; i < size; i++) {
    const inertia = mass[diagonal[i]];
    let row = -Math.sign(inertia) * operator[diagonal[i]];
    let column = row;
    for (let p = rowStart[i]; p < rowStart[i + 1]; p++) {
      if (p === diagonal[i] || block[columns[p]] !== block[i]) continue;
      row += Math.abs(operator[p]);
      column += Math.abs(operator[mirror[p]]);
    }
    byRows[block[i]] = Math.max(byRows[block[i]], row / Math.abs(inertia));
    byColumns[block[i]] = Math.max(byColumns[block[i]], column / Math.abs(inertia));
  }
  return {
    growth: byRows.reduce((most, row, b) => Math.max(most, Math.min(row, byColumns[b])), 0),
    isTriangular: block.every((root, i) => root === i),
  };
}
