import { IpspError } from '../errors.js';
import { isLinear, isZero } from '../space/elements/equation.js';
import { Grid, type Axis } from '../space/elements/grid.js';
import type { Stats } from '../time/options.js';
import { Breakdown } from '../time/stiff/tolerance.js';
import { check, CHECKING_DEGREE, DEGREE, ROUND_OFF, STRONGEST_POLE } from './check.js';
import type { Compiled } from './compile.js';
import { firstMesh } from './meshes/first-mesh.js';
import { runOnGrid, type GridRun, type MeshRun } from './grid-run.js';
import { MeshChooser } from './meshes/next-mesh.js';
import type { PdeOptions, PdeSolution } from './problem.js';
import { withoutSlivers } from './meshes/slivers.js';
import { elementsIn, halved, refined } from './meshes/subdivide.js';

const MAX_UNKNOWNS = 200_000;
/** Unknowns × (solves + evaluations), after which no further run is started. */
const MAX_WORK = 3e8;
const MAX_ROUNDS = 40;
const MOST_BREAKDOWNS = 5;
/** The errors in time of two runs enter the estimate. */
const TIME_SHARE = 1 / 4;
/** While the mesh is being found, a rough solution serves. */
const ROUGH_TOLERANCE = 1e-4;
/**
 * An element of roughness r sends ripples into others, which need nothing themselves. So those below
 * RIPPLE·r² wait for a later round. The square lets them all in once the roughest is nearly resolved.
 */
const RIPPLE = 1e-3;
/** From this roughness, a solution is several costly rounds away. */
const UNRESOLVED = 1e-3;

export interface Outcome {
  readonly run: MeshRun;
  readonly stats: Stats;
  readonly errorEstimate: number;
  readonly limit: PdeSolution['limit'];
}

/** The runs of one problem, and what they have cost. */
class Runs {
  readonly stats: Stats = { steps: 0, factorisations: 0, solves: 0 };
  work = 0;
  /** The meshes tried, apart from those that check. */
  rounds = 0;
  private readonly breakdowns: Breakdown[] = [];

  constructor(
    private readonly problem: Compiled,
    private readonly options: PdeOptions,
  ) {}

  /** Whether the check of this mesh is within the limit on unknowns. */
  fits(axes: readonly Axis[]): boolean {
    const perElement = axes.length > 1 ? CHECKING_DEGREE ** 2 : 2 * DEGREE;
    return elementsIn(axes) * this.problem.equations.length * perElement <= MAX_UNKNOWNS;
  }

  /** With `rough`, one march to that tolerance serves. */
  solve(axes: readonly Axis[], degree: number, rough?: number): GridRun {
    const { problem, stats } = this;
    const tolerance = rough ?? TIME_SHARE * problem.tolerance;
    const grid = new Grid(axes, degree, problem.geometry);
    const run = runOnGrid(problem, grid, { tolerance, isRough: rough !== undefined }, this.options);
    for (const key of ['steps', 'factorisations', 'solves'] as const)
      stats[key] += run.solution.stats[key];
    this.work += run.work;
    return run;
  }

  /** Solves on this mesh, halved for as long as the mesh is to blame for a breakdown. */
  tryMesh(axes: readonly Axis[], rough?: number): GridRun {
    const { breakdowns } = this;
    for (;;) {
      this.rounds++;
      try {
        return this.solve(axes, DEGREE, rough);
      } catch (error) {
        // A mesh that is too coarse can blow up by itself; the equation does so at one time on any.
        if (!(error instanceof Breakdown) || error.agreesWith(breakdowns.at(-1))) throw error;
        axes = halved(axes);
        if (!this.fits(axes) || breakdowns.push(error) > MOST_BREAKDOWNS) throw error;
      }
    }
  }
}

/**
 * Refines the elements that have not resolved the solution, and returns the run on the last mesh.
 * It is overworked if its share of the work runs out while the solution is far from resolved.
 */
