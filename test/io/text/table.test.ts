import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseTable, streamTable } from '../../../src/io/text/table.js';
import { inPieces } from '../files.js';

async function streamed(text, pieceLength) {
  const rows = [];
  const { batches } = await streamTable('t.csv', inPieces(text, pieceLength));
  for await (const batch of batches) rows.push(...batch);
  return rows;
}

test.each([
  ['a,b\n1,2', ','],
  ['1,5;2,5\n3,5;4,5\n', ';'],
  ['Title, with a comma\na\tb\n1\t2\n', '\t'],
  ['sep=:\na:b\n', ':'],
])('the delimiter of %j is found', (text, delimiter) => {
  expect(parseTable(text).delimiter).toBe(delimiter);
});

test('rows keep their lines past empty rows and cells of several lines', () => {
  expect(parseTable('sep=,\na,b\n\n,\n"x\ny",2\n3,4').rows).toEqual([
    { line: 2, cells: ['a', 'b'] },
    { line: 5, cells: ['x\ny', '2'] },
    { line: 7, cells: ['3', '4'] },
  ]);
});

test('a space before an opening quote is forgiven', () => {
  expect(parseTable('a,b,c\n1, "x, y", "z"\n').rows[1].cells).toEqual(['1', 'x, y', 'z']);
});

test('a stray quote spoils one row only', async () => {
  const text = 'a,b\n"1,2\n3,4\n"5",6\n"7,8\n9,0\n';
  for (const rows of [parseTable(text).rows, await streamed(text, 3)]) {
    expect(rows.map((row) => (row.error ? -row.line : row.line))).toEqual([1, -2, 3, 4, -5, 6]);
  }
});

test('any quoted cells come back, wherever the chunks end', async () => {
  const cell = fc.string({ unit: fc.constantFrom('a', ',', '"', '\n', ' ') }).map((s) => `x${s}`);
  const table = fc.array(fc.tuple(cell, cell), { minLength: 1 });
  await fc.assert(
    fc.asyncProperty(table, fc.integer({ min: 1, max: 9 }), async (cells, length) => {
      const quote = (s) => `"${s.replaceAll('"', '""')}"`;
      const rows = await streamed(cells.map((row) => row.map(quote)).join('\n'), length);
      expect(rows.map((row) => row.cells)).toEqual(cells);
    }),
  );
});

test('a line without end is refused', async () => {
  await expect(streamed(`a,b\n${'x'.repeat(2 ** 21)}`, 2 ** 16)).rejects.toThrow(/line 2.*limit/);
});

test('a quote that is still open past the limit is refused, and makes no false rows', async () => {
  const text = `a,b\n1,"${`${'x,'.repeat(5e4)}\n`.repeat(200)}`;
  await expect(streamed(text, 2 ** 16)).rejects.toThrow(/line 2: a quote here is not closed/);
});
