// The stability angle, from the product form of r, which is accurate in doubles at any degree.
import { modulus, peak, radiiAbout, type Point } from '../numeric/maximum.js';
import type { ProductForm } from './sector-error.js';

const NOISE = 1e-13;
const STEPS_PER_DEGREE = 1e4;

/** log Π |1 − z/root|, conjugates included. */
function logProduct(roots: readonly Point[], x: number, y: number): number {
  let sum = 0;
  for (const { re, im } of roots) {
    const squared = (height: number) => ((x - re) ** 2 + (y - height) ** 2) / (re * re + im * im);
    sum += Math.log(im === 0 ? squared(0) : squared(im) * squared(-im)) / 2;
  }
  return sum;
}

/**
 * The half-angle, in degrees rounded down, of the widest sector about the positive axis in which
 * |r| ≤ 1. For a function that is stable on that axis and not A-stable.
 */
export function stabilityAngle({ atZero, poles, zeros }: ProductForm): number {
  const radii = radiiAbout(poles.map(modulus));
  const isStableRay = (degrees: number) => {
    const [cos, sin] = [Math.cos((degrees * Math.PI) / 180), Math.sin((degrees * Math.PI) / 180)];
    const growth = (s: number) =>
      Math.log(atZero) + logProduct(zeros, s * cos, s * sin) - logProduct(poles, s * cos, s * sin);
    const values = radii.map(growth);
    const isSummit = (j: number) => values[j] >= values[j - 1] && values[j] >= values[j + 1];
    const height = (j: number) => (isSummit(j) ? peak(growth, radii[j - 1], radii[j + 1], 45) : 0);
    return values.every((value, j) => Math.max(value, height(j)) <= NOISE);
  };
  // Short of the first pole, a stable ray makes its whole sector stable (the maximum principle).
  const poleAngles = poles.map(({ re, im }) => (Math.atan2(Math.abs(im), re) * 180) / Math.PI);
  let [stable, unstable] = [0, Math.ceil(Math.min(90, ...poleAngles) * STEPS_PER_DEGREE)];
  while (unstable - stable > 1) {
    const middle = Math.floor((stable + unstable) / 2);
    if (isStableRay(middle / STEPS_PER_DEGREE)) stable = middle;
    else unstable = middle;
  }
  return stable / STEPS_PER_DEGREE;
}
