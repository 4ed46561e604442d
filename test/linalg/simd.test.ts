import fc from 'fast-check';
import { expect, test } from 'vitest';
import { simdSweeps } from '../../src/linalg/kernels/sweeps.js';
import { complexSweeps } from '../../src/linalg/tridiagonal/sweeps.js';
import { distance, largest } from '../time/oracles.js';

const wave = (length, pitch, height) =>
  Float64Array.from({ length }, (_, i) => height * Math.sin(pitch * (i + 1) ** 1.3));

test('the WebAssembly sweeps and the JavaScript ones agree to round-off, as factors take turns', () => {
  const property = (sizes, isLoaded, isInPlace) => {
    const pairs = sizes.map((size) => {
      const factor = {
        bands: wave(3 * size - 2, size, 1),
        reciprocals: wave(2 * size, 2, 0.6),
        work: new Float64Array(2 * size),
        scale: 3,
      };
      return { size, solves: [complexSweeps(factor), simdSweeps(factor)] };
    });
    for (const { size, solves } of [...pairs, ...pairs]) {
      const [plain, simd] = solves.map((solve) => {
        const out = wave(size, 5, 1);
        const loads = isLoaded ? [wave(size, 7, 1), wave(size, 11, 1)] : [];
        solve(out, -1, isInPlace ? out : wave(size, 3, 1), 1.5, -0.7, ...loads);
        return out;
      });
      expect(distance(simd, plain)).toBeLessThan(1e-14 * largest(plain));
    }
  };
  const sizes = fc.array(fc.integer({ min: 256, max: 400 }), { minLength: 2, maxLength: 2 });
  fc.assert(fc.property(sizes, fc.boolean(), fc.boolean(), property), { numRuns: 30 });
});
