import { knownFields, oneOf } from '../../checks.js';
import { collocate } from './collocation.js';
import { localProfile } from '../bases/lagrange.js';
import { checkedMesh, type Mesh } from '../meshes/mesh.js';
import { checkedPlain } from '../conservative.js';
import type { ConservativePde, Discretisation, Pde } from '../pde.js';
import { smoothedSampling } from '../meshes/projection.js';

/** The options of `finiteDifferences`. */
export interface FiniteDifferenceOptions {
  /** `central` (second order, the default), `upwind` (first order, monotone) or `fourth-order`. */
  readonly stencil?: 'central' | 'upwind' | 'fourth-order';
}

/** Finite differences. The unknowns are the values at the inner nodes of the mesh. */
export function finiteDifferences(
  pde: Pde | ConservativePde,
  mesh: Mesh,
  options: FiniteDifferenceOptions = {},
): Discretisation {
  knownFields('options', options, ['stencil']);
  const { stencil = 'central' } = options;
  oneOf('stencil', stencil, ['central', 'upwind', 'fourth-order']);
  const order = stencil === 'fourth-order' ? 4 : 2;
  const upwind = stencil === 'upwind';
  const points = checkedMesh(mesh, order + 1);
  const assembly = collocate(
    checkedPlain(pde, points, 'finite differences'),
    points,
    order + 1,
    upwind,
  );
  return assembly.finish({
    project: smoothedSampling(points, assembly.nodes, order),
    profile: (values) => localProfile(points, values, { width: order + 2, monotone: upwind }),
  });
}
