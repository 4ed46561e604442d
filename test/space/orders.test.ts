import { describe, expect, test } from 'vitest';
import * as generated from '../../generated/index.js';
import { chebyshevCollocation, concentratedMesh, uniformMesh } from '../../src/space/index.js';
import { bdf2, integrate, rannacher, thetaMethod } from '../../src/time/index.js';
import { algebraicMethods, allMethods, dirichlet, distance, neumann, solve } from './methods.js';

// u = exp(x/2) sin(3x + t + 1), with every coefficient variable and a drift that changes sign.
const exact = (x, t, derivative = 0) =>
  Math.hypot(0.5, 3) ** derivative *
  Math.exp(x / 2) *
  Math.sin(3 * x + t + 1 + derivative * Math.atan2(3, 0.5));
const rate = (x, t) => Math.exp(x / 2) * Math.cos(3 * x + t + 1);
const diffusion = (x) => 0.3 + 0.2 * Math.sin(2 * x);
const drift = (x) => 1.5 * x * x - 0.6;
const decay = (x) => 1 + x;
const DURATION = 0.5;

function robin(x, alpha, beta) {
  return { type: 'robin', alpha, beta, value: (t) => alpha * exact(x, t) + beta * exact(x, t, 1) };
}
const boundaries = {
  dirichlet: { left: dirichlet((t) => exact(0, t)), right: dirichlet((t) => exact(1, t)) },
  neumann: { left: neumann((t) => exact(0, t, 1)), right: neumann((t) => exact(1, t, 1)) },
  robin: { left: robin(0, 2, -1), right: robin(1, 1, 0.5) },
};

function manufactured(kind, sign = 1) {
  return {
    diffusion,
    drift: (x) => sign * drift(x),
    decay,
    source: (x, t) =>
      rate(x, t) -
      diffusion(x) * exact(x, t, 2) -
      sign * drift(x) * exact(x, t, 1) +
      decay(x) * exact(x, t),
    initial: (x) => exact(x, 0),
    duration: DURATION,
    ...boundaries[kind],
  };
}

const meshOf = (intervals) => concentratedMesh(0, 1, intervals, { points: [0.4], width: 0.4 });
const errorOf = (profile, derivative = 0) =>
  distance(
    (x) => profile(x, derivative),
    (x) => exact(x, DURATION, derivative),
  );

describe.each(algebraicMethods)('$name', ({ name, make, order, intervals }) => {
  // The limiter is explicit, so its step must shrink with the mesh.
  const stepsFor = (n) => (name.includes('van-leer') ? 1.5 * n : order > 3 ? 64 : 16);
  const profiles = (pde) =>
    [intervals, 2 * intervals].map((n) => solve(make(pde, meshOf(n)), stepsFor(n)));
  const orderOf = ([coarse, fine], derivative = 0) =>
    Math.log2(errorOf(coarse, derivative) / errorOf(fine, derivative));

  test.each([
    ['dirichlet', 1],
    ['neumann', 1],
    ['robin', 1],
    ['robin', -1],
  ])(`has order ${order} with moving %s data and drift × %d`, (kind, sign) => {
    const pair = profiles(manufactured(kind, sign));
    expect(Math.abs(orderOf(pair) - order)).toBeLessThan(0.2);
    expect(orderOf(pair, 1)).toBeGreaterThan(Math.max(order - 1, 1) - 0.2);
    expect(orderOf(pair, 2)).toBeGreaterThan(Math.max(order - 2, 0.5) - 0.2);
  });
});

test.each(allMethods)('$name takes a reaction as it does decay and source', ({ make }) => {
  const { source, decay, ...rest } = manufactured('robin');
  const reaction = (x, t, u) => source(x, t) - decay(x) * u;
  const [linear, reacting] = [{ source, decay }, { reaction }].map((terms) =>
    solve(make({ ...rest, ...terms }, meshOf(8)), 100),
  );
  expect(distance(linear, reacting, 20)).toBeLessThan(1e-5);
});

test.each(Object.keys(boundaries))(
  'Chebyshev collocation converges spectrally with %s data',
  (kind) => {
    const errors = [6, 10, 14].map((degree) =>
      errorOf(solve(chebyshevCollocation(manufactured(kind), [0, 1], { degree }), 64)),
    );
    expect(errors[1]).toBeLessThan(errors[0] / 1000);
    expect(errors[2]).toBeLessThan(1e-10);
  },
);

test('Chebyshev collocation takes its degree from a mesh with inner nodes', () => {
  expect(chebyshevCollocation(manufactured('robin'), uniformMesh(0, 1, 12)).nodes).toHaveLength(11);
});

const { implicitEuler, crankNicolson } = generated;
const families = Object.entries(generated).filter(([name]) => /^ipsp\d+L?$/.test(name));
const schemes = [
  ...families,
  ...Object.entries({ implicitEuler, crankNicolson, bdf2, rannacher, theta: thetaMethod(0.7) }),
];

test.each(allMethods)('$name works with every scheme', ({ make }) => {
  const space = make(manufactured('dirichlet'), meshOf(12));
  const reference = solve(space, 64);
  expect(families).toHaveLength(16);
  for (const [name, scheme] of schemes) {
    const { u } = integrate(space.problem, { scheme, steps: 16 });
    const bound = /^ipsp[2-8]/.test(name) ? 2e-5 : /Euler|theta/.test(name) ? 1e-2 : 1e-3;
    expect(distance(space.profile(u), reference, 20), name).toBeLessThan(bound);
  }
});
