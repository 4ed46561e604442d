import type { Arithmetic } from './arithmetic.js';

// Names that belong together share a line, so that each tile can be read as a whole.
// prettier-ignore
export const complex: Arithmetic = {
  parts: 2,

  reduce({ size, panelStride }, line, rows, pivotRows, k, depth) {
    const first = k * panelStride;
    const end = first + 2 * depth;
    for (let i = k; i < size; i += 2) {
      let re0 = 0, im0 = 0, re1 = 0, im1 = 0;
      for (let a = i * panelStride, b = first; b < end; a += 2, b += 2) {
        const bRe = pivotRows[b], bIm = pivotRows[b + 1];
        const re = rows[a], im = rows[a + 1];
        const nextRe = rows[a + panelStride], nextIm = rows[a + panelStride + 1];
        re0 += re * bRe - im * bIm;
        im0 += re * bIm + im * bRe;
        re1 += nextRe * bRe - nextIm * bIm;
        im1 += nextRe * bIm + nextIm * bRe;
      }
      line[2 * i] -= re0;
      line[2 * i + 1] -= im0;
      line[2 * i + 2] -= re1;
      line[2 * i + 3] -= im1;
    }
  },

  append({ size, left, right, panelStride }, column, row, k, depth) {
    const norm = column[2 * k] ** 2 + column[2 * k + 1] ** 2;
    const re = column[2 * k] / norm, im = -column[2 * k + 1] / norm;
    let at = k * panelStride + 2 * depth;
    left[at] = 1;
    left[at + 1] = 0;
    right[at] = re;
    right[at + 1] = im;
    for (let i = 2 * k + 2; i < 2 * size; i += 2) {
      at += panelStride;
      left[at] = column[i] * re - column[i + 1] * im;
      left[at + 1] = column[i] * im + column[i + 1] * re;
      right[at] = row[i];
      right[at + 1] = row[i + 1];
    }
  },

  // Tiles of 2 × 2 sums stay in registers; `| 0` spares each index a check for overflow.
  update({ size, values, stride, left, right, panelStride, symmetric }, first, depth) {
    for (let j = first; j < size; j += 2) {
      const start = j * panelStride;
      const end = start + 2 * depth;
      for (let i = symmetric ? j : first; i < size; i += 2) {
        let re00 = 0, im00 = 0, re10 = 0, im10 = 0, re01 = 0, im01 = 0, re11 = 0, im11 = 0;
        for (let a = i * panelStride, b = start; b < end; a = (a + 2) | 0, b = (b + 2) | 0) {
          const nextA = (a + panelStride) | 0, nextB = (b + panelStride) | 0;
          const aRe0 = left[a], aIm0 = left[(a + 1) | 0];
          const aRe1 = left[nextA], aIm1 = left[(nextA + 1) | 0];
          const bRe0 = right[b], bIm0 = right[(b + 1) | 0];
          const bRe1 = right[nextB], bIm1 = right[(nextB + 1) | 0];
          re00 = re00 + aRe0 * bRe0 - aIm0 * bIm0;
          im00 = im00 + aRe0 * bIm0 + aIm0 * bRe0;
          re10 = re10 + aRe1 * bRe0 - aIm1 * bIm0;
          im10 = im10 + aRe1 * bIm0 + aIm1 * bRe0;
          re01 = re01 + aRe0 * bRe1 - aIm0 * bIm1;
          im01 = im01 + aRe0 * bIm1 + aIm0 * bRe1;
          re11 = re11 + aRe1 * bRe1 - aIm1 * bIm1;
          im11 = im11 + aRe1 * bIm1 + aIm1 * bRe1;
        }
        const at = j * stride + 2 * i, next = at + stride;
        values[at] -= re00;
        values[at + 1] -= im00;
        values[at + 2] -= re10;
        values[at + 3] -= im10;
        values[next] -= re01;
        values[next + 1] -= im01;
        values[next + 2] -= re11;
        values[next + 3] -= im11;
      }
    }
  },

  // Both sweeps take two columns at once, which halves their scattered reads and writes.
  forward({ values, unknowns, panels }, x) {
    for (let panel = 0; panel < panels.length; panel += 4) {
      const last = panels[panel + 3] + panels[panel] - 1;
      const end = panels[panel + 3] + panels[panel + 1];
      for (let k = panels[panel + 3], a = panels[panel + 2]; k <= last; k += 2) {
        let at = 2 * unknowns[k];
        const re0 = x[at] * values[a] - x[at + 1] * values[a + 1];
        const im0 = x[at] * values[a + 1] + x[at + 1] * values[a];
        let b = a + 2 * (end - k);
        for (let i = k + 1, stop = k === last ? end : k + 2; i < stop; i++) {
          a += 2;
          at = 2 * unknowns[i];
          x[at] -= values[a] * re0 - values[a + 1] * im0;
          x[at + 1] -= values[a] * im0 + values[a + 1] * re0;
        }
        if (k === last) break;
        const re1 = x[at] * values[b] - x[at + 1] * values[b + 1];
        const im1 = x[at] * values[b + 1] + x[at + 1] * values[b];
        for (let i = k + 2; i < end; i++) {
          a = (a + 2) | 0;
          b = (b + 2) | 0;
          at = unknowns[i] << 1;
          const aRe = values[a], aIm = values[a | 1], bRe = values[b], bIm = values[b | 1];
          x[at] -= aRe * re0 - aIm * im0 + (bRe * re1 - bIm * im1);
          x[at | 1] -= aRe * im0 + aIm * re0 + (bRe * im1 + bIm * re1);
        }
        a = b + 2;
      }
    }
  },

  // Reading memory in one direction throughout lets the processor fetch ahead.
  backward({ values, unknowns, panels }, rows, x, z) {
    for (let panel = panels.length - 4; panel >= 0; panel -= 4) {
      const first = panels[panel + 3], height = panels[panel + 1], end = first + height;
      for (let column = panels[panel] - 1; column >= 0; column -= 2) {
        const k = first + column;
        const diagonal = panels[panel + 2] + column * (2 * height - column + 1);
        // The first column has no partner, and stands in for one.
        const before = column > 0 ? diagonal - 2 * (height - column) : diagonal;
        let re0 = 0, im0 = 0, re1 = 0, im1 = 0;
        const span = 2 * (end - k);
        for (let i = end - 1, a = before + span, b = diagonal + span; i > k; i--) {
          a = (a - 2) | 0;
          b = (b - 2) | 0;
          const at = unknowns[i] << 1, re = z[at], im = z[at | 1];
          const aRe = values[a], aIm = values[a | 1], bRe = values[b], bIm = values[b | 1];
          re0 += aRe * re - aIm * im;
          im0 += aRe * im + aIm * re;
          re1 += bRe * re - bIm * im;
          im1 += bRe * im + bIm * re;
        }
        re1 = x[2 * rows[k]] - re1;
        im1 = x[2 * rows[k] + 1] - im1;
        const re = (z[2 * unknowns[k]] = re1 * values[diagonal] - im1 * values[diagonal + 1]);
        const im = (z[2 * unknowns[k] + 1] = re1 * values[diagonal + 1] + im1 * values[diagonal]);
        if (column === 0) break;
        re0 = x[2 * rows[k - 1]] - re0 - (values[before] * re - values[before + 1] * im);
        im0 = x[2 * rows[k - 1] + 1] - im0 - (values[before] * im + values[before + 1] * re);
        z[2 * unknowns[k - 1]] = re0 * values[before - 2] - im0 * values[before - 1];
        z[2 * unknowns[k - 1] + 1] = re0 * values[before - 1] + im0 * values[before - 2];
      }
    }
  },
};
