import fc from 'fast-check';
import { expect, test } from 'vitest';
import { price } from '../../src/pricing/index.js';
import * as contracts from './contracts.js';
import {
  allowance,
  formulaPrice,
  monitoredPrice,
  oneDividendPrice,
  oneExerciseDatePrice,
} from './formulas.js';

test.each([
  ['europeans', formulaPrice, 900],
  ['barriers', formulaPrice, 900],
  ['monitoredBarriers', monitoredPrice, 100],
  ['withOneDividend', oneDividendPrice, 100],
  ['withOneExerciseDate', oneExerciseDatePrice, 100],
])('%s converge and keep the promise', (kind, exactPrice, numRuns) => {
  const property = (option, tolerance) => {
    const result = price(option, { tolerance });
    const exact = exactPrice(option);
    expect(result.converged).toBe(true);
    expect(result.errorEstimate).toBeLessThanOrEqual(allowance(option, result.price, tolerance));
    expect(Math.abs(result.price - exact)).toBeLessThanOrEqual(result.errorEstimate);
  };
  const tolerances = fc.constantFrom(1e-8, 1e-8, 1e-8, 1e-6, 1e-4);
  fc.assert(fc.property(contracts[kind], tolerances, property), { numRuns, endOnFailure: true });
});

test("a call's Greeks are those of Black and Scholes, to five digits", () => {
  const property = ({ spot, strike, maturity, rate, dividendYield, volatility }) => {
    const option = { spot, strike, maturity, rate, dividendYield, volatility };
    const deviation = volatility * Math.sqrt(maturity);
    const d1 =
      (Math.log(spot / strike) + (rate - dividendYield) * maturity) / deviation + deviation / 2;
    fc.pre(Math.abs(d1) < 4 && Math.abs(d1 - deviation) < 4);
    const density =
      (spot * Math.exp(-dividendYield * maturity - d1 ** 2 / 2)) / Math.sqrt(2 * Math.PI);
    const exact = {
      delta: formulaPrice({ ...option, payoff: 'asset-call' }) / spot,
      gamma: density / (spot * spot * deviation),
      vega: density * Math.sqrt(maturity),
      rho: strike * maturity * formulaPrice({ ...option, payoff: 'digital-call' }),
    };
    const result = price({ ...option, payoff: 'call' }, { greeks: 'all' });
    for (const [greek, value] of Object.entries(exact)) {
      expect(Math.abs(result[greek] / value - 1), greek).toBeLessThan(1e-5);
    }
  };
  fc.assert(fc.property(contracts.europeans, property), { numRuns: 200, endOnFailure: true });
});

test('a spot inside the thin layer at a barrier converges', () => {
  const market = { spot: 100, maturity: 2.5, rate: 0.18, volatility: 0.0034 };
  const option = { ...market, payoff: 'digital-put', strike: 157, lowerBarrier: 99.9997 };
  const result = price(option);
  expect(result.converged).toBe(true);
  expect(Math.abs(result.price - formulaPrice(option))).toBeLessThan(1e-10);
});

test('a brisk drift away from a barrier leaves a wide margin to the tolerance', () => {
  const market = {
    spot: 335.58,
    maturity: 0.9925,
    rate: 0.0974,
    dividendYield: -0.0134,
    volatility: 0.03487,
  };
  const option = {
    ...market,
    payoff: 'digital-put',
    strike: 390.23,
    lowerBarrier: 325.61,
    knock: 'in',
  };
  expect(Math.abs(price(option).price - formulaPrice(option))).toBeLessThan(1e-11);
});

test('a tolerance below round-off is not claimed', () => {
  const option = {
    payoff: 'put',
    strike: 100,
    spot: 100,
    maturity: 1,
    rate: 0.05,
    volatility: 0.2,
  };
  const result = price(option, { tolerance: 1e-16 });
  expect(result.converged).toBe(false);
  expect(result.errorEstimate).toBeGreaterThanOrEqual(
    Math.abs(result.price - formulaPrice(option)),
  );
  expect(result.errorEstimate).toBeLessThan(1e-9);
});
