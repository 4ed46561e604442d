import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ipsp, scratchFolder } from './run.js';

const cwd = 'test/cli/books';
const CASES = JSON.parse(readFileSync(join(cwd, 'cases.json'), 'utf8'));
const priceJson = (file, flags, options) =>
  ipsp(['price', file, ...flags.split(' ').filter(Boolean), '--format', 'json'], {
    cwd,
    ...options,
  });

// The expected values are from closed forms.
test.each(CASES)('$file $flags', ({ file, flags, refusal, ...expected }) => {
  // Far from Greenwich, a date that passed through local time would be a day off.
  const env = { ...process.env, TZ: flags.length % 2 ? 'Pacific/Kiritimati' : 'America/Adak' };
  const { status, stdout, stderr } = priceJson(file, flags, { env });
  if (refusal)
    return expect([status, stdout, stderr]).toEqual([2, '', expect.stringContaining(refusal)]);
  const [[name, values]] = Object.entries(expected);
  expect(status).toBe(0);
  expect(JSON.parse(stdout).map((row, i) => row[name] / values[i])).toEqual(
    values.map(() => expect.closeTo(1, 8)),
  );
});

const MARKET = '--spot 100 --rate 0 --today 2027-01-04';

test('a quote past a bound fails in its row, and the page has a smile for each expiry', () => {
  const page = join(scratchFolder(), 'smile.html');
  const input = 'type,expiry,strike,last\nC,3M,100,4\nC,3M,90,9\nP,3M,90,1\nC,1Y,100,8\nC,1Y,110,-';
  const { status, stdout } = priceJson('-', `${MARKET} --implied last --html ${page}`, { input });
  const rows = JSON.parse(stdout);
  expect([status, rows.map(({ converged, field }) => converged ?? field)]).toEqual([
    1,
    [true, 'quote', true, true, 'quote'],
  ]);
  expect(rows[1].error).toContain('lower bound is 10');
  const markup = readFileSync(page, 'utf8');
  expect(markup.match(/aria-label="implied volatility \(%\) against strike"/g)).toHaveLength(2);
  expect(markup).toMatch(/2 of 5 quotes.*Expiry 2027-04-04.*Expiry 2028-01-04/s);
});

test('totals leave out the rows that failed, and say how many', () => {
  // A long call and a short put make a forward: worth spot − strike, with a delta of 1.
  const input =
    'type,strike,side,quantity,value\ncall,90,buy,10,a\nput,90,sell,10,b\nput,-1,buy,5,c';
  const { status, stdout, stderr } = priceJson(
    '-',
    `${MARKET} --maturity 1 --volatility 0.2 --positions`,
    { input },
  );
  const [, value, delta] =
    /Totals \(1 of 3 rows failed.*value ([\d.]+), positionDelta ([\d.]+)/.exec(stderr);
  expect([status, Number(value), Number(delta)]).toEqual([
    1,
    expect.closeTo(100, 6),
    expect.closeTo(10, 5),
  ]);
  expect(JSON.parse(stdout)[0]['input value']).toBe('a');
});

test('without a book, --implied is the quote', () => {
  const flags =
    'price --payoff put --strike 100 --spot 100 --maturity 1 --rate 5% --implied 5.5735260223 --format json';
  expect(JSON.parse(ipsp(flags.split(' ')).stdout)[0].impliedVolatility).toBeCloseTo(0.2, 9);
});

test('dates that a workbook stores as text do not depend on the time zone', () => {
  const env = { ...process.env, TZ: 'America/Adak' };
  const { stdout } = priceJson(
    '../../io/book/workbooks/iso-dates.xlsx',
    `${MARKET} --volatility 0`,
    { env },
  );
  expect(JSON.parse(stdout).map(({ maturity }) => maturity)).toEqual(Array(3).fill('2027-03-19'));
});
