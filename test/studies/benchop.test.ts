import { expect, test } from 'vitest';
import { benchop } from '../../src/studies/benchop.js';

test('all six BENCHOP problems meet the paper’s criterion', () => {
  const { claims } = benchop.run();
  const problems = new Set(claims.map(({ statement }) => /\d/.exec(statement)[0]));
  expect([...problems].join('')).toBe('123456');
  expect(claims.filter(({ agrees }) => !agrees)).toEqual([]);
});
