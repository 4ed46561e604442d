import erfc from '@stdlib/math-base-special-erfc';
import { expect, test } from 'vitest';
import { problemOf } from '../../../src/io/problem/read.js';
import { solvePde } from '../../../src/io/problem/solve.js';
import { heat } from './heat.js';

const { PI, exp, sin, cos, sqrt } = Math;
const held = (value) => ({ type: 'dirichlet', value });
const mode = (x, t) => exp(-PI * PI * t) * sin(PI * x);
const front = (x, t) => (t > 0 ? erfc(x / sqrt(4 * t)) : 0);

/** The largest error at any output time, relative to the solution then. */
function errorOf({ x, outputs }, exact) {
  const errors = outputs.map(({ time, u }) => {
    const error = Math.max(...u.map((value, i) => Math.abs(value - exact(x[i], time))));
    return error && error / Math.max(...u.map(Math.abs));
  });
  return Math.max(...errors);
}

const CASES = [
  ['a decaying mode', { output: { times: [0, 0.05] } }, mode],
  [
    'a jump, soon after the start',
    { initial: 'x < 0.3', left: held(1), duration: 1e-3, output: { times: [1e-6], points: 1001 } },
    (x, t) => front(x - 0.3, t) / 2,
  ],
  [
    'a peak that a coarse mesh steps over',
    { initial: 'exp(-1e6 (x - 0.41)^2)', duration: 1e-3 },
    (x, t) => exp(-((x - 0.41) ** 2) / (1e-6 + 4 * t)) / sqrt(1 + 4e6 * t),
  ],
  [
    'a short pulse at a boundary',
    {
      domain: [0, 3],
      initial: 0,
      left: held('0.05 < t < 0.051'),
      output: { times: [0.051], points: 301 },
    },
    (x, t) => front(x, t - 0.05) - front(x, t - 0.051),
  ],
  [
    'a thin layer where the drift meets a wall',
    {
      diffusion: 1e-3,
      drift: -1,
      initial: 0,
      right: held(1),
      duration: 3,
      output: { points: [0.5, 0.99, 0.999, 1] },
    },
    (x) => exp(1000 * (x - 1)),
  ],
  [
    'variable coefficients, a source, and Neumann and Robin ends',
    {
      diffusion: '1 + x',
      drift: 'x',
      decay: 2,
      source: 'exp(-t) * ((2 + x) * cos(x) + x * sin(x))',
      initial: 'cos(x)',
      left: { type: 'neumann', value: 0 },
      right: { type: 'robin', alpha: 1, beta: 2, value: 'exp(-t) * (cos(1) - 2 sin(1))' },
      duration: 1,
    },
    (x, t) => exp(-t) * cos(x),
  ],
  [
    'two materials, one of them heated',
    { diffusion: 'x < 0.5 ? 1 : 4', source: 'x < 0.5 ? 8 : 0', initial: 0, duration: 5 },
    (x) => (x < 0.5 ? 3 * x - 4 * x * x : 1 - x),
  ],
  [
    "a travelling wave of Fisher's equation",
    {
      domain: [-5, 5],
      reaction: '6u * (1 - u)',
      initial: '(1 + exp(x))^-2',
      left: held('(1 + exp(-5 - 5t))^-2'),
      right: held('(1 + exp(5 - 5t))^-2'),
    },
    (x, t) => (1 + exp(x - 5 * t)) ** -2,
  ],
];

test.each(CASES)('the estimate bounds the error in space and time for %s', (_, change, exact) => {
  for (const tolerance of [1e-4, 1e-7]) {
    const solution = solvePde(problemOf({ ...heat, ...change }), tolerance);
    expect(solution).toMatchObject({ converged: true, errorCovers: 'space and time' });
    expect(errorOf(solution, exact)).toBeLessThanOrEqual(solution.errorEstimate);
    expect(solution.errorEstimate).toBeLessThanOrEqual(tolerance);
  }
});

test.each([
  [{ method: 'finite-differences' }, 2],
  [{ method: 'finite-differences', stencil: 'fourth-order' }, 4],
  [{ method: 'finite-volumes' }, 2],
  [{ method: 'finite-elements', mass: 'consistent' }, 2],
  [{ method: 'discontinuous-galerkin', degree: 1 }, 2],
  [{ method: 'spectral-elements', degree: 2 }, 3],
])('%j is used as given, and its error is not claimed', (method, order) => {
  const [coarse, fine] = [32, 64].map((mesh) =>
    solvePde(problemOf({ ...heat, discretisation: { ...method, mesh } }), 1e-10),
  );
  expect(fine.errorCovers).toBe('time');
  expect(Math.abs(Math.log2(errorOf(coarse, mode) / errorOf(fine, mode)) - order)).toBeLessThan(
    0.2,
  );
});

test('a tolerance below round-off is reported as not met, with a true estimate', () => {
  const solution = solvePde(problemOf(heat), 1e-17);
  expect(solution).toMatchObject({ converged: false, limit: 'round-off' });
  expect(errorOf(solution, mode)).toBeLessThanOrEqual(solution.errorEstimate);
  expect(solution.errorEstimate).toBeLessThan(1e-9);
});
