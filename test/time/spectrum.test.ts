import { expect, test } from 'vitest';
import { ipsp3L, trBdf2 } from '../../generated/index.js';
import { MatrixSystem } from '../../src/linalg/matrix-system.js';
import { banded, dense, integrate, sparse, tridiagonal } from '../../src/index.js';
import { integrateInParallel } from '../../src/parallel/index.js';
import SYSTEMS from './fixtures/systems.json';
import { KINDS, trial } from './hard-systems.js';
import { box, distance, driftDiffusion, heatSolution, largest, refusal } from './oracles.js';

const problemOf = ({ operator, mass, initial, duration, forcing }) => ({
  operator: dense(operator),
  mass: mass && dense(mass),
  initial,
  duration,
  forcing: forcing && ((t, f) => f.set(forcing)),
});

function expectBounded(problem, exact, options = { tolerance: 1e-8 }) {
  const result = integrate(problem, options);
  expect(result.converged).toBe(true);
  expect(distance(result.u, exact) / largest(exact)).toBeLessThanOrEqual(result.errorEstimate);
  return result;
}

const solvable = SYSTEMS.filter(({ expected }) => expected !== 'overflow');

test.each(solvable)('$kind has its reference value, in every unknown if asked', (system) => {
  expectBounded(problemOf(system), system.expected);
  const { u, converged } = integrate(problemOf(system), {
    tolerance: 1e-8,
    absoluteTolerance: 1e-40,
  });
  expect(converged).toBe(true);
  expect(largest(system.expected.map((value, i) => u[i] / value - 1))).toBeLessThan(1e-8);
});

test.each(solvable)("$kind has it through the user's own solver too", (system) => {
  const { operator, mass, ...rest } = problemOf(system);
  const matrices = new MatrixSystem(operator, mass);
  const own = { size: operator.size, factor: (...shift) => matrices.factor(...shift) };
  expectBounded({ ...rest, operator: own }, system.expected);
});

test('a generator with the wrong sign overflows, and the error names the sign', () => {
  const wrong = SYSTEMS.find(({ expected }) => expected === 'overflow');
  expect(refusal(() => integrate(problemOf(wrong), { tolerance: 1e-8 }))).toMatchObject({
    code: 'non-finite',
    message: expect.stringMatching(/check the sign/),
  });
});

test.each(Object.keys(KINDS))('the estimate bounds the error for %s', (kind) => {
  for (let seed = 1000; seed < 1012; seed++) {
    const { converged, error, errorEstimate } = trial(kind, seed);
    expect({ seed, converged, isBounded: error <= errorEstimate }).toEqual({
      seed,
      converged: true,
      isBounded: true,
    });
  }
});

test.each([16, 365])('a heater that is on for two hours a day is followed for %i days', (days) => {
  const isOn = (t) => (24 * t) % 24 >= 8 && (24 * t) % 24 < 10;
  const gain = 10 * (Math.exp(-1.4 / 24) - Math.exp(-1.6 / 24));
  const exact = Math.exp(-0.1 * days) + (gain * Math.expm1(-0.1 * days)) / Math.expm1(-0.1);
  expectBounded(
    {
      operator: dense([[0.1]]),
      initial: [1],
      duration: days,
      forcing: (t, f) => (f[0] = +isOn(t)),
    },
    [exact],
  );
});

test('a pulse in one row of thousands is found', () => {
  const size = 5000;
  const forcing = (t, f) => {
    f[0] = 1e6;
    f[size - 1] = t > 0.31 && t < 0.311 ? 1000 : 0;
  };
  const operator = banded({ diagonal: new Float64Array(size).fill(1e6, 0, 1) });
  const exact = new Float64Array(size).fill(1, 0, 1).fill(1, size - 1);
  expectBounded({ operator, forcing, initial: new Float64Array(size), duration: 1 }, exact);
});

test('a pulse too short for any samples is stated by its breakpoints, for fixed steps too', () => {
  const [start, end] = [0.25, 0.25 + 2 ** -30];
  const forcing = (t, f) => (f[0] = t >= start && t <= end ? 2 ** 30 : 0);
  const problem = {
    operator: dense([[0]]),
    initial: [1],
    duration: 1,
    forcing,
    breakpoints: [start, end],
  };
  expectBounded(problem, [2]);
  for (const scheme of [ipsp3L, trBdf2])
    expect(integrate(problem, { scheme, steps: 4 }).u[0]).toBeCloseTo(2, 12);
});

test('a forcing in single precision serves for six digits', () => {
  const forcing = (t, f) => (f[0] = Math.fround(Math.sin(t)));
  const problem = { operator: dense([[0]]), initial: [1], duration: 1, forcing };
  const { u, converged } = integrate(problem, { tolerance: 1e-6, maxSteps: 1000 });
  expect([converged, u[0]]).toEqual([true, expect.closeTo(2 - Math.cos(1), 6)]);
});

