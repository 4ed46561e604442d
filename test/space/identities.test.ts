import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  discontinuousGalerkin,
  finiteDifferences,
  finiteElements,
  finiteVolumes,
  uniformMesh,
} from '../../src/space/index.js';
import { allMethods, dirichlet, distance, neumann, solve } from './methods.js';

/** Meshes of [0, 1] whose neighbouring intervals differ by up to a factor of five. */
const roughMeshes = fc
  .array(fc.integer({ min: 2, max: 10 }), { minLength: 4, maxLength: 12 })
  .map((widths) => {
    const sum = (list) => list.reduce((a, b) => a + b, 0);
    return [0, ...widths.map((_, i) => sum(widths.slice(0, i + 1)) / sum(widths))];
  });

test.each(allMethods)('$name holds a constant on any mesh', ({ make }) => {
  const pde = {
    diffusion: (x) => 1 + x * x,
    drift: (x) => Math.cos(5 * x),
    initial: 3,
    left: { type: 'robin', alpha: 2, beta: 0, value: 6 },
    right: { type: 'robin', alpha: 2, beta: 1, value: 6 },
    duration: 0.1,
  };
  fc.assert(
    fc.property(roughMeshes, (mesh) => distance(solve(make(pde, mesh), 4), () => 3, 10) < 1e-10),
    { numRuns: 5 },
  );
});

test.each([
  [finiteDifferences, { stencil: 'central' }, 2],
  [finiteDifferences, { stencil: 'fourth-order' }, 4],
  [discontinuousGalerkin, { degree: 3 }, 3],
  [discontinuousGalerkin, { degree: 12 }, 12],
])('a polynomial of the method’s degree is exact on any mesh: %#', (make, options, p) => {
  const pde = {
    diffusion: (x) => 2 - x,
    drift: 0.5,
    source: (x) => -(2 - x) * p * (p - 1) * x ** (p - 2) - 0.5 * p * x ** (p - 1),
    initial: (x) => x ** p,
    left: dirichlet(0),
    right: neumann(p),
    duration: 1,
  };
  fc.assert(
    fc.property(roughMeshes, (mesh) => {
      const profile = solve(make(pde, mesh, options), 3);
      expect(distance(profile, (x) => x ** p, 10)).toBeLessThan(1e-9);
      expect(profile(0.77, 2)).toBeCloseTo(p * (p - 1) * 0.77 ** (p - 2), 6);
    }),
    { numRuns: 5 },
  );
});

test.each([
  [finiteVolumes, {}],
  [finiteElements, { mass: 'consistent' }],
])('insulated ends conserve the integral of a jump on any mesh: %#', (make, options) => {
  const pde = { diffusion: 1, initial: (x) => Number(x > 0.3), breakpoints: [0.3], duration: 8 };
  fc.assert(
    fc.property(roughMeshes, (mesh) => {
      const space = make({ ...pde, left: neumann(0), right: neumann(0) }, mesh, options);
      expect(solve(space)(0.9)).toBeCloseTo(0.7, 10);
    }),
    { numRuns: 10 },
  );
});

test.each([
  ['lumped', (c) => 2 * (1 - c)],
  ['consistent', (c) => (6 * (1 - c)) / (2 + c)],
])('a cosine decays at the known rate of the %s mass', (mass, symbol) => {
  const initial = (x) => Math.cos(Math.PI * x);
  const pde = { diffusion: 1, initial, left: neumann(0), right: neumann(0), duration: 0.1 };
  const profile = solve(finiteElements(pde, uniformMesh(0, 1, 8), { mass }));
  expect(profile(0)).toBeCloseTo(Math.exp(-0.1 * 64 * symbol(Math.cos(Math.PI / 8))), 11);
});

test('Scharfetter–Gummel fitting is exact at the nodes of a steady boundary layer', () => {
  fc.assert(
    fc.property(roughMeshes, fc.constantFrom(-200, -5, 1e-9, 40, 1e5), (mesh, drift) => {
      const pde = { diffusion: 1, drift, initial: 0, left: dirichlet(0), right: dirichlet(1) };
      const space = finiteElements({ ...pde, duration: 20 }, mesh, {
        fitting: 'scharfetter-gummel',
      });
      const profile = solve(space);
      for (const x of mesh) {
        expect(profile(x)).toBeCloseTo(Math.expm1(-drift * x) / Math.expm1(-drift), 10);
      }
    }),
    { numRuns: 20 },
  );
});

test.each([
  [finiteDifferences, { stencil: 'upwind' }, 0.02],
  [finiteVolumes, { flux: 'upwind' }, 0.02],
  [finiteVolumes, { flux: 'van-leer' }, 0.002],
  [finiteElements, { fitting: 'scharfetter-gummel' }, 0.02],
  [discontinuousGalerkin, { degree: 3 }, 1e-6],
  [discontinuousGalerkin, { degree: 8 }, 1e-11],
])('without diffusion, a wave enters through a Neumann end: %#', (make, options, bound) => {
  const pde = {
    diffusion: 0,
    drift: 1,
    initial: (x) => Math.sin(x),
    left: neumann((t) => Math.cos(t)),
    right: neumann((t) => Math.cos(1 + t)),
    duration: 1,
  };
  const profile = solve(make(pde, uniformMesh(0, 1, 50), options), 100);
  expect(distance(profile, (x) => Math.sin(x + 1))).toBeLessThan(bound);
});
