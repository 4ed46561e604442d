import { trBdf2 } from '../../../../generated/trBdf2.js';
import { pooledDoubles } from '../../../pool.js';
import type { Complementarity } from './complementarity.js';

/** One function on the mesh. */
export interface Unknown {
  readonly problem: Complementarity;
  /** Writes the values of its two end nodes, this long before the end of the slice. */
  setEnds(elapsed: number): void;
}

/**
 * TR-BDF2 through the `times`, with the obstacle in each stage. `prepare` sets the stencil for a
 * time and returns the rate. The unknowns are solved in order, so one may bound the next.
 */
export function march(
  unknowns: readonly Unknown[],
  times: readonly number[],
  prepare: (elapsed: number) => number,
): void {
  const [weight, , diagonal] = trBdf2.main.tableau!.b;
  const states = unknowns.map(({ problem, setEnds }) => {
    const [old, rhs] = [pooledDoubles(problem.u.length), pooledDoubles(problem.u.length)];
    return { problem, setEnds, old, rhs };
  });
  for (let n = 1, lastShift = 0; n < times.length; n++) {
    const k = times[n] - times[n - 1];
    const shift = 1 / (diagonal * k);
    // Rough data has no slope to start from, so the first stage of all is implicit Euler over half
    // the distance. The step keeps its stability function.
    const isFirst = n === 1;
    const middle = times[n - 1] + (isFirst ? 1 : 2) * diagonal * k;
    let rate = prepare(middle);
    for (const { problem, setEnds, old, rhs } of states) {
      const { u, policy, first, last } = problem;
      for (let i = first; i <= last; i++) {
        // The last stage left its slope behind. An exercised value does not move.
        const slope = policy[i] ? 0 : lastShift * u[i] - rhs[i];
        rhs[i] = shift * (old[i] = u[i]) + slope;
      }
      setEnds(middle);
      problem.solve(shift + rate, rhs);
    }
    rate = prepare(times[n]);
    const stretch = ((isFirst ? 2 : 1) * weight) / diagonal;
    for (const { problem, setEnds, old, rhs } of states) {
      const { u, first, last } = problem;
      for (let i = first; i <= last; i++) rhs[i] = shift * (old[i] + stretch * (u[i] - old[i]));
      setEnds(times[n]);
      problem.solve(shift + rate, rhs);
    }
    lastShift = shift;
  }
}
