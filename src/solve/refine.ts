import { IpspError } from '../errors.js';
import { scattered } from '../linalg/vector.js';
import { isLinear, isZero } from '../space/elements/equation.js';
import { Grid, type Axis } from '../space/elements/grid.js';
import { VANISHED } from '../time/adaptive/goal.js';
import type { Stats } from '../time/options.js';
import { Breakdown } from '../time/stiff/tolerance.js';
import type { Compiled } from './compile.js';
import { firstMesh } from './first-mesh.js';
import { runOnGrid, type MeshRun } from './grid-run.js';
import type { PdeOptions, PdeSolution } from './problem.js';
import type { Roughness } from './roughness.js';

const DEGREE = 8;
/** A rectangle is checked by a higher degree, which costs half as much as halving its elements. */
const CHECKING_DEGREE = 11;
const MAX_UNKNOWNS = 200_000;
/** Unknowns × (solves + evaluations), after which no further run is started. */
const MAX_WORK = 3e8;
const MAX_ROUNDS = 40;
const MOST_BREAKDOWNS = 5;
/** The errors in time of two runs enter the estimate. */
const TIME_SHARE = 1 / 4;
/** While the mesh is being found, a rough solution serves. */
const ROUGH_TOLERANCE = 1e-4;
/** The finer run is assumed to keep at most 9/10 of the coarser one's error, as at a strong singularity. */
const GAP_FACTOR = 9;
const ROUND_OFF = 1e-12;
/** Where two runs are compared in each element; uneven, so that no wave hides between them. */
const PROBES = [0, 0.07, 0.19, 0.34, 0.5, 0.63, 0.79, 0.92];
const RECTANGLE_PROBES = 24;
const THINNEST_ELEMENT = 1e-12;
const MOST_LEVELS = 4;
const RIPPLE = 1e-3;

export interface Outcome {
  readonly run: MeshRun;
  readonly stats: Stats;
  readonly errorEstimate: number;
  readonly limit: PdeSolution['limit'];
}

/** Cuts each interval at the shares of it that `cutsOf` gives. */
function subdivided(
  axes: readonly Axis[],
  cutsOf: (axis: number, interval: number) => number[],
): Axis[] {
  return axes.map(({ edges, breaks }, axis) => {
    const thinnest = THINNEST_ELEMENT * Math.max(Math.abs(edges[0]), Math.abs(edges.at(-1)!));
    const finer = [...edges];
    for (let i = 1; i < edges.length; i++) {
      const width = edges[i] - edges[i - 1];
      const cuts = cutsOf(axis, i - 1).filter(
        (share) => width * Math.min(share, 1 - share) > thinnest,
      );
      finer.push(...cuts.map((share) => edges[i - 1] + share * width));
    }
    return { edges: Float64Array.from(new Set(finer)).sort(), breaks };
  });
}

/**
 * Halving an element gains two or three digits where the solution is smooth. At an end or a break,
 * where it may not be, the elements shrink towards the corner by fours.
 */
function refined(axes: readonly Axis[], { byAxis, power }: Roughness, allowed: number): Axis[] {
  return subdivided(axes, (axis, interval) => {
    const { edges, breaks } = axes[axis];
    const excess = byAxis[axis][interval] / allowed;
    if (!(excess > 1)) return [];
    const levels = Math.min(MOST_LEVELS, Math.ceil(Math.log2(excess) / (2 * Math.min(power, 4))));
    const graded = Array.from({ length: levels }, (_, level) => 4 ** -(level + 1));
    const towards = [0, 1].filter((side) => {
      const at = interval + side;
      const isCorner = at === 0 || at === edges.length - 1 || breaks.has(edges[at]);
      // A smooth solution that is not resolved is rough in the next element too.
      return isCorner && !(byAxis[axis][interval + 1 - 2 * side] > byAxis[axis][interval] / 100);
    });
    if (towards.length > 0 && levels > 1)
      return [0.5, ...towards.flatMap((side) => graded.map((share) => Math.abs(side - share)))];
    return excess > 1e4 && axes.length === 1 ? [0.25, 0.5, 0.75] : [0.5];
  });
}

const elementsIn = (axes: readonly Axis[]): number =>
  axes.reduce((all, { edges }) => all * (edges.length - 1), 1);

/** The output points, and more all over the domain. */
function probePoints({ points, domain }: Compiled, axes: readonly Axis[]): number[][] {
  if (domain.length === 1) {
    const { edges } = axes[0];
    const inner = Array.from(edges.subarray(1), (high, i) =>
      PROBES.map((share) => edges[i] + share * (high - edges[i])),
    );
    return [[...points[0], ...inner.flat(), edges.at(-1)!]];
  }
  return domain.map(([from, to], axis) => [
    ...points[axis],
    ...Array.from({ length: RECTANGLE_PROBES ** 2 }, (_, i) => {
      const cell = axis ? Math.floor(i / RECTANGLE_PROBES) : i % RECTANGLE_PROBES;
      return from + ((to - from) * (cell + 0.4 + scattered(2 * i + axis) / 5)) / RECTANGLE_PROBES;
    }),
  ]);
}

