import { finiteNumber, finiteVector, knownFields, oneOf } from '../checks.js';
import { badField, IpspError } from '../errors.js';
import type { Boundary, BoundaryValue, Coefficient, Pde, Profile } from './pde.js';

/** alpha·u + beta·u_x = value. A Dirichlet condition is exactly one with beta = 0. */
export interface CheckedBoundary {
  readonly alpha: number;
  readonly beta: number;
  readonly value: BoundaryValue;
}

/** A Pde with its defaults filled in. Constants stay numbers; functions check what they return. */
export interface CheckedPde {
  readonly diffusion: Coefficient;
  readonly drift: Coefficient;
  readonly decay: Coefficient;
  readonly source: Pde['source'];
  readonly reaction: Pde['reaction'];
  readonly initial: Coefficient;
  /** Ascending and distinct; some may lie outside the mesh. */
  readonly breakpoints: readonly number[];
  readonly left: CheckedBoundary;
  readonly right: CheckedBoundary;
  readonly duration: number;
}

const PDE_FIELDS = [
  ...['diffusion', 'drift', 'decay', 'source', 'reaction'],
  ...['initial', 'breakpoints', 'left', 'right', 'duration'],
];
const BOUNDARY_TYPES = ['dirichlet', 'neumann', 'robin'] as const;
const BOUNDARY_FIELDS = ['type', 'value'];
const ROBIN_FIELDS = ['type', 'alpha', 'beta', 'value'];

/** A coefficient at x, or a boundary value at t. */
export function valueAt(coefficient: Coefficient | BoundaryValue, at: number): number {
  return typeof coefficient === 'number' ? coefficient : coefficient(at);
}

export function badResult(field: string, place: string, value: unknown, or = ''): IpspError {
  const remedy = `make it return a finite number${or}`;
  const { message } = badField(`${field} at ${place}`, value, remedy);
  return new IpspError('non-finite', message, field);
}

/** A finite constant, or a function of `variable` that throws unless its result is finite. */
export function checkedFunction(field: string, given: Coefficient, variable = 'x'): Coefficient {
  if (typeof given === 'number') return finiteNumber(field, given);
  if (typeof given !== 'function') {
    throw badField(field, given, `give a number or a function of ${variable}`);
  }
  return (at) => {
    const value = given(at);
    if (!Number.isFinite(value)) throw badResult(field, `${variable} = ${at}`, value);
    return value;
  };
}

export function negativeSpreading(field: string, value: number, place = ''): IpspError {
  const message =
    `${field} is ${value}${place && ` at ${place}`}; give a value ≥ 0, ` +
    'since negative diffusion has no stable solution forward in time.';
  return new IpspError('negative-diffusion', message, field);
}

/** A diffusion or a conductivity. */
export function checkedSpreading(field: string, given: Coefficient): Coefficient {
  const spreading = checkedFunction(field, given);
  const nonNegative = (value: number, x?: number): number => {
    if (value >= 0) return value;
    throw negativeSpreading(field, value, x === undefined ? '' : `x = ${x}`);
  };
  return typeof spreading === 'number'
    ? nonNegative(spreading)
    : (x) => nonNegative(spreading(x), x);
}

function checkedSource(source: Pde['source']): Pde['source'] {
  if (source === undefined) return undefined;
  if (typeof source !== 'function') throw badField('source', source, 'give a function of x and t');
  return (x, t) => {
    const value = source(x, t);
    if (!Number.isFinite(value)) throw badResult('source', `x = ${x}, t = ${t}`, value);
    return value;
  };
}

function checkedReaction(reaction: Pde['reaction']): Pde['reaction'] {
  if (reaction === undefined) return undefined;
  if (typeof reaction !== 'function') {
    throw badField('reaction', reaction, 'give a function of x, t and u');
  }
  return (x, t, u) => {
    const value = reaction(x, t, u);
    // A state that has already blown up is not the reaction's fault; the integrator reports it.
    if (Number.isFinite(value) || !Number.isFinite(u)) return value;
    throw badResult(
      'reaction',
      `x = ${x}, t = ${t}, u = ${u}`,
      value,
      ', or, if u has run away, stop earlier or take more steps',
    );
  };
}

function checkedBoundary(side: 'left' | 'right', boundary: Boundary): CheckedBoundary {
  knownFields(side, boundary, boundary?.type === 'robin' ? ROBIN_FIELDS : BOUNDARY_FIELDS);
  oneOf(`${side}.type`, boundary.type, BOUNDARY_TYPES);
  const value = checkedFunction(`${side}.value`, boundary.value, 't');
  if (boundary.type !== 'robin') {
    return boundary.type === 'dirichlet'
      ? { alpha: 1, beta: 0, value }
      : { alpha: 0, beta: 1, value };
  }
  const alpha = finiteNumber(`${side}.alpha`, boundary.alpha);
  const beta = finiteNumber(`${side}.beta`, boundary.beta);
  if (alpha === 0 && beta === 0) {
    throw badField(`${side}.beta`, beta, 'so is alpha, and at least one of them must not be');
  }
  return { alpha, beta, value };
}

/** The breakpoints, ascending and distinct. */
export function checkedBreakpoints(breakpoints: readonly number[] | undefined): number[] {
  if (breakpoints === undefined) return [];
  const distinct: number[] = [];
  for (const x of finiteVector('breakpoints', breakpoints).sort()) {
    if (x !== distinct[distinct.length - 1]) distinct.push(x);
  }
  return distinct;
}

/** The one validation of a Pde, shared by every discretisation. */
export function checkedPde(pde: Pde): CheckedPde {
  knownFields('pde', pde, PDE_FIELDS);
  const { drift = 0, decay = 0, duration } = pde;
  if (finiteNumber('duration', duration) < 0)
    throw badField('duration', duration, 'give a time ≥ 0');
  return {
    diffusion: checkedSpreading('diffusion', pde.diffusion),
    drift: checkedFunction('drift', drift),
    decay: checkedFunction('decay', decay),
    source: checkedSource(pde.source),
    reaction: checkedReaction(pde.reaction),
    initial: checkedFunction('initial', pde.initial),
    breakpoints: checkedBreakpoints(pde.breakpoints),
    left: checkedBoundary('left', pde.left),
    right: checkedBoundary('right', pde.right),
    duration,
  };
}

/** A Profile that refuses a point outside [from, to] and any derivative but 0, 1 and 2. */
export function checkedProfile(
  from: number,
  to: number,
  evaluate: (x: number, derivative: 0 | 1 | 2) => number,
): Profile {
  // An end that the caller has recomputed may miss the mesh by round-off.
  const slack = 4 * Number.EPSILON * Math.max(Math.abs(from), Math.abs(to));
  return (x, derivative = 0) => {
    if (finiteNumber('x', x) < from - slack || x > to + slack) {
      throw badField('x', x, `give a point of the mesh, from ${from} to ${to}`);
    }
    if (derivative !== 0 && derivative !== 1 && derivative !== 2) {
      throw badField('derivative', derivative, 'give 0, 1 or 2');
    }
    return evaluate(x, derivative);
  };
}
