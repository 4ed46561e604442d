import fc from 'fast-check';
import { expect, test } from 'vitest';
import { detectDecimalMark, parseNumber } from '../../../src/io/text/number.js';

test.each([
  [' 1,234.5 ', 1234.5],
  ['1.234,5', 1234.5],
  ['1\u202f234,5', 1234.5],
  ["1'234.5", 1234.5],
  ['12,34,567', 1234567],
  ['0,125', 0.125],
  ['7%', 0.07],
  ['2,5 %', 0.025],
  ['−.5', -0.5],
  ['(3.5)', -3.5],
  ['-$3', -3],
  ['3,50 €', 3.5],
  ['1.5D-3', 0.0015],
  ['1,00E+02', 100],
])('%j is %d', (text, value) => {
  expect(parseNumber('x', text)).toBe(value);
});

test.each(['', '.', '1 2', '1,2,3', '0x10', '1e999', 'NaN', '5 years', '--1', '1.2.3', '(-1)'])(
  '%j is refused',
  (text) => expect(() => parseNumber('x', text, '.')).toThrow(/^x is .*finite number/),
);

test('what reads both ways needs a decimal mark', () => {
  expect(() => parseNumber('x', '1.234')).toThrow(/1.234 with a decimal point and 1234 with/);
  expect([parseNumber('x', '1.234', '.'), parseNumber('x', '1.234', ',')]).toEqual([1.234, 1234]);
  expect(detectDecimalMark(['1.234', '7', '0,5'])).toBe(',');
  expect(detectDecimalMark(['0.5', '0,5'])).toBeUndefined();
});

test('every double comes back from its text, under either mark', () => {
  fc.assert(
    fc.property(fc.double({ noNaN: true, noDefaultInfinity: true }), (x) => {
      expect(parseNumber('x', `${x}`.replace('.', ','), ',') === x).toBe(true);
      expect(parseNumber('x', ` ${x}`, '.') === x).toBe(true);
    }),
  );
});
