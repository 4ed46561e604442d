import { integerBetween, knownFields } from '../../checks.js';
import { IpspError } from '../../errors.js';
import { Assembly } from '../assembly.js';
import { checkedProfile, valueAt, type CheckedPde } from '../checked-pde.js';
import { combinationOf, endsOf, endWeight, scaled, type Combination, type End } from '../ends.js';
import { applyStencil, interpolate, lagrangeStencil } from '../bases/lagrange.js';
import { gaussRule, legendreValues } from '../bases/legendre.js';
import { checkedMesh, intervalOf, type Mesh } from '../meshes/mesh.js';
import { checkedPlain } from '../conservative.js';
import type { ConservativePde, Discretisation, Pde, Profile } from '../pde.js';
import { brokenIntervals, legendreSeries, type Projection } from '../meshes/projection.js';

/** The options of `discontinuousGalerkin`. */
export interface DiscontinuousGalerkinOptions {
  /** Of the polynomial on each element, from 0 to 64; 2 by default. The order is one more. */
  readonly degree?: number;
}

const MOST_DEGREE = 64;
const MOST_ENTRIES = 50_000_000;

/** Each element holds its values at `count` Gauss points, which makes the mass matrix diagonal. */
interface Elements {
  readonly edges: Float64Array;
  readonly count: number;
  readonly points: Float64Array;
  /** The quadrature weight of each point. */
  readonly weights: Float64Array;
}

/** What one element shows at one of its edges. */
interface Trace {
  readonly x: number;
  readonly normal: number;
  readonly width: number;
  readonly value: Combination;
  readonly slope: Combination;
}

/** The numerical fluxes at an edge, each less the element's own trace. */
interface Mismatch {
  readonly value: Combination;
  readonly slope: Combination;
  /** What the drift brings in through the edge, and the share of it at each point of the element. */
  readonly upwind: Combination;
  readonly shares?: Float64Array;
}

function elementsOf(edges: Float64Array, count: number): Elements {
  const rule = gaussRule(count);
  const points = new Float64Array((edges.length - 1) * count);
  const weights = new Float64Array(points.length);
  for (let i = 0; i < points.length; i++) {
    const e = Math.floor(i / count);
    const half = (edges[e + 1] - edges[e]) / 2;
    points[i] = edges[e] + half * (1 + rule.nodes[i % count]);
    weights[i] = half * rule.weights[i % count];
  }
  return { edges, count, points, weights };
}

function traceOf({ edges, count, points }: Elements, e: number, normal: number): Trace {
  const x = edges[normal > 0 ? e + 1 : e];
  const derivative = (order: 0 | 1): Combination =>
    combinationOf(lagrangeStencil(points, e * count, count, x, order));
  return { x, normal, width: edges[e + 1] - edges[e], value: derivative(0), slope: derivative(1) };
}

/** Twice what coercivity needs. At degree 0 it is 1 / (distance of centres), as consistency needs. */
function penalty(count: number, bothWidths: number): number {
  return (2 * count * count) / bothWidths;
}

/** The symmetric interior penalty, with means weighted by width so that grading does no harm. */
function innerMismatch(count: number, own: Trace, other: Trace): Mismatch {
  const both = own.width + other.width;
  const jump = [...other.value, ...scaled(-1, own.value)];
  const slopeJump = [...other.slope, ...scaled(-1, own.slope)];
  return {
    value: scaled(own.width / both, jump),
    slope: [
      ...scaled(other.width / both, slopeJump),
      ...scaled(own.normal * penalty(count, both), jump),
    ],
    upwind: jump,
  };
}

/** The fluxes that meet the boundary condition, with the slope tied to the value by the penalty. */
function endMismatch(count: number, own: Trace, end: End): Mismatch {
  const stiffness = own.normal * penalty(count, own.width);
  const residual: Combination = [
    [end.datum, 1],
    ...scaled(-end.alpha, own.value),
    ...scaled(-end.beta, own.slope),
  ];
  const jump = scaled(1 / endWeight(end, stiffness), residual);
  const diffusive = { value: jump, slope: scaled(stiffness, jump) };
  if (end.beta === 0) return { ...diffusive, upwind: jump };
  const upwind = scaled(own.normal / end.beta, residual);
  return { ...diffusive, upwind, shares: radauShares(count, own.normal) };
}

/**
 * (Pₚ + Pₚ₋₁)/2 at the Gauss points. Spread like this, a condition on u_x at an inflow end is the
 * upwind flux of the equation for u_x; the usual lifting would be unstable at high degree.
 */
