import { IpspError } from '../../errors.js';
import { Matrix } from '../../linalg/matrix.js';
import { enclose } from '../../linalg/spectrum/enclosure.js';
import { maxNorm } from '../../linalg/vector.js';
import { plainPieces, scanForcing } from '../adaptive/forcing-scan.js';
import { atStart, concluded, relativeError, type Goal, type Pass } from '../adaptive/goal.js';
import { StepLimits } from '../adaptive/step-limits.js';
import { checkedProblem } from '../checked-problem.js';
import type { EstimatedSolution } from '../options.js';
import { Run } from '../run.js';
import type { Work } from '../work.js';
import { march, type March } from './march.js';
import { atGenericState, type StiffProblem } from './stiff-problem.js';

const SHARE_OF_TOLERANCE = 1 / 4;
// Halving every step gains at least this much, unless round-off has taken over.
const LEAST_GAIN = 2;
const MOST_STALLS = 2;
const FINEST_TOLERANCE = 1e-14;
// A march that breaks down is repeated this much finer, to see whether the problem or the march is at fault.
const RETRY_FACTOR = 1e-3;

function causeOf({ stop, u }: March): string {
  const when = `t = ${Number(stop!.time.toPrecision(7))}`;
  switch (stop!.cause) {
    case 'blow-up':
      return `The solution blows up near ${when}, where it has reached ${maxNorm(u).toPrecision(2)}; stop before that time, or check the signs in the equation.`;
    case 'algebraic':
      return `Newton's method cannot meet the algebraic equations at ${when}; give a state nearer to them, and check that the system has index 1.`;
    default:
      return `Newton's method fails at ${when}, however short the step; the equation may be singular, undefined or not smooth there.`;
  }
}

/** A march that could go no further. */
export class Breakdown extends IpspError {
  readonly time: number;

  constructor(march: March) {
    super(march.stop!.cause === 'blow-up' ? 'non-finite' : 'newton-failed', causeOf(march));
    this.time = march.stop!.time;
  }

  /** Whether another, at another resolution, came at the same time. */
  agreesWith(other: Breakdown | undefined): boolean {
    return other !== undefined && Math.abs(other.time - this.time) <= 0.01 * this.time;
  }
}

/** The longest step that follows each mode of the last Jacobian, but those that shrink by `decay`. */
function stepForDecay(
  problem: StiffProblem,
  { u }: March,
  decay: number,
  goal: Goal,
  work: Work,
): number {
  const { duration, mass, derivative } = problem;
  const rate = new Float64Array(u.length);
  derivative(duration, u, rate);
  const { rowStart, columns, values } = problem.jacobian(
    duration,
    u,
    rate,
    goal.toSizes(u.slice()),
  );
  const operator = new Matrix(
    rowStart,
    columns,
    values.map((value) => -value),
  );
  const run = new Run(checkedProblem({ operator, mass, initial: u, duration }), work);
  const limits = new StepLimits(run, enclose(run.matrices!, duration), goal.maxSteps);
  if (decay > limits.coveredDecay) limits.coverDecay(decay, duration);
  return limits.longest;
}

function longestOf({ path }: March): number {
  const steps = path.flatMap((piece) => piece.map(({ end }, i) => end - (piece[i - 1]?.end ?? 0)));
  return steps.reduce((a, b) => Math.max(a, b));
}

function compared(coarse: March, fine: March, goal: Goal): Pass {
  const gap = (a: Float64Array, b: Float64Array): number =>
    relativeError(goal.toSizes(b.slice()), a, b);
  const gaps = fine.outputs.map(({ u }, i) => gap(coarse.outputs[i].u, u));
  const difference = gaps.reduce((a, b) => Math.max(a, b), gap(coarse.u, fine.u));
  const roundOff = 2 * Number.EPSILON * fine.path.reduce((steps, piece) => steps + piece.length, 0);
  // A fast mode that both marches erase was no larger than the estimate of the step that erased it.
  const errorEstimate = 2 * (difference + fine.largestEstimate) + roundOff;
  return { u: fine.u, outputs: fine.outputs, errorEstimate, roundOff };
}

/** Solves M u' = F, and again with every step halved, until two solutions agree where they are read. */
export function solveStiff(problem: StiffProblem, goal: Goal, work: Work): EstimatedSolution {
  const { derivative, initial, mass } = problem;
  if (problem.duration === 0) return atStart(problem, work);
  const scanned = problem.isAutonomous
    ? plainPieces(problem, 0)
    : scanForcing({ write: atGenericState(derivative, initial), mass }, problem, goal, work);
  const pieces = scanned ?? plainPieces(problem, Infinity);
  let tolerance = SHARE_OF_TOLERANCE * goal.tolerance;
  let longestStep = Infinity;
  let best: Pass | undefined;
  let coarse: March | undefined;
  let broken: Breakdown | undefined;
  for (let stalls = 0; stalls < MOST_STALLS && !(best && best.errorEstimate <= goal.tolerance);) {
    const local = Math.max(FINEST_TOLERANCE, tolerance);
    const next = march({
      problem,
      goal,
      work,
      pieces,
      tolerance: local,
      longestStep,
      guide: coarse?.path,
    });
    if (next.stop?.cause === 'work') {
      if (broken && !coarse) throw broken;
      best ??= { ...(coarse ?? next), errorEstimate: Infinity, roundOff: 0 };
      break;
    }
    if (next.stop) {
      const breakdown = new Breakdown(next);
      if (breakdown.agreesWith(broken) || local === FINEST_TOLERANCE) {
        if (best) break;
        throw breakdown;
      }
      [broken, coarse] = [breakdown, undefined];
      tolerance *= RETRY_FACTOR;
      continue;
    }
    if (goal.isRough)
      return concluded({ ...next, errorEstimate: 1, roundOff: 0 }, goal, work.stats, true);
    if (coarse) {
      const pass = compared(coarse, next, goal);
      // An erased oscillation need not decay as the solution does.
      const decay = relativeError(goal.toSizes(next.u.slice()), next.undecayed) / goal.tolerance;
      if (pass.errorEstimate <= goal.tolerance && decay > 1 && longestStep === Infinity) {
        longestStep = stepForDecay(problem, next, Math.min(decay, 1e280), goal, work);
        if (longestOf(next) > longestStep) {
          [best, coarse] = [{ ...pass, errorEstimate: decay * goal.tolerance }, undefined];
          continue;
        }
      }
      const isGaining =
        !best || pass.errorEstimate > 0.01 || LEAST_GAIN * pass.errorEstimate < best.errorEstimate;
      if (!isGaining) stalls++;
      if (!best || !(pass.errorEstimate > best.errorEstimate) || best.errorEstimate > 0.01)
        best = pass;
      tolerance /= 16;
    }
    coarse = next;
  }
  work.reach(problem.duration);
  return concluded(best!, goal, work.stats, scanned !== undefined);
}
