import { checkedProblem } from './checked-problem.js';
import { takeFixedSteps } from './fixed/fixed-steps.js';
import { checkedPlan } from './fixed/plan.js';
import type { EstimatedSolution, FixedSteps, Solution, ToTolerance } from './options.js';
import type { Problem } from './problem.js';
import { meetTolerance } from './adaptive/tolerance.js';

/** Solves M u' + A u = f(t) + g(t, u) to a tolerance, and bounds the error of the result. */
export function integrate(problem: Problem, options: ToTolerance): EstimatedSolution;
/** Solves M u' + A u = f(t) + g(t, u) with the given scheme and steps. */
export function integrate(problem: Problem, options: FixedSteps | ToTolerance): Solution;
export function integrate(problem: Problem, options: FixedSteps | ToTolerance): Solution {
  const checked = checkedProblem(problem);
  if ('tolerance' in Object(options)) return meetTolerance(checked, options as ToTolerance);
  const fixed = options as FixedSteps;
  const work = takeFixedSteps(checked, checkedPlan(fixed), fixed);
  for (;;) {
    const { done, value } = work.next();
    if (done) return value;
  }
}
