import type { Arithmetic } from './arithmetic.js';

export const real: Arithmetic = {
  parts: 1,

  reduce({ size, panelStride }, line, rows, pivotRows, k, depth) {
    const first = k * panelStride;
    for (let i = k; i < size; i += 2) {
      let sum0 = 0,
        sum1 = 0;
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
        let s00 = 0,
          s10 = 0,
          s20 = 0,
          s30 = 0,
          s01 = 0,
          s11 = 0,
          s21 = 0,
          s31 = 0;
        for (let a = i * panelStride, b = start; b < end; a = (a + 1) | 0, b = (b + 1) | 0) {
          const b0 = right[b],
            b1 = right[(b + second) | 0];
          const a0 = left[a],
            a1 = left[(a + second) | 0];
          const a2 = left[(a + third) | 0],
            a3 = left[(a + fourth) | 0];
          s00 += a0 * b0;
          s01 += a0 * b1;
          s10 += a1 * b0;
          s11 += a1 * b1;
          s20 += a2 * b0;
          s21 += a2 * b1;
          s30 += a3 * b0;
          s31 += a3 * b1;
        }
        const at = j * stride + i,
          next = at + stride;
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

  forward({ values, unknowns, panels }, panel, x) {
    const first = panels[panel + 3],
      end = first + panels[panel + 1];
    for (let k = first, a = panels[panel + 2]; k < first + panels[panel]; k++) {
      const multiple = x[unknowns[k]] * values[a++];
      for (let i = k + 1; i < end; i++) x[unknowns[i]] -= values[a++] * multiple;
    }
  },

  backward({ values, unknowns, panels }, panel, rows, x, z) {
    const first = panels[panel + 3],
      height = panels[panel + 1],
      end = first + height;
    for (let column = panels[panel] - 1; column >= 0; column--) {
      const k = first + column;
      const diagonal = panels[panel + 2] + ((column * (2 * height - column + 1)) >> 1);
      let sum = x[rows[k]];
      for (let i = k + 1, a = diagonal + 1; i < end; i++) sum -= values[a++] * z[unknowns[i]];
      z[unknowns[k]] = sum * values[diagonal];
    }
  },
};
