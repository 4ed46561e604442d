import { IpspError } from '../errors.js';
import type { CheckedBoundary, CheckedPde } from './checked-pde.js';
import type { Stencil } from './bases/lagrange.js';

/** Stand-ins for a point's index: the data of the left and of the right boundary condition. */
export const LEFT_DATUM = -1;
export const RIGHT_DATUM = -2;

/** Σ weight · value, over points and boundary data. An index may appear more than once. */
export type Combination = readonly (readonly [index: number, weight: number])[];

/** The end points that are no unknowns, each in terms of inner points and boundary data. */
export interface FixedEnds {
  readonly left?: Combination;
  readonly right?: Combination;
}

export function scaled(factor: number, combination: Combination): Combination {
  return combination.map(([index, weight]) => [index, factor * weight]);
}

export function combinationOf({ first, weights }: Stencil): Combination {
  return Array.from(weights, (weight, j) => [first + j, weight]);
}

/** One end of the domain. */
export interface End extends CheckedBoundary {
  readonly side: 'left' | 'right';
  /** The outward direction. */
  readonly normal: -1 | 1;
  readonly datum: number;
}

export function endsOf({ left, right }: CheckedPde): [End, End] {
  // Spelt out, since spreading an object costs as much as assembling a small matrix.
  const end = ({ alpha, beta, value }: CheckedBoundary, normal: -1 | 1): End => {
    const [side, datum] =
      normal < 0 ? (['left', LEFT_DATUM] as const) : (['right', RIGHT_DATUM] as const);
    return { alpha, beta, value, side, normal, datum };
  };
  return [end(left, -1), end(right, 1)];
}

/**
 * alpha + beta·slope, where `slope` is the end value's weight in the discrete u_x. A Robin
 * condition that feeds the solution makes it vanish, or change sign, on too coarse a mesh.
 */
export function endWeight({ alpha, beta, side }: End, slope: number): number {
  const weight = alpha + beta * slope;
  if (beta === 0 || weight / (beta * slope) > 1e-8) return weight;
  const message =
    `The mesh is too coarse for the ${side} Robin condition, which makes a layer of width ` +
    `${Math.abs(beta / alpha)}; refine it there, or check the signs (u_x is d/dx at both ends).`;
  throw new IpspError('invalid-mesh', message, side);
}

/** Fixes the Dirichlet ends only; a weak form takes care of the others. */
export function dirichletEnds(pde: CheckedPde): FixedEnds {
  const [left, right] = endsOf(pde).map(({ alpha, beta, datum }): Combination | undefined =>
    beta === 0 ? [[datum, 1 / alpha]] : undefined,
  );
  return { left, right };
}

/** Solves both conditions for the end values, given the stencil of u_x at each end. */
export function collocatedEnds(
  pde: CheckedPde,
  last: number,
  slopes: readonly [Stencil, Stencil],
): FixedEnds {
  // Each condition reads: own end value + across · other end value = rest.
  const [left, right] = endsOf(pde).map((end, k) => {
    const weightAt = (i: number): number => slopes[k].weights[i - slopes[k].first] ?? 0;
    const own = endWeight(end, weightAt(k * last));
    const inner = combinationOf(slopes[k]).filter(([i]) => end.beta !== 0 && i > 0 && i < last);
    const rest: Combination = [[end.datum, 1 / own], ...scaled(-end.beta / own, inner)];
    return { across: (end.beta * weightAt((1 - k) * last)) / own, rest };
  });
  const determinant = 1 - left.across * right.across;
  if (Math.abs(determinant) < 1e-8) {
    const message = 'The boundary conditions do not fix the end values on this mesh; refine it.';
    throw new IpspError('invalid-mesh', message, 'mesh');
  }
  const solved = (own: typeof left, other: typeof left): Combination =>
    scaled(1 / determinant, [...own.rest, ...(own.across ? scaled(-own.across, other.rest) : [])]);
  return { left: solved(left, right), right: solved(right, left) };
}
