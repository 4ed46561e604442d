import { expect, test } from 'vitest';
import { impliedVolatility, price, priceTwoAssets } from '../../src/pricing/index.js';
import { WITH_JUMPS } from '../pricing/mixed.js';
import { agreesWithLattice } from '../pricing/promise.js';
import * as checks from './checks.js';
import { creepingPrice, seriesPrice } from './oracles.js';

const PLAIN = { payoff: 'call', spot: 100, strike: 100, maturity: 1, rate: 0.03, volatility: 0.15 };
const JUMPS = { intensity: 0.4, mean: -0.5, deviation: 0.4 };
const CALL = { ...PLAIN, jumps: JUMPS };

function expectWithinEstimate(result, exact) {
  expect(result.converged).toBe(true);
  expect(Math.abs(result.price - exact)).toBeLessThanOrEqual(result.errorEstimate);
}

test("BENCHOP's problem 5, by the solver and by the series", () => {
  expectWithinEstimate(price(CALL), 14.336250885);
  expect(seriesPrice(CALL)).toBeCloseTo(14.336250885, 8);
});

// These are 2e-6 to 3e-6 low: for the last two, a fine lattice gives 3.2412538 and 1.4198051.
test.each([
  [90, 10.003822],
  [100, 3.241251],
  [110, 1.419803],
])("d'Halluin, Forsyth and Labahn's (2004) American put at %d", (spot, published) => {
  const jumps = { intensity: 0.1, mean: -0.9, deviation: 0.45 };
  const put = { ...PLAIN, payoff: 'put', spot, maturity: 0.25, rate: 0.05, jumps };
  expect(price({ ...put, exercise: 'american' }).price).toBeCloseTo(published, 5);
});

test.each([0, 1, 2, 3, 4, 5, 6, 7])('European %d is the series', checks.agreesWithSeries);
test.each([0, 1])("European %d has the series' Greeks", checks.hasSeriesGreeks);
test.each([0, 1])('monitored barrier %d agrees with quadrature', checks.agreesWhenMonitored);
test.each([0])("barrier %d is met at Kendall's time", checks.creepsToBarrier);
test.each([0])('barrier %d is crossed by the first jump', checks.jumpsOverBarrier);
test.each([0])('mixed contract %d agrees with the lattice', (seed) =>
  agreesWithLattice(WITH_JUMPS + seed, 8, 1e-4),
);

test.each([
  ['a fall to almost nothing', { jumps: { intensity: 0.1, mean: -10, deviation: 0 } }],
  ['almost no volatility', { volatility: 1e-4 }],
  ['a strike that only a jump reaches', { payoff: 'put', strike: 50, maturity: 0.01 }],
])('%s', (_, terms) => {
  const option = { ...CALL, ...terms };
  expectWithinEstimate(price(option), seriesPrice(option));
});

test('a call under large rises settles as fast as it does in shares', () => {
  const option = { ...PLAIN, volatility: 0.6, jumps: { intensity: 0.05, mean: 2, deviation: 0.8 } };
  const byObstacle = price({ ...option, volatility: { surface: () => 0.6 } }, { tolerance: 1e-4 });
  expectWithinEstimate(byObstacle, seriesPrice(option));
});

test('the estimate covers the round-off of a mesh far finer than a jump', () => {
  const option = { ...CALL, volatility: 1e-9 };
  expectWithinEstimate(price(option, { tolerance: 1e-6 }), seriesPrice(option));
});

test("a digital's strike one narrow jump from a barrier", () => {
  const jumps = { intensity: 0.08, mean: -0.714, deviation: 0.008 };
  const market = { maturity: 2.17, rate: 0.07, volatility: 0.088, jumps };
  const option = {
    ...market,
    payoff: 'digital-put',
    spot: 100,
    strike: 63.2,
    upperBarrier: 125.26,
  };
  const result = price(option);
  expectWithinEstimate(result, creepingPrice(option));
  expect(result.price).toBeCloseTo(creepingPrice(option), 10);
});

test('a curve has the series at every spot', () => {
  const { curve, converged } = price(CALL, { curve: [20, 99, 100, 400] });
  expect(converged).toBe(true);
  for (const { spot, price: value } of curve)
    expect(value).toBeCloseTo(seriesPrice({ ...CALL, spot }), 6);
});

test.each([
  { payoff: 'put', exercise: 'american', dividends: [{ time: 0.5, amount: 2 }] },
  { lowerBarrier: 85, knock: 'in', rebate: 1, exercise: [0.5] },
])('jumps that vanish leave Black–Scholes: %j', (terms) => {
  const plain = price({ ...PLAIN, ...terms }, { tolerance: 1e-7 });
  for (const vanishing of [{ intensity: 0 }, { intensity: 1e-12 }, { mean: 0, deviation: 1e-7 }]) {
    const option = { ...PLAIN, ...terms, jumps: { ...JUMPS, ...vanishing } };
    const result = price(option, { tolerance: 1e-4 });
    expect(Math.abs(result.price - plain.price)).toBeLessThan(
      result.errorEstimate + plain.errorEstimate,
    );
  }
});

test('jumps do nothing at expiry, or to a spot of zero', () => {
  expect(price({ ...CALL, spot: 110, maturity: 0 }).price).toBe(10);
  expect(price({ ...CALL, payoff: 'put', spot: 0 }).price).toBeCloseTo(100 * Math.exp(-0.03), 12);
});

const heston = {
  variance: 0.04,
  longRunVariance: 0.04,
  meanReversion: 1,
  volOfVol: 0.3,
  correlation: 0,
};
test.each([
  [{ jumps: { ...JUMPS, intensity: -1 } }, /jumps.intensity is -1; give a number from 0/],
  [{ jumps: { intensity: 1, mean: 0.1 } }, /jumps.deviation is/],
  [{ jumps: { lambda: 1 } }, /unknown field "lambda"; use intensity, mean, deviation/],
  [{ jumps: { ...JUMPS, intensity: 600 } }, /jumps.intensity is 600; give at most 500/],
  [{ jumps: { intensity: 2, mean: 2, deviation: 2 } }, /could move ln S by over 400/],
  [{ volatility: 0 }, /volatility is 0; jumps alone are not built/],
  [{ volatility: 1e-3, lowerBarrier: 80 }, /volatility is too low for a drift/],
  [{ volatility: undefined, heston }, /jumps .* not built for heston/],
])('%j is refused', (terms, message) => {
  expect(() => price({ ...CALL, ...terms })).toThrow(message);
});

test('two assets and implied volatility refuse jumps by name', () => {
  expect(() => priceTwoAssets({ jumps: JUMPS })).toThrow(/jumps .* not built for two assets/);
  expect(() => impliedVolatility({ ...CALL, volatility: undefined }, 14)).toThrow(/^jumps/);
});
