import fc from 'fast-check';
import { expect, test } from 'vitest';
import { findProbes, findSwitches } from '../../src/formula/features.js';
import { FUNCTIONS } from '../../src/formula/operations.js';
import { parseFormula } from '../../src/formula/parse.js';
import { evaluator, isAffine, number, rangeOver, variable } from '../../src/formula/tree.js';
import SPECIAL from './fixtures/special.json';

const values = new Map([
  ['x', variable(0)],
  ['t', variable(2)],
  ['pi', number(Math.PI)],
  ['e', number(Math.E)],
]);
const compile = (text, more = []) =>
  parseFormula('initial', text, { values: new Map([...values, ...more]), tables: new Map() });
const valueOf = (text, x, t) => evaluator(compile(text))(Float64Array.of(x, 0, t));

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
  ['0x1.8 + 1e1 + .5', 12],
  ['not x > 4', 1],
  ['not x - 1 > 0.5 or not not t < 4', 0],
  ['2 * not (x > 4) + not (t > 4)', 2],
  ['1 # base\n + 100*x # slope', 301],
  ['x^2 t + (e^x t) / e^x', 50],
  ['erf(x / 3)', 0.8427007929497149],
])('%s is %d at x = 3, t = 5', (text, value) => {
  expect(valueOf(text, 3, 5)).toBeCloseTo(value, 14);
});

test.each([
  ['evaluate("1")', /not one of the functions/],
  ['config(1)', /"config" is not one of the functions/],
  ['constructor(1)', /not one of the functions/],
  ['sin.constructor(1)', /write sin/],
  ['x = 1', /only numbers/],
  ['sin(x) = 1', /only numbers/],
  ['1; 2', /only numbers/],
  ['[1, 2]', /only numbers/],
  ['3!', /only numbers/],
  ['', /only numbers/],
  ['2 m', /"m" is not known/],
  ['u', /"u" is not known here, so use x, t, pi, e/],
  ['x(1 - x)', /write x\*\(…\)/],
  ['1/2x', /needs a \* or brackets/],
  ['x/2 t', /needs a \* or brackets/],
  ['e^-2t', /write exp/],
  ['e^2x', /write exp/],
  ['2 * not x > 1', /brackets around what `not` denies/],
  ['1 # one\n 2', /char 10/],
  ['sin x', /write sin\(…\)/],
  ['x == 1', /only numbers/],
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
        outcome = typeof valueOf(text, 1, 2);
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
  ['exp(-((x - 0.3) * 1e7)^2) > 1 / e', [0.2999999, 0.3000001]],
  ['sin(x) + (x < t)', []],
])('the kinks and jumps of %s are found', (text, points) => {
  expect(findSwitches([compile(text)], 0, [0, 1], 1000)).toEqual(points);
});

test('endless jumps are refused', () => {
  expect(() => findSwitches([compile('floor(1e9 x)')], 0, [0, 1], 1000)).toThrow(/limit of 1000/);
});

test.each([
  ['3 - u * exp(x) / 2 + t', true],
  ['x < 1 ? -u : t', true],
  ['u * t', false],
  ['u * u', false],
  ['1 / u', false],
  ['abs(u)', false],
])('%s is affine in u with fixed slopes: %s', (text, expected) => {
  expect(isAffine(compile(text, [['u', variable(3)]]))).toBe(expected);
});

test('the bounds of every function hold its values', () => {
  const texts = [
    ...Object.entries(FUNCTIONS).map(
      ([name, { arity }]) => `${name}(${arity === 1 ? 'x' : 'x, t'})`,
    ),
    ...['x / t', 'x * t - x', 'x^3', 'x^-2', 'x < t ? x : -t', 'not x or t > 1'],
  ];
  const end = fc.integer({ min: -300, max: 300 }).map((n) => n / 40);
  const span = fc
    .tuple(end, fc.constantFrom(0.01, 0.5, 4))
    .map(([low, width]) => [low, low + width]);
  const share = fc.constantFrom(0, 0.13, 0.5, 0.77, 1);
  const property = (text, xs, ts, a, b) => {
    const value = valueOf(text, xs[0] + a * (xs[1] - xs[0]), ts[0] + b * (ts[1] - ts[0]));
    // A negative base has powers only at whole exponents, which no interval of them stands for.
    fc.pre(Number.isFinite(value) && !(text.startsWith('pow') && xs[0] < 0));
    const [low, high] = rangeOver(compile(text), [xs, xs, ts]);
    const slack = 1e-12 * (1 + Math.abs(value));
    expect(value >= low - slack && value <= high + slack, text).toBe(true);
  };
  fc.assert(fc.property(fc.constantFrom(...texts), span, span, share, share, property), {
    numRuns: 4000,
  });
});

// From mpmath at 30 digits.
test.each(Object.entries(SPECIAL.values))('%s has 13 digits', (name, expected) => {
  SPECIAL.at.forEach((x, i) => {
    expect(Math.abs(valueOf(`${name}(x)`, x, 0) - expected[i])).toBeLessThanOrEqual(
      1e-13 * Math.abs(expected[i]),
    );
  });
});

const BOX = [
  [0, 1],
  [0, 0],
  [0, 1000],
];

test.each([
  'sin(100 (x - t))',
  'exp(10 sin(6x - t))',
  'erfc(x / sqrt(4t))',
  'exp(-x^2 / (4t)) / sqrt(t)',
  'tanh(50 (x - t / 1000))',
  'x < t / 1000',
])('%s hides nothing, and its search ends', (text) => {
  expect(findProbes(compile(text), BOX).isComplete).toBe(true);
});

test('a spark that is narrow in x and t at once is probed', () => {
  const spark = compile('exp(-((x - 0.3) / 1e-6)^2 - ((t - 700) / 1e-4)^2)');
  const { points, isComplete } = findProbes(spark, BOX);
  expect([isComplete, Math.max(...points.map(evaluator(spark))) > 0.2]).toEqual([true, true]);
});
