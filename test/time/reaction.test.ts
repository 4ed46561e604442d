import { expect, test } from 'vitest';
import { ipsp2, ipsp2L, ipsp3 } from '../../generated/index.js';
import { bdf2, dense, integrate, tridiagonal } from '../../src/index.js';
import { box, distance, driftDiffusion, observedOrder, refusal } from './oracles.js';

// u' + u = 3u − 2u² is the logistic equation.
const logistic = {
  operator: dense([[1]]),
  initial: [0.1],
  duration: 2,
  reaction: (t, u, g) => (g[0] = 3 * u[0] - 2 * u[0] ** 2),
};
const logisticAtEnd = 1 / (1 + 9 * Math.exp(-4));

test.each([
  [ipsp2, 4],
  [ipsp2L, 4],
  [ipsp3, 4],
  [bdf2, 2],
])('$name gives its order on the logistic equation', (scheme, order) => {
  const error = (steps) => Math.abs(integrate(logistic, { scheme, steps }).u[0] - logisticAtEnd);
  expect(Math.abs(observedOrder(error, 200) - order)).toBeLessThan(0.2);
});

const size = 127;
const bands = driftDiffusion(size, 0.05);
const fisher = {
  operator: tridiagonal(bands),
  initial: box(size),
  duration: 0.5,
  reaction: (t, u, g) => u.forEach((value, i) => (g[i] = 5 * value * (1 - value))),
};

/** The classical Runge–Kutta method, with steps short enough for the stiffness. */
function explicitFisher(steps) {
  const k = fisher.duration / steps;
  const rate = (u) =>
    u.map((v, i) => 5 * v * (1 - v) - bands.lower[0] * ((u[i - 1] ?? 0) + (u[i + 1] ?? 0) - 2 * v));
  const along = (u, slope, by) => u.map((v, i) => v + by * slope[i]);
  let u = Float64Array.from(fisher.initial);
  for (let n = 0; n < steps; n++) {
    const k1 = rate(u);
    const k2 = rate(along(u, k1, k / 2));
    const k3 = rate(along(u, k2, k / 2));
    const k4 = rate(along(u, k3, k));
    u = u.map((v, i) => v + (k / 6) * (k1[i] + 2 * k2[i] + 2 * k3[i] + k4[i]));
  }
  return u;
}
const truth = explicitFisher(24000);

test("Fisher's equation with step data has order 4 on graded steps", () => {
  const error = (steps) =>
    distance(integrate(fisher, { scheme: ipsp2, steps, grading: 4 }).u, truth);
  expect(Math.abs(observedOrder(error, 64) - 4)).toBeLessThan(0.2);
});

test("on equal steps, the data's √t singularity holds it to order 3/2", () => {
  const error = (steps) => distance(integrate(fisher, { scheme: ipsp2, steps }).u, truth);
  expect(Math.abs(observedOrder(error, 8) - 1.5)).toBeLessThan(0.2);
});

test("Fisher's equation is solved to a tolerance", () => {
  const { u, errorEstimate, converged } = integrate(fisher, { tolerance: 1e-7 });
  expect(converged).toBe(true);
  expect(distance(u, truth) / Math.max(...truth)).toBeLessThan(errorEstimate);
});

test('a solution that blows up in finite time is an error, or not converged', () => {
  const problem = {
    operator: dense([[0]]),
    initial: [1],
    duration: 2,
    reaction: (t, u, g) => (g[0] = u[0] ** 2),
  };
  expect(refusal(() => integrate(problem, { scheme: ipsp2, steps: 100 })).code).toBe('non-finite');
  expect(refusal(() => integrate(problem, { tolerance: 1e-6 })).code).toBe('non-finite');
});
