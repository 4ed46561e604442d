import { knownFields, oneOf } from '../checks.js';
import type { Assembly, Method } from './assembly.js';
import { balanceCells, cellWidth, centralConductance, upwindConductance } from './cell-balance.js';
import { checkedPde, valueAt } from './checked-pde.js';
import { localProfile } from './lagrange.js';
import { checkedMesh, type Mesh } from './mesh.js';
import type { Coefficient, Discretisation, Pde } from './pde.js';
import { smoothedSampling } from './projection.js';

/** The options of `finiteVolumes`. */
export interface FiniteVolumeOptions {
  /**
   * The value that the drift carries through a face: `central` (second order, the default),
   * `upwind` (first order, monotone) or `van-leer` (second order and TVD, for short enough steps).
   */
  readonly flux?: 'central' | 'upwind' | 'van-leer';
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

/** What the upwind balance gains when each face value follows the upwind node's limited slope. */
function vanLeerCorrection(
  points: Float64Array,
  { nodes, offset }: Assembly,
  drift: Coefficient,
): Method['correction'] {
  const last = points.length - 1;
  const rates = nodes.map((x, row) => valueAt(drift, x) / cellWidth(points, row + offset));
  if (rates.every((rate) => rate === 0)) return undefined;
  const slopes = new Float64Array(points.length);
  return (values, g) => {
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
      g[row] += (Math.abs(rates[row]) * (entering - leaving)) / 2;
    }
  };
}

/** Finite volumes, with a cell around each node. A Dirichlet end is no unknown; any other is. */
export function finiteVolumes(
  pde: Pde,
  mesh: Mesh,
  options: FiniteVolumeOptions = {},
): Discretisation {
  knownFields('options', options, ['flux']);
  const { flux = 'central' } = options;
  oneOf('flux', flux, ['central', 'upwind', 'van-leer']);
  const checked = checkedPde(pde);
  const points = checkedMesh(mesh, 3);
  const monotone = flux !== 'central';
  const assembly = balanceCells(checked, points, monotone ? upwindConductance : centralConductance);
  return assembly.finish({
    project: smoothedSampling(points, assembly.nodes, 2),
    profile: (values) => localProfile(points, values, { width: 4, monotone }),
    correction:
      flux === 'van-leer' ? vanLeerCorrection(points, assembly, checked.drift) : undefined,
  });
}
