import { checkedTolerance, integerBetween, knownFields } from '../../checks.js';
import { frequencyBound } from '../../linalg/bounds.js';
import { maxDistance, maxNorm } from '../../linalg/vector.js';
import type { CheckedProblem } from '../checked-problem.js';
import { checkNoOverflow } from '../fixed/fixed-steps.js';
import { MOST_STEPS } from '../fixed/plan.js';
import type { EstimatedSolution, ToTolerance } from '../options.js';
import { PanelMarch, relativeTo } from './panels.js';
import { Run } from '../run.js';
import { Timeline } from '../timeline.js';

const DEFAULT_MAX_STEPS = 1e5;
const MOST_PASSES = 6;
// Across a jump in the forcing, halving the step can change the result by only a third of its error.
const ROUGH_SAFETY = 4;
// Assumed of an operator that only the user's own solver can see, in radians over the duration.
const UNSEEN_OSCILLATION = 4096;

interface Pass {
  readonly u: Float64Array;
  readonly outputs: EstimatedSolution['outputs'];
  readonly errorEstimate: number;
  readonly roundOff: number;
}

/** Covers the duration once, with a coarse and a fine solution side by side. */
function pass(run: Run, march: PanelMarch, safety: number): Pass {
  const { duration } = run.problem;
  const timeline = new Timeline(run.problem);
  let errorEstimate = 0;
  for (let time = 0; ;) {
    const { coarse, fine } = march;
    if (timeline.applyEvents(time, coarse, fine)) march.restart(time);
    if (timeline.record(time, fine) || time === duration) {
      // The difference follows errors as they grow; the local sum cannot cancel as it can.
      const difference = relativeTo(maxDistance(coarse, fine), maxNorm(fine));
      const truncation = safety * Math.max(difference, march.localErrors);
      errorEstimate = Math.max(errorEstimate, truncation + march.roundOff);
    }
    if (time === duration) break;
    const { nextEvent, nextOutput, slack } = timeline;
    const end = nextOutput < nextEvent - slack ? nextOutput : nextEvent;
    march.cover(time, end);
    checkNoOverflow(march.fine, end);
    time = end;
  }
  return { u: march.fine, outputs: timeline.outputs, errorEstimate, roundOff: march.roundOff };
}

export function meetTolerance(problem: CheckedProblem, options: ToTolerance): EstimatedSolution {
  knownFields('With a tolerance, the options', options, [
    'tolerance',
    'maxSteps',
    'onProgress',
    'signal',
  ]);
  const { tolerance, maxSteps = DEFAULT_MAX_STEPS } = options;
  checkedTolerance('tolerance', tolerance);
  integerBetween('maxSteps', maxSteps, 1, MOST_STEPS, 'invalid-steps');

  const run = new Run(problem, options);
  const { matrices, stats } = run;
  const frequency = matrices ? frequencyBound(matrices) : UNSEEN_OSCILLATION / problem.duration;
  const safety = problem.forcing || problem.reaction ? ROUGH_SAFETY : 1;
  const attempt = (budget: number): Pass =>
    pass(run, new PanelMarch(run, { budget, frequency, maxSteps }), safety);

  // Errors that grow faster than the solution can overrun the budget; then it is cut.
  let budget = tolerance / (2 * safety);
  let best = attempt(budget);
  for (let passes = 1; passes < MOST_PASSES && best.errorEstimate > tolerance; passes++) {
    if (stats.steps >= maxSteps || best.errorEstimate < 4 * safety * best.roundOff) break;
    budget *= Math.max(1e-4, tolerance / (4 * best.errorEstimate));
    const next = attempt(budget);
    if (next.errorEstimate < best.errorEstimate) best = next;
  }

  run.reach(problem.duration);
  const { u, outputs, errorEstimate } = best;
  if (errorEstimate <= tolerance) return { u, outputs, stats, errorEstimate, converged: true };
  const limit = stats.steps >= maxSteps ? 'work' : 'round-off';
  return { u, outputs, stats, errorEstimate, converged: false, limit };
}
