import { integerBetween, knownFields, oneOf } from '../checks.js';
import { badField } from '../errors.js';
import {
  coefficientsOf,
  dataOf,
  GEOMETRIES,
  isHeld,
  isZero,
  T,
  U,
  uses,
  X,
  type Condition,
  type Term,
} from '../space/elements/equation.js';
import { Grid } from '../space/elements/grid.js';
import * as space from '../space/index.js';
import { axisWithBreaks } from '../space/methods/spectral-elements.js';
import { checkedMesh, MOST_INTERVALS } from '../space/meshes/mesh.js';
import { checkedGoal } from '../time/adaptive/goal.js';
import { meetTolerance } from '../time/adaptive/tolerance.js';
import { checkedProblem } from '../time/checked-problem.js';
import { Work } from '../time/work.js';
import { evenPoints, type Compiled } from './compile.js';
import { initialProfile, justBefore, runOnGrid, searchInTime, type MeshRun } from './grid-run.js';
import type { PdeOptions, PdeProblem } from './problem.js';
import { withoutSlivers } from './meshes/slivers.js';

type Fixed = NonNullable<PdeProblem['discretisation']>;
type Method = (
  pde: space.ConservativePde,
  mesh: space.Mesh,
  options: object,
) => space.Discretisation;

const METHODS = /* @__PURE__ */ (() =>
  ({
    'spectral-elements': space.spectralElements,
    'finite-differences': space.finiteDifferences,
    'finite-volumes': space.finiteVolumes,
    'finite-elements': space.finiteElements,
    'discontinuous-galerkin': space.discontinuousGalerkin,
    'chebyshev-collocation': space.chebyshevCollocation,
  }) as Record<string, Method>)();
const MOST_POINTS = 2e6;

/** The problem as the discretisations take it, or what in it they cannot take. */
function pdeOf({
  equations,
  domain,
  geometry,
  breakpoints,
  duration,
}: Compiled): space.ConservativePde | string {
  if (equations.length > 1) return 'a system';
  if (domain.length > 1) return 'a rectangle';
  const [equation] = equations;
  if (!isZero(equation.flux) || equation.reaction.usesSlopes) return 'a flux, or a term in u_x';
  const live =
    coefficientsOf(equation).find((term) => uses(term, T, U)) ??
    dataOf(equation).find((term) => term !== equation.reaction && uses(term, U));
  if (live) return `a ${live.field} that depends on t or u`;

  const at = new Float64Array(U + 1);
  const read = ({ evaluate }: Term, x: number, t = 0, u = 0): number => {
    at[X] = x;
    at[T] = t;
    at[U] = u;
    return evaluate(at);
  };
  const inX = (term: Term): space.Coefficient => (term.uses ? (x) => read(term, x) : read(term, 0));
  const end = (condition: Condition): space.ConservativePde['left'] => {
    if (!condition.value) return condition.type === 'periodic' ? { type: 'periodic' } : undefined;
    const value: space.BoundaryValue = condition.value.uses
      ? (t) => read(condition.value, 0, t)
      : read(condition.value, 0);
    if (condition.type === 'flux') return { type: 'flux', value };
    return isHeld(condition) && condition.alpha === 1
      ? { type: 'dirichlet', value }
      : { ...condition, value };
  };
  const { capacity, conductivity, source, reaction } = equation;
  return {
    capacity: inX(capacity),
    conductivity: inX(conductivity),
    geometry: GEOMETRIES[geometry],
    diffusion: inX(equation.diffusion),
    drift: inX(equation.drift[0]),
    decay: inX(equation.decay),
    source: isZero(source) ? undefined : (x, t) => read(source, x, t),
    reaction: isZero(reaction) ? undefined : (x, t, u) => read(reaction, x, t, u),
    initial: inX(equation.initial),
    breakpoints: breakpoints[0],
    left: end(equation.conditions[0]),
    right: end(equation.conditions[1]),
    duration,
  };
}

function nodesOf(mesh: Fixed['mesh'], [from, to]: readonly number[]): Float64Array {
  const nodes =
    typeof mesh === 'number'
      ? evenPoints(
          'discretisation.mesh',
          [from, to],
          integerBetween('discretisation.mesh', mesh, 1, MOST_INTERVALS, 'invalid-mesh'),
        )
      : checkedMesh(mesh);
  if (nodes[0] === from && nodes.at(-1) === to) return nodes;
  throw badField(
    'discretisation.mesh',
    mesh,
    `start it at ${from} and end it at ${to}`,
    'invalid-mesh',
  );
}

/** Solves with the user's method and mesh, to the tolerance in time. */
export function solveOnFixedMesh(problem: Compiled, fixed: Fixed, controls: PdeOptions): MeshRun {
  const { method, mesh, ...options } = Object(fixed) as Fixed;
  oneOf('discretisation.method', method, Object.keys(METHODS));
  const { domain, tolerance, duration, equations, times } = problem;
  const meshes = domain.map((span) => nodesOf(mesh, span));
  const pde = pdeOf(problem);
  if (typeof pde === 'string') {
    if (method !== 'spectral-elements') {
      throw badField('discretisation.method', method, `only spectral-elements takes ${pde}`);
    }
    knownFields('discretisation', options, ['degree']);
    const degree = integerBetween('discretisation.degree', options.degree ?? 8, 2, 32);
    if (meshes.reduce((all, { length }) => all * length * degree, equations.length) > MOST_POINTS) {
      throw badField(
        'discretisation.mesh',
        mesh,
        `give one with at most ${MOST_POINTS} points in all`,
        'limit-exceeded',
      );
    }
    const { axes } = withoutSlivers(
      problem,
      meshes.map((nodes, axis) => axisWithBreaks(nodes, problem.breakpoints[axis])),
    );
    return runOnGrid(problem, new Grid(axes, degree, problem.geometry), { tolerance }, controls);
  }

  const { problem: discrete, nodes, profile } = METHODS[method](pde, meshes[0], options);
  const { signal, onProgress } = controls;
  const solution = meetTolerance(
    checkedProblem({ ...discrete, breakpoints: problem.switchTimes, outputTimes: times }),
    { ...checkedGoal({ tolerance }, nodes.length), ...searchInTime(problem) },
    new Work(duration, {
      signal,
      onProgress: onProgress && ((fraction) => onProgress(fraction, nodes.length)),
    }),
  );
  return {
    solution,
    unknowns: nodes.length,
    profile(i) {
      const { time, u } = solution.outputs[i];
      const values = profile(u, Math.max(0, justBefore(time, problem)));
      return time === 0 ? initialProfile(equations[0], (x) => values(x)) : (x) => values(x);
    },
  };
}
