import { finiteNumber, finiteVector, integerBetween, knownFields, lengthOf } from '../../checks.js';
import { badField, IpspError } from '../../errors.js';
import { pooledDoubles } from '../../pool.js';

/** Strictly ascending nodes. The first and the last are the ends of the domain. */
export type Mesh = ArrayLike<number>;

/** Where a concentrated mesh is fine, and over what distance. */
export interface Concentration {
  /** The points near which the nodes gather. They need not become nodes. */
  readonly points: readonly number[];
  /** The spacing grows like √(width² + distance²); a twentieth of the domain by default. */
  readonly width?: number;
}

export const MOST_INTERVALS = 10_000_000;

// Nodes closer than a few units in the last place have a spacing that is mostly round-off.
const LEAST_RELATIVE_SPACING = 8 * Number.EPSILON;

function checkSpacing(nodes: Float64Array): Float64Array {
  for (let i = 1; i < nodes.length; i++) {
    const spacing = nodes[i] - nodes[i - 1];
    if (spacing > LEAST_RELATIVE_SPACING * Math.abs(nodes[i])) continue;
    const remedy =
      spacing > 0
        ? `it is within round-off of mesh[${i - 1}], so remove one of the two`
        : `give strictly ascending nodes (mesh[${i - 1}] is ${nodes[i - 1]})`;
    throw badField(`mesh[${i}]`, nodes[i], remedy, 'invalid-mesh');
  }
  return nodes;
}

/** A checked private copy of a mesh with at least `leastNodes` nodes. */
export function checkedMesh(mesh: Mesh, leastNodes = 2): Float64Array {
  if (typeof mesh !== 'object' || !Number.isInteger(mesh?.length)) {
    const remedy = 'give an ascending array of nodes, such as uniformMesh(0, 1, 100)';
    throw badField('mesh', mesh, remedy, 'invalid-mesh');
  }
  if (mesh.length < leastNodes) {
    const message = `mesh has too few nodes (${mesh.length}); give at least ${leastNodes}.`;
    throw new IpspError('invalid-mesh', message, 'mesh');
  }
  if (mesh.length > MOST_INTERVALS + 1) {
    const message = `mesh has ${mesh.length} nodes; give at most ${MOST_INTERVALS + 1}.`;
    throw new IpspError('limit-exceeded', message, 'mesh');
  }
  const nodes = pooledDoubles(mesh.length);
  for (let i = 0; i < nodes.length; i++) {
    if (!Number.isFinite(mesh[i])) {
      throw badField(`mesh[${i}]`, mesh[i], 'give a finite number', 'invalid-mesh');
    }
    nodes[i] = mesh[i];
  }
  return checkSpacing(nodes);
}

function nodesBetween(from: number, to: number, intervals: number): Float64Array {
  if (finiteNumber('from', from) >= finiteNumber('to', to) || !Number.isFinite(to - from)) {
    throw badField('to', to, `give a number a finite distance above from, ${from}`, 'invalid-mesh');
  }
  integerBetween('intervals', intervals, 1, MOST_INTERVALS, 'invalid-mesh');
  const nodes = new Float64Array(intervals + 1);
  nodes[0] = from;
  nodes[intervals] = to;
  return nodes;
}

/** `intervals + 1` equally spaced nodes, from `from` to `to`. */
export function uniformMesh(from: number, to: number, intervals: number): Float64Array {
  const nodes = nodesBetween(from, to, intervals);
  for (let i = 1; i < intervals; i++) nodes[i] = from + ((to - from) * i) / intervals;
  return checkSpacing(nodes);
}

/**
 * `intervals + 1` nodes that gather near the given points. They are equally spaced in
 * Σ asinh((x − point) / width); that map is smooth, so every method keeps its order.
 */
export function concentratedMesh(
  from: number,
  to: number,
  intervals: number,
  concentration: Concentration,
): Float64Array {
  const nodes = nodesBetween(from, to, intervals);
  knownFields('concentration', concentration, ['points', 'width']);
  const { points, width = (to - from) / 20 } = concentration;
  if (lengthOf('points', points) === 0) {
    throw badField('points', points, 'give at least one point, or use uniformMesh', 'invalid-mesh');
  }
  if (finiteNumber('width', width) <= 0) {
    throw badField('width', width, 'give a positive distance', 'invalid-mesh');
  }
  const centres = finiteVector('points', points);
  const stretched = (x: number): number =>
    centres.reduce((sum, centre) => sum + Math.asinh((x - centre) / width), 0);
  const density = (x: number): number =>
    centres.reduce((sum, centre) => sum + 1 / Math.hypot(x - centre, width), 0);
  const start = stretched(from);
  const stride = (stretched(to) - start) / intervals;
  for (let i = 1; i < intervals; i++) {
    nodes[i] = invert(stretched, density, start + i * stride, nodes[i - 1], to);
  }
  return checkSpacing(nodes);
}

/** Solves the rising f(x) = target by Newton's method, bisecting when it leaves the bracket. */
function invert(
  f: (x: number) => number,
  slope: (x: number) => number,
  target: number,
  low: number,
  high: number,
): number {
  let x = low;
  for (;;) {
    const excess = f(x) - target;
    if (excess < 0) low = x;
    else high = x;
    const newton = x - excess / slope(x);
    if (Math.abs(excess) < 1e-9) return newton;
    x = newton > low && newton < high ? newton : (low + high) / 2;
    if (x === low || x === high) return x;
  }
}

/** The i with nodes[i] ≤ x < nodes[i + 1], or the nearest interval when there is none. */
export function intervalOf(nodes: ArrayLike<number>, x: number): number {
  let low = 0;
  let high = nodes.length - 1;
  while (high - low > 1) {
    const middle = (low + high) >>> 1;
    if (nodes[middle] <= x) low = middle;
    else high = middle;
  }
  return low;
}
