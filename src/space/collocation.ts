import { Assembly } from './assembly.js';
import { valueAt, type CheckedPde } from './checked-pde.js';
import { collocatedEnds } from './ends.js';
import { centredOn, lagrangeStencil, type Stencil } from './lagrange.js';

/** Adds factor · stencil in differences from point i, so that a constant gives zero. */
function addDerivative(assembly: Assembly, i: number, factor: number, stencil: Stencil): void {
  let sum = 0;
  stencil.weights.forEach((weight, j) => {
    if (stencil.first + j === i) return;
    assembly.add(i, stencil.first + j, factor * weight);
    sum += factor * weight;
  });
  assembly.add(i, i, -sum);
}

/**
 * Imposes the equation at each inner point, and the conditions at the ends, on the polynomial
 * through the `width` nearest points. With `upwind`, u_x is a two-point difference instead.
 */
export function collocate(
  pde: CheckedPde,
  points: Float64Array,
  width: number,
  upwind = false,
): Assembly {
  const last = points.length - 1;
  const slopeWidth = upwind ? 2 : width;
  const slopeAt = (i: number, first = centredOn(points, i, slopeWidth)): Stencil =>
    lagrangeStencil(points, first, slopeWidth, points[i], 1);
  const assembly = new Assembly(
    pde,
    points,
    collocatedEnds(pde, last, [slopeAt(0), slopeAt(last)]),
  );
  for (let i = 1; i < last; i++) {
    const x = points[i];
    const curvature = lagrangeStencil(points, centredOn(points, i, width), width, x, 2);
    addDerivative(assembly, i, valueAt(pde.diffusion, x), curvature);
    // A positive drift carries the solution to the left, so the point on the right is upwind.
    const drift = valueAt(pde.drift, x);
    if (drift !== 0)
      addDerivative(assembly, i, drift, upwind && drift < 0 ? slopeAt(i, i - 1) : slopeAt(i));
  }
  return assembly;
}
