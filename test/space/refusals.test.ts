import { describe, expect, test } from 'vitest';
import {
  chebyshevCollocation,
  discontinuousGalerkin,
  finiteDifferences,
  finiteElements,
  finiteVolumes,
  uniformMesh,
} from '../../src/space/index.js';
import { explicitEuler, integrate, rannacher } from '../../src/time/index.js';
import { allMethods, dirichlet, solve } from './methods.js';

const heat = {
  diffusion: 1,
  initial: (x) => Math.sin(Math.PI * x),
  left: dirichlet(0),
  right: dirichlet(0),
  duration: 0.1,
};
const mesh = uniformMesh(0, 1, 20);

const refusal = (code, message) =>
  expect.objectContaining({ name: 'IpspError', code, message: expect.stringMatching(message) });

describe.each(allMethods)('$name', ({ make }) => {
  test('names the fault in an unusable mesh', () => {
    for (const [nodes, message] of [
      [[0, 0.2, 0.6, 0.4, 1], /^mesh\[3\] is 0.4; .*ascending/],
      [[0, 0.2, 0.2, 0.4, 1], /^mesh\[2\] is 0.2; .*ascending/],
      [[0, 0.2, NaN, 0.4, 1], /^mesh\[2\] is NaN/],
      [[0], /too few nodes/],
      [20, /^mesh is 20; .*uniformMesh/],
    ]) {
      expect(() => make(heat, nodes)).toThrow(refusal('invalid-mesh', message));
    }
  });

  test('names the place where diffusion is negative', () => {
    expect(() => make({ ...heat, diffusion: (x) => 0.7 - x }, mesh)).toThrow(
      refusal('negative-diffusion', /^diffusion is -.* at x = 0\.7/),
    );
    expect(() => make({ ...heat, diffusion: -1 }, mesh)).toThrow(/^diffusion is -1;/);
  });

  test('names a function that returns no number', () => {
    for (const [change, message] of [
      [{ drift: () => NaN }, /^drift at x = /],
      [{ initial: () => undefined }, /^initial at x = .* is missing/],
      [{ source: (x, t) => Math.sqrt(0.05 - t) }, /^source at x = .*, t = 0\.05/],
      [{ reaction: (x, t, u) => Math.log(-1 - u) }, /^reaction at x = .*, u = /],
      [{ right: dirichlet(() => Infinity) }, /^right.value at t = /],
    ]) {
      expect(() => solve(make({ ...heat, ...change }, mesh))).toThrow(
        refusal('non-finite', message),
      );
    }
  });

  test('refuses to extrapolate, or to read a state of the wrong size', () => {
    const space = make(heat, mesh);
    const profile = space.profile(space.problem.initial);
    expect(() => profile(1.001)).toThrow(/^x is 1.001; .*from 0 to 1/);
    expect(() => profile(0.5, 3)).toThrow(/^derivative is 3/);
    expect(() => space.profile([1, 2])).toThrow(refusal('size-mismatch', /^u has 2 entries/));
  });

  test('keeps its own copies of the mesh and the state', () => {
    const nodes = mesh.slice();
    const space = make(heat, nodes);
    const u = Float64Array.from(space.problem.initial);
    const profile = space.profile(u);
    const before = profile(0.33);
    nodes.fill(0);
    u.fill(0);
    expect(profile(0.33)).toBe(before);
  });
});

test.each([
  [{ difusion: 1 }, /unknown field "difusion"/],
  [{ left: undefined }, /^left is missing/],
  [{ left: { type: 'periodic' } }, /^left.type is "periodic"/],
  [{ left: { type: 'neumann', alpha: 1, value: 0 } }, /unknown field "alpha"/],
  [{ right: { type: 'robin', alpha: 0, beta: 0, value: 1 } }, /^right.beta is 0/],
  [{ decay: '1' }, /^decay is "1"; give a number or a function of x/],
  [{ source: 1 }, /^source is 1; give a function/],
  [{ breakpoints: [NaN] }, /^breakpoints\[0\] is NaN/],
  [{ duration: -1 }, /^duration is -1/],
  [{ diffusion: 1e308 }, /overflows at x = 0.05/],
])('a faulty description is refused: %j', (change, message) => {
  expect(() => finiteDifferences({ ...heat, ...change }, mesh)).toThrow(message);
});

test.each([
  [finiteDifferences, { stencil: 'compact' }, /^stencil is "compact"; give one of central/],
  [finiteDifferences, { order: 4 }, /unknown field "order"; use stencil/],
  [finiteVolumes, { flux: 'minmod' }, /^flux is "minmod"/],
  [finiteElements, { mass: true }, /^mass is true/],
  [discontinuousGalerkin, { degree: -1 }, /^degree is -1/],
  [chebyshevCollocation, { degree: 1000 }, /^degree is 1000; .* to 256/],
])('a faulty option is refused: %#', (make, options, message) => {
  expect(() => make(heat, mesh, options)).toThrow(message);
});

test.each([finiteDifferences, finiteVolumes, finiteElements, discontinuousGalerkin])(
  '$name refuses a mesh too coarse for a Robin condition that feeds the solution',
  (make) => {
    const left = { type: 'robin', alpha: 1000, beta: 1, value: 0 };
    expect(() => make({ ...heat, left }, mesh)).toThrow(refusal('invalid-mesh', /left Robin/));
  },
);

test('Chebyshev collocation refuses a boundary layer that it cannot resolve', () => {
  const layer = { ...heat, diffusion: 1e-3, drift: 1, initial: 1, right: dirichlet(1) };
  expect(() => chebyshevCollocation(layer, [0, 1], { degree: 16 })).toThrow(
    refusal('invalid-mesh', /layer of width 0.0010 at the left end/),
  );
  const profile = solve(chebyshevCollocation({ ...layer, duration: 1 }, [0, 1], { degree: 160 }));
  expect(profile(1e-3)).toBeCloseTo(1 - 1 / Math.E, 4);
});

test('an explicit step works below h²/2a and is refused above it', () => {
  const space = finiteDifferences(heat, mesh);
  const run = (steps) =>
    space.profile(integrate(space.problem, { scheme: explicitEuler, steps }).u);
  expect(run(81)(0.5)).toBeCloseTo(Math.exp(-0.1 * Math.PI ** 2), 2);
  expect(() => run(70)).toThrow(refusal('unstable', /explicit/i));
});

test('a discretisation can be integrated inside its own source', () => {
  const ends = { type: 'dirichlet', value: 0 };
  const pde = { diffusion: 1, initial: 1, left: ends, right: ends, duration: 0.1 };
  const solved = (isNesting) => {
    let depth = 0;
    const source = (x, t) => {
      if (isNesting && depth++ === 0) integrate(problem, { scheme: rannacher, steps: 1 });
      if (isNesting) depth--;
      return x + 100 * t;
    };
    const { problem } = finiteElements({ ...pde, source }, uniformMesh(0, 1, 6), {
      mass: 'consistent',
    });
    return integrate(problem, { scheme: rannacher, steps: 3 }).u;
  };
  expect(solved(true)).toEqual(solved(false));
});
