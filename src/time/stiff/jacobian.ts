import { IpspError } from '../../errors.js';
import { fromTriplets, Matrix } from '../../linalg/matrix.js';
import { maxNorm, scattered } from '../../linalg/vector.js';
import type { Reaction } from '../problem.js';

const ROOT_EPSILON = 2 ** -26;
// Up to this many unknowns the Jacobian is taken as full. Up to the second, its pattern is found.
const SMALL = 24;
const MOST_SEARCHED = 20_000;

/** ∂F/∂u at a state where F is `rate`. Entries of u well below `sizes` are as good as zero. */
export type Jacobian = (
  t: number,
  u: Float64Array,
  rate: Float64Array,
  sizes: Float64Array,
) => Matrix;

/** A state near u with no zeros and no two entries alike, so that no term of F vanishes by chance. */
export function genericState(u: Float64Array): Float64Array {
  const size = maxNorm(u) || 1;
  return u.map((value, i) => value + 1e-3 * (1 + scattered(i)) * (Math.abs(value) || 1e-3 * size));
}

/** The columns in groups that share no row (Curtis, Powell and Reid, 1974), and the entries by column. */
function colouring({ size, rowStart, columns }: Matrix) {
  const columnStart = new Int32Array(size + 1);
  for (const j of columns) columnStart[j + 1]++;
  for (let j = 0; j < size; j++) columnStart[j + 1] += columnStart[j];
  const [rows, entries, next] = [columns.slice(), columns.slice(), columnStart.slice()];
  for (let i = 0; i < size; i++) {
    for (let p = rowStart[i]; p < rowStart[i + 1]; p++) {
      rows[next[columns[p]]] = i;
      entries[next[columns[p]]++] = p;
    }
  }
  const groups: number[][] = [];
  const [colours, barredFor] = [new Int32Array(size), new Int32Array(size + 1).fill(-1)];
  for (let j = 0; j < size; j++) {
    for (let q = columnStart[j]; q < columnStart[j + 1]; q++) {
      for (let p = rowStart[rows[q]]; columns[p] < j; p++) barredFor[colours[columns[p]]] = j;
    }
    while (barredFor[colours[j]] === j) colours[j]++;
    (groups[colours[j]] ??= []).push(j);
  }
  return { groups, columnStart, rows, entries };
}

/**
 * One-sided differences, with one evaluation of F for each group of columns. No unknown counts as
 * smaller than `leastShare` of the largest.
 */
export function differenceJacobian(
  derivative: Reaction,
  pattern: Matrix,
  leastShare = 0,
): Jacobian {
  const { groups, columnStart, rows, entries } = colouring(pattern);
  const [moved, changed] = [new Float64Array(pattern.size), new Float64Array(pattern.size)];
  const matrix = new Matrix(pattern.rowStart, pattern.columns, new Float64Array(entries.length));
  const { values } = matrix;
  return (t, u, rate, sizes) => {
    const least = leastShare * maxNorm(u);
    moved.set(u);
    for (const group of groups) {
      // At the edge of F's domain, only one side has values.
      for (const side of [1, -1]) {
        for (const j of group) {
          moved[j] = u[j] + side * ROOT_EPSILON * (Math.max(Math.abs(u[j]), sizes[j], least) || 1);
        }
        derivative(t, moved, changed.fill(0));
        if (maxNorm(changed) < Infinity) break;
      }
      for (const j of group) {
        const inverse = 1 / (moved[j] - u[j]);
        for (let q = columnStart[j]; q < columnStart[j + 1]; q++) {
          values[entries[q]] = (changed[rows[q]] - rate[rows[q]]) * inverse;
        }
        moved[j] = u[j];
      }
    }
    return matrix;
  };
}

export function bandPattern(size: number, lower: number, upper: number): Matrix {
  const rowStart = new Int32Array(size + 1);
  const first = (i: number): number => Math.max(0, i - lower);
  for (let i = 0; i < size; i++) {
    rowStart[i + 1] = rowStart[i] + Math.min(size - 1, i + upper) - first(i) + 1;
  }
  const columns = new Int32Array(rowStart[size]);
  for (let i = 0, p = 0; i < size; i++)
    for (let j = first(i); p < rowStart[i + 1];) columns[p++] = j++;
  return new Matrix(rowStart, columns, new Float64Array(columns.length));
}

/** The rows of F that each moved state changes. */
function sensor(derivative: Reaction, t: number, initial: Float64Array) {
  const u = genericState(initial);
  const [rate, changed, moved] = [0, 1, 2].map(() => new Float64Array(u.length));
  derivative(t, u, rate);
  moved.set(u);
  return (group: readonly number[], report: (row: number) => void): void => {
    for (const j of group) moved[j] *= 1.001;
    derivative(t, moved, changed.fill(0));
    for (const j of group) moved[j] = u[j];
    for (let i = 0; i < u.length; i++) if (changed[i] !== rate[i] && rate[i] === rate[i]) report(i);
  };
}

/** Whether F depends on nothing outside the pattern, as far as a few moves of its groups show. */
export function holdsPattern(
  derivative: Reaction,
  initial: Float64Array,
  pattern: Matrix,
): boolean {
  const { groups, columnStart, rows } = colouring(pattern);
  const changedBy = sensor(derivative, 0, initial);
  let holds = true;
  // Thinned, since a whole group reaches every row and so can contradict nothing.
  groups.forEach((group, colour) => {
    for (let part = 0; part < 4 && holds; part++) {
      const some = group.filter((j) => Math.floor(4 * scattered(j + colour)) === part);
      const isReached = new Uint8Array(pattern.size);
      for (const j of some)
        for (let q = columnStart[j]; q < columnStart[j + 1]; q++) isReached[rows[q]] = 1;
      changedBy(some, (i) => (holds &&= isReached[i] === 1));
    }
  });
  return holds;
}

/**
 * Moves each unknown in turn. A dependence that shows only later is missed, which slows Newton's
 * method but does not change what it converges to.
 */
export function foundPattern(
  derivative: Reaction,
  initial: Float64Array,
  duration: number,
): Matrix {
  const size = initial.length;
  if (size <= SMALL) return bandPattern(size, size, size);
  if (size > MOST_SEARCHED) {
    const message = `The Jacobian's pattern is found for up to ${MOST_SEARCHED} unknowns, and there are ${size}; give a derivative with a pattern.`;
    throw new IpspError('limit-exceeded', message, 'pattern');
  }
  const [rows, columns]: number[][] = [[], []];
  for (const time of [0, 0.618 * duration]) {
    const changedBy = sensor(derivative, time, initial);
    for (let j = 0; j < size; j++) changedBy([j], (i) => rows.push(i) + columns.push(j));
  }
  return fromTriplets(size, rows, columns);
}
