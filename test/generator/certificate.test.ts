import { expect, it } from 'vitest';
import * as schemes from '../../generated/index.js';
import { isAStable } from '../../generator/exact/stability.js';
import { pade } from '../../generator/families/pade.js';
import { inspect } from '../../generator/index.js';

const certificate = (specification) => inspect(specification, { digits: 17 }).stages.main;

it('finds R(n,m) A-stable exactly when m − n ≤ 2, for all n ≤ m ≤ 10', () => {
  for (let m = 1; m <= 10; m++) {
    for (let n = 0; n <= m; n++) {
      const { stability, rationalOrder, errorConstant } = certificate({
        pade: [n, m],
        nodes: 'gauss:1',
      });
      const aStable = m - n <= 2;
      expect(stability, `R(${n},${m})`).toMatchObject({ aStable, lStable: aStable && n < m });
      expect(stability.angle === 90).toBe(aStable);
      // Padé's error constant is ± n! m! / ((n + m)! (n + m + 1)!).
      const factorial = (j) => (j < 2 ? 1n : BigInt(j) * factorial(j - 1));
      const inverse = (factorial(n + m) * factorial(n + m + 1)) / (factorial(n) * factorial(m));
      expect([rationalOrder, errorConstant]).toEqual([n + m, `${n % 2 ? '-' : ''}1/${inverse}`]);
    }
  }
});

it('keeps to that rule at the largest degrees', () => {
  const verdicts = [32, 31, 30, 29].map((n) => isAStable(pade([n, 32]).r));
  expect(verdicts).toEqual([true, true, true, false]);
});

it('finds the known stability angles of the positive dampers', () => {
  const angles = [2, 3, 4].map((m) => schemes[`ipsp${m}`].damping.stability.angle.toFixed(1));
  expect(angles).toEqual(['88.2', '79.1', '69.8']);
});

it.each([
  [0, 3],
  [0, 7],
  [2, 6],
])('gives R(%i,%i) an angle that is sharp to 0.001°', (n, m) => {
  const { numerator, denominator, stability } = certificate({ pade: [n, m] });
  const modulus = (coefficients, s, angle) => {
    const terms = coefficients.map((c, j) => (c.split('/')[0] / (c.split('/')[1] ?? 1)) * s ** j);
    const part = (f) =>
      terms.reduce((sum, term, j) => sum + term * f((j * angle * Math.PI) / 180), 0);
    return Math.hypot(part(Math.cos), part(Math.sin));
  };
  const radii = Array.from({ length: 6000 }, (_, j) => (j + 1) / 600);
  const largest = (angle) =>
    Math.max(...radii.map((s) => modulus(numerator, s, angle) / modulus(denominator, s, angle)));
  expect(largest(stability.angle)).toBeLessThanOrEqual(1);
  expect(largest(stability.angle + 0.001)).toBeGreaterThan(1);
});

it('decides the θ-method on either side of θ = 1/2, closer than doubles can', () => {
  const method = (theta, rest) =>
    certificate({ numerator: [1, `-${rest}`], denominator: [1, theta] });
  const [above, below] = [`0.5${'0'.repeat(28)}1`, `0.4${'9'.repeat(29)}`];
  expect(method(above, below)).toMatchObject({ order: 1, stability: { aStable: true, angle: 90 } });
  expect(method(below, above)).toMatchObject({
    bounded: false,
    stability: { aStable: false, angle: 0 },
  });
});

it('is not misled by |r| = 1 on the imaginary axis when a pole lies to its right', () => {
  const allPass = certificate({ numerator: [1, '-1/2', -1], denominator: [1, '1/2', -1] });
  expect(allPass).toMatchObject({
    positive: false,
    monotone: false,
    stability: { aStable: false, angle: 0 },
  });
});

it.each([
  [[0, 3], true, true, 0],
  [[1, 1], false, true, -1],
  [[2, 2], true, false, 1],
  [[1, 2], false, false, 0],
])('tells the shape of R(%j) on the positive axis', (pade, positive, monotone, constant) => {
  expect(certificate({ pade })).toMatchObject({ positive, monotone, constant });
});

it.each([
  ['gauss:2', 4],
  ['radau:3', 5],
  ['lobatto:3', 4],
  ['gauss:12', 6],
  [[0, '1/2', 1], 4],
  [[0, '1/3', 1], 3],
])('gives R(3,3) with the nodes %j the order %i with forcing', (nodes, order) => {
  expect(certificate({ pade: [3, 3], nodes })).toMatchObject({ rationalOrder: 6, order });
});

it('lets a damper of low order limit the scheme', () => {
  expect(inspect({ m: 3, damper: { pade: [0, 1] } }).order).toBe(2);
  expect(inspect({ pade: [2, 3], damper: 'positive' })).toMatchObject({
    order: 5,
    stages: { damping: { label: 'R(0,4)' } },
  });
});

it('cancels a common factor, and knows a Padé function by its order', () => {
  const stage = certificate({ numerator: [2, 1, -1], denominator: [2, 3, 1] });
  expect(stage).toMatchObject({
    label: 'R(1,1)',
    numerator: ['1', '-1/2'],
    denominator: ['1', '1/2'],
  });
});

it('derives the numerator of highest order for chosen real poles', () => {
  // Q = (1 + z)(1 + z/3), and Q exp(−z) = 1 + z/3 − z²/2 + z³/6 − …
  const stage = certificate({ poles: [-1, -3] });
  expect(stage).toMatchObject({
    numerator: ['1', '1/3', '-1/2'],
    errorConstant: '-1/6',
    solves: { real: 2, complex: 0 },
  });
  expect(certificate({ poles: [-1, -3], numeratorDegree: 1 }).stability.lStable).toBe(true);
});
