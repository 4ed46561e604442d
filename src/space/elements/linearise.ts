import type { Balance } from './balance.js';
import { U, uses } from './equation.js';
import type { Unknown } from './unknown.js';

/** Receives ∂(balance of `row`)/∂(entry `column`), in parts that add up and always in one order. */
export type AddEntry = (row: number, column: number, value: number) => void;

/** The part from derivatives of the unknown, with the terms held. Each of its rows sums to zero. */
export function addTransport(unknown: Unknown, add: AddEntry): void {
  const { grid, entries, shares, conductivity, diffusion, mixed, conducts, diffuses } = unknown;
  const { count, volumes, lines } = grid;
  for (const { axis, first, stride, half, reference } of lines) {
    const { weights, slopes } = reference;
    for (let i = 0, point = first; i < count; i++, point += stride) {
      const drift = (volumes[point] * unknown.drift[axis][point]) / half;
      const spreading = (volumes[point] * diffusion[point]) / weights[i];
      for (let j = 0; j < count; j++) {
        let conducted = 0;
        let diffused = 0;
        for (let l = 0, at = first; l < count && (conducts || diffuses); l++, at += stride) {
          const product = slopes[l * count + i] * slopes[l * count + j];
          conducted += product * (volumes[at] * conductivity[at]);
          diffused += product * weights[l];
        }
        const value =
          drift * slopes[i * count + j] - (conducted + spreading * diffused) / (half * half);
        add(entries[point], entries[first + j * stride], shares[point] * value);
      }
    }
  }
  // Each element lists its lines along x, and then those along y.
  for (let line = 0; mixed && line < lines.length; line += 2 * count) {
    const [across, up] = [lines[line], lines[line + count]];
    for (let row = 0; row < count * count; row++) {
      const point = across.first + row;
      const scale = (shares[point] * volumes[point] * mixed[point]) / (across.half * up.half);
      for (let column = 0; column < count * count; column++) {
        const inX = across.reference.slopes[(row % count) * count + (column % count)];
        const inY = up.reference.slopes[row - (row % count) + Math.floor(column / count)];
        add(entries[point], entries[across.first + column], scale * inX * inY);
      }
    }
  }
}

/** What a change of the conductivity at each point does to the balances of its lines. */
function addConduction(
  unknown: Unknown,
  changes: Float64Array,
  columns: Int32Array,
  add: AddEntry,
): void {
  const { count, volumes, lines } = unknown.grid;
  for (const { axis, first, stride, half, reference } of lines) {
    for (let l = 0, at = first; l < count; l++, at += stride) {
      const flux = (volumes[at] * changes[at] * unknown.slopes[axis][at]) / half;
      for (let i = 0, point = first; i < count; i++, point += stride) {
        add(
          unknown.entries[point],
          columns[at],
          -unknown.shares[point] * reference.slopes[l * count + i] * flux,
        );
      }
    }
  }
}

/**
 * The part from the terms' own dependence on the unknowns, at the state that was last evaluated.
 * A term depends on one point alone, so one difference serves all points. `rates` is u', which a
 * change of the capacity multiplies.
 */
export function addLocal(
  balance: Balance,
  steps: Float64Array,
  rates: Float64Array,
  add: AddEntry,
): void {
  const { unknowns, moment, grid } = balance;
  const [before, after] = [new Float64Array(grid.size), new Float64Array(grid.size)];
  unknowns.forEach((unknown, i) => {
    const { entries, shares, equation } = unknown;
    const [capacity, conductivity] = [unknown.capacity.slice(), unknown.conductivity.slice()];
    unknown.balance(moment.values[i], before, false);
    unknowns.forEach(({ entries: columns }, j) => {
      const moved = moment.values[j].map((value, point) => value + steps[columns[point]]);
      unknown.update({ t: moment.t, values: moment.values.with(j, moved) });
      unknown.balance(moment.values[i], after, false);
      const step = (point: number): number => moved[point] - moment.values[j][point];
      for (let point = 0; point < grid.size; point++) {
        const stored =
          grid.volumes[point] * (unknown.capacity[point] - capacity[point]) * rates[entries[point]];
        add(
          entries[point],
          columns[point],
          (shares[point] * (after[point] - before[point] - stored)) / step(point),
        );
      }
      if (!uses(equation.conductivity, U)) return;
      const changes = conductivity.map(
        (value, point) => (unknown.conductivity[point] - value) / step(point),
      );
      addConduction(unknown, changes, columns, add);
    });
  });
}
