import { integerBetween, knownFields } from '../../checks.js';
import { IpspError } from '../../errors.js';
import { pooledDoubles } from '../../pool.js';
import { Assembly } from '../assembly.js';
import { valueAt, type CheckedPde } from '../checked-pde.js';
import { checkedConservative } from '../conservative.js';
import type { Axis } from '../elements/grid.js';
import { conservativeElements } from './conservative-elements.js';
import { dirichletEnds, endsOf } from '../ends.js';
import { checkedMesh, intervalOf, type Mesh } from '../meshes/mesh.js';
import type { ConservativePde, Discretisation, Pde } from '../pde.js';
import { spectralBasis } from '../bases/spectral-basis.js';
import { averagedAtJumps } from './spectral-jumps.js';
import { elementProfile, MOST_DEGREE, projectOnElements } from '../bases/spectral-series.js';

/** The options of `spectralElements`. */
export interface SpectralElementOptions {
  /** Of the polynomial on each element, from 1 to 32; 8 by default. */
  readonly degree?: number;
}

const MOST_ENTRIES = 5e7;
// As shares of an element: an edge this near a breakpoint moves onto it, and if it cannot move,
// no sliver this thin is cut off; the projection then keeps the order.
const NEAR = 0.1;
const SLIVER = 1e-3;

function edgesAtBreakpoints(mesh: Float64Array, breakpoints: readonly number[]): Float64Array {
  const added: number[] = [];
  for (const x of breakpoints) {
    const e = intervalOf(mesh, x);
    const width = mesh[e + 1] - mesh[e];
    const nearest = x - mesh[e] < width / 2 ? e : e + 1;
    const gap = Math.min(x - mesh[e], mesh[e + 1] - x, x - (added.at(-1) ?? -Infinity));
    const isMovable =
      nearest > 0 &&
      nearest < mesh.length - 1 &&
      !breakpoints.includes(mesh[nearest]) &&
      Math.abs(x - mesh[nearest]) < NEAR * width;
    if (isMovable) mesh[nearest] = x;
    else if (gap > SLIVER * width) added.push(x);
  }
  return added.length === 0 ? mesh : Float64Array.from([...mesh, ...added]).sort();
}

/** The mesh with an edge at every breakpoint, however near another, since a material may end there. */
export function axisWithBreaks(mesh: Float64Array, breakpoints: readonly number[]): Axis {
  const inner = breakpoints.filter((x) => x > mesh[0] && x < mesh[mesh.length - 1]);
  const edges = Float64Array.from(new Set([...edgesAtBreakpoints(mesh, inner), ...inner])).sort();
  return { edges, breaks: new Set(inner) };
}

function lobattoPoints(edges: Float64Array, degree: number): Float64Array {
  const { nodes } = spectralBasis(degree);
  const points = pooledDoubles((edges.length - 1) * degree + 1);
  for (let e = 0; e < edges.length - 1; e++) {
    const half = (edges[e + 1] - edges[e]) / 2;
    for (let i = 0; i < degree; i++) points[e * degree + i] = edges[e] + half * (1 + nodes[i]);
    points[(e + 1) * degree] = edges[e + 1];
  }
  return points;
}

/** Row i is the weak form of u_xx times a(xᵢ), so the equation needs no derivative of a. */
function assemble(pde: CheckedPde, edges: Float64Array, degree: number): Assembly {
  const { weights, stiffness, convection } = spectralBasis(degree);
  const points = lobattoPoints(edges, degree);
  const assembly = new Assembly(pde, points, dirichletEnds(pde), degree + 4);
  const lastUnknown = assembly.offset + assembly.nodes.length - 1;
  for (let e = 0; e < edges.length - 1; e++) {
    const half = (edges[e + 1] - edges[e]) / 2;
    const first = e * degree;
    for (let i = 0; i <= degree; i++) {
      const row = first + i;
      if (row < assembly.offset || row > lastUnknown) continue;
      const a = valueAt(pde.diffusion, points[row]) / half;
      const b = valueAt(pde.drift, points[row]);
      assembly.addMass(row, row, half * weights[i]);
      for (let j = 0, at = i * (degree + 1); j <= degree; j++, at++) {
        assembly.add(row, first + j, b * convection[at] - a * stiffness[at]);
      }
    }
  }
  for (const { alpha, beta, normal, datum } of endsOf(pde)) {
    if (beta === 0) continue;
    const row = normal < 0 ? 0 : points.length - 1;
    // Where the solution enters, the end node's drift takes its u_x from the condition, or it would grow.
    const entering = Math.max(0, normal * valueAt(pde.drift, points[row]));
    const half = (normal < 0 ? edges[1] - edges[0] : edges.at(-1)! - edges.at(-2)!) / 2;
    const [first, local] = normal < 0 ? [0, 0] : [row - degree, degree];
    for (let j = 0; entering > 0 && j <= degree; j++) {
      assembly.add(row, first + j, -normal * entering * convection[local * (degree + 1) + j]);
    }
    const flux =
      (normal * (valueAt(pde.diffusion, points[row]) + entering * half * weights[0])) / beta;
    assembly.add(row, datum, flux);
    if (alpha !== 0) assembly.add(row, row, -alpha * flux);
  }
  return assembly;
}

/**
 * Gauss–Lobatto spectral elements. The mesh gives the edges of the elements, and each breakpoint
 * becomes an edge too. A Dirichlet end is no unknown; any other is.
 */
export function spectralElements(
  pde: Pde | ConservativePde,
  mesh: Mesh,
  options: SpectralElementOptions = {},
): Discretisation {
  knownFields('options', options, ['degree']);
  const degree = integerBetween('degree', options.degree ?? 8, 1, MOST_DEGREE);
  const given = checkedMesh(mesh, degree === 1 ? 3 : 2);
  const [checked, conservation] = checkedConservative(pde, given[0], given[given.length - 1]);
  const axis = conservation && axisWithBreaks(given, checked.breakpoints);
  const edges = axis?.edges ?? edgesAtBreakpoints(given, checked.breakpoints);
  if (edges.length * (degree + 1) ** 2 > MOST_ENTRIES) {
    const most = Math.floor(MOST_ENTRIES / (degree + 1) ** 2);
    const message = `mesh has ${edges.length} edges; at degree ${degree}, give at most ${most}.`;
    throw new IpspError('limit-exceeded', message, 'mesh');
  }
  if (axis) return conservativeElements(checked, conservation, axis, degree);
  const assembly = assemble(averagedAtJumps(checked, edges), edges, degree);
  const { offset, nodes } = assembly;
  return assembly.finish({
    project: (f, breakpoints) =>
      projectOnElements(edges, degree, f, breakpoints).slice(offset, offset + nodes.length),
    profile: (values) => elementProfile(edges, degree, values),
  });
}
