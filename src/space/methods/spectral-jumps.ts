import { valueAt, type CheckedPde } from '../checked-pde.js';
import type { Coefficient } from '../pde.js';

/**
 * The equation with, at each breakpoint, the mean of its coefficients on the two sides. Spectral
 * elements share one node there, and a value from one side alone would make them first order.
 * Since u_x is continuous, u_t/a is what the elements integrate: the weights are width/a.
 */
export function averagedAtJumps(pde: CheckedPde, edges: Float64Array): CheckedPde {
  const { breakpoints, diffusion, drift, decay, source, reaction } = pde;
  if (breakpoints.length === 0) return pde;
  const reach = 128 * Number.EPSILON * Math.max(Math.abs(edges[0]), Math.abs(edges.at(-1)!));
  const leftShares = new Map<number, number>();
  for (const x of breakpoints) {
    const i = edges.indexOf(x);
    if (i < 1 || i === edges.length - 1) continue;
    const left = (x - edges[i - 1]) * valueAt(diffusion, x + reach);
    const right = (edges[i + 1] - x) * valueAt(diffusion, x - reach);
    leftShares.set(x, left + right > 0 ? left / (left + right) : 0.5);
  }

  const averaged =
    (f: (x: number, t: number, u: number) => number) =>
    (x: number, t = 0, u = 0): number => {
      const share = leftShares.get(x);
      if (share === undefined) return f(x, t, u);
      return share * f(x - reach, t, u) + (1 - share) * f(x + reach, t, u);
    };
  const coefficient = (f: Coefficient): Coefficient => (typeof f === 'number' ? f : averaged(f));
  return {
    ...pde,
    diffusion: coefficient(diffusion),
    drift: coefficient(drift),
    decay: coefficient(decay),
    source: source && averaged(source),
    reaction: reaction && averaged(reaction),
  };
}
