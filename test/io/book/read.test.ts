import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseCell, plainCellOf } from '../../../src/io/book/cells/cell.js';
import { FIELDS } from '../../../src/io/book/fields.js';
import { recordTexts } from '../../../src/io/book/formats/json-records.js';
import { layoutOf } from '../../../src/io/book/layout.js';
import { numberReader } from '../../../src/io/text/number.js';
import { inPieces } from '../files.js';
import { entriesOf } from './entries.js';

const HEADER = 'payoff,strike,spot,maturity,rate,volatility';
const ROW = 'digital-put,1250.5,1200,0.5,0.05,0.2';
const option = {
  payoff: 'digital-put',
  strike: 1250.5,
  spot: 1200,
  maturity: 0.5,
  rate: 0.05,
  volatility: 0.2,
};
const record = JSON.stringify(option);

test.each([
  ['clean CSV', `${HEADER}\n${ROW}\n`],
  [
    'a German sheet',
    'Payoff;Strike;Spot;Maturity;Rate;Volatility\r\nDigital Put;1.250,50 €;1.200;0,5;5 %;20%',
  ],
  [
    'tabs and thousands',
    `${HEADER.replaceAll(',', '\t')}\nDIGITAL_PUT\t1,250.5\t1,200\t.5\t5%\t0.2`,
  ],
  ['titles and empty rows', `[draft] Book; 3 May\n,,\n,${HEADER},\n,,,\n,${ROW},\n\n,${HEADER},\n`],
  [
    'units and short names',
    'Type, K ,Spot (EUR),T (years),Rate %,Vol (%)\ndigital-put, 1250.5,1200,0.5,5,20%',
  ],
  ['a JSON list', `[\n${record}, // why\n]`],
  ['JSON Lines', `${record}\n`],
  ['JSON around a list', `{"date": "today", "options": [${record}]}`],
  ['JSON with text and nulls', JSON.stringify({ ...option, rate: '5%', lower_barrier: null })],
])('an option is read from %s', async (_, text) => {
  expect(await entriesOf(text)).toEqual([expect.objectContaining({ option, fault: undefined })]);
});

test.each([
  [
    'dividends',
    '0.25:1.5 0.75 : 2',
    [
      { time: 0.25, amount: 1.5 },
      { time: 0.75, amount: 2 },
    ],
  ],
  ['dividends', '[{"time": 1, "amount": 2}]', [{ time: 1, amount: 2 }]],
  [
    'rate',
    '0,5:3 %; 1:4%',
    [
      { until: 0.5, value: 0.03 },
      { until: 1, value: 0.04 },
    ],
  ],
  [
    'volatility',
    'Spot 80:0.3, 120:0.2',
    [
      { spot: 80, value: 0.3 },
      { spot: 120, value: 0.2 },
    ],
  ],
  [
    'payoff',
    '90:0|100:10',
    [
      { spot: 90, value: 0 },
      { spot: 100, value: 10 },
    ],
  ],
  ['monitoring', '12', 12],
  ['monitoring', '0.25,0.5', [0.25, 0.5]],
  ['monitoring', 'Continuous', undefined],
  ['exercise', '1', [1]],
  ['exercise', '0,5 1', [0.5, 1]],
  ['knock', 'Knock-In', 'in'],
  ['payoff', 'PE', 'put'],
  ['exercise', 'from 6M', { from: 0.5 }],
  ['exercise', 'From 19 Mar 2027 until 0,5', { from: '2027-03-19', until: 0.5 }],
  ['exercise', '{"from": 0.25}', { from: 0.25 }],
  ['exercise', 'Mar 19, 2027; 18-Jun-27', ['2027-03-19', '2027-06-18']],
  ['monitoring', '46465', ['2027-03-19']],
  ['monitoring', '6M', [0.5]],
  [
    'dividends',
    '19 Mar 2027:1,5|20270618:2',
    [
      { time: '2027-03-19', amount: 1.5 },
      { time: '2027-06-18', amount: 2 },
    ],
  ],
  ['rate', '50000:3%', [{ until: 50000, value: 0.03 }]],
  [
    'rate',
    'zero 3M:3% 2028-01-04:4%',
    [
      { time: 0.25, zeroRate: 0.03 },
      { time: '2028-01-04', zeroRate: 0.04 },
    ],
  ],
])('%s may be written %j', (field, text, value) => {
  expect(parseCell(field, text, numberReader([], ';'))).toEqual(value);
  expect(parseCell(field, plainCellOf(field, value), numberReader([], ','))).toEqual(value);
});

