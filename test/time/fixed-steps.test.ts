import { describe, expect, test } from 'vitest';
import * as schemes from '../../generated/index.js';
import {
  bdf2,
  dense,
  explicitEuler,
  integrate,
  rannacher,
  thetaMethod,
  tridiagonal,
} from '../../src/index.js';
import {
  box,
  distance,
  driftDiffusion,
  heatSolution,
  observedOrder,
  refusal,
  times,
} from './oracles.js';

const { ipsp1, ipsp2, ipsp3, ipsp4, ipsp2L, ipsp3L, implicitEuler, crankNicolson } = schemes;

// M u' + A u = f, made so that u = (sin 3t + 1, cos 2t).
const a = [
  [2, -1],
  [0.5, 1],
];
const m = [
  [1, 0.25],
  [0.25, 2],
];
const exact = (t) => [Math.sin(3 * t) + 1, Math.cos(2 * t)];
const forced = {
  operator: dense(a),
  mass: dense(m),
  initial: exact(0),
  duration: 2,
  forcing(t, f) {
    const inertia = times(m, [3 * Math.cos(3 * t), -2 * Math.sin(2 * t)]);
    times(a, exact(t)).forEach((value, i) => (f[i] += value + inertia[i]));
  },
};
const rod = { operator: tridiagonal(driftDiffusion(199)), initial: box(199), duration: 0.02 };

describe.each([
  [ipsp1, 2, 200],
  [ipsp2, 4, 100],
  [ipsp3, 6, 40],
  [explicitEuler, 1, 400],
  [implicitEuler, 1, 400],
  [thetaMethod(0.7), 1, 400],
  [thetaMethod(0.5), 2, 100],
  [crankNicolson, 2, 100],
  [rannacher, 2, 200],
  [bdf2, 2, 400],
])('$name', (scheme, order, steps) => {
  test(`has order ${order} on a forced problem with a mass matrix`, () => {
    const error = (n) => distance(integrate(forced, { scheme, steps: n }).u, exact(2));
    expect(Math.abs(observedOrder(error, steps) - order)).toBeLessThan(0.2);
  });

  test('reports between its steps at that order, and leaves the run as it was', () => {
    const outputTimes = Array.from({ length: 37 }, (_, i) => 2 - i * 0.0271828);
    const run = (n) => integrate({ ...forced, outputTimes }, { scheme, steps: n });
    const error = (n) => Math.max(...run(n).outputs.map(({ time, u }) => distance(u, exact(time))));
    expect(observedOrder(error, steps)).toBeGreaterThan(order - 0.2);
    expect(run(steps).outputs.map(({ time }) => time)).toEqual(outputTimes);
    expect(run(steps).u).toEqual(integrate(forced, { scheme, steps }).u);
  });
});

test('ipsp4 has order 8 on that problem, over long enough for its error to clear round-off', () => {
  const error = (steps) =>
    distance(integrate({ ...forced, duration: 20 }, { scheme: ipsp4, steps }).u, exact(20));
  expect(Math.abs(observedOrder(error, 80) - 8)).toBeLessThan(0.2);
});

test.each([
  [ipsp1, 2, 64],
  [ipsp2, 4, 64],
  [ipsp2L, 4, 32],
  [ipsp3L, 6, 24],
  [rannacher, 2, 64],
])('$name keeps its order on a jump with its default damping', (scheme, order, steps) => {
  const truth = heatSolution(rod.initial, rod.duration);
  const error = (n) => distance(integrate(rod, { scheme, steps: n }).u, truth);
  expect(Math.abs(observedOrder(error, steps) - order)).toBeLessThan(0.2);
  const undamped = integrate(rod, { scheme, steps: 8, dampingSteps: 0 }).u;
  expect(distance(undamped, truth)).toBeGreaterThan(0.05);
});

test('damping restarts after each event, which steps land on exactly', () => {
  const cut = (u) => u.fill(0, 0, 80);
  const seen = [];
  const events = [0.0131, 0.005].map((time) => ({ time, apply: (u, t) => seen.push(t) && cut(u) }));
  const truth = heatSolution(
    cut(heatSolution(cut(heatSolution(rod.initial, 0.005)), 0.0081)),
    0.0069,
  );
  const error = (n) =>
    distance(integrate({ ...rod, events }, { scheme: ipsp2, steps: n }).u, truth);
  expect(Math.abs(observedOrder(error, 200) - 4)).toBeLessThan(0.2);
  expect(seen.slice(0, 2)).toEqual([0.005, 0.0131]);
});

test('events at the start and at the end count, and an output sees the state after them', () => {
  const events = [0, 0.1 * 3, 1].map((time) => ({ time, apply: (u) => (u[0] *= 2) }));
  const problem = {
    operator: dense([[0]]),
    initial: [1],
    duration: 1,
    events,
    outputTimes: [0, 0.3, 1],
  };
  for (const options of [{ scheme: ipsp2, steps: 10 }, { tolerance: 1e-8 }]) {
    const values = integrate(problem, options).outputs.map(({ u }) => u[0]);
    expect(distance(values, [2, 4, 8])).toBeLessThan(1e-13);
  }
});

