import { badField } from '../errors.js';
import { checkedGoal } from './adaptive/goal.js';
import { meetTolerance } from './adaptive/tolerance.js';
import { checkedProblem } from './checked-problem.js';
import { takeFixedSteps } from './fixed/fixed-steps.js';
import { checkedPlan } from './fixed/plan.js';
import type { EstimatedSolution, FixedSteps, Solution, ToTolerance } from './options.js';
import type { NonlinearProblem, Problem } from './problem.js';
import { refuseReturns, type Returns } from './returned-values.js';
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
  const hasDerivative = 'derivative' in Object(problem);
  const fixed = options as FixedSteps;
  if (!hasTolerance && (hasDerivative || !fixed?.scheme)) {
    throw badField('tolerance', undefined, 'give one such as 1e-8, or a scheme for an operator');
  }
  const returns: Returns = new Set();
  try {
    if (hasDerivative) {
      const stiff = checkedStiffProblem(problem as NonlinearProblem, returns);
      const goal = checkedGoal(options as ToTolerance, stiff.initial.length);
      return solveStiff(stiff, goal, new Work(stiff.duration, options));
    }
    const checked = checkedProblem(problem as Problem, returns);
    if (hasTolerance) {
      const goal = checkedGoal(options as ToTolerance, checked.initial.length);
      return meetTolerance(checked, goal, new Work(checked.duration, options));
    }
    const work = takeFixedSteps(checked, checkedPlan(fixed), fixed);
    for (;;) {
      const { done, value } = work.next();
      if (done) return value;
    }
  } finally {
    // Also after another error, which values that were ignored may have caused.
    refuseReturns(returns);
  }
}
