import { expect, test } from 'vitest';
import { solvePde } from '../../src/index.js';
import { errorOf } from './measure.js';

const cold = { type: 'dirichlet', value: 0 };
const rod = { domain: [0, 1], conductivity: 1, initial: 0, left: cold, right: cold, duration: 20 };

/** Stops a solve that refines everywhere, which would go on for minutes. */
const onProgress = (_, unknowns) => expect(unknowns).toBeLessThan(2500);

test('initial data with a pole at a cold end is solved', () => {
  const solution = solvePde({ ...rod, initial: '1/x', duration: 0.1 }, { onProgress });
  // The sine coefficients of 1/x are 2·Si(kπ).
  const sineIntegrals = [1.851937051982466, 1.418151576132628, 1.674761798979961, 1.49216122558446];
  const exact = (x, t) =>
    sineIntegrals.reduce((sum, si, i) => {
      const k = (i + 1) * Math.PI;
      return sum + 2 * si * Math.sin(k * x) * Math.exp(-k * k * t);
    }, 0);
  expect(solution.converged).toBe(true);
  expect(errorOf(solution, exact)).toBeLessThanOrEqual(solution.errorEstimate);
});

test.each([
  [1e-4, { converged: true }],
  [1e-8, { converged: false, limit: 'mesh' }],
])('a source with a pole inside has a true estimate at the tolerance %d', (tolerance, verdict) => {
  const solution = solvePde({ ...rod, source: 'abs(x - 0.3)^-0.5', tolerance }, { onProgress });
  const bend = (x) => (-4 / 3) * Math.abs(x - 0.3) ** 1.5;
  const exact = (x) => bend(x) - (1 - x) * bend(0) - x * bend(1);
  expect(solution).toMatchObject(verdict);
  expect(errorOf(solution, exact)).toBeLessThanOrEqual(solution.errorEstimate);
});

test.each([
  { source: 'abs(x - 0.3)^-0.9', tolerance: 0.1 },
  { source: '1 + 1e-5 * abs(x - 0.3)^-0.99', tolerance: 1e-3 },
  { source: 'x^-0.9', left: { type: 'neumann', value: 0 }, tolerance: 0.1 },
])('%j is too strong a pole for halving to show its error', (fields) => {
  const solution = solvePde({ ...rod, ...fields }, { onProgress });
  expect(solution).toMatchObject({ converged: false, limit: 'mesh' });
});

test.each([{ source: '1/abs(x - 0.3)' }, { initial: '1/x^2' }])(
  '%j has no solution, and ends at the limit of the mesh',
  (fields) => {
    const solution = solvePde(
      { ...rod, ...fields, duration: 0.1, tolerance: 1e-3 },
      { onProgress },
    );
    expect(solution).toMatchObject({ converged: false, limit: 'mesh' });
  },
);
