import { knownFields, oneOf } from '../checks.js';
import { badField } from '../errors.js';
import {
  checkedFunction,
  checkedPde,
  checkedSpreading,
  valueAt,
  type CheckedPde,
} from './checked-pde.js';
import { GEOMETRIES } from './elements/equation.js';
import type { Boundary, Coefficient, ConservativePde } from './pde.js';

/** The terms that only finite volumes, lumped finite elements and spectral elements take. */
export interface Conservation {
  readonly capacity: Coefficient;
  readonly conductivity: Coefficient;
  /** g. */
  readonly geometry: number;
  /** The ends of the Pde beside this are then placeholders. */
  readonly isPeriodic: boolean;
}

const SEALED: Boundary = { type: 'neumann', value: 0 };

function checkedCapacity(given: Coefficient): Coefficient {
  const capacity = checkedFunction('capacity', given);
  const positive = (value: number): number => {
    if (value > 0) return value;
    throw badField('capacity', value, 'give a positive value, or use solvePde');
  };
  return typeof capacity === 'number' ? positive(capacity) : (x) => positive(capacity(x));
}

/**
 * Checks a PDE on [from, to], and takes its conservative terms apart; they are undefined where it
 * has none. An inflow becomes the Robin condition that says the same.
 */
export function checkedConservative(
  given: ConservativePde,
  from: number,
  to: number,
): [CheckedPde, Conservation | undefined] {
  if (typeof given !== 'object' || given === null) return [checkedPde(given), undefined];
  const { capacity = 1, conductivity = 0, geometry = 'slab', left, right, ...rest } = given;
  const conservation = {
    capacity: checkedCapacity(capacity),
    conductivity: checkedSpreading('conductivity', conductivity),
    geometry: GEOMETRIES.indexOf(oneOf('geometry', geometry, GEOMETRIES)),
    isPeriodic: left?.type === 'periodic' || right?.type === 'periodic',
  };
  const diffusion = rest.diffusion ?? (given.conductivity === undefined ? undefined! : 0);
  if (conservation.geometry > 0 && from < 0) {
    throw badField(
      'mesh[0]',
      from,
      `x is the radius of a ${geometry}, so start at 0 or more`,
      'invalid-mesh',
    );
  }
  const end = (side: 'left' | 'right', condition: ConservativePde['left'], x: number): Boundary => {
    if (conservation.isPeriodic) {
      if (condition?.type === 'periodic' && conservation.geometry === 0) {
        knownFields(side, condition, ['type']);
        return SEALED;
      }
      const field = left?.type === 'periodic' ? 'left.type' : 'right.type';
      throw badField(field, 'periodic', 'that needs a slab whose other end is periodic too');
    }
    if (conservation.geometry > 0 && x === 0) {
      const isSymmetry =
        !condition ||
        ('value' in condition &&
          condition.value === 0 &&
          (condition.type === 'flux' ||
            condition.type === 'neumann' ||
            (condition.type === 'robin' && condition.alpha === 0)));
      if (isSymmetry) return SEALED;
      throw badField(
        `${side}.type`,
        condition.type,
        'x = 0 is the centre, where u_x = 0, so leave it out',
      );
    }
    if (condition?.type !== 'flux') return condition as Boundary;
    knownFields(side, condition, ['type', 'value']);
    const spreading =
      valueAt(conservation.conductivity, x) + valueAt(checkedSpreading('diffusion', diffusion), x);
    if (spreading === 0)
      throw badField(`${side}.type`, 'flux', 'nothing diffuses at that end, so give another');
    return {
      type: 'robin',
      alpha: 0,
      beta: side === 'left' ? -spreading : spreading,
      value: condition.value,
    };
  };
  const pde = checkedPde({
    ...rest,
    diffusion,
    left: end('left', left, from),
    right: end('right', right, to),
  });
  const isPlain =
    capacity === 1 && conductivity === 0 && geometry === 'slab' && !conservation.isPeriodic;
  return [pde, isPlain ? undefined : conservation];
}

/** For a method that has no conservative form. */
export function checkedPlain(
  given: ConservativePde,
  mesh: Float64Array,
  method: string,
): CheckedPde {
  const [pde, conservation] = checkedConservative(given, mesh[0], mesh[mesh.length - 1]);
  if (conservation) refuseConservation(conservation, method);
  return pde;
}

export function refuseConservation(
  { capacity, conductivity, geometry }: Conservation,
  method: string,
): never {
  const field =
    conductivity !== 0
      ? 'conductivity'
      : capacity !== 1
        ? 'capacity'
        : geometry
          ? 'geometry'
          : 'left.type';
  const value = { conductivity, capacity, geometry: GEOMETRIES[geometry], 'left.type': 'periodic' }[
    field
  ];
  throw badField(
    field,
    value,
    `${method} cannot take it, so use spectral elements, or finite volumes with a central or upwind flux`,
  );
}