test('a number that reads both ways is settled by the file, or else by the user', async () => {
  const text = `${HEADER.replaceAll(',', ';')}\ncall;1.250;1200;1;5%;20%`;
  expect((await entriesOf(text))[0].fault.error).toMatch(/strike is "1.250".*--decimal/);
  expect((await entriesOf(text, { decimal: ',' }))[0].option.strike).toBe(1250);
  expect((await entriesOf(`${text}\ncall;1;1;0.5;5%;20%`))[0].option.strike).toBe(1.25);
});

// A column of payoffs is known by its cells, whatever its header.
test('no slip of one letter in a field is passed through as a column of the user', () => {
  const slip = fc.tuple(
    fc.constantFrom(...FIELDS.filter((field) => field !== 'payoff')),
    fc.nat(),
    fc.nat(1),
    fc.constantFrom('', 'z'),
  );
  fc.assert(
    fc.property(slip, ([field, position, removed, added]) => {
      fc.pre(removed > 0 || added !== '');
      const at = position % field.length;
      const header = field.slice(0, at) + added + field.slice(at + removed);
      fc.pre(!['date', 'late', 'case', 'win'].includes(header));
      const headers = [...HEADER.split(',').filter((name) => name !== field), header];
      const read = () =>
        layoutOf(
          { headers, rows: [headers.map((name) => option[name] ?? option[field] ?? 1)] },
          {},
        );
      expect(read).toThrow(new RegExp(`rename it ${field}|--map '?${field}=${header}`));
    }),
  );
});

test.each([
  [`${HEADER},barrier`, /line 1: "barrier" is not a field; rename it lowerBarrier or upperBarrier/],
  [`${HEADER},q`, /rename it dividendYield/],
  [HEADER.replace('maturity', 'Maturity (hours)'), /may be the maturity, in another unit/],
  [`${HEADER},Strike`, /"strike" and "Strike" both give strike/],
  [HEADER.replace(',rate', ''), /no column rate/],
  [ROW, /no fields are named/],
  ['', /it is empty/],
])('the header %j is refused', async (header, message) => {
  await expect(entriesOf(header)).rejects.toThrow(message);
});

test("the user's own columns are kept, apart from one another and from the results", async () => {
  const notes = [];
  const [{ values }] = await entriesOf(`date,${HEADER},price,case,date\n007,${ROW},9,x,y`, {
    keep: ['case'],
    onNote: (note) => notes.push(note),
  });
  const own = { date: '007', 'input price': '9', case: 'x', 'date 2': 'y' };
  expect(Object.fromEntries(values)).toEqual({ ...option, ...own });
  expect(notes).toEqual([expect.stringContaining('"date", "input price", "case", "date 2"')]);
});

