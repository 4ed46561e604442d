import { expect, test } from 'vitest';
import { best16, onePole8, pade7_8 } from '../../generated/cascadeTables.js';
import { ipsp8L, pade3_4Lobatto7 } from '../../generated/index.js';
import { MatrixSystem } from '../../src/linalg/matrix-system.js';
import { tridiagonal } from '../../src/linalg/matrix.js';
import { cascadeStep } from '../../src/time/methods/cascade.js';
import { GENERAL_STAGE, HIGH_ORDER_STAGE, polynomialsOf } from '../../src/time/methods/pade.js';

const RATES = [0, 0.3, 1, 2];
const system = new MatrixSystem(
  tridiagonal({ lower: [0, 0, 0], diagonal: RATES, upper: [0, 0, 0] }),
);
const STAGES = [
  ['R(3,4)', GENERAL_STAGE, pade3_4Lobatto7.main],
  ['R(7,8)', HIGH_ORDER_STAGE, ipsp8L.damping],
];

test.each(Object.entries({ pade7_8, onePole8, best16 }))('%s steps as exp(−z)', (_, table) => {
  const [u, k] = [new Float64Array(4).fill(1), 1 / 64];
  cascadeStep(table, system, k)(u, 0);
  RATES.forEach((rate, i) => expect(u[i]).toBeCloseTo(Math.exp(-k * rate), 13));
});

test.each(STAGES)('%s takes the step of its generated module, to the bit', (_, stage, module) => {
  const [found, expected] = [stage, module].map((one) => {
    const u = Float64Array.of(1, -2, 3, 4);
    const step = one.prepare(system, 0.7);
    step(u, 0.1, (t, f) => f.forEach((_, i) => (f[i] += Math.cos(i + 5 * t))));
    step(u, 0.8);
    return u;
  });
  expect(found).toEqual(expected);
});

test.each(STAGES)('%s has the polynomials that the generator derives', (_, stage, module) => {
  const found = polynomialsOf(stage).flat();
  const exact = [...module.numerator, ...module.denominator];
  expect(found).toHaveLength(exact.length);
  exact.forEach((fraction, j) => {
    const [top, bottom = 1] = fraction.split('/').map(Number);
    expect((found[j] * bottom) / top).toBeCloseTo(1, 14);
  });
});
