import { valueAt } from '../checked-pde.js';
import { centredOn, lagrangeStencil } from '../bases/lagrange.js';
import { gaussRule, legendreValues } from '../bases/legendre.js';
import { intervalOf } from './mesh.js';
import type { Coefficient } from '../pde.js';

/** The state for checked data with ascending breakpoints. */
export type Projection = (f: Coefficient, breakpoints: readonly number[]) => Float64Array;

// Just above the ⅓ that the end of a uniform mesh has.
const MOST_AREA_CHANGE = 0.35;

/** Visits the nodes of a Gauss rule on each piece that the breakpoints cut from [from, to]. */
function forEachGaussNode(
  from: number,
  to: number,
  breakpoints: readonly number[],
  count: number,
  visit: (x: number, weight: number) => void,
): void {
  const { nodes, weights } = gaussRule(count);
  let start = from;
  for (const end of [...breakpoints.filter((x) => x > from && x < to), to]) {
    const half = (end - start) / 2;
    for (let q = 0; q < count; q++) visit(start + half * (1 + nodes[q]), half * weights[q]);
    start = end;
  }
}

/** The intervals of the mesh that hold a breakpoint. */
export function brokenIntervals(mesh: Float64Array, breakpoints: readonly number[]): Set<number> {
  const inside = breakpoints.filter((x) => x >= mesh[0] && x <= mesh[mesh.length - 1]);
  return new Set(inside.map((x) => intervalOf(mesh, x)));
}

/** ∫ f Lᵢ and ∫ Lᵢ, where Lᵢ is the cardinal function of interpolation through `width` points. */
function cardinalIntegrals(
  mesh: Float64Array,
  i: number,
  width: number,
  f: Coefficient,
  breakpoints: readonly number[],
): { moment: number; area: number } {
  let moment = 0;
  let area = 0;
  for (let k = Math.max(0, i - width); k < Math.min(mesh.length - 1, i + width); k++) {
    const first = centredOn(mesh, k, width);
    if (i < first || i >= first + width) continue;
    forEachGaussNode(mesh[k], mesh[k + 1], breakpoints, width + 2, (x, weight) => {
      const share = weight * lagrangeStencil(mesh, first, width, x, 0).weights[i - first];
      moment += share * valueAt(f, x);
      area += share;
    });
  }
  return { moment, area };
}

/**
 * Samples f at `nodes`, a run of the mesh, but near a breakpoint averages it against the cardinal
 * functions. That keeps its moments below degree `order`, wherever the breakpoint falls.
 * Order 2 averages with hat functions, and so adds no extremum.
 */
export function smoothedSampling(
  mesh: Float64Array,
  nodes: Float64Array,
  order: 2 | 4,
): Projection {
  const offset = nodes[0] === mesh[0] ? 0 : 1;
  return (f, breakpoints) => {
    const averages = new Map<number, number>();
    for (const interval of brokenIntervals(mesh, breakpoints)) {
      const first = centredOn(mesh, interval, order);
      for (let i = first; i < first + order; i++) {
        const { moment, area } = cardinalIntegrals(mesh, i, order, f, breakpoints);
        const hatArea = (mesh[Math.min(i + 1, mesh.length - 1)] - mesh[Math.max(i - 1, 0)]) / 2;
        // Where the spacing changes abruptly, a cubic's area may vanish and its average explode.
        if (order === 4 && Math.abs(area / hatArea - 1) > MOST_AREA_CHANGE) {
          return smoothedSampling(mesh, nodes, 2)(f, breakpoints);
        }
        averages.set(i - offset, moment / area);
      }
    }
    return nodes.map((x, i) => averages.get(i) ?? valueAt(f, x));
  };
}

/** The values at `nodes` of the Legendre series of f on [from, to], with term n scaled by gains[n]. */
export function legendreSeries(
  from: number,
  to: number,
  nodes: Float64Array,
  gains: Float64Array,
  f: Coefficient,
  breakpoints: readonly number[],
): Float64Array {
  const legendre = new Float64Array(gains.length);
  const evaluate = (x: number): void => legendreValues((2 * x - from - to) / (to - from), legendre);
  const moments = new Float64Array(gains.length);
  forEachGaussNode(from, to, breakpoints, gains.length + 2, (x, weight) => {
    const share = (weight * valueAt(f, x)) / (to - from);
    evaluate(x);
    for (let n = 0; n < moments.length; n++) moments[n] += share * legendre[n];
  });
  return nodes.map((x) => {
    evaluate(x);
    return moments.reduce(
      (sum, moment, n) => sum + gains[n] * (2 * n + 1) * moment * legendre[n],
      0,
    );
  });
}
