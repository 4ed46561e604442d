import { intervalOf } from '../../../space/meshes/mesh.js';
import { lobattoRule, perDegree } from '../../../space/bases/legendre.js';
import type { Range } from '../../models/model.js';
import type { Resolution } from './problem.js';

/** Elements of one degree. Node `degree·e + a` is the a-th Lobatto point of element e. */
export interface Axis {
  readonly edges: Float64Array;
  readonly degree: number;
  readonly nodes: Float64Array;
  /** The quadrature weight of each node, which is its mass. */
  readonly weights: Float64Array;
}

/** Elements are `width` wide over this range, and grow with their distance from it. */
export interface Zone extends Range {
  readonly width: number;
}

/** What an axis must resolve. */
export interface Span extends Range {
  /** Edges lie on these. */
  readonly knots: readonly number[];
  readonly zones: readonly Zone[];
}

// Knots closer than this share an edge.
const SAME_KNOT = 1e-9;
// A zone has at most this many elements at a density of 1, however narrow they should be.
const MOST_IN_ZONE = 24;
// The wanted width is sampled this often in each element.
const SAMPLES = 8;

/** An element is at most as wide as a zone's, plus its distance from the zone, over `density`. */
export function axisOf(
  { low, high, knots, zones }: Span,
  { degree, density, parts }: Resolution,
): Axis {
  const widthAt = (x: number): number =>
    zones.reduce(
      (least, zone) =>
        Math.min(
          least,
          Math.max(zone.width, (zone.high - zone.low) / MOST_IN_ZONE, SAME_KNOT) +
            Math.max(0, zone.low - x, x - zone.high),
        ),
      high - low,
    ) / density;
  const edges = [low];
  for (const to of [...knots.filter((x) => x < high - SAME_KNOT), high].sort((a, b) => a - b)) {
    const marks = [edges[edges.length - 1]];
    if (to < marks[0] + SAME_KNOT && to < high) continue;
    let x = marks[0];
    while (x < to) marks.push((x += widthAt(x) / SAMPLES));
    const length = marks.length - 1 - (x - to) / (x - marks[marks.length - 2]);
    const count = parts * Math.max(1, Math.ceil(length / SAMPLES - 0.2));
    for (let e = 1; e < count; e++) {
      const at = (length * e) / count;
      const i = Math.floor(at);
      edges.push(marks[i] + (at - i) * (marks[i + 1] - marks[i]));
    }
    edges.push(to);
  }
  const rule = lobattoRule(degree);
  const nodes = new Float64Array(degree * (edges.length - 1) + 1);
  const weights = new Float64Array(nodes.length);
  for (let e = 0; e < edges.length - 1; e++) {
    const half = (edges[e + 1] - edges[e]) / 2;
    for (let a = 0; a <= degree; a++) {
      nodes[degree * e + a] = a < degree ? edges[e] + half * (1 + rule.nodes[a]) : edges[e + 1];
      weights[degree * e + a] += half * rule.weights[a];
    }
  }
  return { edges: Float64Array.from(edges), degree, nodes, weights };
}

/** For the Lagrange polynomials on [−1, 1]: their scales, and the slope of the b-th at node a. */
export const lagrange = perDegree((degree) => {
  const { nodes } = lobattoRule(degree);
  const scales = nodes.map((x) =>
    nodes.reduce((p, other) => (other === x ? p : p / (x - other)), 1),
  );
  const slopes = Array.from(nodes, (x, a) => {
    const row = nodes.map((other, b) => (a === b ? 0 : scales[b] / scales[a] / (x - other)));
    row[a] = -row.reduce((sum, slope) => sum + slope);
    return row;
  });
  return { nodes, scales, slopes };
});

/** Writes the values at x of the functions of x's element, and returns that element's first node. */
export function basisAt({ edges, degree }: Axis, x: number, values: Float64Array): number {
  const e = intervalOf(edges, x);
  const { nodes, scales } = lagrange(degree);
  const xi = Math.max(-1, Math.min(1, (2 * (x - edges[e])) / (edges[e + 1] - edges[e]) - 1));
  for (let a = 0, product = 1; a <= degree; product *= xi - nodes[a++]) values[a] = product;
  for (let a = degree, product = 1; a >= 0; product *= xi - nodes[a--]) {
    values[a] *= product * scales[a];
  }
  return degree * e;
}

/** The weights of the nodes from `first` on that give a function at x, and its two derivatives. */
export function stencilAt(axis: Axis, x: number): { first: number; orders: Float64Array[] } {
  const { degree, nodes } = axis;
  const { slopes } = lagrange(degree);
  const orders = [new Float64Array(degree + 1)];
  const first = basisAt(axis, x, orders[0]);
  const half = (nodes[first + degree] - nodes[first]) / 2;
  for (const n of [0, 1]) {
    orders.push(
      orders[n].map((_, b) => orders[n].reduce((sum, w, a) => sum + w * slopes[a][b], 0) / half),
    );
  }
  return { first, orders };
}
