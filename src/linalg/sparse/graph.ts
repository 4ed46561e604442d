import type { Pencil } from '../pencil.js';

/** An undirected graph: v is joined to neighbours[start[v]] … neighbours[start[v+1]−1]. */
export interface Graph {
  readonly size: number;
  readonly start: Int32Array;
  readonly neighbours: Int32Array;
}

/** Where the pencil stores the entry (row, column), or −1. */
export function findEntry({ rowStart, columns }: Pencil, row: number, column: number): number {
  let low = rowStart[row];
  let high = rowStart[row + 1] - 1;
  while (low <= high) {
    const middle = (low + high) >>> 1;
    if (columns[middle] === column) return middle;
    if (columns[middle] < column) low = middle + 1;
    else high = middle - 1;
  }
  return -1;
}

/** The pattern of A + Aᵀ, without the diagonal. */
export function graphOf(pencil: Pencil): Graph {
  const { size, rowStart, columns } = pencil;
  const oneWay = new Uint8Array(columns.length);
  const start = new Int32Array(size + 1);
  for (let i = 0; i < size; i++) {
    for (let entry = rowStart[i]; entry < rowStart[i + 1]; entry++) {
      const j = columns[entry];
      if (j === i) continue;
      oneWay[entry] = findEntry(pencil, j, i) < 0 ? 1 : 0;
      start[i + 1]++;
      start[j + 1] += oneWay[entry];
    }
  }
  for (let i = 0; i < size; i++) start[i + 1] += start[i];

  const neighbours = new Int32Array(start[size]);
  const free = start.slice();
  for (let i = 0; i < size; i++) {
    for (let entry = rowStart[i]; entry < rowStart[i + 1]; entry++) {
      const j = columns[entry];
      if (j !== i) neighbours[free[i]++] = j;
      if (oneWay[entry]) neighbours[free[j]++] = i;
    }
  }
  return { size, start, neighbours };
}

/** The graph with every edge of the marked vertices cut. */
export function isolate({ size, start, neighbours }: Graph, marked: Uint8Array): Graph {
  const kept = { size, start: start.slice(), neighbours: neighbours.slice() };
  let count = 0;
  for (let v = 0; v < size; v++) {
    for (let edge = start[v]; edge < start[v + 1] && !marked[v]; edge++) {
      if (!marked[neighbours[edge]]) kept.neighbours[count++] = neighbours[edge];
    }
    kept.start[v + 1] = count;
  }
  return kept;
}

export function identity(size: number): Int32Array {
  const order = new Int32Array(size);
  for (let i = 0; i < size; i++) order[i] = i;
  return order;
}

export function inverse(order: Int32Array): Int32Array {
  const rank = new Int32Array(order.length);
  for (let i = 0; i < order.length; i++) rank[order[i]] = i;
  return rank;
}

/** `array` itself if it has `length` entries, or else a longer copy. */
export function withRoom<T extends Int32Array | Float64Array>(array: T, length: number): T {
  if (length <= array.length) return array;
  const longer = new (array.constructor as new (length: number) => T)(Math.ceil(1.5 * length));
  longer.set(array);
  return longer;
}
