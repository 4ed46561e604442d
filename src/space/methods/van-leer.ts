import type { Assembly, Method } from '../assembly.js';
import { cellWidth } from './cell-balance.js';
import { valueAt } from '../checked-pde.js';
import type { Coefficient } from '../pde.js';

/** The step at which |b|·k / h first reaches ½: up to it, an Euler step of the drift is TVD. */
function longestStep(points: Float64Array, drifts: Float64Array, offset: number): number {
  return drifts.reduce((longest, b, row) => {
    const i = row + offset;
    const upwind = points[b > 0 ? i + 1 : i - 1];
    if (b === 0 || upwind === undefined) return longest;
    return Math.min(longest, Math.abs((upwind - points[i]) / b) / 2);
  }, Infinity);
}

/** Van Leer's limited slope at each point: the harmonic mean, or zero at an extremum. */
function limitSlopes(points: Float64Array, values: Float64Array, slopes: Float64Array): void {
  const last = points.length - 1;
  let before = (values[1] - values[0]) / (points[1] - points[0]);
  slopes[0] = before;
  for (let i = 1; i < last; i++) {
    const after = (values[i + 1] - values[i]) / (points[i + 1] - points[i]);
    const monotone = (before > 0 && after > 0) || (before < 0 && after < 0);
    slopes[i] = monotone ? 2 * before * (after / (before + after)) : 0;
    before = after;
  }
  slopes[last] = before;
}

/**
 * What the upwind balance gains when each face value follows the upwind node's limited slope;
 * with `whole`, the upwind drift too.
 */
export function vanLeerCorrection(
  points: Float64Array,
  { nodes, offset }: Assembly,
  drift: Coefficient,
  whole: boolean,
): Pick<Method, 'correction' | 'longestStep'> {
  const last = points.length - 1;
  const drifts = nodes.map((x) => valueAt(drift, x));
  if (drifts.every((b) => b === 0)) return {};
  const rates = drifts.map((b, row) => b / cellWidth(points, row + offset));
  const slopes = new Float64Array(points.length);
  const correction: Method['correction'] = (values, g) => {
    limitSlopes(points, values, slopes);
    for (let row = 0; row < rates.length; row++) {
      const i = row + offset;
      const direction = rates[row] > 0 ? 1 : -1;
      const upwind = i + direction;
      // At an end where the solution enters, the boundary condition has given u_x already.
      if (upwind < 0 || upwind > last) continue;
      const downwind = Math.max(0, Math.min(i - direction, last));
      const entering = slopes[upwind] * (points[i] - points[upwind]);
      const leaving = slopes[i] * (points[downwind] - points[i]);
      const firstOrder = whole ? values[upwind] - values[i] : 0;
      g[row] += Math.abs(rates[row]) * (firstOrder + (entering - leaving) / 2);
    }
  };
  return { correction, longestStep: whole ? longestStep(points, drifts, offset) : undefined };
}
