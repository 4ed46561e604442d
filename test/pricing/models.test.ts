import { describe, expect, test } from 'vitest';
import { impliedVolatility, price } from '../../src/pricing/index.js';
import { refusal } from '../time/oracles.js';
import { formulaPrice } from './formulas.js';

// The terms of von Sydow et al. (2015).
const call = { payoff: 'call', spot: 100, strike: 100, maturity: 1, rate: 0.03, volatility: 0.15 };

function expectPrice(option, exact, within = 0, settings = {}) {
  const result = price(option, settings);
  expect(result.converged).toBe(true);
  expect(Math.abs(result.price - exact)).toBeLessThanOrEqual(result.errorEstimate + within);
  return result;
}

describe('a proportional dividend', () => {
  const paying = { ...call, maturity: 0.5, dividends: [{ time: 0.4, fraction: 0.03 }] };

  test("gives the prices of BENCHOP's problem 2", () => {
    expectPrice(paying, 3.422712192881, 1e-12);
    expectPrice({ ...paying, exercise: 'american' }, 4.48403433008, 1e-12, { tolerance: 1e-9 });
  });

  test.each([0, 0.3, 1])(
    'at the time %d acts on a European as a lower spot, Greeks and all',
    (time) => {
      const dividends = [0.5, 0.2].map((fraction) => ({ time, fraction }));
      const [paid, lower] = [{ spot: 250, dividends }, {}].map((terms) =>
        price({ ...call, ...terms }, { greeks: 'all' }),
      );
      expect(paid.price).toBeCloseTo(formulaPrice(call), 7);
      const factors = { delta: 0.4, gamma: 0.16, theta: 1, vega: 1, rho: 1 };
      for (const [greek, factor] of Object.entries(factors)) {
        expect(paid[greek] / lower[greek] / factor, greek).toBeCloseTo(1, 5);
      }
    },
  );

  test.each([0, 0.15])(
    'is paid before an amount on its date, at the volatility %d',
    (volatility) => {
      const dividends = [
        { time: 0, amount: 10 },
        { time: 0, fraction: 0.5 },
      ];
      const lower = price({ ...call, volatility });
      const paid = expectPrice(
        { ...call, volatility, spot: 220, dividends },
        lower.price,
        lower.errorEstimate,
      );
      expect(paid.theta).toBeCloseTo(lower.theta, 5);
    },
  );

  test('can take the spot past a barrier', () => {
    const dividends = [{ time: 0.5, fraction: 0.9 }];
    expectPrice({ ...call, lowerBarrier: 40, rebate: 2, dividends }, 2 * Math.exp(-0.015));
  });

  test('leaves the volatility to be implied, and takes a date', () => {
    const { volatility, ...terms } = { ...paying, exercise: 'american' };
    expect(impliedVolatility(terms, 4.48403433008).volatility).toBeCloseTo(volatility, 5);
    const dividends = [{ time: '2027-05-27', fraction: 0.03 }];
    expectPrice({ ...paying, today: '2027-01-01', dividends }, 3.422712192881, 1e-12);
  });
});