function radauShares(count: number, normal: number): Float64Array {
  const legendre = new Float64Array(count);
  return gaussRule(count).nodes.map((x) => {
    legendreValues(normal * x, legendre);
    return (legendre[count - 1] + legendre[Math.max(count - 2, 0)]) / 2;
  });
}

/** The strong form: a(x) multiplies the discrete u_xx point by point, so no a′(x) is needed. */
function assemble(pde: CheckedPde, elements: Elements): Assembly {
  const { edges, count, points, weights } = elements;
  const assembly = new Assembly(pde, points);
  const ends = endsOf(pde);
  const diffusion = points.map((x) => valueAt(pde.diffusion, x));
  for (let e = 0; e < edges.length - 1; e++) {
    const edgeTerms = ends.map((end) => {
      const own = traceOf(elements, e, end.normal);
      const neighbour = e + end.normal;
      const mismatch =
        neighbour < 0 || neighbour === edges.length - 1
          ? endMismatch(count, own, end)
          : innerMismatch(count, own, traceOf(elements, neighbour, -end.normal));
      return { own, mismatch, inflow: Math.max(own.normal * valueAt(pde.drift, own.x), 0) };
    });
    for (let q = 0, i = e * count; q < count; q++, i++) {
      const row = new Map<number, number>();
      const add = (factor: number, terms: Combination): void =>
        terms.forEach(([j, weight]) => row.set(j, (row.get(j) ?? 0) + factor * weight));
      const derivative = (order: 1 | 2): Combination =>
        combinationOf(lagrangeStencil(points, e * count, count, points[i], order));
      add(diffusion[i], derivative(2));
      add(valueAt(pde.drift, points[i]), derivative(1));
      for (const { own, mismatch, inflow } of edgeTerms) {
        const test = own.value[q][1] / weights[i];
        const testSlope = own.slope[q][1] / weights[i];
        add(diffusion[i] * own.normal * test, mismatch.slope);
        add(-diffusion[i] * own.normal * testSlope, mismatch.value);
        add(inflow * (mismatch.shares?.[q] ?? test), mismatch.upwind);
      }
      row.forEach((weight, j) => assembly.add(i, j, weight));
    }
  }
  return assembly;
}

/** The L² projection on elements with a breakpoint; sampling at Gauss points is as good elsewhere. */
function projection({ edges, count, points }: Elements): Projection {
  const gains = new Float64Array(count).fill(1);
  return (f, breakpoints) => {
    const broken = brokenIntervals(edges, breakpoints);
    const state = points.map((x, i) => (broken.has(Math.floor(i / count)) ? 0 : valueAt(f, x)));
    for (const e of broken) {
      const nodes = points.subarray(e * count, (e + 1) * count);
      state.set(legendreSeries(edges[e], edges[e + 1], nodes, gains, f, breakpoints), e * count);
    }
    return state;
  };
}

function profileOf({ edges, count, points, weights }: Elements, values: Float64Array): Profile {
  const centres = edges.subarray(1).map((edge, e) => (edges[e] + edge) / 2);
  const means = centres.map((_, e) => {
    const quadrature = { first: e * count, weights: weights.subarray(e * count, (e + 1) * count) };
    return applyStencil(quadrature, values) / (edges[e + 1] - edges[e]);
  });
  return checkedProfile(edges[0], edges[edges.length - 1], (x, derivative) => {
    // A derivative above the degree vanishes within an element, so the neighbours must supply it.
    if (derivative >= count) return interpolate(centres, means, 4, x, derivative);
    const first = intervalOf(edges, x) * count;
    return applyStencil(lagrangeStencil(points, first, count, x, derivative), values);
  });
}

/**
 * Discontinuous Galerkin, with an upwind flux and a symmetric interior penalty. The mesh gives
 * the element edges; the unknowns are the values at each element's Gauss points.
 */
export function discontinuousGalerkin(
  pde: Pde | ConservativePde,
  mesh: Mesh,
  options: DiscontinuousGalerkinOptions = {},
): Discretisation {
  knownFields('options', options, ['degree']);
  const { degree = 2 } = options;
  const count = integerBetween('degree', degree, 0, MOST_DEGREE) + 1;
  const edges = checkedMesh(mesh);
  const mostElements = Math.floor(MOST_ENTRIES / (3 * count * count));
  if (edges.length - 1 > mostElements) {
    const message = `mesh has ${edges.length - 1} elements; at degree ${degree}, give at most ${mostElements}.`;
    throw new IpspError('limit-exceeded', message, 'mesh');
  }
  const elements = elementsOf(edges, count);
  return assemble(checkedPlain(pde, edges, 'discontinuous Galerkin'), elements).finish({
    project: projection(elements),
    profile: (values) => profileOf(elements, values),
  });
}
