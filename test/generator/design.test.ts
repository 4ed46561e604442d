import { expect, it } from 'vitest';
import { design } from '../../generator/index.js';
import { checkedDesigns } from './sector.js';

it('lists ways whose bounds are attained on a matrix, and whose work is as stated', () => {
  const designs = checkedDesigns({ tolerance: 1e-3, angle: 20, real: true });
  expect(designs[0]).toMatchObject({ factorisations: 1, specification: { onePole: true } });
});

it.each([
  [{ tolerance: 1e-15 }, 'tolerance is 1e-15'],
  [{ tolerance: 1e-6, angle: 90 }, 'angle is 90'],
  [{ tolerance: 1e-6, sector: 9 }, '"sector"'],
])('refuses %j', (request, words) => {
  expect(() => design(request)).toThrow(words);
});
