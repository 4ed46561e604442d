import type { Arithmetic } from './arithmetic.js';

// Names that belong together share a line, so that each tile can be read as a whole.
// prettier-ignore
export const real: Arithmetic = {
  parts: 1,

  reduce({ size, panelStride }, line, rows, pivotRows, k, depth) {
    const first = k * panelStride;
    for (let i = k; i < size; i += 2) {
      let sum0 = 0, sum1 = 0;
      for (let a = i * panelStride, b = first; b < first + depth; a++, b++) {
        sum0 += rows[a] * pivotRows[b];
        sum1 += rows[a + panelStride] * pivotRows[b];
      }
      line[i] -= sum0;
      line[i + 1] -= sum1;
    }
  },

  append({ size, left, right, panelStride }, column, row, k, depth) {
    let at = k * panelStride + depth;
    const reciprocal = (right[at] = 1 / column[k]);
    left[at] = 1;
    for (let i = k + 1; i < size; i++) {
      at += panelStride;
      left[at] = column[i] * reciprocal;
      right[at] = row[i];
    }
  },

  // Tiles of 4 × 2 sums stay in registers.
  update({ size, values, stride, left, right, panelStride, symmetric }, first, depth) {
    const [second, third, fourth] = [panelStride, 2 * panelStride, 3 * panelStride];
    for (let j = first; j < size; j += 2) {
      const start = j * panelStride;
      const end = start + depth;
      for (let i = symmetric ? j : first; i < size; i += 4) {
        let s00 = 0, s10 = 0, s20 = 0, s30 = 0, s01 = 0, s11 = 0, s21 = 0, s31 = 0;
        for (let a = i * panelStride, b = start; b < end; a = (a + 1) | 0, b = (b + 1) | 0) {
          const b0 = right[b], b1 = right[(b + second) | 0];
          const a0 = left[a], a1 = left[(a + second) | 0];
          const a2 = left[(a + third) | 0], a3 = left[(a + fourth) | 0];
          s00 += a0 * b0;
          s01 += a0 * b1;
          s10 += a1 * b0;
          s11 += a1 * b1;
          s20 += a2 * b0;
          s21 += a2 * b1;
          s30 += a3 * b0;
          s31 += a3 * b1;
        }
        const at = j * stride + i, next = at + stride;
        values[at] -= s00;
        values[at + 1] -= s10;
        values[at + 2] -= s20;
        values[at + 3] -= s30;
        values[next] -= s01;
        values[next + 1] -= s11;
        values[next + 2] -= s21;
        values[next + 3] -= s31;
      }
    }
  },

  // Both sweeps take two columns at once, which halves their scattered reads and writes.
  forward({ values, unknowns, panels }, x) {
    for (let panel = 0; panel < panels.length; panel += 4) {
      const last = panels[panel + 3] + panels[panel] - 1;
      const end = panels[panel + 3] + panels[panel + 1];
      for (let k = panels[panel + 3], a = panels[panel + 2]; k <= last; k += 2) {
        const x0 = x[unknowns[k]] * values[a];
        let b = a + end - k;
        for (let i = k + 1, stop = k === last ? end : k + 2; i < stop; i++) {
          x[unknowns[i]] -= values[++a] * x0;
        }
        if (k === last) break;
        const x1 = x[unknowns[k + 1]] * values[b];
        for (let i = k + 2; i < end; i++) x[unknowns[i]] -= values[++a] * x0 + values[++b] * x1;
        a = b + 1;
      }
    }
  },

  // Reading memory in one direction throughout lets the processor fetch ahead.
  backward({ values, unknowns, panels }, rows, x, z) {
    for (let panel = panels.length - 4; panel >= 0; panel -= 4) {
      const first = panels[panel + 3], height = panels[panel + 1], end = first + height;
      for (let column = panels[panel] - 1; column >= 0; column -= 2) {
        const k = first + column;
        const diagonal = panels[panel + 2] + ((column * (2 * height - column + 1)) >> 1);
        // The first column has no partner, and stands in for one.
        const before = column > 0 ? diagonal - (height - column) : diagonal;
        let sum0 = 0, sum1 = 0;
        for (let i = end - 1, a = before + end - k, b = diagonal + end - k; i > k; i--) {
          const known = z[unknowns[i]];
          sum0 += values[--a] * known;
          sum1 += values[--b] * known;
        }
        const z1 = (z[unknowns[k]] = (x[rows[k]] - sum1) * values[diagonal]);
        if (column === 0) break;
        z[unknowns[k - 1]] = (x[rows[k - 1]] - sum0 - values[before] * z1) * values[before - 1];
      }
    }
  },
};
