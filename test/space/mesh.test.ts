import fc from 'fast-check';
import { expect, test } from 'vitest';
import { concentratedMesh, uniformMesh } from '../../src/space/index.js';

test('a uniform mesh hits its ends and its round nodes exactly', () => {
  expect(Array.from(uniformMesh(0, 1, 5))).toEqual([0, 0.2, 0.4, 0.6, 0.8, 1]);
  expect(uniformMesh(-0.1, 0.3, 7).at(-1)).toBe(0.3);
});

test('a mesh concentrated at one point is the sinh mesh', () => {
  const [low, high] = [Math.asinh(-3 / 0.1), Math.asinh(7 / 0.1)];
  concentratedMesh(0, 10, 50, { points: [3], width: 0.1 }).forEach((x, i) =>
    expect(x).toBeCloseTo(3 + 0.1 * Math.sinh(low + ((high - low) * i) / 50), 12),
  );
});

test('a concentrated mesh is fine at each of its points and coarse between them', () => {
  const mesh = concentratedMesh(0, 1, 200, { points: [0.2, 0.8], width: 0.01 });
  const spacingAt = (x) => {
    const i = mesh.findIndex((node) => node > x);
    return mesh[i] - mesh[i - 1];
  };
  expect(Math.max(spacingAt(0.2), spacingAt(0.8))).toBeLessThan(spacingAt(0.5) / 10);
});

test('a concentrated mesh ascends from end to end, wherever its points lie', () => {
  const points = fc.array(fc.double({ min: -2, max: 3, noNaN: true }), {
    minLength: 1,
    maxLength: 4,
  });
  const exponent = fc.integer({ min: -9, max: 3 });
  fc.assert(
    fc.property(points, exponent, fc.integer({ min: 1, max: 60 }), (points, exponent, n) => {
      const mesh = concentratedMesh(0, 1, n, { points, width: 10 ** exponent });
      expect([mesh.length, mesh[0], mesh[n]]).toEqual([n + 1, 0, 1]);
      expect(mesh.every((x, i) => i === 0 || x > mesh[i - 1])).toBe(true);
    }),
  );
});

test.each([
  [() => uniformMesh(1, 1, 4), /^to is 1; .*above from/],
  [() => uniformMesh(0, NaN, 4), /^to is NaN/],
  [() => uniformMesh(0, 1, 2.5), /^intervals is 2.5; give an integer/],
  [() => uniformMesh(0, 1, 1e9), /^intervals is 1000000000; .* to 10000000/],
  [() => uniformMesh(1, 1 + 1e-14, 20), /within round-off/],
  [() => concentratedMesh(0, 1, 4, { points: [] }), /^points .*at least one/],
  [() => concentratedMesh(0, 1, 4, { points: [0.5], width: 0 }), /^width is 0/],
  [() => concentratedMesh(0, 1, 4, { point: 0.5 }), /unknown field "point"/],
])('a mesh that cannot be made is refused: %#', (make, message) => {
  expect(make).toThrow(message);
});
