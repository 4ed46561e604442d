import erfc from '@stdlib/math-base-special-erfc';
import { expect, test } from 'vitest';
import { solvePde } from '../../src/index.js';
import { heat } from '../io/problem/heat.js';
import { errorOf } from './measure.js';

const { PI, exp, sin, cos, sqrt } = Math;
const held = (value) => ({ type: 'dirichlet', value });
const mode = (x, t) => exp(-PI * PI * t) * sin(PI * x);
const front = (x, t) => (t > 0 ? erfc(x / sqrt(4 * t)) : 0);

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
    'a peak of width 1e-7',
    { initial: 'exp(-((x - 0.41) / 1e-7)^2)', duration: 1e-3 },
    (x, t) => (1e-7 * exp(-((x - 0.41) ** 2) / (1e-14 + 4 * t))) / sqrt(1e-14 + 4 * t),
  ],
  [
    'the same on a background',
    { initial: 'sin(pi*x) + exp(-((x - 0.41) / 1e-7)^2)', duration: 1e-3 },
    (x, t) => mode(x, t) + (1e-7 * exp(-((x - 0.41) ** 2) / (1e-14 + 4 * t))) / sqrt(1e-14 + 4 * t),
  ],
  [
    'a spark that is narrow in both x and t',
    {
      initial: 0,
      duration: 1,
      source: 'exp(-((x - 0.3) / 1e-3)^2 - ((t - 0.7) / 1e-5)^2) / (1e-8 pi)',
    },
    (x) =>
      [1, 2, 3].reduce((sum, k) => {
        const rate = (k * PI) ** 2;
        const left = exp(-rate * (0.3 + 1e-6 / 4) + (rate * 1e-5) ** 2 / 4);
        return sum + 2 * sin(0.3 * k * PI) * sin(k * PI * x) * left;
      }, 0),
  ],
  ['a source with a pole', { source: 'x^-0.25', duration: 10 }, (x) => (16 / 21) * (x - x ** 1.75)],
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
    const solution = solvePde({ ...heat, ...change }, { tolerance });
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
    solvePde({ ...heat, discretisation: { ...method, mesh } }, { tolerance: 1e-10 }),
  );
  expect(fine.errorCovers).toBe('time');
  expect(Math.abs(Math.log2(errorOf(coarse, mode) / errorOf(fine, mode)) - order)).toBeLessThan(
    0.2,
  );
});

test('a tolerance below round-off is reported as not met, with a true estimate', () => {
  const solution = solvePde(heat, { tolerance: 1e-17 });
  expect(solution).toMatchObject({ converged: false, limit: 'round-off' });
  expect(errorOf(solution, mode)).toBeLessThanOrEqual(solution.errorEstimate);
  expect(solution.errorEstimate).toBeLessThan(1e-9);
});