describe('a volatility surface', () => {
  test("gives the price of BENCHOP's problem 3", () => {
    const surface = (s, t) =>
      0.15 + (0.15 * (0.5 + 2 * t) * (s / 100 - 1.2) ** 2) / ((s / 100) ** 2 + 1.44);
    expectPrice({ ...call, volatility: { surface } }, 7.64217, 5e-6, { tolerance: 1e-7 });
  });

  test.each([
    ['smoothly', (t) => 0.1 + 0.2 * t, Math.sqrt((0.3 ** 3 - 0.1 ** 3) / 0.6)],
    ['in a step', (t) => (t < 0.37 ? 0.1 : 0.3), Math.sqrt(0.37 * 0.01 + 0.63 * 0.09)],
    ['for one day', (t) => (t > 0.6 && t <= 0.604 ? 2 : 0.2), Math.sqrt(0.004 * 4 + 0.996 * 0.04)],
  ])('prices a displaced diffusion whose volatility changes %s', (_, level, volatility) => {
    const flat = { ...call, dividendYield: 0.03, rebate: 0 };
    const surface = (s, t) => (level(t) * (s + 50)) / s;
    const exact = formulaPrice({ ...flat, spot: 150, strike: 150, volatility, lowerBarrier: 130 });
    expectPrice({ ...flat, lowerBarrier: 80, volatility: { surface } }, exact, 0, {
      tolerance: 1e-7,
    });
  });

  test('on a grid is the bilinear function through it, and flat beyond', () => {
    const grid = { spots: [80, 125], times: [0.2, 0.6], values: [[0.3, 0.2], [0.15, 0.25]] }; // prettier-ignore
    const share = (x, from, to) => Math.max(0, Math.min(1, (x - from) / (to - from)));
    const through = (s, t) => {
      const [a, b] = [share(s, 80, 125), share(t, 0.2, 0.6)];
      return 0.3 - 0.15 * a - 0.1 * b + 0.2 * a * b;
    };
    const put = { ...call, payoff: 'put', exercise: 'american' };
    const expected = price({ ...put, volatility: { surface: through } }, { tolerance: 1e-5 });
    const dated = { ...grid, times: ['2027-03-15', '2027-08-08'] };
    for (const surface of [grid, dated]) {
      const option = { ...put, today: '2027-01-01', volatility: { surface } };
      expectPrice(option, expected.price, expected.errorEstimate, { tolerance: 1e-5 });
    }
  });

  test('that is flat has the Greeks and the curve of a constant, from a zero spot too', () => {
    const surface = { spots: [100], times: [0], values: [[0.15]] };
    const settings = { tolerance: 1e-6, greeks: 'all', curve: [90, 110] };
    const [flat, constant] = [{ surface }, 0.15].map((volatility) =>
      price({ ...call, volatility }, settings),
    );
    for (const greek of ['delta', 'gamma', 'theta', 'vega', 'rho']) {
      expect(flat[greek] / constant[greek], greek).toBeCloseTo(1, 5);
    }
    const { curve } = price({ ...call, spot: 0, volatility: { surface } }, settings);
    curve.forEach((point, i) => expect(point.price).toBeCloseTo(constant.curve[i].price, 5));
  });
});

const grid = { spots: [90, 100, 110], times: [0, 1], values: [[0.2, 0.2], [0.2, 0.2], [0.2, 0.2]] }; // prettier-ignore
const onGrid = (changes) => ({ volatility: { surface: { ...grid, ...changes } } });

test.each([
  [{ dividends: [{ time: 0.5, fraction: 3 }] }, /dividends\[0\].fraction is 3; .*3% is 0.03/],
  [{ dividends: [{ time: 0.5 }] }, /dividends\[0\].amount is missing/],
  [{ volatility: { surface: 0.2 } }, /volatility.surface is 0.2; give a function/],
  [{ volatility: { surface: null } }, /volatility.surface is null/],
  [{ volatility: { surface: grid, ofTime: () => 0.2 } }, /unknown field "ofTime"/],
  [{ volatility: { surface: (s, t) => 0.2 - t } }, /that is at the spot .* and the time 0.2/],
  [onGrid({ values: [grid.spots, grid.spots] }), /give 3 rows, one for each spot, of 2 values/],
  [onGrid({ values: grid.values.with(1, [0.2, 20]) }), /values\[1\]\[1\] is 20; .*5% is 0.05/],
  [onGrid({ spots: [90, 90, 110] }), /spots\[1\] is 90; give more than 90/],
  [onGrid({ times: [0, '2027-06-01'] }), /today is missing; volatility has a date/],
])('a bad model is refused with its field: %j', (terms, message) => {
  expect(refusal(() => price({ ...call, ...terms })).message).toMatch(message);
});
