import { badField, IpspError } from '../../errors.js';
import { maxDistance, maxNorm } from '../../linalg/vector.js';
import { checkedFunction, valueAt } from '../../space/checked-pde.js';
import * as space from '../../space/index.js';
import { integrate } from '../../time/integrate.js';
import type { EstimatedSolution, Stats } from '../../time/options.js';
const relativeTo = (a: number, b: number) => a && a / b;
import { firstMesh } from './first-mesh.js';
import type { PdeProblem } from './read.js';
import type { ProblemFile } from './schema.js';

type Fixed = NonNullable<ProblemFile['discretisation']>;

export interface PdeSolution extends Omit<EstimatedSolution, 'limit'> {
  /** Where `u` and each of the outputs is given. */
  readonly x: Float64Array;
  readonly errorCovers: 'space and time' | 'time';
  readonly limit?: EstimatedSolution['limit'] | 'mesh';
  readonly discretisation: { readonly method: Fixed['method']; readonly unknowns: number };
}

/** Hears of the size of the current run, and the share of it that is done. */
type Progress = (unknowns: number, fraction: number) => void;

type Method = (pde: space.Pde, mesh: space.Mesh, options: object) => space.Discretisation;

const METHODS: Record<Fixed['method'], Method> = {
  'spectral-elements': space.spectralElements,
  'finite-differences': space.finiteDifferences,
  'finite-volumes': space.finiteVolumes,
  'finite-elements': space.finiteElements,
  'discontinuous-galerkin': space.discontinuousGalerkin,
  'chebyshev-collocation': space.chebyshevCollocation,
};

const DEGREE = 8;
const MAX_UNKNOWNS = 20_000;
/** Unknowns × solves, after which no further run is started. */
const MAX_WORK = 2e8;
const MAX_STEPS = 1e5;
/** Three errors in time enter the estimate: those of two runs in their difference, and the last. */
const TIME_SHARE = 1 / 4;
/** Where two runs are compared in each element; uneven, so that no wave hides between them. */
const PROBES = [0, 0.07, 0.19, 0.34, 0.5, 0.63, 0.79, 0.92];
const SLOWEST_CONTRACTION = 0.9;

interface Run {
  readonly solution: EstimatedSolution;
  readonly unknowns: number;
  /** u(x) at each of the problem's times. */
  readonly profiles: ((x: number) => number)[];
}

function run(
  { pde, times, switchTimes }: PdeProblem,
  { problem, nodes, profile }: space.Discretisation,
  options: { tolerance: number; maxSteps?: number },
  onProgress?: Progress,
): Run {
  const unknowns = nodes.length;
  // An event that changes nothing still makes the steps land on its time, and damp after it.
  const events = switchTimes.map((time) => ({ time, apply: () => {} }));
  const solution = integrate(
    { ...problem, events, outputTimes: times },
    { ...options, onProgress: (fraction) => onProgress?.(unknowns, fraction) },
  );
  const initial = checkedFunction('initial', pde.initial);
  // A boundary value that jumps at an output time has not yet reached the state.
  const profiles = solution.outputs.map(({ time, u }) =>
    time === 0 ? (x: number) => valueAt(initial, x) : profile(u, time * (1 - 8 * Number.EPSILON)),
  );
  return { solution, unknowns, profiles };
}

const sampled = (f: (x: number) => number, x: Float64Array): Float64Array => x.map((at) => f(at));

function report({ points, times }: PdeProblem, { profiles }: Run) {
  const outputs = times.map((time, i) => ({ time, u: sampled(profiles[i], points) }));
  return { x: points, u: outputs[outputs.length - 1].u, outputs };
}

function solveAsFixed(
  problem: PdeProblem,
  fixed: Fixed,
  tolerance: number,
  onProgress?: Progress,
): PdeSolution {
  const { method, mesh, ...options } = fixed;
  const [from, to] = problem.domain;
  const nodes = typeof mesh === 'number' ? space.uniformMesh(from, to, mesh) : mesh;
  if (nodes[0] !== from || nodes[nodes.length - 1] !== to) {
    throw badField(
      'discretisation.mesh',
      mesh,
      `start it at ${from} and end it at ${to}`,
      'invalid-mesh',
    );
  }
  const only = run(
    problem,
    METHODS[method](problem.pde, nodes, options),
    { tolerance },
    onProgress,
  );
  const discretisation = { method, unknowns: only.unknowns };
  return { ...only.solution, ...report(problem, only), errorCovers: 'time', discretisation };
}

