import { factorTooLarge, MAX_FACTOR_ENTRIES, trapezoid, type Analysis } from './analysis.js';
import type { Arithmetic, Triangle } from './arithmetic.js';
import { PivotingFront } from './front.js';
import { withRoom } from './graph.js';

/** A matrix by the links of an analysis: the entries (i, j) and (j, i). One array if symmetric. */
export interface LinkValues {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
}

/** L and U; one and the same for a symmetric matrix. */
export interface Factors {
  readonly lower: Triangle;
  readonly upper: Triangle;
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
): Factors | undefined {
  const { pivotStart, borderStart, border, childCount, linkStart, links } = analysis;
  const { parts } = arithmetic;
  const unknowns = analysis.order.length;
  const symmetric = matrix.lower === matrix.upper;
  const front = new PivotingFront(arithmetic, symmetric, unknowns);
  const { rows, columns } = front;
  const store = new FactorStore(analysis, front, parts);
  /** The row, and the column, of each pivot and border unknown in the current front. */
  const position = new Int32Array(unknowns);
  const offsets = new Int32Array(parts * unknowns);
  const waiting: Remainder[] = [];
  let stack = new Float64Array(0);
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

/** Collects the panels of a front as they are eliminated. */
class FactorStore {
  private readonly lower: Triangle;
  private readonly upper: Triangle;
  private panelsEnd = 0;
  private valuesEnd = 0;
  private unknownsEnd = 0;

  constructor(
    private readonly analysis: Analysis,
    private readonly front: PivotingFront,
    private readonly parts: number,
  ) {
    const { factorEntries, border, order } = analysis;
    const panels = new Int32Array(4 * order.length);
    const triangle = (): Triangle => ({
      values: new Float64Array(parts * factorEntries),
      unknowns: new Int32Array(border.length + 2 * order.length),
      panels,
    });
    this.upper = triangle();
    this.lower = front.symmetric ? this.upper : triangle();
  }

  add(first: number, width: number): void {
    const { front, parts, lower, upper } = this;
    const height = front.size - first;
    const valuesEnd = this.valuesEnd + parts * trapezoid(height, width);
    if (valuesEnd > parts * MAX_FACTOR_ENTRIES) throw factorTooLarge(this.analysis.order.length);
    upper.values = withRoom(upper.values, valuesEnd);
    lower.values = withRoom(lower.values, valuesEnd);
    this.copy(upper, front.right, front.columns, first, width);
    if (lower !== upper) this.copy(lower, front.left, front.rows, first, width);
    upper.panels[this.panelsEnd++] = width;
    upper.panels[this.panelsEnd++] = height;
    upper.panels[this.panelsEnd++] = this.valuesEnd;
    upper.panels[this.panelsEnd++] = this.unknownsEnd;
    this.valuesEnd = valuesEnd;
    this.unknownsEnd += height;
  }

  private copy(to: Triangle, panel: Float64Array, names: Int32Array, first: number, width: number) {
    const { parts, unknownsEnd } = this;
    const { size, panelStride } = this.front;
    const { values } = to;
    const unknowns = (to.unknowns = withRoom(to.unknowns, unknownsEnd + size - first));
    for (let i = first; i < size; i++) unknowns[unknownsEnd + i - first] = names[i];
    for (let column = 0, at = this.valuesEnd; column < width; column++) {
      for (let i = first + column; i < size; i++) {
        const from = i * panelStride + parts * column;
        values[at++] = panel[from];
        if (parts === 2) values[at++] = panel[from + 1];
      }
    }
  }

  finish(): Factors {
    const panels = this.upper.panels.slice(0, this.panelsEnd);
    const trimmed = ({ values, unknowns }: Triangle): Triangle => ({ values, unknowns, panels });
    return { lower: trimmed(this.lower), upper: trimmed(this.upper) };
  }
}
