import { finiteNumber, integerBetween, knownFields, oneOf } from '../../checks.js';
import { badField } from '../../errors.js';
import type { Scheme, Stage } from '../methods/scheme.js';
import type { FixedSteps } from '../options.js';

export const MOST_STEPS = 1e8;
const FIELDS = ['scheme', 'steps', 'dampingSteps', 'grading', 'form', 'onProgress', 'signal'];

/** Equal steps of one stage. */
export interface Leg {
  readonly stage: Stage;
  readonly start: number;
  readonly k: number;
  readonly count: number;
}

export interface Plan {
  readonly scheme: Scheme;
  readonly steps: number;
  readonly dampingSteps: number;
  readonly grading: number;
}

export function checkedPlan(options: FixedSteps): Plan {
  knownFields('The options', options, FIELDS);
  const { scheme, form = 'cascade', grading = 1 } = options;
  if (typeof scheme?.main?.prepare !== 'function') {
    throw badField('scheme', scheme, "give one from 'ipsp/schemes', or a tolerance alone");
  }
  oneOf('form', form, ['cascade', 'sum']);
  const steps = integerBetween('steps', options.steps, 1, MOST_STEPS, 'invalid-steps');
  const { dampingSteps = scheme.dampingSteps ?? (scheme.damping ? 2 : 0) } = options;
  integerBetween('dampingSteps', dampingSteps, 0, MOST_STEPS, 'invalid-steps');
  if (dampingSteps > 0 && !scheme.damping) {
    throw badField('dampingSteps', dampingSteps, `${scheme.name} has no damper, so leave it out`);
  }
  if (finiteNumber('grading', grading) < 1 || grading > 8) {
    throw badField('grading', grading, 'give a number from 1 to 8');
  }
  if (grading !== 1 && scheme.main.starter) {
    throw badField('grading', grading, `${scheme.name} needs equal steps, so leave it out`);
  }
  return { scheme, steps, dampingSteps, grading };
}

export function* legsOf(plan: Plan, start: number, end: number, duration: number): Generator<Leg> {
  const { main, damping = main } = plan.scheme;
  const length = end - start;
  // The allowance keeps a share that is a whole number, but for round-off, from rounding up.
  const count = Math.ceil(((plan.steps * length) / duration) * (1 - 1e-11));
  const damped = Math.min(plan.dampingSteps, count);
  if (plan.grading === 1) {
    const k = length / count;
    if (damped > 0) yield { stage: damping, start, k, count: damped };
    if (damped < count) yield { stage: main, start: start + damped * k, k, count: count - damped };
    return;
  }
  for (let j = 0; j < count; j++) {
    const [from, to] = [j, j + 1].map((i) => length * (i / count) ** plan.grading);
    yield { stage: j < damped ? damping : main, start: start + from, k: to - from, count: 1 };
  }
}
