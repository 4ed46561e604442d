import fc from 'fast-check';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { parseMatrixMarket, readMatrix } from '../../../src/io/arrays/matrix-market.js';
import { inPieces, saved } from '../files.js';

const file = (kind, body) => `%%MatrixMarket matrix ${kind}\n${body.replaceAll('|', '\n')}\n`;

/** The rows of the matrix, found by multiplying with unit vectors. */
async function rowsOf(contents) {
  const matrix = await readMatrix(saved(contents, 'A.mtx'));
  const columns = Array.from({ length: matrix.size }, (_, j) => {
    const column = new Float64Array(matrix.size);
    matrix.multiply(
      column.map((_, i) => +(i === j)),
      column,
    );
    return column;
  });
  return columns.map((_, i) => columns.map((column) => column[i]).join(' ')).join('|');
}

test.each([
  ['coordinate real general', '% why||2 2 3|1 2 -1.5e0|2 1 1D1|2 1 1 % summed', '0 -1.5|11 0'],
  ['Coordinate Integer Symmetric', ' 2\t2 2|1 1 4|2 1 7', '4 7|7 0'],
  ['coordinate real symmetric', '2 2 1|1.0e+00 2.0e+00 0,125', '0 0.125|0.125 0'],
  ['coordinate pattern symmetric', '2 2 2|2 2|2 1', '0 1|1 1'],
  ['coordinate real skew-symmetric', '2 2 2|1 1 0|2 1 3', '0 -3|3 0'],
  ['coordinate real general', '1 1 0', '0'],
  ['array real general', '2 2|1|2|3|4', '1 3|2 4'],
  ['array integer symmetric', '3 3|1|2|3|4|5|6', '1 2 3|2 4 5|3 5 6'],
  ['array real skew-symmetric', '3 3|1|2|3', '0 -1 -2|1 0 -3|2 3 0'],
])('%s is read: %s', async (kind, body, rows) => {
  const text = file(kind, body);
  expect(await rowsOf(text)).toBe(rows);
  const asSaved = Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le');
  expect(await rowsOf(gzipSync(asSaved))).toBe(rows);
});

test.each([
  ['coordinate complex general', '1 1 0', /line 1: the field is "complex"/],
  ['coordinate real general', '% only', /line 2: the line with the size is missing/],
  ['coordinate real general', '2 3 0', /line 2: the matrix is 2 × 3; .*square/],
  ['coordinate real general', '2 2 1||0 1 5', /line 4: the row is 0; .*counts from 1/],
  ['coordinate real general', '2 2 1|1 3 5', /line 3: the column is 3/],
  ['coordinate real general', '2 2 1|1 1 nan', /line 3: the value is "nan"/],
  ['coordinate real general', '2 2 1|1 1', /line 3: expected "row column value"/],
  ['coordinate real general', '2 2 2|1 1 5', /line 3: the file ends after 1 of its 2/],
  ['coordinate real general', '2 2 1|1 1 5|2 2 5', /line 4: .*more entries than the 1/],
  ['coordinate real symmetric', '2 2 2|2 1 5|1 2 5', /line 4: .*both sides/],
  ['coordinate real skew-symmetric', '2 2 1|1 1 5', /line 3: .*zero diagonal/],
  ['array real general', '2 2|1 2|3 4', /line 3: expected "value"/],
  ['coordinate real general', '9 9 9999999999', /line 2: .*the limits are/],
  ['array real general', '100000 100000', /line 2: .*the limits are/],
])('a broken file gets its line and cause: %s, %s', async (kind, body, message) => {
  await expect(rowsOf(file(kind, body))).rejects.toThrow(message);
});

test('any doubles are read exactly, wherever the chunks end', async () => {
  const value = fc.double({ noNaN: true, noDefaultInfinity: true }).filter((x) => x !== 0);
  await fc.assert(
    fc.asyncProperty(fc.array(value), fc.integer({ min: 1, max: 40 }), async (values, length) => {
      const text = file('array real general', [`${values.length} 1`, ...values].join('|'));
      const read = await parseMatrixMarket('-', inPieces(text, length), () => {});
      expect([...read.values]).toEqual(values);
    }),
  );
});
