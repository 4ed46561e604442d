import type { DerivedStage } from '../derive.js';
import { errorOnAxis } from '../numeric/uniform/axis-error.js';
import { modulus } from '../numeric/maximum.js';

const SAMPLES = 1500;

/** |r(x) − exp(−x)| on a logarithmic grid, for a plot. Doubles could not show an error below 1e-16. */
export function errorCurve({ exact, doubles }: DerivedStage): { x: number[]; y: number[] } {
  const reach = Math.max(2, ...doubles.terms.map(({ pole }) => modulus(pole)));
  const decades = Math.log10(100 * reach ** 2) + 2;
  const x = Array.from({ length: SAMPLES }, (_, j) => 10 ** ((decades * (j + 0.5)) / SAMPLES - 2));
  return { x, y: x.map(errorOnAxis(exact.r)) };
}
