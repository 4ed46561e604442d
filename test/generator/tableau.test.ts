import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import * as radau from '../../generated/radauTables.js';
import { generate, inspect } from '../../generator/index.js';
import { dense, integrate } from '../../src/index.js';
import { load } from '../generated/scalar.js';
import { EXPLICIT, IMPLICIT } from './tableaux.js';

const dot = (x, y) => x.reduce((sum, value, i) => sum + value * y[i], 0);
const times = (A, B) =>
  A.map((row) =>
    B[0].map((_, j) =>
      dot(
        row,
        B.map((other) => other[j]),
      ),
    ),
  );

function solve(rows) {
  rows.forEach((_, k) => {
    rows.push(...rows.splice(k).sort((a, b) => Math.abs(b[k]) - Math.abs(a[k])));
    const pivot = rows[k].map((entry) => entry / rows[k][k]);
    rows.forEach(
      (row, i) => (rows[i] = i === k ? pivot : row.map((x, j) => x - row[k] * pivot[j])),
    );
  });
  return rows.map((row) => row.at(-1));
}

const [K, M, initial] = [
  [
    [9, -4],
    [-1, 30],
  ],
  [
    [2, 0.5],
    [0.25, 1],
  ],
  [1, -1],
];
const f = (t) => [Math.cos(3 * t), 1 + t ** 3];
const problem = {
  operator: dense(K),
  mass: dense(M),
  initial,
  forcing: (t, out) => out.set(f(t)),
  duration: 0.5,
};

/** The method's own step: M Fᵢ + K (u + k Σ aᵢⱼ Fⱼ) = f(cᵢk), for all stages at once. */
function rungeKuttaStep({ A, b, c }, k) {
  const equation = (i, p) => [
    ...A[i].flatMap((a, j) => [0, 1].map((q) => (i === j ? M[p][q] : 0) + k * a * K[p][q])),
    f(c[i] * k)[p] - dot(K[p], initial),
  ];
  const slopes = solve(b.flatMap((_, i) => [equation(i, 0), equation(i, 1)]));
  return initial.map(
    (u, p) =>
      u +
      k *
        dot(
          b,
          b.map((_, i) => slopes[2 * i + p]),
        ),
  );
}

it.each([...IMPLICIT, ...EXPLICIT])('finds the orders of $name', ({ tableau, orders }) => {
  const { order, stageOrder } = inspect({ tableau }, { digits: 17 }).stages.main.tableau;
  expect([order, stageOrder]).toEqual(orders);
});

it.each(IMPLICIT)('emits the very step of $name', ({ tableau }) => {
  const scheme = load(generate({ tableau }).source);
  for (const form of ['cascade', 'sum']) {
    const { u, stats } = integrate(problem, { scheme, steps: 1, form });
    rungeKuttaStep(scheme.main.tableau, 0.5).forEach((value, p) =>
      expect(u[p]).toBeCloseTo(value, 13),
    );
    expect(stats.solves).toBe(scheme.main.solves.real + scheme.main.solves.complex);
  }
});

it('emits the very step of any implicit tableau', () => {
  const entry = fc.constantFrom(
    '0',
    '0',
    '1/2',
    '1/2',
    '1',
    '1/3',
    '-1/4',
    'sqrt(2)/2',
    '0.4358665215',
  );
  const row = fc.array(entry, { minLength: 3, maxLength: 3 });
  const property = fc.property(
    fc.tuple(row, row, row),
    row,
    fc.boolean(),
    (full, [x, y], isLower) => {
      const tableau = {
        A: full.map((r, i) => (isLower ? r.slice(0, i + 1) : r)),
        b: [x, y, `1-${x}-${y}`],
      };
      fc.pre(inspect({ tableau }).stages.main.amplification.cascade !== undefined);
      const { main } = load(generate({ tableau }).source);
      const { u } = integrate(problem, {
        scheme: { name: 'any', main: { ...main, stability: { aStable: true } } },
        steps: 1,
        form: 'cascade',
      });
      rungeKuttaStep(main.tableau, 0.5).forEach((value, p) =>
        expect(Math.abs(u[p] - value)).toBeLessThan(
          1e-12 * (1 + Math.abs(value)) * main.amplification.cascade,
        ),
      );
    },
  );
  fc.assert(property, { numRuns: 8 });
});

it('runs Alexander’s method, from 15 decimals, at order 3 with one factorisation', () => {
  const scheme = load(generate({ tableau: IMPLICIT[0].tableau }).source);
  expect(scheme.main).toMatchObject({ order: 3, stability: { lStable: true }, givenDigits: 15 });
  const runs = [100, 200, 400].map((steps) => integrate(problem, { scheme, steps }));
  const [a, b, c] = runs.map(({ u }) => u[0]);
  expect(Math.abs(Math.log2((a - b) / (b - c)) - 3)).toBeLessThan(0.2);
  expect(runs[0].stats).toEqual({ steps: 100, factorisations: 1, solves: 300 });
});

describe('a collocation stage', () => {
  it.each([
    [{ pade: [4, 4] }, 8, { aStable: true, lStable: false }],
    [{ pade: [4, 5], nodes: 'radau' }, 9, { lStable: true }],
    [{ pade: [3, 3], nodes: 'lobatto' }, 6, { aStable: true }],
    [{ pade: [6, 7], nodes: 'radau' }, 13, { lStable: true }],
  ])('of %j prints a tableau that has order %i by its trees', (specification, order, stability) => {
    const { A, b, ...printed } = inspect(specification, { digits: 16 }).stages.main.tableau;
    const { main } = inspect({ tableau: { A, b } }).stages;
    expect(main).toMatchObject({ stability, tableau: { order, stageOrder: b.length } });
    expect(printed).toMatchObject({ order, stageOrder: b.length });
  });

  it('is told from a stage that only shares its r', () => {
    expect(inspect({ pade: [2, 3] }).stages.main.tableau).toBeUndefined();
  });

  it.each([3, 5, 7])(
    'has a transformation and an error estimate for Radau IIA with %i stages',
    (s) => {
      const { nodes, eigenvalues, T, inverseT, errorWeights } = radau[`radau${s}`];
      const blocks = nodes.map(() => nodes.map(() => 0));
      eigenvalues.forEach(({ re, im }, j) => {
        blocks[2 * j][2 * j] = re;
        if (j > 0)
          [blocks[2 * j - 1][2 * j - 1], blocks[2 * j - 1][2 * j], blocks[2 * j][2 * j - 1]] = [
            re,
            -im,
            im,
          ];
      });
      // A⁻¹ differentiates each polynomial of degree s that vanishes at 0; the weights do so at 0.
      const powers = nodes.map((c) => nodes.map((_, j) => c ** (j + 1)));
      const slopes = times(T, times(blocks, times(inverseT, powers)));
      slopes.forEach((row, i) =>
        row.forEach((x, j) => expect(x).toBeCloseTo((j + 1) * nodes[i] ** j, 10)),
      );
      times([errorWeights], powers)[0].forEach((x, j) =>
        expect(x).toBeCloseTo(j === 0 ? -1 : 0, 12),
      );
    },
  );
});