test.each([
  [`${HEADER}\n${ROW.replace('0.5,0.05', '1/2/2027,0.05')}\n${ROW}`, /maturity .*--date-order/],
  [`${HEADER}\n${ROW.replace('1200', '1,200')}\n${ROW}`, /cell 7, "0.2", has no header/],
  [`${HEADER},cash\n${ROW.replace('1200', '1,200')},\n${ROW},`, /it has 8 cells, not 7/],
  [`${HEADER}\n"${ROW}\n${ROW}`, /quote is not closed/],
  [`${HEADER},rebate\n${ROW},#N/A\n${ROW}`, /rebate is "#N\/A"/],
  [`[\n{"payoff": call},\n${record}]`, /^this is not valid JSON at call/],
  [`[\n7,\n${record}]`, /an option is an object/],
  [`[\n{"rebat": 1},\n${record}]`, /rename it rebate/],
])('a bad row keeps its line and spoils no other: %#', async (text, message) => {
  const [bad, good] = await entriesOf(text);
  expect([bad.line, bad.fault.error]).toEqual([2, expect.stringMatching(message)]);
  expect(good).toMatchObject({ line: 3, option, fault: undefined });
});

test('a long identifier in JSON keeps its digits', async () => {
  const [{ values }] = await entriesOf('{"id": 12345678901234567891}');
  expect(values.get('id')).toBe('12345678901234567891');
});

test('any JSON list is cut into its items, wherever the chunks end', async () => {
  const list = fc.array(fc.jsonValue({ maxDepth: 3 }));
  await fc.assert(
    fc.asyncProperty(
      list,
      fc.nat(2),
      fc.integer({ min: 1, max: 30 }),
      async (items, indent, length) => {
        const text = `/* [ " */${JSON.stringify(items, null, indent)}`;
        const found = [];
        for await (const item of recordTexts('-', inPieces(text, length)))
          found.push(JSON.parse(item.text));
        expect(JSON.stringify(found)).toBe(JSON.stringify(items));
      },
    ),
  );
});

test('a book of one endless line is past the limit, not empty', async () => {
  await expect(entriesOf(`${HEADER},${'x'.repeat(2 ** 21)}`)).rejects.toThrow(/line 1: .*limit/);
});

test.each([
  ['a long run of what looks like rows', `${ROW},x\n`.repeat(30_000) + 'end'],
  ['line ends of every kind', 'a\r\nb\rc\nd'],
])('a quoted cell keeps %s', async (_, note) => {
  const entries = await entriesOf(`${HEADER},note\r\n${ROW},"${note}"\r\n${ROW},\r\n`);
  expect(entries.map(({ values }) => values.get('note') === note)).toEqual([true, false]);
});

test('a line of JSON Lines that is cut anywhere spoils no other', async () => {
  const full = JSON.stringify({ dividends: [{ time: 0.1, amount: 1 }], spot: 1 });
  for (let end = 1; end < full.length; end++) {
    const broken = full.slice(0, end);
    const entries = await entriesOf([broken, record, record, broken, record].join('\n'));
    expect(entries.map(({ line, fault }) => (fault ? -line : line))).toEqual([-1, 2, 3, -4, 5]);
  }
});

test('an open record in a JSON list spoils no other', async () => {
  const entries = await entriesOf(`[\n  ${record.slice(0, -1)},\n  ${record},\n  ${record}\n]`);
  expect(entries.map(({ line, fault }) => (fault ? -line : line))).toEqual([-2, 3, 4]);
});

test('the limit on columns holds for JSON, in one record or over several', async () => {
  const keys = (from, length) =>
    JSON.stringify(Object.fromEntries(Array.from({ length }, (_, j) => [`own${from + j}`, 1])));
  for (const text of [keys(0, 1001), `${keys(0, 600)}\n${keys(600, 600)}`]) {
    await expect(entriesOf(text)).rejects.toThrow('more columns than the limit of 1000');
  }
});

test('a proportional dividend is shown so that it reads back', () => {
  const dividends = [
    { time: 0.2, amount: 1 },
    { time: 0.4, fraction: 0.03 },
  ];
  const shown = plainCellOf('dividends', dividends);
  expect(parseCell('dividends', shown, numberReader([], ','))).toEqual(dividends);
  expect(parseCell('dividends', '0.2:1 0.4:3%', numberReader([], ','))).toEqual(dividends);
});
