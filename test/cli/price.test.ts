import erfc from '@stdlib/math-base-special-erfc';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ipsp, scratchFolder } from './run.js';

const HEADER = 'id,payoff,strike,spot,maturity,rate,volatility';
const FLAGS = '--payoff call --strike 100 --spot 100 --maturity 1 --rate 5% --volatility 0.2'.split(
  ' ',
);

/** Black and Scholes, for a strike of 100, one year, 5 % and a volatility of 0.2. */
function call(spot) {
  const normal = (x) => erfc(-x / Math.SQRT2) / 2;
  const d = (Math.log(spot / 100) + 0.07) / 0.2;
  return spot * normal(d) - 100 * Math.exp(-0.05) * normal(d - 0.2);
}

const row = (id, spot) => `${id},call,100,${spot},1,0.05,0.2`;
const priceJson = (input, ...flags) =>
  ipsp(['price', '-', '--format', 'json', ...flags], { input });

test('one option is priced from flags, as CSV in a pipe', () => {
  const { status, stdout } = ipsp(['price', ...FLAGS, '--greeks', 'all']);
  const [names, cells] = stdout.split('\n').map((line) => line.split(','));
  expect(status).toBe(0);
  expect(Number(cells[names.indexOf('price')])).toBeCloseTo(call(100), 7);
  expect(Number(cells[names.indexOf('vega')])).toBeCloseTo(37.524035, 3);
});

test('a bad row keeps its place, is reported with its line and field, and makes the status 1', () => {
  const { status, stdout, stderr } = priceJson(
    [HEADER, row('a', 90), '', row('b', -1), row('c', 110)].join('\n'),
  );
  expect(JSON.parse(stdout)).toMatchObject([
    { id: 'a', price: expect.closeTo(call(90), 7), converged: true },
    { id: 'b', field: 'spot', error: expect.stringContaining('spot is -1') },
    { id: 'c', price: expect.closeTo(call(110), 6) },
  ]);
  expect(stderr).toMatch(/standard input, line 4: spot is -1.*\n.*1 of 3 rows failed/);
  expect(status).toBe(1);
});

test('a price that misses its tolerance makes the status 1', () => {
  const { status, stdout, stderr } = ipsp([
    'price',
    ...FLAGS,
    '--tolerance',
    '1e-17',
    '--format',
    'json',
  ]);
  expect([status, JSON.parse(stdout)[0].converged]).toEqual([1, false]);
  expect(stderr).toMatch(/tolerance was not met/);
});

test('threads keep the order, and rows before a break in the input are not lost', () => {
  const spots = Array.from({ length: 1100 }, (_, i) => 80 + i / 20);
  const terms = { payoff: 'call', strike: 100, maturity: 1, rate: 0.05, volatility: 0.2 };
  const input = JSON.stringify(spots.map((spot) => ({ ...terms, spot }))).replace(
    /]$/,
    ',\n{"spot"',
  );
  const { status, stdout, stderr } = priceJson(input, '--threads', '2', '--tolerance', '1e-5');
  expect(JSON.parse(stdout).map(({ price }) => price)).toEqual(
    spots.map((spot) => expect.closeTo(call(spot), 3)),
  );
  expect([status, stderr]).toEqual([2, expect.stringMatching(/line 2: the file ends inside/)]);
});

test("--html plots three curves for each option, and the user's text stays text", () => {
  const page = join(scratchFolder(), 'book.html');
  const { status } = priceJson(
    [HEADER, row('<script>', 100), row('b', 90)].join('\n'),
    '--html',
    page,
  );
  const markup = readFileSync(page, 'utf8');
  expect(status).toBe(0);
  expect(markup.match(/aria-label="(value|delta|gamma) against spot"/g)).toHaveLength(6);
  expect(markup).toContain(call(100).toPrecision(9));
  expect(markup).not.toContain('<script');
});

test.each([
  [[], /--payoff, --strike, --spot, --maturity, --rate, --volatility are missing/],
  [[...FLAGS, '--knock', 'in'], /knock is "in"; that needs a lowerBarrier/],
  [['book.csv', '--today', '01/02/2027'], /--date-order/],
  [['book.csv', '--rate', '3'], /rate is 3; .*5% is 0.05/],
  [['book.csv', '--payoff', 'cal'], /payoff is "cal"/],
  [['book.csv', '--maturity', '30'], /30D for days/],
  [['book.csv', '--quantity', '1'], /add --positions/],
  [['book.csv', '--implied', 'mid', '--volatility', '1'], /leave one out/],
  [['book.csv', '--map', 'strke=K'], /the field is spelt strike/],
])('%j is unusable input', (flags, message) => {
  const { status, stdout, stderr } = ipsp(['price', ...flags]);
  expect([status, stdout, stderr]).toEqual([2, '', expect.stringMatching(message)]);
});

test('--json prints JSON, as in the other commands', () => {
  const { stdout } = ipsp(['price', ...FLAGS, '--json']);
  expect([JSON.parse(stdout)].flat()[0].price).toBeCloseTo(call(100), 7);
});
