import { pooledDoubles } from '../../../pool.js';
import { gaussRule } from '../../../space/bases/legendre.js';
import { bandIndex, CONSTANT_BAND, elementMatrices, referenceMatrices } from './basis.js';
import type { Elements } from './condensed-system.js';
import { partsOf } from './series.js';

/** u_τ = a(x)·(u_xx + tilt·u_x) + drift·u_x − decay·u. */
export interface Equation {
  /** a, which may be a function that is smooth between the knots. */
  readonly diffusion: number | ((x: number) => number);
  readonly knots: readonly number[];
  readonly tilt: number;
  readonly drift: number;
  readonly decay: number;
}

/**
 * Galerkin's method. A varying a is divided out first, so that no derivative of it is needed. An end
 * with an `endDecay` is held: its equation is u' + endDecay·u = 0. Any other end reflects.
 */
export function assemble(
  edges: readonly number[],
  degree: number,
  { diffusion, knots, tilt, drift, decay }: Equation,
  endDecay: readonly (number | undefined)[],
): Elements {
  const count = edges.length - 1;
  const reference = referenceMatrices(degree);
  const isConstant = typeof diffusion === 'number';
  const band = isConstant ? CONSTANT_BAND : degree;
  const scale = isConstant ? diffusion : 1;
  const stride = (degree + 1) * (2 * band + 1);
  const mass = pooledDoubles(count * stride);
  const operator = pooledDoubles(count * stride);
  for (let e = 0; e < count; e++) {
    const half = (edges[e + 1] - edges[e]) / 2;
    const weighted = isConstant
      ? reference
      : elementMatrices(degree, band, (add) => {
          const { nodes, weights } = gaussRule(degree + 3);
          const ends = partsOf(edges[e], edges[e + 1], knots);
          for (let part = 1; part < ends.length; part++) {
            const reach = (ends[part] - ends[part - 1]) / 2;
            nodes.forEach((node, q) => {
              const x = ends[part - 1] + reach * (1 + node);
              add((x - edges[e]) / half - 1, (weights[q] * reach) / half / diffusion(x));
            });
          }
        });
    for (let at = 0; at < stride; at++) {
      mass[e * stride + at] = half * weighted.mass[at];
      operator[e * stride + at] =
        decay * half * weighted.mass[at] - drift * weighted.convection[at];
    }
    for (let i = 0; i <= degree; i++) {
      const from = bandIndex(CONSTANT_BAND, i);
      const to = e * stride + bandIndex(band, i);
      for (let j = Math.max(0, i - 2); j <= Math.min(degree, i + 2); j++) {
        operator[to + j] +=
          scale * (reference.stiffness[from + j] / half - tilt * reference.convection[from + j]);
      }
    }
  }
  endDecay.forEach((rate, side) => {
    if (rate === undefined) return;
    const row = side * (count - 1) * stride + bandIndex(band, degree - 1 + side);
    for (let j = degree - 1 + side - band; j <= degree; j++) mass[row + j] = operator[row + j] = 0;
    mass[row + degree - 1 + side] = 1;
    operator[row + degree - 1 + side] = rate;
  });
  return { count, degree, band, mass, operator };
}
