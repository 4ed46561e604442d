import type { Matrix } from '../../../linalg/matrix.js';
import type { ShiftedSystem } from '../../../linalg/shifted.js';
import type { Grid } from './problem.js';

// The factors of this many step sizes are kept, for dates that recur at a few distances.
const MOST_KEPT = 4;

/** One dense elimination: its first `pivots` unknowns go, and change the others. */
interface Front {
  readonly unknowns: Int32Array;
  readonly pivots: number;
  /** How many of the fronts before it, still unmerged, it takes in. */
  readonly children: number;
}

/** Nested dissection along element edges (George, 1973), children first. */
function frontsOf([x, y]: Grid, sheets: number): Front[] {
  const { degree } = x;
  const [wide, high] = [x.nodes.length, y.nodes.length];
  const fronts: Front[] = [];
  const isGone = new Uint8Array(sheets * wide * high);
  function dissect(left: number, right: number, bottom: number, top: number): void {
    const middle = (from: number, to: number): number =>
      from + degree * Math.floor((to - from) / degree / 2);
    const children = right - left + top - bottom > 2 * degree ? 2 : 0;
    if (right - left > top - bottom) {
      dissect(left, middle(left, right), bottom, top);
      dissect(middle(left, right), right, bottom, top);
    } else if (children) {
      dissect(left, right, bottom, middle(bottom, top));
      dissect(left, right, middle(bottom, top), top);
    }
    const [own, shared]: number[][] = [[], []];
    for (let sheet = 0; sheet < sheets; sheet++) {
      for (let i = left; i <= right; i++) {
        const isSide = (i === left && i > 0) || (i === right && i < wide - 1);
        for (let j = bottom, n = (sheet * wide + i) * high + j; j <= top; j++, n++) {
          if (isSide || (j === bottom && j > 0) || (j === top && j < high - 1)) shared.push(n);
          else if (!isGone[n]) isGone[own[own.push(n) - 1]] = 1;
        }
      }
    }
    fronts.push({ unknowns: Int32Array.from(own.concat(shared)), pivots: own.length, children });
  }
  dissect(0, wide - 1, 0, high - 1);
  return fronts;
}

/** Crout's LU of the first `pivots` columns. `upper` gets U by columns, so every sum runs along memory. */
function eliminate(a: Float64Array, size: number, pivots: number, upper: Float64Array): void {
  for (let k = 0; k < pivots; k++) {
    for (let j = k; j < size; j++) {
      let inRow = a[k * size + j];
      let inColumn = a[j * size + k];
      for (let m = 0; m < k; m++) {
        inRow -= a[k * size + m] * upper[j * pivots + m];
        inColumn -= a[j * size + m] * upper[k * pivots + m];
      }
      upper[j * pivots + k] = a[k * size + j] = inRow;
      if (j > k) a[j * size + k] = inColumn / a[k * size + k];
    }
  }
  // Tiles of 2 × 2 sums stay in registers. An odd last row or column is done twice, and stored once.
  for (let i = pivots; i < size; i += 2) {
    const row = i * size;
    const next = i + 1 < size ? row + size : row;
    for (let j = pivots; j < size; j += 2) {
      const column = j * pivots;
      const beside = j + 1 < size ? 1 : 0;
      let s00 = a[row + j],
        s01 = a[row + j + beside],
        s10 = a[next + j],
        s11 = a[next + j + beside];
      for (let m = 0, other = column + beside * pivots; m < pivots; m++) {
        const l0 = a[row + m],
          l1 = a[next + m],
          u0 = upper[column + m],
          u1 = upper[other + m];
        s00 -= l0 * u0;
        s01 -= l0 * u1;
        s10 -= l1 * u0;
        s11 -= l1 * u1;
      }
      a[row + j] = s00;
      a[row + j + beside] = s01;
      a[next + j] = s10;
      a[next + j + beside] = s11;
    }
  }
}

