import { badField } from '../errors.js';
import { checkedGoal } from './adaptive/goal.js';
import { meetTolerance } from './adaptive/tolerance.js';
import { checkedProblem } from './checked-problem.js';
import { takeFixedSteps } from './fixed/fixed-steps.js';
import { checkedPlan } from './fixed/plan.js';
import type { EstimatedSolution, FixedSteps, Solution, ToTolerance } from './options.js';
import type { NonlinearProblem, Problem } from './problem.js';
import { checkedStiffProblem } from './stiff/stiff-problem.js';
import { solveStiff } from './stiff/tolerance.js';
import { Work } from './work.js';

/** Solves M u' + A u = f(t) + g(t, u), or M u' = F(t, u), to a tolerance on the final error. */
export function integrate(
  problem: Problem | NonlinearProblem,
  options: ToTolerance,
): EstimatedSolution;
/** Solves M u' + A u = f(t) + g(t, u) with the given scheme and steps. */
export function integrate(problem: Problem, options: FixedSteps | ToTolerance): Solution;
export function integrate(
  problem: Problem | NonlinearProblem,
  options: FixedSteps | ToTolerance,
): Solution {
  const hasTolerance = 'tolerance' in Object(options);
  if ('derivative' in Object(problem)) {
    const stiff = checkedStiffProblem(problem as NonlinearProblem);
    if (!hasTolerance) {
      throw badField('tolerance', undefined, 'a derivative is solved to one, such as 1e-8');
    }
    const goal = checkedGoal(options as ToTolerance, stiff.initial.length);
    return solveStiff(stiff, goal, new Work(stiff.duration, options));
  }
  const checked = checkedProblem(problem as Problem);
  if (hasTolerance) {
    const goal = checkedGoal(options as ToTolerance, checked.initial.length);
    return meetTolerance(checked, goal, new Work(checked.duration, options));
  }
  const fixed = options as FixedSteps;
  const work = takeFixedSteps(checked, checkedPlan(fixed), fixed);
  for (;;) {
    const { done, value } = work.next();
    if (done) return value;
  }
}