function search(
  { tolerance, equations }: Compiled,
  runs: Runs,
  axes: readonly Axis[],
): [run: GridRun, isOverworked: boolean] {
  const isRough = !equations.every((one) => isLinear(one) && one.drift.every(isZero));
  for (let roughness = 1; ;) {
    const rough = Math.max(tolerance, ROUGH_TOLERANCE * Math.min(1, 100 * roughness));
    const run = runs.tryMesh(axes, isRough ? rough : undefined);
    roughness = run.roughness.largest;
    const allowed = Math.max(tolerance, ROUND_OFF, RIPPLE * roughness * roughness);
    axes = refined(run.axes, run.roughness, allowed);
    const growth = elementsIn(axes) / elementsIn(run.axes);
    // A finer mesh has more unknowns, and they take more steps.
    const isTooDear = runs.work + growth ** 2 * run.work > MAX_WORK / 4;
    const isFarOff = roughness > Math.max(UNRESOLVED, 100 * tolerance);
    if (run.solution.limit === 'work' || (isTooDear && isFarOff)) return [run, true];
    const goesOn =
      growth > 1 && runs.fits(axes) && runs.work < MAX_WORK / 4 && runs.rounds <= MAX_ROUNDS / 2;
    if (!goesOn) return [isRough ? runs.solve(run.axes, DEGREE) : run, false];
  }
}

/** Searches for a mesh, and then refines it until its check meets the tolerance or a limit. */
export function solveByRefinement(problem: Compiled, options: PdeOptions): Outcome {
  const { tolerance, hasHiddenFeatures } = problem;
  const runs = new Runs(problem, options);
  const resolved = firstMesh(problem);
  const isTooSingular = resolved.some(({ strongestPole }) => strongestPole > STRONGEST_POLE);
  const { axes: first, error: ofSlivers } = withoutSlivers(problem, resolved);
  if (!runs.fits(first)) {
    const message = `The data needs more than the limit of ${MAX_UNKNOWNS} unknowns; give a discretisation.`;
    throw new IpspError('limit-exceeded', message);
  }
  const searches = first.length === 1 && !hasHiddenFeatures;
  const [found, isOverworked] = searches
    ? search(problem, runs, first)
    : [runs.tryMesh(first), false];
  let coarse = found;
  let best: Omit<Outcome, 'limit'> | undefined;
  for (const chooser = new MeshChooser(); ;) {
    // A check would cost more than the run that was already too dear.
    if (isOverworked || coarse.solution.limit === 'work')
      return { run: coarse, stats: runs.stats, errorEstimate: 1, ...best, limit: 'work' };
    const { fine, gap, inSpace, inTime, isFinerEverywhere } = check(
      problem,
      coarse,
      (axes, degree) => runs.solve(axes, degree),
    );
    const isBlind = hasHiddenFeatures || isTooSingular || !isFinerEverywhere;
    const sum = Math.max(isBlind ? 1 : 0, inSpace + inTime + ofSlivers);
    const errorEstimate = sum < Infinity ? sum : Infinity;
    if (!best || errorEstimate <= best.errorEstimate)
      best = { run: fine, stats: runs.stats, errorEstimate };
    if (isBlind) return { ...best, limit: 'mesh' };
    if (errorEstimate <= tolerance) return { ...best, limit: undefined };
    const timeLimit = fine.solution.limit ?? coarse.solution.limit;
    if (timeLimit && (gap <= inTime || timeLimit !== 'round-off'))
      return { ...best, limit: timeLimit };
    if (gap <= ROUND_OFF && gap > chooser.lastGap / 2) return { ...best, limit: 'round-off' };
    if (runs.work > MAX_WORK) return { ...best, limit: 'work' };

    const next = chooser.next(coarse, gap, inSpace / tolerance);
    if (
      elementsIn(next) === elementsIn(coarse.axes) ||
      !runs.fits(next) ||
      runs.rounds > MAX_ROUNDS
    )
      return { ...best, limit: 'mesh' };
    coarse = runs.tryMesh(next);
  }
}
