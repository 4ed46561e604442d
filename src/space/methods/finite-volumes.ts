import { knownFields, oneOf } from '../../checks.js';
import {
  balanceCells,
  centralConductance,
  upwindConductance,
  type Conductance,
} from './cell-balance.js';
import { checkedConservative, refuseConservation } from '../conservative.js';
import { conservativeCells } from './conservative-cells.js';
import { localProfile } from '../bases/lagrange.js';
import { checkedMesh, type Mesh } from '../meshes/mesh.js';
import type { ConservativePde, Discretisation, Pde } from '../pde.js';
import { smoothedSampling } from '../meshes/projection.js';
import { vanLeerCorrection } from './van-leer.js';

/** The options of `finiteVolumes`. */
export interface FiniteVolumeOptions {
  /**
   * The value that the drift carries through a face: `central` (second order, the default),
   * `upwind` (first order, monotone), or second order with van Leer's limiter. `van-leer` keeps
   * the upwind part implicit and is stable for any step. `van-leer-explicit` treats all the drift
   * explicitly, which keeps the total variation far better, and refuses a step with |b|·k > h/2.
   */
  readonly flux?: 'central' | 'upwind' | 'van-leer' | 'van-leer-explicit';
}

const CONDUCTANCES: Record<Required<FiniteVolumeOptions>['flux'], Conductance> = {
  central: centralConductance,
  upwind: upwindConductance,
  'van-leer': upwindConductance,
  'van-leer-explicit': (a, _, h) => a / h,
};
const FLUXES = Object.keys(CONDUCTANCES);

/** Finite volumes, with a cell around each node. A Dirichlet end is no unknown; any other is. */
export function finiteVolumes(
  pde: Pde | ConservativePde,
  mesh: Mesh,
  options: FiniteVolumeOptions = {},
): Discretisation {
  knownFields('options', options, ['flux']);
  const { flux = 'central' } = options;
  oneOf('flux', flux, FLUXES);
  const points = checkedMesh(mesh, 3);
  const [checked, conservation] = checkedConservative(pde, points[0], points[points.length - 1]);
  if (conservation && flux.startsWith('van-leer')) refuseConservation(conservation, 'a limiter');
  const monotone = flux !== 'central';
  const assembly = conservation
    ? conservativeCells(checked, conservation, points, CONDUCTANCES[flux])
    : balanceCells(checked, points, CONDUCTANCES[flux]);
  return assembly.finish({
    project: smoothedSampling(points, assembly.nodes, 2),
    profile: (values) => localProfile(points, values, { width: 4, monotone }),
    ...(flux.startsWith('van-leer') &&
      vanLeerCorrection(points, assembly, checked.drift, flux !== 'van-leer')),
  });
}
