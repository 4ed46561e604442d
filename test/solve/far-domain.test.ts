import { expect, test } from 'vitest';
import { solvePde } from '../../src/index.js';
import { errorOf } from './measure.js';

const { PI, cos, exp, expm1, sin } = Math;
const held = (value) => ({ type: 'dirichlet', value });

/** Heat on [0, 1] with cold ends, from 1 between `low` and `high`. */
const cooling = (low, high) => (s, t) => {
  let u = 0;
  for (let k = PI; k * k * t < 40; k += PI)
    u += ((2 * (cos(k * low) - cos(k * high))) / k) * sin(k * s) * exp(-k * k * t);
  return u;
};
const PULSE = [0.25, 0.25 + 2 ** -10];

// Each takes the left end, and gives its fields and its solution in the distance from that end.
const PROBLEMS = {
  'a step': () => [{ initial: 1, duration: 1e-3 }, cooling(0, 1)],
  'a boundary layer': () => [
    { initial: 0, drift: -100, right: held(1), duration: 1 },
    (s) => expm1(100 * s) / expm1(100),
  ],
  'a narrow pulse': (from) => [
    { initial: `(x > ${from + PULSE[0]}) * (x < ${from + PULSE[1]})`, duration: 0.01 },
    cooling(...PULSE),
  ],
};

const solveFrom = (from, fields) =>
  solvePde({ domain: [from, from + 1], conductivity: 1, left: held(0), right: held(0), ...fields });

function solveAndMeasure(name, from) {
  const [fields, exact] = PROBLEMS[name](from);
  const solution = solveFrom(from, fields);
  return [solution, errorOf(solution, (x, t) => exact(x - from, t))];
}

test.each([
  ['a step', 1e11],
  ['a boundary layer', -1e11],
  ['a narrow pulse', 1e10],
])('%s on a unit interval at %d is solved to the tolerance', (name, from) => {
  const [solution, error] = solveAndMeasure(name, from);
  expect(solution.converged).toBe(true);
  expect(error).toBeLessThanOrEqual(solution.errorEstimate);
});

test.each(Object.keys(PROBLEMS))('%s that the doubles cannot resolve says so', (name) => {
  const [solution, error] = solveAndMeasure(name, 1e12);
  expect(solution).toMatchObject({ converged: false, limit: 'mesh' });
  expect(error).toBeLessThanOrEqual(solution.errorEstimate);
});

test.each([
  ['a layer', 1e12, { duration: 1e-15 }],
  ['a domain', 2 ** 52, { duration: 1e-3 }],
])('%s with no double inside it ends at the limit of the mesh', (_, from, fields) => {
  const solution = solveFrom(from, { initial: 1, output: { points: [from] }, ...fields });
  expect(solution).toMatchObject({ converged: false, limit: 'mesh' });
});

test.each([
  [{}, 'output.points'],
  [
    { output: { points: 2 }, discretisation: { method: 'finite-volumes', mesh: 100 } },
    'discretisation.mesh',
  ],
])('points that the doubles cannot hold are blamed on the domain: %j', (fields, count) => {
  expect(() => solveFrom(1e13, { initial: 1, duration: 1, ...fields })).toThrow(
    new RegExp(`^domain runs from .* or lower ${count}`),
  );
});