/** The points at the given shares of each element, and the last edge. */
function subdivided(edges: readonly number[], shares: readonly number[]): number[] {
  return edges.flatMap((x, i) =>
    i + 1 < edges.length ? shares.map((s) => x + s * (edges[i + 1] - x)) : x,
  );
}

function difference(coarse: Run, fine: Run, x: Float64Array): number {
  const atEachTime = fine.profiles.map((profile, i) => {
    const u = sampled(profile, x);
    return relativeTo(maxDistance(sampled(coarse.profiles[i], x), u), maxNorm(u));
  });
  return Math.max(...atEachTime);
}

/** Halves every spectral element until the runs agree. */
function solveByRefinement(
  problem: PdeProblem,
  tolerance: number,
  onProgress?: Progress,
): PdeSolution {
  const stats: Stats = { steps: 0, factorisations: 0, solves: 0 };
  const solvesPerStep = problem.pde.reaction ? 8 : 2;
  let work = 0;
  let edges = firstMesh(problem, tolerance);
  const attempt = (): Run => {
    const discrete = space.spectralElements(problem.pde, edges, {
      degree: DEGREE,
    });
    const maxSteps = Math.min(
      MAX_STEPS,
      Math.ceil(MAX_WORK / solvesPerStep / discrete.nodes.length),
    );
    const next = run(
      problem,
      discrete,
      { tolerance: TIME_SHARE * tolerance, maxSteps },
      onProgress,
    );
    for (const key of Object.keys(stats) as (keyof Stats)[]) stats[key] += next.solution.stats[key];
    work += next.unknowns * next.solution.stats.solves;
    return next;
  };
  if (2 * DEGREE * edges.length > MAX_UNKNOWNS) {
    const message = `The data needs more than the limit of ${MAX_UNKNOWNS} unknowns; give a discretisation.`;
    throw new IpspError('limit-exceeded', message);
  }

  let coarse = attempt();
  let best = { run: coarse, error: Infinity };
  let limit: PdeSolution['limit'];
  for (let lastGap = NaN; !limit;) {
    edges = subdivided(edges, [0, 0.5]);
    const fine = attempt();
    const gap = difference(
      coarse,
      fine,
      Float64Array.from([...subdivided(edges, PROBES), ...problem.points]),
    );
    const noise = coarse.solution.errorEstimate + fine.solution.errorEstimate;
    // If each halving leaves the share q of the error, the last run's is gap·q/(1 − q). Until two
    // gaps have shown q, the worst is assumed.
    const q = gap < SLOWEST_CONTRACTION * lastGap ? gap / lastGap : SLOWEST_CONTRACTION;
    const error = gap * (gap > noise ? Math.max(1, q / (1 - q)) : 1) + fine.solution.errorEstimate;
    if (error <= best.error) best = { run: fine, error };
    if (error <= tolerance) break;
    if (work > MAX_WORK) limit = 'work';
    else if (gap <= noise) limit = fine.solution.limit;
    if (2 * fine.unknowns > MAX_UNKNOWNS) limit ??= 'mesh';
    [coarse, lastGap] = [fine, gap];
  }
  return {
    ...report(problem, best.run),
    stats,
    errorEstimate: best.error,
    converged: !limit,
    limit,
    errorCovers: 'space and time',
    discretisation: { method: 'spectral-elements', unknowns: best.run.unknowns },
  };
}

export function solvePde(
  problem: PdeProblem,
  tolerance: number,
  onProgress?: Progress,
): PdeSolution {
  const fixed = problem.file.discretisation;
  if (fixed) return solveAsFixed(problem, fixed, tolerance, onProgress);
  return solveByRefinement(problem, tolerance, onProgress);
}
