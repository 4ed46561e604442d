import { knownFields, lengthOf, oneOf } from '../checks.js';
import { badField } from '../errors.js';
import {
  isHeld,
  isImmobile,
  isZero,
  SIDES,
  type Condition,
  type Equation,
  type Term,
} from '../space/elements/equation.js';
import type { EndCondition, Formula, PdeEquation } from './problem.js';
import type { Scope } from './scope.js';

export const EQUATION_FIELDS = [
  ...[
    'capacity',
    'conductivity',
    'flux',
    'diffusion',
    'drift',
    'mixed',
    'decay',
    'source',
    'reaction',
  ],
  ...['initial', ...SIDES],
];
const CONDITION_FIELDS = {
  dirichlet: ['type', 'value'],
  neumann: ['type', 'value'],
  robin: ['type', 'alpha', 'beta', 'value'],
  flux: ['type', 'value'],
  periodic: ['type'],
};
const GIVE_A_CONDITION = 'give a condition such as { "type": "dirichlet", "value": 0 }';

export interface Shape {
  readonly dimensions: number;
  /** Whether the left end is the centre of a cylinder or a sphere. */
  readonly hasCentre: boolean;
  readonly isCurved: boolean;
}

function conditionOf(field: string, given: EndCondition | undefined, scope: Scope): Condition {
  if (given === undefined) return { type: 'none' };
  const types = Object.keys(CONDITION_FIELDS) as EndCondition['type'][];
  knownFields(field, given, CONDITION_FIELDS[oneOf(`${field}.type`, given?.type, types)]);
  if (given.type === 'periodic') return { type: 'periodic' };
  const value = scope.term(`${field}.value`, given.value, 'condition');
  if (given.type === 'flux') return { type: 'flux', value };
  if (given.type !== 'robin') {
    return {
      type: 'robin',
      alpha: +(given.type === 'dirichlet'),
      beta: +(given.type === 'neumann'),
      value,
    };
  }
  const [alpha, beta] = (['alpha', 'beta'] as const).map((key) =>
    scope.number(`${field}.${key}`, given[key]),
  );
  if (alpha !== 0 || beta !== 0) return { type: 'robin', alpha, beta, value };
  throw badField(`${field}.beta`, beta, 'so is alpha, and at least one of them must not be');
}

function checkConditions(
  equation: Equation,
  given: PdeEquation,
  { hasCentre, isCurved }: Shape,
): void {
  const { conditions, prefix, conductivity, flux, diffusion } = equation;
  conditions.forEach((condition, side) => {
    const [field, type] = [prefix + SIDES[side], given[SIDES[side]]?.type];
    if (
      condition.type === 'periodic' &&
      ((isCurved && side < 2) || conditions[side ^ 1].type !== 'periodic')
    ) {
      throw badField(
        `${field}.type`,
        type,
        `that needs a slab whose ${SIDES[side ^ 1]} is periodic too`,
      );
    }
    if (side === 0 && hasCentre) {
      const isSymmetry =
        !condition.value ||
        (isZero(condition.value) && !(condition.type === 'robin' && condition.alpha));
      if (!isSymmetry)
        throw badField(
          `${field}.type`,
          type,
          'x = 0 is the centre, where u_x = 0, so leave it out',
        );
    } else if (condition.type === 'none' && ![conductivity, flux, diffusion].every(isZero)) {
      throw badField(field, undefined, GIVE_A_CONDITION);
    }
  });
}

/** The equation of one unknown, checked. What it cannot use is added to `notes`. */
export function equationOf(
  prefix: string,
  given: PdeEquation,
  scope: Scope,
  shape: Shape,
  notes: string[],
): Equation {
  const { dimensions } = shape;
  const term = (key: string, formula: Formula | undefined, fallback = 0): Term =>
    scope.term(prefix + key, formula ?? fallback, 'coefficient');
  const stray =
    dimensions === 1 &&
    (['mixed', 'bottom', 'top'] as const).find((key) => given[key] !== undefined);
  if (stray)
    throw badField(
      prefix + stray,
      given[stray],
      'it is for a rectangle, so give domain as [[x0, x1], [y0, y1]]',
    );
  if (dimensions > 1 && given.flux !== undefined)
    throw badField(
      `${prefix}flux`,
      given.flux,
      'it is for an interval, so use conductivity and drift',
    );
  const { drift = dimensions > 1 ? [0, 0] : 0 } = given;
  if (dimensions > 1 && !Array.isArray(drift))
    throw badField(`${prefix}drift`, drift, 'give a pair, for x and for y');
  if (dimensions > 1) lengthOf(`${prefix}drift`, drift as readonly Formula[], 2);

  const equation: Equation = {
    prefix,
    capacity: term('capacity', given.capacity, 1),
    conductivity: term('conductivity', given.conductivity),
    flux: term('flux', given.flux),
    diffusion: term('diffusion', given.diffusion),
    mixed: term('mixed', given.mixed),
    drift:
      dimensions > 1
        ? (drift as readonly Formula[]).map((one, axis) => term(`drift[${axis}]`, one))
        : [term('drift', drift as Formula)],
    decay: term('decay', given.decay),
    source: term('source', given.source),
    reaction: term('reaction', given.reaction),
    initial: scope.term(`${prefix}initial`, given.initial, 'initial'),
    conditions: SIDES.slice(0, 2 * dimensions).map((side) =>
      conditionOf(prefix + side, given[side], scope),
    ),
  };
  checkConditions(equation, given, shape);
  if (
    isImmobile(equation) &&
    equation.conditions.some((one) => one.value && !isHeld(one) && !isZero(one.value))
  ) {
    notes.push(
      `${prefix}conductivity, diffusion and drift are all 0, so nothing passes through the ends.`,
    );
  }
  return equation;
}
