import type { ShiftedSystem } from './generated/ipsp2.js';

/**
 * The app's own solver, for A = −d²/dx² by central differences and M = I. It is the Thomas
 * algorithm in complex arithmetic on kA − c, whose diagonal is 2s − c and whose neighbours are −s.
 */
export function heatSystem(size: number, spacing: number): ShiftedSystem {
  return {
    size,
    factor(k, poleRe, poleIm) {
      const s = k / spacing ** 2;
      // The inverses of the pivots. Row i is stored at i + 1, between two zeros.
      const [pRe, pIm, yRe, yIm] = Array.from({ length: 4 }, () => new Float64Array(size + 2));
      for (let i = 1; i <= size; i++) {
        const re = 2 * s - poleRe - s * s * pRe[i - 1];
        const im = -poleIm - s * s * pIm[i - 1];
        pRe[i] = re / (re * re + im * im);
        pIm[i] = -im / (re * re + im * im);
      }

      // out ← keep·out + Re[(kA − c)⁻¹ (weight·v + load)]
      return (out, keep, v, weightRe, weightIm, loadRe, loadIm) => {
        for (let i = 1; i <= size; i++) {
          const re = weightRe * v[i - 1] + (loadRe?.[i - 1] ?? 0) + s * yRe[i - 1];
          const im = weightIm * v[i - 1] + (loadIm?.[i - 1] ?? 0) + s * yIm[i - 1];
          yRe[i] = re * pRe[i] - im * pIm[i];
          yIm[i] = re * pIm[i] + im * pRe[i];
        }
        for (let i = size; i >= 1; i--) {
          yRe[i] += s * (pRe[i] * yRe[i + 1] - pIm[i] * yIm[i + 1]);
          yIm[i] += s * (pRe[i] * yIm[i + 1] + pIm[i] * yRe[i + 1]);
          out[i - 1] = keep * out[i - 1] + yRe[i];
        }
      };
    },
  };
}