test('a forcing that is noise is named as the limit', () => {
  const forcing = (t, f) => (f[0] = (1e9 * Math.sin(1e9 * t)) % 1);
  const result = integrate(
    { operator: dense([[1]]), initial: [1], duration: 1, forcing },
    { tolerance: 1e-8, maxSteps: 500 },
  );
  expect(result).toMatchObject({ converged: false, limit: 'forcing' });
});

/** The Laplacian on n × n nodes, with a drift along both axes. */
function plate(n, drift = 0) {
  const { lower, diagonal, upper } = driftDiffusion(n, 1, drift);
  const entries = [];
  for (let p = 0; p < n * n; p++) {
    entries.push([p, p, 2 * diagonal[0]]);
    for (const q of [p % n > 0 ? p - 1 : -1, p - n].filter((q) => q >= 0))
      entries.push([p, q, lower[0]], [q, p, upper[0]]);
  }
  const [rows, columns, values] = [0, 1, 2].map((part) => entries.map((entry) => entry[part]));
  return sparse({ size: n * n, rows, columns, values });
}
const outer = (line) => Array.from(line).flatMap((a) => Array.from(line, (b) => a * b));

test('a short time takes no factorisation, and twenty outputs take no more', () => {
  const outputTimes = Array.from({ length: 20 }, (_, i) => 0.01 * 10 ** (-i / 7));
  const problem = { operator: plate(60), initial: outer(box(60)), duration: 0.01, outputTimes };
  const { stats, outputs, errorEstimate } = expectBounded(
    problem,
    outer(heatSolution(box(60), 0.01)),
  );
  expect(stats.factorisations).toBe(0);
  for (const { time, u } of outputs) {
    expect(distance(u, outer(heatSolution(box(60), time))) / largest(u)).toBeLessThanOrEqual(
      errorEstimate,
    );
  }
});

test('a stiff symmetric problem takes one real factorisation, with a steady forcing and many outputs', () => {
  const size = 1999;
  const steady = Array.from({ length: size }, (_, i) => (i + 1) / (size + 1));
  const exact = (t) => heatSolution(steady, t, 200).map((value, i) => steady[i] - value);
  const forcing = (t, f) => (f[size - 1] = (size + 1) ** 2);
  const problem = {
    operator: tridiagonal(driftDiffusion(size)),
    initial: new Float64Array(size),
    forcing,
    duration: 0.1,
    outputTimes: [1e-3, 0.01, 0.03],
  };
  const { stats, outputs } = expectBounded(problem, exact(0.1));
  expect(stats.factorisations).toBe(1);
  expect(distance(outputs[0].u, exact(1e-3))).toBeLessThan(1e-8);
});

test('a wave on a ring is solved once, by Padé steps whose bound holds', () => {
  const [size, time] = [400, 300];
  const index = Array.from({ length: size }, (_, i) => i);
  // Upwind transport turns the mode θ at the rate sin θ, and damps it at 1 − cos θ.
  const operator = sparse({
    size,
    rows: [...index, ...index],
    columns: [...index, ...index.map((i) => (i + size - 1) % size)],
    values: [...index.map(() => 1), ...index.map(() => -1)],
  });
  const at = (t) =>
    index.map((i) =>
      [0, 3, 14, 90].reduce((sum, mode) => {
        const angle = (2 * Math.PI * mode) / size;
        return (
          sum + Math.exp(-t * (1 - Math.cos(angle))) * Math.cos(angle * i - t * Math.sin(angle))
        );
      }, 0),
    );
  const { stats } = expectBounded({ operator, initial: at(0), duration: time }, at(time));
  expect(stats.factorisations).toBeLessThanOrEqual(4);
});

test('a sealed rod keeps its mass long after it has settled', () => {
  const bands = driftDiffusion(50);
  bands.diagonal[0] = bands.diagonal[49] = -bands.lower[0];
  const operator = banded({
    diagonal: bands.diagonal,
    lower: [bands.lower, new Float64Array(48)],
    upper: [bands.upper],
  });
  expectBounded({ operator, initial: box(50), duration: 1e10 }, Array(50).fill(0.3));
});

test('a repeated pole is refused on threads', async () => {
  const problem = { operator: dense([[1]]), initial: [1], duration: 1 };
  await expect(integrateInParallel(problem, { scheme: trBdf2, steps: 2 })).rejects.toThrow(
    /repeated pole/,
  );
});

test.each([
  [{ absoluteTolerance: -1 }, 'absoluteTolerance'],
  [{ absoluteTolerance: [1, 1] }, 'absoluteTolerance'],
  [{ forcingSamples: 0.5 }, 'forcingSamples'],
])('the option %j is refused', (options, field) => {
  const problem = { operator: dense([[1]]), initial: [1], duration: 1 };
  expect(refusal(() => integrate(problem, { tolerance: 1e-8, ...options })).field).toBe(field);
});
