import { Matrix } from '../../../linalg/matrix.js';
import type { Period } from '../../contract/schedule.js';
import { lobattoRule } from '../../../space/bases/legendre.js';
import { lagrange, type Axis } from './axis.js';
import { isBeyond, type Coefficients, type Grid, type Problem } from './problem.js';

// Coefficients may jump at an edge, so each element takes its own from this far inside.
const INSIDE = 1e-12;

/** The first node that shares an element with node i, and how many do. */
function neighbours({ degree, nodes }: Axis, i: number): [first: number, count: number] {
  const first = Math.max(0, degree * Math.ceil(i / degree - 1));
  return [first, Math.min(nodes.length - 1, degree * Math.floor(i / degree + 1)) - first + 1];
}

/** The Galerkin matrix with Lobatto quadrature. A row holds a whole rectangle of neighbours. */
function galerkin(
  [x, y]: Grid,
  at: (x: number, y: number) => Coefficients,
  isTopOpen: boolean,
): Matrix {
  const { degree } = x;
  const [xs, ys] = [x, y].map((axis) => Array.from(axis.nodes, (_, i) => neighbours(axis, i)));
  const rowStart = new Int32Array(xs.length * ys.length + 1);
  let row = 0;
  for (const [, wide] of xs) {
    for (const [, high] of ys) rowStart[row + 1] = rowStart[row++] + wide * high;
  }
  const columns = new Int32Array(rowStart[row]);
  const values = new Float64Array(columns.length);
  let entry = 0;
  for (const [left, wide] of xs) {
    for (const [bottom, high] of ys) {
      for (let i = left; i < left + wide; i++) {
        for (let j = bottom; j < bottom + high; j++) columns[entry++] = i * ys.length + j;
      }
    }
  }

  const { slopes, nodes } = lagrange(degree);
  const { weights } = lobattoRule(degree);
  /** Adds the terms of the quadrature point (m, n) of the element whose first node is (i, j). */
  function addPoint(i: number, j: number, m: number, n: number): void {
    const hx = (x.nodes[i + degree] - x.nodes[i]) / 2;
    const hy = (y.nodes[j + degree] - y.nodes[j]) / 2;
    const weight = weights[m] * weights[n] * hx * hy;
    const [xx, xy, yx, yy, bx, by, decay] = at(x.nodes[i + m], y.nodes[j + n] - INSIDE * nodes[n]);
    const [alongX, alongY] = [slopes[m], slopes[n]];
    /** To the row of node (a, b): so much of the point's ∂x, ∂y and value. */
    function addRow(a: number, b: number, dx: number, dy: number, value: number): void {
      const high = ys[j + b][1];
      const corner =
        rowStart[(i + a) * ys.length + j + b] + (i - xs[i + a][0]) * high + j - ys[j + b][0];
      for (let c = 0; c <= degree; c++) {
        values[corner + c * high + n] += dx * alongX[c];
        values[corner + m * high + c] += dy * alongY[c];
      }
      values[corner + m * high + n] += value;
    }
    for (let a = 0; a <= degree; a++) {
      const [testX, testY] = [(weight * alongX[a]) / hx, (weight * alongY[a]) / hy];
      addRow(a, n, (testX * xx) / hx, (testX * xy) / hy, 0);
      addRow(m, a, (testY * yx) / hx, (testY * yy) / hy, 0);
    }
    addRow(m, n, (-weight * bx) / hx, (-weight * by) / hy, weight * decay);
    // The flux that integration by parts leaves at the top.
    if (isTopOpen && j + n === ys.length - 1) addRow(m, n, 0, (-weights[m] * hx * yy) / hy, 0);
  }
  for (let i = 0; i < xs.length - 1; i += degree) {
    for (let j = 0; j < ys.length - 1; j += degree) {
      for (let m = 0; m <= degree; m++) for (let n = 0; n <= degree; n++) addPoint(i, j, m, n);
    }
  }
  return new Matrix(rowStart, columns, values);
}

/** The A of W' + A·W = 0 for one period, over all sheets. The mass is diagonal, and divided out. */
export function operatorOf(problem: Problem, grid: Grid, period: Period): Matrix {
  const { barriers, hasFarField } = problem;
  const [x, y] = grid;
  const one = galerkin(grid, (atX, atY) => problem.coefficients(atX, atY, period), hasFarField);
  const sheets = barriers?.knocksIn ? 2 : 1;
  const rowStart = new Int32Array(sheets * one.size + 1);
  const columns = new Int32Array(sheets * one.columns.length);
  const values = new Float64Array(columns.length);
  let entry = 0;
  for (let sheet = 0, row = 0; sheet < sheets; sheet++) {
    const isLast = sheet === sheets - 1;
    const isHit = Array.from(
      x.nodes,
      (at) => isLast && barriers?.isContinuous && isBeyond(barriers, at),
    );
    for (let node = 0; node < one.size; node++, rowStart[++row] = entry) {
      const [i, j] = [Math.floor(node / y.nodes.length), node % y.nodes.length];
      if (isHit[i] || (hasFarField && i % (x.nodes.length - 1) === 0)) {
        columns[entry] = row;
        values[entry++] = isHit[i] ? 0 : problem.coefficients(x.nodes[i], y.nodes[j], period)[6];
        continue;
      }
      const mass = x.weights[i] * y.weights[j];
      // On its barrier, a knock-in reads the first sheet. Those columns come first.
      for (let from = 0; from <= sheet; from++) {
        for (let p = one.rowStart[node]; p < one.rowStart[node + 1]; p++) {
          const column = one.columns[p];
          if (sheet && from === (isHit[Math.floor(column / y.nodes.length)] ? 1 : 0)) continue;
          columns[entry] = from * one.size + column;
          values[entry++] = one.values[p] / mass;
        }
      }
    }
  }
  return new Matrix(rowStart, columns.subarray(0, entry), values.subarray(0, entry));
}
