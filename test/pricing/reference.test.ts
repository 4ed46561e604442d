import { expect, test } from 'vitest';
import { price } from '../../src/pricing/index.js';
import awkward from './fixtures/awkward.json' with { type: 'json' };
import contracts from './fixtures/contracts.json' with { type: 'json' };
import hard from './fixtures/hard.json' with { type: 'json' };
import { allowance } from './formulas.js';

test.each(contracts)(
  '$kind reference row %# holds, with its Greeks',
  ({ option, tolerance, expected }) => {
    const { price: exact, ...greeks } = expected;
    const result = price(option, { tolerance, greeks: 'vega' in greeks ? 'all' : 'basic' });
    expect(result.converged).toBe(true);
    expect(Math.abs(result.price - exact)).toBeLessThanOrEqual(allowance(option, exact, tolerance));
    for (const [greek, value] of Object.entries(greeks)) {
      expect(Math.abs(result[greek] / value - 1), greek).toBeLessThan(1e-5);
    }
  },
);

test.each(awkward)('$kind', ({ option, expected, within }) => {
  const { price: exact, ...greeks } = expected;
  const result = price(option);
  expect(result.converged).toBe(true);
  expect(Math.abs(result.price - exact)).toBeLessThanOrEqual(within);
  for (const [greek, value] of Object.entries(greeks)) {
    const lastPlace = 10 ** -String(value).split('.')[1].length;
    expect(Math.abs(result[greek] - value), greek).toBeLessThan(lastPlace);
  }
});

const FUNCTIONS = {
  'S=>0.2+0.3*Math.exp(-(((S-120)/0.2)**2))': (S) =>
    0.2 + 0.3 * Math.exp(-(((S - 120) / 0.2) ** 2)),
  'S=>0.25-0.1*Math.tanh((S-100)/10)': (S) => 0.25 - 0.1 * Math.tanh((S - 100) / 10),
  'S=>0.2*(S/100)**-0.5': (S) => 0.2 * (S / 100) ** -0.5,
};

test.each(hard)('$id', ({ option, settings, expected, within }) => {
  const result = price(
    { ...option, volatility: FUNCTIONS[option.volatility] ?? option.volatility },
    settings,
  );
  expect(result.converged).toBe(true);
  const { price: exact, curvePrice, ...greeks } = expected;
  if (exact)
    expect(Math.abs(result.price - exact)).toBeLessThanOrEqual(result.errorEstimate + within);
  if (curvePrice) expect(Math.abs(result.curve[0].price - curvePrice)).toBeLessThan(within);
  for (const [greek, value] of Object.entries(greeks))
    expect(result[greek], greek).toBeCloseTo(value, 9);
});
