import type { EstimatedSolution } from '../time/options.js';
import type { PdeSolution } from './problem/solve.js';

/** What `ipsp solve` reports. Matrices have no positions and no discretisation. */
export type Solved = (PdeSolution | (EstimatedSolution & { readonly errorCovers: 'time' })) & {
  readonly tolerance: number;
};

const LIMITS = {
  'round-off': 'round-off allows no better, so ask for a larger tolerance',
  work: 'the limit on steps was reached, so ask for a larger tolerance or a shorter duration',
  forcing: 'the data is too rough in time to be resolved, so smooth it or ask for a larger tolerance',
  mesh: 'the finest mesh was reached, so ask for a larger tolerance, or list sharp features as breakpoints',
};

/** A column u for matrices, which can start another run; columns t, x and u for a PDE. */
export function solutionCsv(solved: Solved): string {
  if (!('x' in solved)) return `u\n${solved.u.join('\n')}\n`;
  const lines = solved.outputs.flatMap(({ time, u }) =>
    Array.from(u, (value, i) => `${time},${solved.x[i]},${value}\n`),
  );
  return `t,x,u\n${lines.join('')}`;
}

export function solutionJson(solved: Solved): string {
  const listed = (_: string, value: unknown): unknown =>
    value instanceof Float64Array ? Array.from(value) : value;
  return `${JSON.stringify(solved, listed)}\n`;
}

/** The error estimate, what it covers, and what to do when it is too large. */
export function verdict(solved: Solved): string {
  const { errorEstimate, errorCovers, tolerance, limit } = solved;
  const rest =
    'x' in solved && errorCovers === 'time' ? ' alone; that of the mesh is not estimated' : '';
  const estimate = `estimated relative error is ${errorEstimate.toExponential(1)} in ${errorCovers}${rest}`;
  if (!limit) return `The ${estimate}.`;
  return `The tolerance ${tolerance} was not met: ${LIMITS[limit]}. The ${estimate}.`;
}
