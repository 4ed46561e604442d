import {
  checkedTolerance,
  finiteNumber,
  finiteVector,
  integerBetween,
  knownFields,
} from '../../checks.js';
import { badField } from '../../errors.js';
import { maxNorm } from '../../linalg/vector.js';
import type { CheckedCourse } from '../checked-problem.js';
import { MOST_STEPS } from '../fixed/plan.js';
import type { EstimatedSolution, Stats, ToTolerance } from '../options.js';
import { Timeline } from '../timeline.js';
import type { Work } from '../work.js';

const FIELDS = [
  ...['tolerance', 'absoluteTolerance', 'forcingSamples'],
  ...['maxSteps', 'onProgress', 'signal'],
];
const DEFAULT_MAX_STEPS = 1e5;
const MOST_SAMPLES = 1e8;
// Doubles run out of digits not far below this, so smaller solutions are measured against it.
export const VANISHED = 1e-250;

/** What a solve to a tolerance must reach. */
export interface Goal {
  readonly tolerance: number;
  readonly maxSteps: number;
  /** Turns a state, in place, into the sizes that the errors of its entries are relative to. */
  readonly toSizes: (u: Float64Array) => Float64Array;
  /** Set when each entry has a size of its own. */
  readonly isComponentwise?: boolean;
  /** How many times the callbacks are searched at, and further times to search at. */
  readonly forcingSamples?: number;
  readonly sampleTimes?: readonly number[];
  /** Set when one march serves, with no estimate of its error. */
  readonly isRough?: boolean;
  /** Hears of the states on the way. */
  readonly observe?: (time: number, u: Float64Array) => void;
}

/** One way across the whole duration. */
export interface Pass {
  readonly u: Float64Array;
  readonly outputs: EstimatedSolution['outputs'];
  readonly errorEstimate: number;
  /** The part of the estimate that is round-off. */
  readonly roundOff: number;
}

function sizesFor({ absoluteTolerance, tolerance }: ToTolerance, size: number): Goal['toSizes'] {
  const field = 'absoluteTolerance';
  if (absoluteTolerance === undefined) return (u) => u.fill(maxNorm(u));
  const floors =
    typeof absoluteTolerance === 'object'
      ? finiteVector(field, absoluteTolerance, size)
      : new Float64Array(size).fill(finiteNumber(field, absoluteTolerance));
  const negative = floors.find((floor) => floor < 0);
  if (negative !== undefined) throw badField(field, negative, 'give 0 or more');
  return (u) => {
    for (let i = 0; i < size; i++) u[i] = Math.abs(u[i]) + floors[i] / tolerance;
    return u;
  };
}

export function checkedGoal(options: ToTolerance, size: number): Goal {
  knownFields('With a tolerance, the options', options, FIELDS);
  const { maxSteps = DEFAULT_MAX_STEPS, forcingSamples } = options;
  if (forcingSamples !== undefined)
    integerBetween('forcingSamples', forcingSamples, 0, MOST_SAMPLES);
  return {
    tolerance: checkedTolerance('tolerance', options.tolerance),
    maxSteps: integerBetween('maxSteps', maxSteps, 1, MOST_STEPS, 'invalid-steps'),
    toSizes: sizesFor(options, size),
    isComponentwise: options.absoluteTolerance !== undefined,
    forcingSamples,
  };
}

/** The largest |a − b| over its size; infinite if any of them is not a number. */
export function relativeError(sizes: Float64Array, a: Float64Array, b?: Float64Array): number {
  let largest = 0;
  for (let i = 0; i < a.length; i++) {
    const error = Math.abs(b ? a[i] - b[i] : a[i]) / Math.max(sizes[i], VANISHED);
    if (!(error <= largest)) largest = error < Infinity ? error : Infinity;
  }
  return largest;
}

/** The result of a pass. Unless the forcing was scanned, no estimate of its error can be trusted. */
export function concluded(
  pass: Pass,
  { tolerance, maxSteps }: Goal,
  stats: Stats,
  isScanned: boolean,
): EstimatedSolution {
  const { u, outputs } = pass;
  const errorEstimate = Math.max(isScanned ? 0 : 1, pass.errorEstimate);
  const solution = { u, outputs, stats, errorEstimate, converged: errorEstimate <= tolerance };
  const limit = !isScanned ? 'forcing' : stats.steps >= maxSteps ? 'work' : 'round-off';
  return solution.converged ? solution : { ...solution, limit };
}

/** The solution when there is no time to cross. */
export function atStart(course: CheckedCourse, work: Work): EstimatedSolution {
  const [timeline, u] = [new Timeline(course), course.initial.slice()];
  timeline.applyEvents(0, u);
  timeline.record(0, u);
  work.reach(0);
  return { u, outputs: timeline.outputs, stats: work.stats, errorEstimate: 0, converged: true };
}