/** The largest difference of two runs, for each unknown relative to its size. */
function gapBetween(
  problem: Compiled,
  coarse: MeshRun,
  fine: MeshRun,
  [xs, ys]: number[][],
  peaks: readonly number[],
): number {
  let gap = 0;
  problem.times.forEach((time, i) => {
    for (let j = 0; j < problem.equations.length && time > 0; j++) {
      const [a, b] = [coarse.profile(i, j), fine.profile(i, j)];
      let [difference, size] = [0, problem.equations.length > 1 ? peaks[j] : 0];
      xs.forEach((x, p) => {
        const value = b(x, ys?.[p]);
        difference = Math.max(difference, Math.abs(a(x, ys?.[p]) - value));
        size = Math.max(size, Math.abs(value));
      });
      gap = Math.max(gap, difference / Math.max(size, VANISHED));
    }
  });
  return gap;
}

/**
 * Refines the elements that have not resolved the solution. The result is then checked against a
 * solve on a mesh that is finer everywhere, so that the estimate owes nothing to that choice.
 */
export function solveByRefinement(problem: Compiled, options: PdeOptions): Outcome {
  const { tolerance, geometry, equations, domain } = problem;
  const isRectangle = domain.length > 1;
  const stats: Stats = { steps: 0, factorisations: 0, solves: 0 };
  const timeTolerance = TIME_SHARE * tolerance;
  let work = 0;
  const solve = (axes: Axis[], degree: number, rough?: number) => {
    const accuracy = { tolerance: rough ?? timeTolerance, isRough: rough !== undefined };
    const run = runOnGrid(problem, new Grid(axes, degree, geometry), accuracy, options);
    for (const key of ['steps', 'factorisations', 'solves'] as const)
      stats[key] += run.solution.stats[key];
    work += run.work;
    return run;
  };
  const fits = (axes: Axis[]): boolean =>
    elementsIn(axes) * equations.length * (isRectangle ? CHECKING_DEGREE ** 2 : 2 * DEGREE) <=
    MAX_UNKNOWNS;
  let axes = firstMesh(problem);
  if (!fits(axes)) {
    const message = `The data needs more than the limit of ${MAX_UNKNOWNS} unknowns; give a discretisation.`;
    throw new IpspError('limit-exceeded', message);
  }

  let allowed = Math.max(tolerance, ROUND_OFF);
  let [broken, breakdowns]: [Breakdown | undefined, number] = [undefined, 0];
  let isSearching = !isRectangle && !problem.hasHiddenFeatures;
  let best: Omit<Outcome, 'limit'> | undefined;
  for (let round = 0, lastGap = Infinity, roughness = 1; ; round++) {
    const rough = Math.max(tolerance, ROUGH_TOLERANCE * Math.min(1, 100 * roughness));
    const isRough =
      isSearching && !equations.every((one) => isLinear(one) && one.drift.every(isZero));
    let coarse: ReturnType<typeof solve>;
    try {
      coarse = solve(axes, DEGREE, isRough ? rough : undefined);
    } catch (error) {
      // A mesh that is too coarse can blow up by itself; the equation does so at one time on any.
      axes = subdivided(axes, () => [0.5]);
      if (
        !(error instanceof Breakdown) ||
        error.agreesWith(broken) ||
        !fits(axes) ||
        ++breakdowns > MOST_BREAKDOWNS
      )
        throw error;
      broken = error;
      continue;
    }
    roughness = coarse.roughness.largest;
    // Ripples from the roughest elements spread to others, which need nothing themselves.
    const finer = refined(
      axes,
      coarse.roughness,
      Math.max(allowed, RIPPLE * roughness * roughness),
    );
    const canSearch =
      elementsIn(finer) > elementsIn(axes) &&
      fits(finer) &&
      work < MAX_WORK / 4 &&
      round < MAX_ROUNDS / 2;
    if (isSearching && canSearch && coarse.solution.limit !== 'work') {
      axes = finer;
      continue;
    }
    isSearching = false;
    if (isRough) coarse = solve(axes, DEGREE);

    const halved = subdivided(axes, () => [0.5]);
    const fine = isRectangle ? solve(axes, CHECKING_DEGREE) : solve(halved, DEGREE);
    const gap = gapBetween(
      problem,
      coarse,
      fine,
      probePoints(problem, isRectangle ? axes : halved),
      fine.peaks,
    );
    const inTime = coarse.solution.errorEstimate + fine.solution.errorEstimate;
    const inSpace = gap + (GAP_FACTOR - 1) * Math.max(0, gap - ROUND_OFF);
    const errorEstimate = inSpace + inTime < Infinity ? inSpace + inTime : Infinity;
    if (!best || errorEstimate <= best.errorEstimate) best = { run: fine, stats, errorEstimate };
    if (problem.hasHiddenFeatures)
      return { ...best, errorEstimate: Math.max(1, errorEstimate), limit: 'mesh' };
    if (errorEstimate <= tolerance) return { ...best, limit: undefined };
    const timeLimit = fine.solution.limit ?? coarse.solution.limit;
    if (timeLimit && (gap <= inTime || timeLimit !== 'round-off'))
      return { ...best, limit: timeLimit };
    if (gap <= ROUND_OFF && gap > lastGap / 2) return { ...best, limit: 'round-off' };
    if (work > MAX_WORK) return { ...best, limit: 'work' };

    allowed = coarse.roughness.largest * Math.min(0.25, Math.max(1e-4, tolerance / (4 * inSpace)));
    const local = refined(axes, coarse.roughness, allowed);
    // When the last refinement did not help, the error is not where the roughness is.
    axes = gap > lastGap / 1.2 || elementsIn(local) === elementsIn(axes) ? halved : local;
    if (!fits(axes) || round >= MAX_ROUNDS) return { ...best, limit: 'mesh' };
    lastGap = gap;
  }
}
