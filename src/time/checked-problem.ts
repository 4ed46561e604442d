import { checkFunction, finiteNumber, finiteVector, knownFields, lengthOf } from '../checks.js';
import { badField, IpspError } from '../errors.js';
import { MatrixSystem } from '../linalg/matrix-system.js';
import { Matrix } from '../linalg/matrix.js';
import type { ShiftedSystem } from '../linalg/shifted.js';
import { firstNonFinite } from '../linalg/vector.js';
import type { Forcing, NonlinearProblem, Problem, Reaction, StateEvent } from './problem.js';
import { watched, type Returns } from './returned-values.js';

/** Times closer than this share of the duration are one time: 3 × 0.1 is not 0.3 in doubles. */
export const SAME_TIME = 2 ** -48;

/** The checked and copied fields that every problem has. */
export interface CheckedCourse {
  readonly initial: Float64Array;
  readonly duration: number;
  /** In order of time. */
  readonly events: readonly StateEvent[];
  readonly breakpoints: readonly number[];
  readonly outputTimes: readonly number[];
}

/** A problem whose callbacks check what they write. */
export interface CheckedProblem extends CheckedCourse {
  readonly system: ShiftedSystem;
  readonly forcing: Forcing | undefined;
  /** The same without the check, for a caller that makes its own. */
  readonly uncheckedForcing: Forcing | undefined;
  readonly reaction: Reaction | undefined;
  readonly longestStep: number | undefined;
}

export const COURSE_FIELDS = [
  'mass',
  'initial',
  'duration',
  'events',
  'breakpoints',
  'outputTimes',
];
const FIELDS = ['operator', 'forcing', 'reaction', 'longestStep', ...COURSE_FIELDS];
const MAKE_A_MATRIX = 'make it with tridiagonal, banded, dense or sparse';

export function checkedMatrix(field: string, matrix: unknown, size: number): Matrix {
  if (!(matrix instanceof Matrix)) throw badField(field, matrix, MAKE_A_MATRIX);
  if (matrix.size === size) return matrix;
  const message = `${field} has ${matrix.size} rows; give ${size}, one for each unknown.`;
  throw new IpspError('size-mismatch', message, field);
}

function systemOf({ operator, mass }: Problem): ShiftedSystem {
  if (!(operator instanceof Matrix)) {
    if (typeof operator?.factor !== 'function') throw badField('operator', operator, MAKE_A_MATRIX);
    if (mass) throw badField('mass', mass, 'leave it out: your own solver holds M as well as A');
    return operator;
  }
  if (mass === undefined) return new MatrixSystem(operator);
  return new MatrixSystem(operator, checkedMatrix('mass', mass, operator.size));
}

export function checkWritten(field: string, values: Float64Array, t: number, remedy: string): void {
  const i = firstNonFinite(values);
  if (i < 0) return;
  const message = `${field} wrote ${values[i]} into entry ${i} at t = ${t}; ${remedy}.`;
  throw new IpspError('non-finite', message, field);
}

/** The last node of the last step can land one rounding past the end. */
function snapped(t: number, duration: number): number {
  return t > duration && t <= duration * (1 + SAME_TIME) ? duration : t;
}

function checkedForcing(forcing: Forcing, duration: number): Forcing {
  return (t, f) => {
    forcing(snapped(t, duration), f);
    checkWritten('forcing', f, t, 'it must write finite numbers');
  };
}

function checkedReaction(reaction: Reaction, duration: number): Reaction {
  return (t, u, g) => {
    reaction(snapped(t, duration), u, g);
    checkWritten('reaction', g, t, 'check its formula, or take more steps if it is stiff');
  };
}

function checkedTime(field: string, value: number, duration: number): number {
  const time = finiteNumber(field, value);
  if (time >= 0 && time <= duration * (1 + SAME_TIME)) return time;
  throw badField(field, time, `give a time from 0 to the duration, ${duration}`);
}

function checkedTimes(field: string, times: ArrayLike<number>, duration: number): number[] {
  if (lengthOf(field, times) === 0) return [];
  return Array.from(times, (time, i) => checkedTime(`${field}[${i}]`, time, duration));
}

function checkedEvents(events: readonly StateEvent[], duration: number): StateEvent[] {
  if (!Array.isArray(events)) throw badField('events', events, 'give a list of { time, apply }');
  const checked = events.map((event: StateEvent, i): StateEvent => {
    const field = `events[${i}]`;
    knownFields(field, event, ['time', 'apply']);
    checkFunction(`${field}.apply`, event.apply);
    return {
      time: checkedTime(`${field}.time`, event.time, duration),
      apply(u, time) {
        event.apply(u, time);
        checkWritten(field, u, time, 'it must leave finite numbers');
      },
    };
  });
  return checked.sort((a, b) => a.time - b.time);
}

export function checkedCourse(problem: Problem | NonlinearProblem, size?: number): CheckedCourse {
  const { events = [], breakpoints = [], outputTimes = [] } = problem;
  const duration = finiteNumber('duration', problem.duration);
  if (duration < 0) throw badField('duration', duration, 'give a time of 0 or more');
  return {
    initial: finiteVector('initial', problem.initial, size),
    duration,
    events: checkedEvents(events, duration),
    breakpoints: checkedTimes('breakpoints', breakpoints, duration),
    outputTimes: checkedTimes('outputTimes', outputTimes, duration),
  };
}

export function checkedProblem(problem: Problem, returns: Returns = new Set()): CheckedProblem {
  knownFields('The problem', problem, FIELDS);
  const { forcing, reaction, longestStep } = problem;
  const uncheckedForcing =
    forcing === undefined ? undefined : watched(returns, 'forcing', forcing, 1);
  const system = systemOf(problem);
  const course = checkedCourse(problem, system.size);
  if (longestStep !== undefined && !(longestStep > 0)) {
    throw badField('longestStep', longestStep, 'give a positive time');
  }
  return {
    ...course,
    system,
    longestStep,
    forcing: uncheckedForcing && checkedForcing(uncheckedForcing, course.duration),
    uncheckedForcing,
    reaction:
      reaction === undefined
        ? undefined
        : checkedReaction(watched(returns, 'reaction', reaction, 2), course.duration),
  };
}
