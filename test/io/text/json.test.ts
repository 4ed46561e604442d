import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fieldLines, parseJson } from '../../../src/io/text/json.js';

test('valid JSON reads as JSON.parse reads it', () => {
  fc.assert(
    fc.property(fc.json({ maxDepth: 5 }), (text) => {
      expect(parseJson(text, 'a.json')).toEqual(JSON.parse(text));
    }),
  );
});

test('comments and trailing commas are allowed', () => {
  expect(parseJson('{ // why\n"a": [1,],\n}', 'a.json')).toEqual({ a: [1] });
});

test('a field named __proto__ is only a field', () => {
  const value = parseJson('{"__proto__": {"a": 1}}', 'a.json');
  expect([Object.keys(value), value.a]).toEqual([['__proto__'], undefined]);
});

test.each([
  ['{\n"a": 1\n"b": 2}', /a.json, line 3: .*comma expected/],
  ["{\n'a': 1}", /line 2: .*double quotes/],
  ['{"a": 1,\n"a": 2}', /line 2: the field "a" is given twice/],
  ['', /line 1: .*value expected/],
  ['['.repeat(1e5), /deeper than 64/],
])('broken JSON gets its line and cause: %#', (text, message) => {
  expect(() => parseJson(text, 'a.json')).toThrow(message);
});

test('a field is found by its path, and a missing one by its parent', () => {
  const text = '{\n"a": {\n"b": 1}}';
  const lineOf = fieldLines(text);
  expect([lineOf(['a', 'b']), lineOf(['a', 'c'])]).toEqual([3, 2]);
});
