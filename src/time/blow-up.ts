import { pade3_4Lobatto7 } from '../../generated/pade3_4Lobatto7.js';
import { IpspError } from '../errors.js';
import { frequencyBound } from '../linalg/bounds.js';
import { addScaled, euclideanNorm, maxNorm } from '../linalg/vector.js';
import type { Leg, Pausable } from './fixed-steps.js';
import { Run } from './run.js';
import type { Scheme, Stage, Step } from './scheme.js';

// Relative to the solution: a smaller departure from a safe scheme is mere truncation error.
const NOTICEABLE = 1e-3;
// A stable scheme amplifies no perturbation by this much more than the equation itself does.
const UNSTABLE_GAIN = 2;

interface Guard {
  /** Whether `stage` could be unstable on this problem. */
  watches(stage: Stage): boolean;
  /** Throws if the leg that took `before` to `after` blew up. */
  check(leg: Leg, before: Float64Array, after: Float64Array): Pausable<void>;
}

function totalVariation(v: Float64Array): number {
  let sum = 0;
  for (let i = 1; i < v.length; i++) sum += Math.abs(v[i] - v[i - 1]);
  return sum;
}

function hasGrown(before: Float64Array, after: Float64Array): boolean {
  return [maxNorm, totalVariation].some(
    (norm) => !(norm(after) <= (1 + NOTICEABLE) * norm(before)),
  );
}

function* repeat(
  step: Step,
  { start, k, count }: Leg,
  from: Float64Array,
  forcing?: Parameters<Step>[2],
): Pausable<Float64Array> {
  const v = from.slice();
  for (let j = 0; j < count; j++) yield step(v, start + j * k, forcing);
  return v;
}

function blowUpError(scheme: Scheme, { stage, k }: Leg, error: number): IpspError {
  const isDamper = stage === scheme.damping;
  const size = Number.isFinite(error) ? `wrong by ${error.toPrecision(2)}` : 'not finite';
  const remedy = isDamper
    ? `use the L-stable damper (${/^ipsp\d+$/.test(scheme.name) ? `${scheme.name}L, or ` : ''}--damper subdiagonal)`
    : 'use an A-stable scheme';
  return new IpspError(
    'unstable',
    `The ${isDamper ? 'damper' : 'step'} of ${scheme.name} is unstable on this operator with the ` +
      `step ${k}, and the solution is ${size}. This happens when drift dominates: ${remedy}, ` +
      'take more steps, or give a tolerance instead.',
    'scheme',
  );
}

/**
 * Tells a stage's instability from true growth. When a leg makes the solution larger or rougher,
 * it is taken again with an L-stable scheme; it is unstable if it amplifies the difference between
 * the two and that scheme does not.
 */
export function blowUpGuard(run: Run, scheme: Scheme): Guard {
  let isSymmetric: boolean | undefined;
  // A run of its own, so that the check leaves the user's counts of work alone.
  let checker: Run | undefined;
  return {
    watches({ stability }) {
      if (stability.aStable) return false;
      isSymmetric ??= run.matrices !== undefined && frequencyBound(run.matrices) === 0;
      return !isSymmetric || stability.angle === 0;
    },

    *check(leg, before, after) {
      if (!hasGrown(before, after)) return;
      checker ??= new Run(run.problem, {});
      const safe = pade3_4Lobatto7.main;
      const difference = yield* repeat(checker.step(safe, leg.k), leg, before, run.problem.forcing);
      const size = maxNorm(difference);
      if (!Number.isFinite(size)) return;
      addScaled(difference, -1, after);
      const error = maxNorm(difference);
      if (error <= NOTICEABLE * size) return;

      const counted = { ...run.stats };
      const ours = yield* repeat(run.linearStep(leg.stage, leg.k), leg, difference);
      Object.assign(run.stats, counted);
      const truth = yield* repeat(checker.linearStep(safe, leg.k), leg, difference);
      const allowed = UNSTABLE_GAIN * Math.max(euclideanNorm(difference), euclideanNorm(truth));
      if (!(euclideanNorm(ours) < allowed)) throw blowUpError(scheme, leg, error);
    },
  };
}
