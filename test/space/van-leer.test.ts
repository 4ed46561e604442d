import fc from 'fast-check';
import { expect, test } from 'vitest';
import { crankNicolson, ipsp2, ipsp3, ipsp4L } from '../../generated/index.js';
import {
  finiteDifferences,
  finiteElements,
  finiteVolumes,
  uniformMesh,
} from '../../src/space/index.js';
import { totalVariation } from '../../src/studies/measures.js';
import { explicitEuler, integrate } from '../../src/time/index.js';
import { dirichlet, distance, solve } from './methods.js';

const ends = { left: dirichlet(0), right: dirichlet(0) };
const squareWave = (diffusion) => ({
  ...ends,
  diffusion,
  drift: -1,
  initial: (x) => Number(x > 0.1 && x < 0.3),
  breakpoints: [0.1, 0.3],
  duration: 0.5,
});
const mesh = uniformMesh(0, 1, 100);

/** The most that any one step adds to the total variation, the zero ends included. */
function growth(problem, scheme, steps) {
  const outputTimes = Array.from({ length: steps + 1 }, (_, n) => (problem.duration * n) / steps);
  const { outputs } = integrate({ ...problem, outputTimes }, { scheme, steps });
  const variations = outputs.map(({ u }) => totalVariation([0, ...u, 0]));
  return Math.max(...variations.slice(1).map((variation, n) => variation - variations[n]));
}

// Any data, on a mesh whose shortest interval is at least 1, with a drift of at most 1 either way.
const cases = fc.record({
  nodes: fc.array(fc.tuple(fc.integer({ min: 1, max: 3 }), fc.integer({ min: -9, max: 9 })), {
    minLength: 4,
    maxLength: 20,
  }),
  drift: fc.constantFrom(1, -1, (x) => Math.sin(x / 3)),
});

function problemOf({ nodes, drift }, flux, diffusion, duration) {
  let x = 0;
  const mesh = [0, ...nodes.map(([width]) => (x += width))];
  const { problem } = finiteVolumes({ ...ends, diffusion, drift, initial: 0, duration }, mesh, {
    flux,
  });
  return { ...problem, initial: nodes.slice(1).map(([, value]) => value) };
}

test.each(['van-leer', 'van-leer-explicit'])(
  '%s is TVD with explicit Euler when k(2|b|/h + 2a/h²) ≤ 1',
  (flux) => {
    fc.assert(
      fc.property(cases, fc.constantFrom(0, 0.25, 1), (example, a) => {
        const problem = problemOf(example, flux, a, 4 / (2 + 2 * a));
        expect(growth(problem, explicitEuler, 4)).toBeLessThan(1e-12);
      }),
    );
  },
);

test('an explicit drift without diffusion is TVD with IPSP when |b|k ≤ h/2', () => {
  fc.assert(
    fc.property(cases, fc.constantFrom(ipsp2, ipsp3, ipsp4L), (example, scheme) => {
      expect(growth(problemOf(example, 'van-leer-explicit', 0, 2), scheme, 4)).toBeLessThan(1e-12);
    }),
  );
});

test('a square wave keeps its variation to within the documented bounds', () => {
  const at = (flux, a, scheme) =>
    growth(finiteVolumes(squareWave(a), mesh, { flux }).problem, scheme, 100);
  expect(at('central', 0, ipsp2)).toBeGreaterThan(0.1);
  for (const a of [0, 2e-4, 4e-3]) {
    expect(at('van-leer-explicit', a, ipsp2)).toBeLessThan(1e-5);
    expect(at('van-leer', a, crankNicolson)).toBeLessThan(2e-4);
    expect(at('van-leer', a, ipsp2)).toBeLessThan(5e-3);
  }
});

test('past the limit an explicit drift is refused, and an implicit one stays bounded', () => {
  const explicit = finiteVolumes(squareWave(0), mesh, { flux: 'van-leer-explicit' });
  expect(() => solve(explicit, 99)).toThrow(
    /step 0.00505 is past the limit .* 0.00500 on this mesh/,
  );
  expect(solve(explicit, 100)(0.7)).toBeCloseTo(1, 2);
  const implicit = finiteVolumes(squareWave(0), mesh, { flux: 'van-leer' });
  expect(distance(solve(implicit, 5), () => 0)).toBeLessThan(0.5);
});

test.each(['van-leer', 'van-leer-explicit'])('%s runs to a tolerance', (flux) => {
  const space = finiteVolumes(squareWave(1e-3), uniformMesh(0, 1, 20), { flux });
  const { u } = integrate(space.problem, { tolerance: 1e-4 });
  expect(distance(space.profile(u), solve(space, 400))).toBeLessThan(1e-4);
});

test('the limiter is at least second order in time', () => {
  const front = { ...squareWave(1e-3), initial: (x) => Math.tanh(10 * x - 3), breakpoints: [] };
  const pde = { ...front, left: dirichlet((t) => Math.tanh(-10 * t - 3)), right: dirichlet(1) };
  const space = finiteVolumes({ ...pde, duration: 0.2 }, uniformMesh(0, 1, 50), {
    flux: 'van-leer',
  });
  const reference = solve(space, 640);
  const [coarse, fine] = [40, 80].map((steps) =>
    distance(space.profile(integrate(space.problem, { scheme: ipsp2, steps }).u), reference),
  );
  expect(Math.log2(coarse / fine)).toBeGreaterThan(1.8);
});

test.each([
  [finiteDifferences, { stencil: 'upwind' }],
  [finiteVolumes, { flux: 'van-leer' }],
  [finiteElements, { fitting: 'scharfetter-gummel' }],
])('a monotone method adds no extremum in projecting or interpolating: %#', (make, options) => {
  const space = make(squareWave(0), uniformMesh(0, 1, 37), options);
  const profile = space.profile(space.problem.initial);
  expect(totalVariation(Array.from(uniformMesh(0, 1, 999), (x) => profile(x)))).toBeCloseTo(2, 12);
});
