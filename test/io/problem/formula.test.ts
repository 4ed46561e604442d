import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compileFormula } from '../../../src/io/problem/formula.js';
import { findSwitches } from '../../../src/io/problem/switches.js';

const compile = (text) => compileFormula('initial', text, ['x', 't']);

test.each([
  ['-x^2 + 2^-1', -8.5],
  ['2^x^2', 512],
  ['x**2 − 2x', 3],
  ['sin(π / 6) × t', 2.5],
  ['log(e^x) + sqrt(16)', 7],
  ['1 < x <= 3 ? 10 : 20', 10],
  ['(x > 4 or not (t < 1)) and x > 0', 1],
  ['max(1, x, t) - min(x, t)', 2],
  ['mod(-x, t) + step(x - 3)', 2.5],
  ['erf(x / 3)', 0.8427007929497149],
])('%s is %d at x = 3, t = 5', (text, value) => {
  expect(compile(text).evaluate(3, 5, 0)).toBeCloseTo(value, 14);
});

test.each([
  ['evaluate("1")', /only numbers/],
  ['config(1)', /"config" is not one of the functions/],
  ['constructor(1)', /not one of the functions/],
  ['sin.constructor(1)', /only numbers/],
  ['x = 1', /only numbers/],
  ['f(x) = 1', /only numbers/],
  ['1; 2', /only numbers/],
  ['[1, 2]', /only numbers/],
  ['3!', /only numbers/],
  ['', /only numbers/],
  ['2 m', /"m" is not known/],
  ['u', /"u" is not known here, so use x, t, pi, e/],
  ['x(1 - x)', /write x\*\(…\)/],
  ['1/2x', /needs a \* or brackets/],
  ['x/2 t', /needs a \* or brackets/],
  ['x + 5%', /0.05/],
  ['log(x, 2)', /takes one argument/],
  ['sin(x', /cannot be read.*char 6/],
])('%j is refused', (text, message) => {
  expect(() => compile(text)).toThrow(message);
});

test('formulas past the limits on length and depth are refused', () => {
  for (const text of ['x'.repeat(2001), '('.repeat(999), `${'-'.repeat(1999)}x`]) {
    expect(() => compile(text)).toThrow(expect.objectContaining({ code: 'limit-exceeded' }));
  }
});

test('any text is compiled, or refused with the name of its field', () => {
  const unit = fc.constantFrom(...'x12+-*/^()<?:,.[]{}"\'=! ', 'sin', 'max', ' to ');
  fc.assert(
    fc.property(fc.string({ unit }), (text) => {
      let outcome;
      try {
        outcome = typeof compile(text).evaluate(1, 2, 3);
      } catch (error) {
        outcome = error.field;
      }
      expect(['number', 'initial']).toContain(outcome);
    }),
    { numRuns: 500 },
  );
});

test.each([
  ['0.2 < x < 0.7', [0.2, 0.7]],
  ['max(x - 0.3, 0) + (t > 0.5)', [0.3]],
  ['floor(4x)', [0.25, 0.5, 0.75]],
  ['abs(x - 0.3) < 1e-6', [0.299999, 0.3, 0.300001]],
  ['sin(x) + (x < t)', []],
])('the kinks and jumps of %s are found', (text, points) => {
  expect(findSwitches([compile(text)], 'x', 0, 1)).toEqual(points);
});

test('endless jumps are refused', () => {
  expect(() => findSwitches([compile('floor(1e9 x)')], 'x', 0, 1)).toThrow(/limit of 1000/);
});
