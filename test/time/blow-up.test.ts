import { expect, test } from 'vitest';
import * as schemes from '../../generated/index.js';
import {
  dense,
  explicitEuler,
  finiteDifferences,
  integrate,
  tridiagonal,
  uniformMesh,
} from '../../src/index.js';
import {
  box,
  distance,
  driftDiffusion,
  heatSolution,
  propagator,
  refusal,
  times,
} from './oracles.js';

function put(rate, volatility) {
  const pde = {
    diffusion: (s) => (volatility * s) ** 2 / 2,
    drift: (s) => rate * s,
    decay: rate,
    initial: (s) => Math.max(1 - s, 0),
    left: { type: 'dirichlet', value: (t) => Math.exp(-rate * t) },
    right: { type: 'dirichlet', value: 0 },
    duration: 4,
  };
  return finiteDifferences(pde, uniformMesh(0, 6, 1024)).problem;
}

test.each([4, 5, 6, 7, 8])("IPSP(%i) on Shen's put is stopped, and its remedies work", (m) => {
  const problem = put(0.1, 0.025);
  const error = refusal(() => integrate(problem, { scheme: schemes[`ipsp${m}`], steps: 2 }));
  expect(error).toMatchObject({ code: 'unstable', message: expect.stringContaining(`ipsp${m}L`) });
  const { u, converged } = integrate(problem, { tolerance: 1e-8 });
  expect(converged).toBe(true);
  expect(
    distance(integrate(problem, { scheme: schemes[`ipsp${m}L`], steps: 2 }).u, u),
  ).toBeLessThan(2e-3);
});

test('no step count lets the damper be badly wrong in silence', () => {
  const problem = put(0.1, 0.025);
  const truth = integrate(problem, { tolerance: 1e-8 }).u;
  for (const scheme of [schemes.ipsp3, schemes.ipsp4, schemes.ipsp5, schemes.ipsp8]) {
    for (const steps of [1, 2, 3, 4, 6, 8, 12, 16, 24, 32]) {
      let error = 0;
      try {
        error = distance(integrate(problem, { scheme, steps }).u, truth);
      } catch ({ code }) {
        expect(code).toBe('unstable');
      }
      // One stable step is itself wrong by 0.03.
      expect(error, `${scheme.name} with ${steps} steps`).toBeLessThan(0.05);
    }
  }
});

test('true growth does not trip the guard', () => {
  const negativeRate = put(-0.2, 0.3);
  const { u } = integrate(negativeRate, { scheme: schemes.ipsp4, steps: 4 });
  expect(distance(u, integrate(negativeRate, { tolerance: 1e-8 }).u)).toBeLessThan(1e-3);

  const spiral = [
    [-3, 1],
    [-2, -2],
  ];
  const grown = integrate(
    { operator: dense(spiral), initial: [1, 0], duration: 4 },
    { scheme: schemes.ipsp3, steps: 16 },
  ).u;
  const exact = times(propagator(spiral, 4), [1, 0]);
  expect(distance(grown, exact) / Math.hypot(...exact)).toBeLessThan(1e-3);
});

test('explicit Euler runs up to its stability limit, and is refused past it', () => {
  const rod = { operator: tridiagonal(driftDiffusion(49)), initial: box(49), duration: 0.1 };
  const { u } = integrate(rod, { scheme: explicitEuler, steps: 520 });
  expect(distance(u, heatSolution(rod.initial, 0.1))).toBeLessThan(1e-3);
  for (const steps of [10, 480, 497]) {
    expect(refusal(() => integrate(rod, { scheme: explicitEuler, steps })).code).toBe('unstable');
  }
  expect(() => integrate(rod, { scheme: explicitEuler, steps: 10 })).toThrow(
    /stability limit, about 0.0002/,
  );
});

test('explicit Euler may ripple at a jump just inside its limit', () => {
  const rod = {
    operator: tridiagonal(driftDiffusion(49)),
    initial: box(49).fill(0, 16),
    duration: 3.96e-4,
  };
  expect([...integrate(rod, { scheme: explicitEuler, steps: 2 }).u.subarray(13, 16)]).toEqual(
    [0.495 ** 2, 2 * 0.495 * 0.01, 2 * 0.495 ** 2 + 1e-4].map((value) => expect.closeTo(value, 12)),
  );
});

test('explicit Euler is stopped when drift, not diffusion, makes it grow', () => {
  const problem = {
    operator: tridiagonal(driftDiffusion(99, 1e-5, 1)),
    initial: box(99),
    duration: 0.3,
  };
  expect(refusal(() => integrate(problem, { scheme: explicitEuler, steps: 30 })).code).toBe(
    'unstable',
  );
});
