import type { Discretisation, Profile } from '../space/index.js';
import { integrate } from '../time/index.js';

export type Stepping = Parameters<typeof integrate>[1];

/** The solution at the final time. */
export function solve(space: Discretisation, stepping: Stepping): Profile {
  return space.profile(integrate(space.problem, stepping).u);
}

export function sample(f: (x: number) => number, points: ArrayLike<number>): number[] {
  return Array.from(points, (x) => f(x));
}
