import { expect, test } from 'vitest';
import { integrate, spectralElements, uniformMesh } from '../../src/index.js';

const zero = { type: 'dirichlet', value: 0 };

test('a jump in the diffusion, off the given edges, keeps the steady state exact', () => {
  // −u″ = 1/a, which is 1 to the left of 0.4 and 100 to its right.
  const bent = (x) => -(x * x) / 2 - (99 * Math.max(0, x - 0.4) ** 2) / 2;
  const pde = {
    diffusion: (x) => (x < 0.4 ? 1 : 0.01),
    source: () => 1,
    initial: 0,
    breakpoints: [0.4],
    left: zero,
    right: zero,
    duration: 500,
  };
  const { problem, profile } = spectralElements(pde, uniformMesh(0, 1, 3), { degree: 4 });
  const at = profile(integrate(problem, { tolerance: 1e-10 }).u);
  for (const x of [0.2, 0.4, 0.9]) expect(at(x)).toBeCloseTo(bent(x) - x * bent(1), 8);
});

test.each([1, -1])('a Neumann end where a strong drift enters does not grow: drift %d', (drift) => {
  const flat = { type: 'neumann', value: 0 };
  const pde = {
    diffusion: 1e-4,
    drift,
    initial: (x) => Math.cos(Math.PI * x),
    left: flat,
    right: flat,
    duration: 3,
  };
  const { problem, profile } = spectralElements(pde, uniformMesh(0, 1, 64));
  // All that is left is the value that entered.
  expect(profile(integrate(problem, { tolerance: 1e-6 }).u)(0.5)).toBeCloseTo(-drift, 4);
});
