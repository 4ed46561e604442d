import { expect, test } from 'vitest';
import { solvePde } from '../../src/index.js';
import { errorOf } from './measure.js';

const held = (value) => ({ type: 'dirichlet', value });
const steady = { domain: [0, 1], duration: 20, initial: 0, left: held(0), right: held(1) };
const wall = { ...steady, conductivity: 'x < 0.5 ? 1 : 10' };
const inWall = (x) => (x < 0.5 ? x : 0.45 + x / 10) / 0.55;
const THIN = 0.3750000000001 - 0.375;

test.each([
  ['a pair of breakpoints', { breakpoints: [0.3, 0.3 + 2e-14] }],
  ['three breakpoints', { breakpoints: [0.3, 0.3 + 2e-14, 0.3 + 1e-13] }],
  ['a breakpoint above a jump', { breakpoints: [0.5 + 2e-14] }],
  ['a breakpoint below a jump', { breakpoints: [0.5 - 1e-13] }],
  ['breakpoints at the ends', { breakpoints: [2e-14, 1 - 2e-14] }],
  ['jumps in two terms', { capacity: 'x < 0.5 + 2e-14 ? 1 : 2' }],
])('%s, apart by round-off, do not stop a solve', (_, fields) => {
  const solution = solvePde({ ...wall, ...fields });
  expect(solution.converged).toBe(true);
  expect(errorOf(solution, inWall)).toBeLessThanOrEqual(solution.errorEstimate);
});

test.each([
  [
    'a source',
    { conductivity: 1, source: `(0.375 < x < 0.375 + ${THIN}) / ${THIN}` },
    (x) => x + Math.min(0.625 * x, 0.375 * (1 - x)),
  ],
  [
    'an insulator',
    { conductivity: `0.375 < x < 0.375 + ${THIN} ? ${THIN} : 1` },
    (x) => (x + (x > 0.375)) / 2,
  ],
])('%s as thin as that is not dropped', (_, fields, exact) => {
  const { x, u } = solvePde({ ...steady, ...fields, tolerance: 1e-4 });
  for (const i of [25, 75]) expect(u[i]).toBeCloseTo(exact(x[i]), 4);
});
