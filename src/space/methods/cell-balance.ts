import { Assembly } from '../assembly.js';
import { valueAt, type CheckedPde } from '../checked-pde.js';
import { dirichletEnds, endsOf, endWeight } from '../ends.js';

/**
 * What a node gains through one face, per unit of difference from the neighbour beyond it.
 * `inflow` is the drift, signed to be positive when it carries the solution from that neighbour.
 */
export type Conductance = (diffusion: number, inflow: number, spacing: number) => number;

export const centralConductance: Conductance = (a, inflow, h) => a / h + inflow / 2;

export const upwindConductance: Conductance = (a, inflow, h) => a / h + Math.max(inflow, 0);

/** The width of the cell around node i, from midpoint to midpoint: the area of its hat function. */
export function cellWidth(points: Float64Array, i: number): number {
  return (points[Math.min(i + 1, points.length - 1)] - points[Math.max(i - 1, 0)]) / 2;
}

/**
 * The balance over the cell around each node, which finite volumes and linear elements share.
 * The equation is not in divergence form, so a(x) is taken at the node and not at the faces; for
 * linear elements that is exact, since u_xx is a sum of point masses at the nodes.
 * `neighbourShare` is the neighbour's part in the hat-weighted mean over an element: 0 or 1/3.
 */
export function balanceCells(
  pde: CheckedPde,
  points: Float64Array,
  conductance: Conductance,
  neighbourShare = 0,
): Assembly {
  const assembly = new Assembly(pde, points, dirichletEnds(pde));
  const last = points.length - 1;
  const ends = endsOf(pde);
  assembly.nodes.forEach((x, row) => {
    const i = row + assembly.offset;
    const width = cellWidth(points, i);
    const diffusion = valueAt(pde.diffusion, x);
    const drift = valueAt(pde.drift, x);
    const end = i === 0 ? ends[0] : i === last ? ends[1] : undefined;
    // Where the solution enters the domain, the drift takes its u_x from the boundary condition.
    const entering = end ? Math.max(end.normal * drift, 0) : 0;
    let diagonal = 0;
    for (let j = i === 0 ? 1 : i - 1; j <= Math.min(i + 1, last); j += 2) {
      const spacing = Math.abs(points[j] - x);
      let meanDrift = drift;
      if (neighbourShare > 0) {
        meanDrift = valueAt(pde.drift, x + neighbourShare * (points[j] - x));
        assembly.addMass(i, j, (neighbourShare * spacing) / (2 * width));
        assembly.addMass(i, i, ((1 - neighbourShare) * spacing) / (2 * width));
      }
      const gain = conductance(diffusion, entering > 0 ? 0 : (j - i) * meanDrift, spacing) / width;
      assembly.add(i, j, gain);
      diagonal -= gain;
    }
    if (end) {
      endWeight(end, end.normal / width);
      const flux = (end.normal * (diffusion / width + entering)) / end.beta;
      assembly.add(i, end.datum, flux);
      diagonal -= flux * end.alpha;
    }
    assembly.add(i, i, diagonal);
  });
  return assembly;
}