test('each pole is factored once for a step size, across events too', () => {
  const events = Array.from({ length: 11 }, (_, i) => ({
    time: (0.02 * (i + 1)) / 12,
    apply() {},
  }));
  const { stats } = integrate({ ...rod, events }, { scheme: ipsp3, steps: 60 });
  expect(stats).toEqual({ steps: 60, factorisations: 3 + 2, solves: 12 * (2 * 3 + 3 * 2) });
});

test('a matrix keeps its own entries, so no factor can go stale', () => {
  const diagonal = [1];
  const problem = {
    operator: tridiagonal({ lower: [], diagonal, upper: [] }),
    initial: [1],
    duration: 1,
  };
  diagonal[0] = 50;
  for (const steps of [8, 13]) {
    expect(integrate(problem, { scheme: ipsp4, steps }).u[0]).toBeCloseTo(Math.exp(-1), 11);
  }
  expect(problem.initial).toEqual([1]);
});

test('the sum of fractions agrees with the cascade', () => {
  const [sum, cascade] = ['sum', 'cascade'].map(
    (form) => integrate(forced, { scheme: ipsp3, steps: 5, form }).u,
  );
  expect(distance(sum, cascade)).toBeLessThan(1e-13);
});

test("a user's own solver stands in for the matrices", () => {
  const operator = {
    size: 1,
    factor: (k, re, im) => (out, keep, v, weightRe, weightIm) => {
      out[0] =
        keep * out[0] +
        (v[0] * (weightRe * (3 * k - re) - weightIm * im)) / ((3 * k - re) ** 2 + im ** 2);
    },
  };
  for (const options of [{ scheme: ipsp4, steps: 20 }, { tolerance: 1e-10 }]) {
    expect(integrate({ operator, initial: [1], duration: 1 }, options).u[0]).toBeCloseTo(
      Math.exp(-3),
      11,
    );
  }
});

test.each([{ scheme: ipsp2, steps: 50 }, { tolerance: 1e-8 }])(
  'a run reports progress and can be cancelled: %#',
  (options) => {
    const shares = [];
    integrate(forced, { ...options, onProgress: (share) => shares.push(share) });
    expect(shares).toEqual(shares.toSorted((x, y) => x - y));
    expect(shares.at(-1)).toBe(1);
    const controller = new AbortController();
    const problem = { ...forced, forcing: (t) => t > 1 && controller.abort() };
    expect(refusal(() => integrate(problem, { ...options, signal: controller.signal })).code).toBe(
      'cancelled',
    );
  },
);

test.each([
  [{}, { steps: 0 }, 'invalid-steps', /steps is 0/],
  [{}, { steps: 2.5 }, 'invalid-steps', /steps is 2.5/],
  [{}, { steps: 1e12 }, 'limit-exceeded', /steps is 1000000000000/],
  [{}, { dampingSteps: -1 }, 'invalid-steps', /dampingSteps is -1/],
  [{}, { scheme: crankNicolson, dampingSteps: 2 }, 'invalid-input', /has no damper/],
  [{}, { scheme: 'ipsp2' }, 'invalid-input', /scheme is "ipsp2"/],
  [{}, { step: 3 }, 'invalid-input', /unknown field "step"/],
  [{}, { scheme: bdf2, grading: 2 }, 'invalid-input', /needs equal steps/],
  [{}, { tolerance: 1e-6 }, 'invalid-input', /unknown field "scheme"/],
  [{ initial: [1] }, {}, 'size-mismatch', /initial has 1 entries; give 2/],
  [{ initial: [1, Infinity] }, {}, 'non-finite', /initial\[1\] is Infinity/],
  [{ mass: dense([[1]]) }, {}, 'size-mismatch', /mass has 1 rows/],
  [{ operator: [[1]] }, {}, 'invalid-input', /make it with tridiagonal/],
  [{ duration: -1 }, {}, 'invalid-input', /duration is -1/],
  [{ outputTimes: [3] }, {}, 'invalid-input', /outputTimes\[0\] is 3/],
  [
    { forcing: (t, f) => (f[1] = t > 1 ? NaN : 0) },
    {},
    'non-finite',
    /forcing wrote NaN into entry 1 at t = 1\./,
  ],
  [{ events: [{ time: 1, apply: (u) => u.fill(NaN) }] }, {}, 'non-finite', /events\[0\] wrote NaN/],
  [
    {
      operator: dense([
        [-2, 0],
        [0, 1],
      ]),
      mass: undefined,
    },
    { scheme: implicitEuler },
    'singular-matrix',
    /k = 0.5 .* c = -1/,
  ],
  [
    {
      operator: dense([
        [-999, 0],
        [0, 1],
      ]),
    },
    { steps: 4000 },
    'non-finite',
    /overflowed/,
  ],
])('bad input is refused with its cause: %#', (change, options, code, message) => {
  const error = refusal(() =>
    integrate({ ...forced, ...change }, { scheme: ipsp2, steps: 4, ...options }),
  );
  expect(error).toMatchObject({ name: 'IpspError', code, message: expect.stringMatching(message) });
});
