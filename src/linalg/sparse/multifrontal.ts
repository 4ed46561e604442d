import type { Pivots } from '../pencil.js';
import { factorTooLarge, MAX_FACTOR_ENTRIES, trapezoid, type Analysis } from './analysis.js';
import type { Arithmetic } from './arithmetic.js';
import { FactorStore, type Factors } from './factors.js';
import { PivotingFront } from './front.js';
import { withRoom } from './graph.js';

/** A matrix by the links of an analysis: the entries (i, j) and (j, i). One array if symmetric. */
export interface LinkValues {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
}

/** What is left of a front, until its parent takes it in. */
interface Remainder {
  readonly front: number;
  /** Where its columns start on the stack. */
  readonly start: number;
  /** The rows and columns, ahead of the border, that found no pivot. */
  readonly lateRows: ArrayLike<number>;
  readonly lateColumns: ArrayLike<number>;
}

const NONE_LATE = new Int32Array(0);

/**
 * The multifrontal method (Duff and Reid, 1984). A column without a good pivot in its own front is
 * handed to the parent. Returns nothing for a singular matrix, or a symmetric one that needs pivoting.
 */
export function factorise(
  analysis: Analysis,
  matrix: LinkValues,
  arithmetic: Arithmetic,
  pivots: Pivots,
): Factors | undefined {
  const { pivotStart, borderStart, border, childCount, linkStart, links } = analysis;
  const { parts } = arithmetic;
  const unknowns = analysis.order.length;
  const symmetric = matrix.lower === matrix.upper;
  const front = new PivotingFront(arithmetic, symmetric, pivots, analysis);
  const { rows, columns } = front;
  const store = new FactorStore(analysis, front, parts);
  /** The row, and the column, of each pivot and border unknown in the current front. */
  const position = new Int32Array(unknowns);
  const offsets = new Int32Array(parts * unknowns);
  const waiting: Remainder[] = [];
  let stack = new Float64Array(parts * analysis.stackEntries);
  let stackTop = 0;

  /** Lays out a front: its children's late unknowns, its own, and its border. */
  function open(f: number): number {
    let size = 0;
    for (let child = waiting.length - childCount[f]; child < waiting.length; child++) {
      const { lateRows, lateColumns } = waiting[child];
      for (let i = 0; i < lateRows.length; i++) {
        rows[size] = lateRows[i];
        columns[size++] = lateColumns[i];
      }
    }
    for (let j = pivotStart[f]; j < pivotStart[f + 1]; j++) {
      rows[size] = columns[size] = j;
      position[j] = size++;
    }
    const complete = size;
    for (let i = borderStart[f]; i < borderStart[f + 1]; i++) {
      rows[size] = columns[size] = border[i];
      position[border[i]] = size++;
    }
    if (trapezoid(size, size) > MAX_FACTOR_ENTRIES) throw factorTooLarge(unknowns);
    front.reset(size, complete);
    return complete;
  }

  function addEntries(f: number): void {
    const { values, stride } = front;
    for (let j = pivotStart[f]; j < pivotStart[f + 1]; j++) {
      for (let link = linkStart[j]; link < linkStart[j + 1]; link++) {
        const near = position[j];
        const far = position[links[link]];
        for (let part = 0; part < parts; part++) {
          values[far * stride + near * parts + part] = matrix.upper[parts * link + part];
          values[near * stride + far * parts + part] = matrix.lower[parts * link + part];
        }
      }
    }
  }

  /** Adds a child's remainder, whose late unknowns come just before position `lateEnd`. */
  function addRemainder({ front: child, start, lateRows }: Remainder, lateEnd: number): void {
    const { values, stride } = front;
    const source = stack;
    let length = 0;
    for (let i = parts * (lateEnd - lateRows.length); i < parts * lateEnd; i++)
      offsets[length++] = i;
    for (let i = borderStart[child]; i < borderStart[child + 1]; i++) {
      for (let part = 0; part < parts; part++)
        offsets[length++] = parts * position[border[i]] + part;
    }
    for (let j = 0, at = start; j < length; j += parts) {
      const column = (offsets[j] * stride) / parts;
      for (let i = symmetric ? j : 0; i < length; i++) values[column + offsets[i]] += source[at++];
    }
    stackTop = start;
  }

  function pushRemainder(f: number, first: number, complete: number): void {
    const { values, stride, size } = front;
    waiting.push({
      front: f,
      start: stackTop,
      lateRows: first < complete ? rows.slice(first, complete) : NONE_LATE,
      lateColumns: first < complete ? columns.slice(first, complete) : NONE_LATE,
    });
    const target = (stack = withRoom(stack, stackTop + parts * (size - first) ** 2));
    let top = stackTop;
    for (let j = first; j < size; j++) {
      const end = j * stride + parts * size;
      for (let at = j * stride + parts * (symmetric ? j : first); at < end; at++) {
        target[top++] = values[at];
      }
    }
    stackTop = top;
  }

  for (let f = 0; f < childCount.length; f++) {
    const complete = open(f);
    addEntries(f);
    for (let child = 0, lateEnd = position[pivotStart[f]]; child < childCount[f]; child++) {
      const remainder = waiting.pop()!;
      addRemainder(remainder, lateEnd);
      lateEnd -= remainder.lateRows.length;
    }
    let done = 0;
    for (let width; (width = front.eliminatePanel(done)) > 0; done += width) store.add(done, width);
    const isRoot = complete === front.size;
    if (done < complete && (symmetric || isRoot)) return undefined;
    if (!isRoot) pushRemainder(f, done, complete);
  }
  return store.finish();
}
