import { knownFields, oneOf } from '../../checks.js';
import { balanceCells, centralConductance, type Conductance } from './cell-balance.js';
import { checkedConservative, refuseConservation } from '../conservative.js';
import { conservativeCells } from './conservative-cells.js';
import { localProfile } from '../bases/lagrange.js';
import { checkedMesh, type Mesh } from '../meshes/mesh.js';
import type { ConservativePde, Discretisation, Pde } from '../pde.js';
import { smoothedSampling } from '../meshes/projection.js';

/** The options of `finiteElements`. */
export interface FiniteElementOptions {
  /** `lumped` (the trapezoidal rule, the default) or `consistent`. */
  readonly mass?: 'lumped' | 'consistent';
  /** `scharfetter-gummel` adds just the diffusion that stops oscillation; `none` by default. */
  readonly fitting?: 'none' | 'scharfetter-gummel';
}

/** The central conductance with a·Pe·coth Pe for a, Pe = bh/2a, in a form that holds at a = 0. */
const fittedConductance: Conductance = (a, inflow, h) => {
  const twicePeclet = inflow === 0 ? 0 : (inflow * h) / Math.abs(a);
  return Math.abs(twicePeclet) < Number.EPSILON ? a / h : -inflow / Math.expm1(-twicePeclet);
};

/** Linear Galerkin elements. A Dirichlet end is no unknown; any other is. */
export function finiteElements(
  pde: Pde | ConservativePde,
  mesh: Mesh,
  options: FiniteElementOptions = {},
): Discretisation {
  knownFields('options', options, ['mass', 'fitting']);
  const { mass = 'lumped', fitting = 'none' } = options;
  const lumped = oneOf('mass', mass, ['lumped', 'consistent']) === 'lumped';
  const fitted = oneOf('fitting', fitting, ['none', 'scharfetter-gummel']) !== 'none';
  const points = checkedMesh(mesh, 3);
  const conductance = fitted ? fittedConductance : centralConductance;
  const [checked, conservation] = checkedConservative(pde, points[0], points[points.length - 1]);
  if (conservation && !lumped) refuseConservation(conservation, 'the consistent mass');
  const assembly = conservation
    ? conservativeCells(checked, conservation, points, conductance)
    : balanceCells(checked, points, conductance, lumped ? 0 : 1 / 3);
  return assembly.finish({
    project: smoothedSampling(points, assembly.nodes, 2),
    profile: (values) => localProfile(points, values, { width: 4, monotone: fitted && lumped }),
  });
}
