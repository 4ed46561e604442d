import { expect, test } from 'vitest';
import { impliedVolatility, price } from '../../src/pricing/index.js';
import { hestonFormula } from './oracles.js';
import { SWEEPS, trial } from './sweeps.js';

const model = (variance, longRunVariance, meanReversion, volOfVol, correlation) => ({
  variance,
  longRunVariance,
  meanReversion,
  volOfVol,
  correlation,
});
const CALL = {
  payoff: 'call',
  spot: 100,
  strike: 100,
  maturity: 1,
  rate: 0.03,
  heston: model(0.0225, 0.0225, 2, 0.25, -0.5),
};
const LOOSE = { tolerance: 1e-4 };

function expectWithinEstimate(result, expected, uncertainty = 0) {
  expect(result.converged).toBe(true);
  expect(Math.abs(result.price - expected)).toBeLessThanOrEqual(result.errorEstimate + uncertainty);
}

test('BENCHOP’s problem 4 is met at the default tolerance, and by the oracle', () => {
  const result = price(CALL);
  expectWithinEstimate(result, 7.379832496149447);
  expect(result.errorEstimate).toBeLessThan(7.4e-6);
  expect(hestonFormula(CALL)).toBeCloseTo(7.379832496149447, 10);
});

test.each([
  ['a vol of vol of 2 over ten years', { maturity: 10, heston: model(0.04, 0.04, 0.5, 2, -0.9) }],
  [
    'Feller’s ratio at 0.0014',
    { strike: 98, maturity: 0.2, heston: model(0.0023, 0.0055, 0.22, 1.3, -0.53) },
  ],
  [
    'a variance that only drifts down',
    { strike: 158, maturity: 1.9, heston: model(0.14, 0.012, 1.8, 0.07, 0.1) },
  ],
  ['no variance today', { heston: model(0, 0.04, 2, 0.3, -0.5) }],
  ['no mean reversion', { heston: model(0.04, 0.04, 0, 0.3, -0.5) }],
  ['a call whose second moment explodes', { maturity: 5, heston: model(0.09, 0.09, 0.3, 1, 0.7) }],
])('%s', (_, changes) => {
  const option = { ...CALL, ...changes };
  expectWithinEstimate(price(option, LOOSE), hestonFormula(option));
});

test('every Greek matches differences of the oracle, also under a term structure', () => {
  const rate = [
    { until: 0.5, value: 0.05 },
    { until: 1, value: 0.01 },
  ];
  const result = price({ ...CALL, strike: 105, rate }, { tolerance: 1e-5, greeks: 'all' });
  const at = (changes) => hestonFormula({ ...CALL, strike: 105, ...changes });
  const slope = (changesFor, h) => (at(changesFor(h)) - at(changesFor(-h))) / (2 * h);
  const varianceDelta = slope((h) => ({ heston: { ...CALL.heston, variance: 0.0225 + h } }), 1e-5);
  const expected = {
    delta: slope((h) => ({ spot: 100 + h }), 0.01),
    gamma: (at({ spot: 100.05 }) - 2 * at({}) + at({ spot: 99.95 })) / 0.05 ** 2,
    theta: slope((h) => ({ maturity: 1 - h, rate: (0.03 - 0.05 * h) / (1 - h) }), 1e-4),
    rho: slope((h) => ({ rate: 0.03 + h }), 1e-4),
    varianceDelta,
    vega: 0.3 * varianceDelta,
  };
  for (const [name, value] of Object.entries(expected)) {
    expect(Math.abs(result[name] / value - 1), name).toBeLessThan(1e-3);
  }
});

test('a curve holds at each of its spots', () => {
  const { curve, converged } = price(CALL, { ...LOOSE, curve: [0, 90, 110] });
  expect(converged).toBe(true);
  [0, 2.302535842814927, 14.974005277144057].forEach((value, i) =>
    expect(Math.abs(curve[i].price - value)).toBeLessThanOrEqual(1e-4 * value),
  );
});

test('a proportional dividend is a lower spot', () => {
  const result = price({ ...CALL, dividends: [{ time: 0.4, fraction: 0.05 }] }, LOOSE);
  expectWithinEstimate(result, hestonFormula({ ...CALL, spot: 95 }));
});

test('the American put of Clarke and Parrott has its usual value, and is exercised deep in the money', () => {
  const heston = model(0.0625, 0.16, 5, 0.9, 0.1);
  const put = {
    payoff: 'put',
    strike: 10,
    maturity: 0.25,
    rate: 0.1,
    exercise: 'american',
    heston,
  };
  expectWithinEstimate(price({ ...put, spot: 10 }), 0.52, 5e-5);
  const deep = price({ ...put, spot: 7 });
  expect([deep.price, deep.delta, deep.theta]).toEqual([3, -1, 0].map((x) => expect.closeTo(x, 3)));
});

test.each([
  { payoff: 'put', exercise: 'american', knock: 'in', lowerBarrier: 90 },
  { payoff: 'put', exercise: [0.3, 0.6], upperBarrier: 120, monitoring: 3, rebate: 1 },
  {
    exercise: 'american',
    dividends: [
      { time: 0, amount: 1 },
      { time: 0.5, amount: 4 },
    ],
  },
  { lowerBarrier: 85, rebate: 2, dividends: [{ time: 0.5, amount: 2 }] },
])('with no vol of vol, %j has the price and Greeks of one factor', (terms) => {
  const one = price({ ...CALL, ...terms, heston: undefined, volatility: 0.2 });
  const two = price({ ...CALL, ...terms, heston: model(0.04, 0.04, 1, 0, 0) }, { tolerance: 3e-4 });
  expectWithinEstimate(two, one.price, one.errorEstimate);
  for (const name of ['delta', 'gamma', 'theta']) {
    expect(Math.abs(two[name] / one[name] - 1), name).toBeLessThan(0.02);
  }
});

test.each(Object.keys(SWEEPS).slice(0, 2))('%s', (name) => {
  for (let seed = 1; seed <= 4; seed++) {
    expect(trial(name, seed, 1e-3)).toMatchObject({ isWrong: false, result: { converged: true } });
  }
});

test('at expiry, and with no variance ever, the price is exact', () => {
  expect(price({ ...CALL, spot: 110, maturity: 0 })).toMatchObject({ price: 10, varianceDelta: 0 });
  expect(price({ ...CALL, heston: model(0, 0, 1, 0.3, 0) }).price).toBeCloseTo(
    100 - 100 * Math.exp(-0.03),
    12,
  );
});

test.each([
  [{ volatility: 0.2 }, /volatility is 0.2; heston takes its place/],
  [{ heston: { ...CALL.heston, correlation: -2 } }, /heston.correlation is -2/],
  [{ heston: { ...CALL.heston, kappa: 1 } }, /unknown field "kappa"/],
  [{ heston: { variance: 0.04 } }, /heston.longRunVariance is missing/],
  [{ rate: (time) => 0.03 * time, exercise: 'american' }, /not built for heston with American/],
])('%j is refused', (changes, message) => {
  expect(() => price({ ...CALL, ...changes })).toThrow(message);
});

test('no volatility is implied under heston', () => {
  expect(() => impliedVolatility(CALL, 7)).toThrow(/^heston is/);
});
