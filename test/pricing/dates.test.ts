import { expect, test } from 'vitest';
import { addMonths, yearFraction } from '../../src/pricing/contract/calendar.js';
import { price } from '../../src/pricing/index.js';
import { formulaPrice } from './formulas.js';

const put = { payoff: 'put', strike: 100, spot: 95, rate: 0.05, volatility: 0.25 };
const dated = { ...put, today: '2027-01-04', maturity: '2028-01-04' };

test.each([
  ['2003-11-01', '2004-05-01', 'actual/actual', 61 / 365 + 121 / 366],
  ['2027-01-04', '2030-01-04', 'actual/actual', 3],
  ['2028-02-01', '2028-03-01', 'actual/365', 29 / 365],
  ['2027-03-01', '2027-04-01', 'actual/360', 31 / 360],
  ['2027-01-31', '2027-03-31', '30/360', 60 / 360],
  ['2027-01-15', '2027-03-31', '30/360', 76 / 360],
  ['2027-01-31', '2027-02-28', '30/360', 28 / 360],
])('from %s to %s by %s', (today, maturity, dayCount, years) => {
  expect(yearFraction(today, maturity, dayCount)).toBeCloseTo(years, 14);
  const exact = formulaPrice({ ...put, maturity: years });
  expect(price({ ...put, today, maturity, dayCount }).price).toBeCloseTo(exact, 7);
});

test('a month later is never in the month after', () => {
  expect([1, 2, 13].map((n) => addMonths('2027-01-31', n))).toEqual([
    '2027-02-28',
    '2027-03-31',
    '2028-02-29',
  ]);
});

const [past, spring, autumn] = ['2026-12-01', '2027-03-18', '2027-10-23'];

test.each([
  [{ exercise: [past, spring, 0.5] }, { exercise: [0.2, 0.5] }],
  [{ exercise: [past] }, {}],
  [{ exercise: { from: spring, until: autumn } }, { exercise: { from: 0.2, until: 0.8 } }],
  [{ exercise: { from: past } }, { exercise: 'american' }],
  [
    { upperBarrier: 110, monitoring: [past, spring] },
    { upperBarrier: 110, monitoring: [0.2] },
  ],
  [
    { dividends: [past, dated.today, spring, '2029-01-01'].map((time) => ({ time, amount: 1 })) },
    { dividends: [0, 0.2].map((time) => ({ time, amount: 1 })) },
  ],
  [
    { rate: [past, spring, '2030-01-01'].map((until, i) => ({ until, value: i / 50 })) },
    {
      rate: [
        { until: 0.2, value: 0.02 },
        { until: 1, value: 0.04 },
      ],
    },
  ],
])('%j is the same in years', (dates, years) => {
  const settings = { tolerance: 1e-4 };
  expect(price({ ...dated, ...dates }, settings)).toEqual(
    price({ ...put, maturity: 1, ...years }, settings),
  );
});

test('zero rates discount to their own dates, and log-linearly between them', () => {
  const rate = [
    { time: spring, zeroRate: 0.02 },
    { time: autumn, zeroRate: 0.04 },
  ];
  for (const [maturity, zeroRate] of [
    [0.1, 0.02],
    [0.8, 0.04],
    [0.5, (0.004 + 0.032) / 2 / 0.5],
  ]) {
    const exact = formulaPrice({ ...put, maturity, rate: zeroRate, dividendYield: zeroRate });
    expect(price({ ...dated, maturity, rate, dividendYield: rate }).price).toBeCloseTo(exact, 7);
  }
});

test('functions of time act through their means', () => {
  const curves = {
    rate: (t) => 0.02 + 0.03 * t * t,
    dividendYield: (t) => (t < 0.3 ? 0.1 : 0),
    volatility: { ofTime: (t) => 0.3 * Math.exp(-t) },
  };
  const means = { rate: 0.03, dividendYield: 0.03, volatility: Math.sqrt(-0.045 * Math.expm1(-2)) };
  expect(price({ ...dated, ...curves }).price).toBeCloseTo(
    formulaPrice({ ...put, maturity: 1, ...means }),
    7,
  );
});

test.each([
  [{ today: undefined }, /today is missing; maturity has a date/],
  [{ today: new Date(0) }, /today is an object; give a date as text/],
  [{ maturity: '2027-02-30' }, /maturity is "2027-02-30"/],
  [{ maturity: past }, /before today, 2027-01-04/],
  [{ dayCount: 'act' }, /dayCount is "act"; give one of actual\/365/],
  [{ exercise: [past, '2029-01-01'] }, /exercise\[1\] is "2029-01-01"; give a date up to/],
  [{ upperBarrier: 110, monitoring: [past] }, /every date is before today/],
  [{ rate: [{ time: spring, zeroRate: 0.02 }] }, /extend it to the maturity/],
  [{ rate: [{ time: 2, zeroRate: 5 }] }, /rate\[0\].zeroRate is 5.*5% is 0.05/],
  [{ rate: (t) => (t > 0.5 ? NaN : 0) }, /rate is NaN; that is at the time 0.5/],
  [{ volatility: { ofTime: () => 0 } }, /volatility.ofTime is 0/],
])('%j is refused', (change, message) => {
  expect(() => price({ ...dated, ...change })).toThrow(message);
});
