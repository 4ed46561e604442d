import { checkedProfile } from '../checked-pde.js';
import { intervalOf } from '../meshes/mesh.js';
import type { Profile } from '../pde.js';

/** The weights of a linear formula in the values at consecutive points, from `first` on. */
export interface Stencil {
  readonly first: number;
  readonly weights: Float64Array;
}

/** The value or a derivative at x of the polynomial through `width` points from `first` on. */
export function lagrangeStencil(
  points: Float64Array,
  first: number,
  width: number,
  x: number,
  derivative: 0 | 1 | 2,
): Stencil {
  const weights = new Float64Array(width);
  for (let j = 0; j < width; j++) {
    // The product rule, one linear factor at a time: unlike a barycentric form, safe at a node.
    let value = 1;
    let slope = 0;
    let curvature = 0;
    for (let k = 0; k < width; k++) {
      if (k === j) continue;
      const gap = points[first + j] - points[first + k];
      const distance = x - points[first + k];
      curvature = (curvature * distance + 2 * slope) / gap;
      slope = (slope * distance + value) / gap;
      value *= distance / gap;
    }
    weights[j] = derivative === 0 ? value : derivative === 1 ? slope : curvature;
  }
  return { first, weights };
}

export function applyStencil({ first, weights }: Stencil, values: Float64Array): number {
  let sum = 0;
  for (let j = 0; j < weights.length; j++) sum += weights[j] * values[first + j];
  return sum;
}

/** The first of `width` points centred on point i, or on interval i for an even width. */
export function centredOn(points: Float64Array, i: number, width: number): number {
  return Math.max(0, Math.min(i - ((width - 1) >> 1), points.length - width));
}

/** Interpolates through the `width` points nearest to x, or through all when there are fewer. */
export function interpolate(
  points: Float64Array,
  values: Float64Array,
  width: number,
  x: number,
  derivative: 0 | 1 | 2,
): number {
  const count = Math.min(width, points.length);
  const first = centredOn(points, intervalOf(points, x), count);
  return applyStencil(lagrangeStencil(points, first, count, x, derivative), values);
}

/** How a method reads between its points. */
export interface Interpolation {
  readonly width: number;
  /** Keeps the value between those of the two neighbours, so that it adds no extremum. */
  readonly monotone?: boolean;
}

export function localProfile(
  points: Float64Array,
  values: Float64Array,
  { width, monotone }: Interpolation,
): Profile {
  return checkedProfile(points[0], points[points.length - 1], (x, derivative) => {
    const result = interpolate(points, values, width, x, derivative);
    if (!monotone || derivative > 0) return result;
    const i = intervalOf(points, x);
    const low = Math.min(values[i], values[i + 1]);
    return Math.max(low, Math.min(result, Math.max(values[i], values[i + 1])));
  });
}
