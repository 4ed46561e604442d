import { integerBetween, knownFields } from '../../checks.js';
import { IpspError } from '../../errors.js';
import { valueAt } from '../checked-pde.js';
import { collocate } from './collocation.js';
import { localProfile } from '../bases/lagrange.js';
import { checkedMesh, type Mesh } from '../meshes/mesh.js';
import { checkedPlain } from '../conservative.js';
import type { ConservativePde, Discretisation, Pde } from '../pde.js';
import { legendreSeries } from '../meshes/projection.js';

/** The options of `chebyshevCollocation`. */
export interface ChebyshevOptions {
  /** From 2 to 256. By default the mesh's number of intervals, or 32 if it is only two ends. */
  readonly degree?: number;
}

// The matrix is dense and its norm grows like degree⁴: beyond this, round-off outweighs any gain.
const MOST_DEGREE = 256;
const DEFAULT_DEGREE = 32;

function chebyshevPoints(from: number, to: number, degree: number): Float64Array {
  const points = Float64Array.from(
    { length: degree + 1 },
    (_, i) => from + (to - from) * Math.sin((Math.PI * i) / (2 * degree)) ** 2,
  );
  points[degree] = to;
  return checkedMesh(points);
}

/**
 * Gains that keep the low modes and fade out the high ones, which collocation would alias. They
 * fall like erfc over a width ∝ √degree, so the error at both ends of the fall is exponentially small.
 */
function spectralFilter(degree: number): Float64Array {
  const gains = new Float64Array(degree + 1);
  let tail = 0;
  for (let n = degree; n >= 0; n--) {
    tail += Math.exp(-((n + 0.5 - 0.75 * degree) ** 2) / (0.2 * degree));
    gains[n] = tail;
  }
  return gains.map((gain) => gain / tail);
}

/**
 * The drift piles the solution against the end where it leaves; unresolved, that layer is unstable.
 * It takes the PDE as given: a coefficient may be singular at an end, where no equation is imposed.
 */
function checkOutflowLayers(pde: ConservativePde, points: Float64Array): void {
  const spacing = points[1] - points[0];
  for (const [side, normal] of [
    ['left', -1],
    ['right', 1],
  ] as const) {
    const x = points[normal < 0 ? 0 : points.length - 1];
    const outflow = -normal * valueAt(pde.drift ?? 0, x);
    if (!(outflow > 0 && outflow < Infinity)) continue;
    const diffusion = valueAt(pde.diffusion ?? 0, x);
    if (outflow * spacing <= 2 * diffusion) continue;
    const message =
      `Degree ${points.length - 1} cannot resolve the layer of width ${(diffusion / outflow).toPrecision(2)} at the ` +
      `${side} end, and would be unstable; raise the degree, or use discontinuousGalerkin.`;
    throw new IpspError('invalid-mesh', message, 'degree');
  }
}

/** Collocation with one polynomial, at the Chebyshev points between the ends of the mesh. */
export function chebyshevCollocation(
  pde: Pde | ConservativePde,
  mesh: Mesh,
  options: ChebyshevOptions = {},
): Discretisation {
  knownFields('options', options, ['degree']);
  const given = checkedMesh(mesh);
  const { degree = given.length > 2 ? given.length - 1 : DEFAULT_DEGREE } = options;
  integerBetween('degree', degree, 2, MOST_DEGREE);
  const [from, to] = [given[0], given[given.length - 1]];
  const points = chebyshevPoints(from, to, degree);
  const checked = checkedPlain(pde, points, 'Chebyshev collocation');
  const assembly = collocate(checked, points, points.length);
  checkOutflowLayers(pde, points);
  const { nodes } = assembly;
  return assembly.finish({
    project: (f, breakpoints) =>
      breakpoints.some((x) => x > from && x < to)
        ? legendreSeries(from, to, nodes, spectralFilter(degree), f, breakpoints)
        : nodes.map((x) => valueAt(f, x)),
    profile: (values) => localProfile(points, values, { width: points.length }),
  });
}
