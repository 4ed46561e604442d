import Papa from 'papaparse';
import { expect, test } from 'vitest';
import { resultNames } from '../../../src/io/book/results.js';
import { WRITERS } from '../../../src/io/book/write.js';

const outcome = {
  price: 1.5,
  delta: -0.25,
  gamma: 0,
  theta: 2e-7,
  errorEstimate: 1e-9,
  converged: true,
};

function written(format, records, open = false) {
  const writer = WRITERS[format]({ names: Object.keys(records[0]), open }, resultNames({}));
  const priced = records.map((values) => ({
    entry: { values: new Map(Object.entries(values)) },
    outcome,
  }));
  return writer.rows(priced) + writer.end();
}

const parsed = (csv) => Papa.parse(csv, { delimiter: ',', skipEmptyLines: true }).data;

test('what a spreadsheet would run stays text, and signed numbers stay numbers', () => {
  const formulas = ['=1+1', '+A1', '-2+3', '@SUM(A1)', ' =A1', '\t1', '=A1\n2'];
  const harmless = ['-2.5', '+1e3', '-5%', 'a=b'];
  const rows = parsed(
    written(
      'csv',
      [...formulas, ...harmless].map((text) => ({ '=name': text })),
    ),
  );
  const expected = [...['=name', ...formulas].map((text) => `'${text}`), ...harmless];
  expect(rows.map((row) => row[0])).toEqual(expected);
  expect(rows[1].slice(1, 3)).toEqual(['1.5', '-0.25']);
});

test('keys that first appear late in a JSON book are not lost in CSV', () => {
  const rows = parsed(written('csv', [{ id: 1 }, { id: 2, late: 'x' }], true));
  expect(rows.map((row) => row[1])).toEqual(['other columns', '', '{"late":"x"}']);
});

test('a table aligns its columns and lets no control character through', () => {
  expect(written('table', [{ id: 'a\u001b[2J', n: 10 }]).split('\n')).toEqual([
    'id      n       price      delta    gamma    theta  errorEstimate',
    'a [2J  10  1.50000000  -0.250000  0.00000  2.00e-7           1e-9',
    '',
  ]);
});
