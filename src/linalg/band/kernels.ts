/** L and U in place, with the reciprocal of each pivot on the diagonal. */
export interface BandFactor {
  /** Real entries, or complex ones as pairs. */
  readonly values: Float64Array;
  readonly origin: Int32Array;
  readonly lastRow: Int32Array;
  readonly lastColumn: Int32Array;
  /** The row that was swapped with row j at step j. */
  readonly pivots: Int32Array;
}

interface BandKernel {
  /** Doubles per entry. */
  readonly width: number;
  /** Clears column j below its pivot. */
  readonly eliminate: (factor: BandFactor, j: number) => void;
  readonly substitute: (factor: BandFactor, re: Float64Array, im: Float64Array) => void;
}

export const realKernel: BandKernel = {
  width: 1,

  eliminate({ values, origin, lastRow, lastColumn }, j) {
    const pivot = origin[j] + j;
    const end = origin[j] + lastColumn[j];
    const inverse = (values[pivot] = 1 / values[pivot]);
    for (let i = j + 1; i <= lastRow[j]; i++) {
      let at = origin[i] + j;
      if (values[at] === 0) continue;
      const multiplier = (values[at] *= inverse);
      for (let p = pivot + 1; p <= end; p++) values[++at] -= multiplier * values[p];
      if (lastColumn[i] < lastColumn[j]) lastColumn[i] = lastColumn[j];
    }
  },

  substitute({ values, origin, lastRow, lastColumn, pivots }, x) {
    const size = pivots.length;
    for (let j = 0; j < size; j++) {
      const known = x[pivots[j]];
      x[pivots[j]] = x[j];
      x[j] = known;
      for (let i = j + 1, last = lastRow[j]; i <= last; i++) x[i] -= values[origin[i] + j] * known;
    }
    for (let i = size - 1; i >= 0; i--) {
      const row = origin[i];
      let sum = x[i];
      for (let j = lastColumn[i]; j > i; j--) sum -= values[row + j] * x[j];
      x[i] = sum * values[row + i];
    }
  },
};

export const complexKernel: BandKernel = {
  width: 2,

  eliminate({ values, origin, lastRow, lastColumn }, j) {
    const pivot = 2 * (origin[j] + j);
    const end = 2 * (origin[j] + lastColumn[j]);
    // Scaled first, so that the squares can neither overflow nor vanish.
    const scale = 1 / (Math.abs(values[pivot]) + Math.abs(values[pivot + 1]));
    const unitRe = values[pivot] * scale;
    const unitIm = values[pivot + 1] * scale;
    const norm = scale / (unitRe * unitRe + unitIm * unitIm);
    const inverseRe = (values[pivot] = unitRe * norm);
    const inverseIm = (values[pivot + 1] = -unitIm * norm);
    for (let i = j + 1; i <= lastRow[j]; i++) {
      let at = 2 * (origin[i] + j);
      const entryRe = values[at];
      const entryIm = values[at + 1];
      if (entryRe === 0 && entryIm === 0) continue;
      const multiplierRe = (values[at] = entryRe * inverseRe - entryIm * inverseIm);
      const multiplierIm = (values[at + 1] = entryRe * inverseIm + entryIm * inverseRe);
      for (let p = pivot + 2; p <= end; p += 2) {
        const re = values[p];
        const im = values[p + 1];
        at += 2;
        values[at] -= multiplierRe * re - multiplierIm * im;
        values[at + 1] -= multiplierRe * im + multiplierIm * re;
      }
      if (lastColumn[i] < lastColumn[j]) lastColumn[i] = lastColumn[j];
    }
  },

  substitute({ values, origin, lastRow, lastColumn, pivots }, re, im) {
    const size = pivots.length;
    for (let j = 0; j < size; j++) {
      const swapped = pivots[j];
      const knownRe = re[swapped];
      const knownIm = im[swapped];
      if (swapped !== j) {
        re[swapped] = re[j];
        im[swapped] = im[j];
        re[j] = knownRe;
        im[j] = knownIm;
      }
      for (let i = j + 1, last = lastRow[j]; i <= last; i++) {
        const at = 2 * (origin[i] + j);
        const entryRe = values[at];
        const entryIm = values[at + 1];
        re[i] -= entryRe * knownRe - entryIm * knownIm;
        im[i] -= entryRe * knownIm + entryIm * knownRe;
      }
    }
    for (let i = size - 1; i >= 0; i--) {
      let sumRe = re[i];
      let sumIm = im[i];
      let at = 2 * (origin[i] + lastColumn[i]);
      for (let j = lastColumn[i]; j > i; j--, at -= 2) {
        const entryRe = values[at];
        const entryIm = values[at + 1];
        const knownRe = re[j];
        const knownIm = im[j];
        sumRe -= entryRe * knownRe - entryIm * knownIm;
        sumIm -= entryRe * knownIm + entryIm * knownRe;
      }
      re[i] = sumRe * values[at] - sumIm * values[at + 1];
      im[i] = sumRe * values[at + 1] + sumIm * values[at];
    }
  },
};
