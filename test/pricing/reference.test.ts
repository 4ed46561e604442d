import { expect, test } from 'vitest';
import { price } from '../../src/pricing/index.js';
import awkward from './fixtures/awkward.json' with { type: 'json' };
import contracts from './fixtures/contracts.json' with { type: 'json' };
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
