import { ipsp4L } from '../../generated/index.js';
import {
  chebyshevCollocation,
  discontinuousGalerkin,
  finiteDifferences,
  finiteElements,
  finiteVolumes,
  spectralElements,
} from '../../src/space/index.js';
import { integrate } from '../../src/time/index.js';

/** `intervals` is a mesh size at which the order already shows. */
function method(discretise, options, order, intervals) {
  return {
    name: `${discretise.name} ${Object.values(options).join(' ')}`,
    make: (pde, mesh) => discretise(pde, mesh, options),
    order,
    intervals,
  };
}

export const algebraicMethods = [
  method(finiteDifferences, { stencil: 'central' }, 2, 80),
  method(finiteDifferences, { stencil: 'upwind' }, 1, 320),
  method(finiteDifferences, { stencil: 'fourth-order' }, 4, 160),
  method(finiteVolumes, { flux: 'central' }, 2, 80),
  method(finiteVolumes, { flux: 'upwind' }, 1, 320),
  method(finiteVolumes, { flux: 'van-leer' }, 2, 48),
  method(finiteVolumes, { flux: 'van-leer-explicit' }, 2, 48),
  method(finiteElements, { mass: 'lumped' }, 2, 80),
  method(finiteElements, { mass: 'consistent' }, 2, 80),
  method(finiteElements, { fitting: 'scharfetter-gummel' }, 2, 80),
  method(finiteElements, { mass: 'consistent', fitting: 'scharfetter-gummel' }, 2, 80),
  method(discontinuousGalerkin, { degree: 0 }, 1, 160),
  method(discontinuousGalerkin, { degree: 1 }, 2, 40),
  method(discontinuousGalerkin, { degree: 2 }, 3, 40),
  method(discontinuousGalerkin, { degree: 3 }, 4, 20),
  method(discontinuousGalerkin, { degree: 4 }, 5, 20),
  method(spectralElements, { degree: 2 }, 3, 40),
  method(spectralElements, { degree: 4 }, 5, 20),
];

export const allMethods = [
  ...algebraicMethods,
  method(chebyshevCollocation, { degree: 32 }, NaN, 1),
];

export const dirichlet = (value) => ({ type: 'dirichlet', value });
export const neumann = (value) => ({ type: 'neumann', value });

/** This damper needs 2m steps to give order 2m from a jump. */
export function solve(space, steps = 24) {
  return space.profile(integrate(space.problem, { scheme: ipsp4L, steps, dampingSteps: 8 }).u);
}

/** The root mean square of f − g over [0, 1], at points that keep no rhythm with any mesh. */
export function distance(f, g, count = 600) {
  let sum = 0;
  for (let i = 1; i <= count; i++) {
    const x = (i * Math.SQRT2) % 1;
    sum += (f(x) - g(x)) ** 2;
  }
  return Math.sqrt(sum / count);
}

/** The matrix as an array of rows. */
export function rowsOf(matrix) {
  const columns = Array.from({ length: matrix.size }, (_, j) => {
    const column = new Float64Array(matrix.size);
    matrix.multiply(new Float64Array(matrix.size).fill(1, j, j + 1), column);
    return column;
  });
  return columns.map((_, i) => columns.map((column) => column[i]));
}
