import { factorTooLarge, MAX_FACTOR_ENTRIES, trapezoid, type Analysis } from './analysis.js';
import type { Triangle } from './arithmetic.js';
import type { PivotingFront } from './front.js';
import { withRoom } from './graph.js';

/** L and U; one and the same for a symmetric matrix. */
export interface Factors {
  readonly lower: Triangle;
  readonly upper: Triangle;
}

/** Collects the panels of a front as they are eliminated. */
export class FactorStore {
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
