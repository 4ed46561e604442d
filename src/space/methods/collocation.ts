import { Assembly } from '../assembly.js';
import { valueAt, type CheckedPde } from '../checked-pde.js';
import { collocatedEnds } from '../ends.js';
import { centredOn, lagrangeStencil, type Stencil } from '../bases/lagrange.js';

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
  const stencilAt = (i: number, count: number, derivative: 1 | 2): Stencil =>
    lagrangeStencil(points, centredOn(points, i, count), count, points[i], derivative);
  // A one-sided formula needs a point more to match a centred one. Three points stay three, which
  // keeps the matrix tridiagonal.
  const sidedWidth = width > 3 ? Math.min(width + 1, points.length) : width;
  const endSlope = (i: number): Stencil => stencilAt(i, upwind ? 2 : sidedWidth, 1);
  const assembly = new Assembly(
    pde,
    points,
    collocatedEnds(pde, last, [endSlope(0), endSlope(last)]),
  );
  for (let i = 1; i < last; i++) {
    const x = points[i];
    const centred = 2 * Math.min(i, last - i) + 1 >= width;
    addDerivative(
      assembly,
      i,
      valueAt(pde.diffusion, x),
      stencilAt(i, centred ? width : sidedWidth, 2),
    );
    const drift = valueAt(pde.drift, x);
    if (drift === 0) continue;
    // A positive drift carries the solution to the left, so the point on the right is upwind.
    const slope = upwind
      ? lagrangeStencil(points, drift > 0 ? i : i - 1, 2, x, 1)
      : stencilAt(i, width, 1);
    addDerivative(assembly, i, drift, slope);
  }
  return assembly;
}