/** The shifted solve for a real pole and a unit mass. It does not pivot: Galerkin's matrix is coercive. */
export function dissectedSystem(
  { size, rowStart, columns, values }: Matrix,
  grid: Grid,
): ShiftedSystem {
  const fronts = frontsOf(grid, size / grid[0].nodes.length / grid[1].nodes.length);
  const largest = fronts.reduce((most, { unknowns }) => Math.max(most, unknowns.length), 0);
  const [state, local] = [new Float64Array(size), new Float64Array(largest)];
  const kept = new Map<string, Float64Array[]>();
  const place = new Int32Array(size).fill(-1);

  function factor(k: number, pole: number): Float64Array[] {
    const waiting: { front: Front; a: Float64Array }[] = [];
    const upper = new Float64Array(largest ** 2);
    const isTaken = new Uint8Array(columns.length);
    return fronts.map((front) => {
      const { unknowns, pivots, children } = front;
      const n = unknowns.length;
      const a = new Float64Array(n * n);
      for (let i = 0; i < n; i++) place[unknowns[i]] = i;
      // Each entry enters at the first element that holds its row and its column.
      for (let i = 0; i < n && !children; i++) {
        for (let p = rowStart[unknowns[i]], end = rowStart[unknowns[i] + 1]; p < end; p++) {
          const j = place[columns[p]];
          if (j < 0 || isTaken[p]) continue;
          isTaken[p] = 1;
          a[i * n + j] = k * values[p] - (i === j ? pole : 0);
        }
      }
      for (const { front: child, a: part } of waiting.splice(waiting.length - children)) {
        const from = child.unknowns;
        for (let i = child.pivots; i < from.length; i++) {
          const row = place[from[i]] * n;
          for (let j = child.pivots; j < from.length; j++)
            a[row + place[from[j]]] += part[i * from.length + j];
        }
      }
      for (let i = 0; i < n; i++) place[unknowns[i]] = -1;
      eliminate(a, n, pivots, upper);
      waiting.push({ front, a });
      // The pivots' rows whole, and then the part of each other row that holds L.
      const lu = new Float64Array(pivots * (2 * n - pivots));
      for (let i = 0, at = 0; i < n; i++) {
        for (let j = 0, end = i < pivots ? n : pivots; j < end; j++) lu[at++] = a[i * n + j];
      }
      return lu;
    });
  }

  function substitute(factors: Float64Array[]): void {
    for (let f = 0; f < fronts.length; f++) {
      const { unknowns, pivots } = fronts[f];
      const lu = factors[f];
      for (let i = 0, at = 0; i < unknowns.length; at += i++ < pivots ? unknowns.length : pivots) {
        local[i] = state[unknowns[i]] -= dot(lu, at, local, 0, Math.min(i, pivots));
      }
    }
    for (let f = fronts.length - 1; f >= 0; f--) {
      const { unknowns, pivots } = fronts[f];
      const lu = factors[f];
      const n = unknowns.length;
      for (let i = n - 1; i >= 0; i--) {
        const at = unknowns[i];
        if (i < pivots) state[at] = (state[at] - dot(lu, i * n, local, i + 1, n)) / lu[i * n + i];
        local[i] = state[at];
      }
    }
  }

  return {
    size,
    factor(k, pole) {
      const key = (k / pole).toPrecision(12) + pole;
      if (kept.size === MOST_KEPT && !kept.has(key)) kept.clear();
      const factors = kept.get(key) ?? factor(k, pole);
      kept.set(key, factors);
      return (out, keep, v, weight, _, load) => {
        for (let n = 0; n < size; n++) state[n] = weight * v[n] + (load ? load[n] : 0);
        substitute(factors);
        for (let n = 0; n < size; n++) out[n] = keep * out[n] + state[n];
      };
    },
  };
}

function dot(a: Float64Array, row: number, b: Float64Array, from: number, to: number): number {
  let even = 0;
  let odd = 0;
  let j = from;
  for (; j < to - 1; j += 2) {
    even += a[row + j] * b[j];
    odd += a[row + j + 1] * b[j + 1];
  }
  return even + odd + (j < to ? a[row + j] * b[j] : 0);
}
