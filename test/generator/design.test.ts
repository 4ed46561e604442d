import { expect, it } from 'vitest';
import { design, generate } from '../../generator/index.js';
import { integrate, tridiagonal } from '../../src/index.js';
import { load } from '../generated/scalar.js';

/** A normal matrix of 2 × 2 blocks, with its eigenvalues along both edges of the sector. */
function errorOnEdge({ specification, steps }, angle) {
  const moduli = Array.from({ length: 900 }, (_, j) => 10 ** (j / 100 - 3));
  const [re, im] = [Math.cos, Math.sin].map((part) =>
    moduli.map((s) => s * part((angle * Math.PI) / 180)),
  );
  const upper = im.flatMap((y) => [y, 0]).slice(0, -1);
  const operator = tridiagonal({
    lower: upper.map((y) => -y),
    diagonal: re.flatMap((x) => [x, x]),
    upper,
  });
  const problem = { operator, initial: re.flatMap(() => [1, 0]), duration: 1 };
  const { u, stats } = integrate(problem, { scheme: load(generate(specification).source), steps });
  const errors = re.map((x, j) =>
    Math.hypot(
      u[2 * j] - Math.exp(-x) * Math.cos(im[j]),
      u[2 * j + 1] - Math.exp(-x) * Math.sin(im[j]),
    ),
  );
  return { error: Math.max(...errors), stats };
}

it('lists ways whose bounds are attained on a matrix, and whose work is as stated', () => {
  const designs = design({ tolerance: 1e-3, angle: 60 });
  expect(designs.map(({ solves }) => solves)).toEqual(
    designs.map(({ solves }) => solves).sort((a, b) => a - b),
  );
  const firstOfFamily = new Map(
    designs.toReversed().map((way) => [Object.keys(way.specification).join(), way]),
  );
  expect(firstOfFamily.size).toBeGreaterThan(5);
  for (const way of firstOfFamily.values()) {
    const { error, stats } = errorOnEdge(way, 60);
    expect(way).toMatchObject(stats);
    expect(way.uniformError).toBeLessThanOrEqual(1e-3);
    expect(error).toBeLessThanOrEqual(way.uniformError);
    expect(error).toBeGreaterThan(0.95 * way.uniformError);
  }
});

it.each([
  [{ tolerance: 1e-15 }, 'tolerance is 1e-15'],
  [{ tolerance: 1e-6, angle: 90 }, 'angle is 90'],
  [{ tolerance: 1e-6, sector: 9 }, '"sector"'],
])('refuses %j', (request, words) => {
  expect(() => design(request)).toThrow(words);
});
