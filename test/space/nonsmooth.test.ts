import erfc from '@stdlib/math-base-special-erfc';
import { describe, expect, test } from 'vitest';
import {
  chebyshevCollocation,
  concentratedMesh,
  finiteDifferences,
  uniformMesh,
} from '../../src/space/index.js';
import { algebraicMethods, allMethods, dirichlet, distance, solve } from './methods.js';

const [AT, DIFFUSION, DRIFT, DURATION] = [1 / Math.sqrt(5), 0.02, 0.1, 0.15];

// Solutions on the whole line, from a unit jump and from a unit kink.
function jump(x, t) {
  const y = x - AT + DRIFT * t;
  return t === 0 ? Number(y > 0) : erfc(-y / Math.sqrt(4 * DIFFUSION * t)) / 2;
}
function kink(x, t) {
  const y = x - AT + DRIFT * t;
  const bump = Math.sqrt((DIFFUSION * t) / Math.PI) * Math.exp((-y * y) / (4 * DIFFUSION * t));
  return y * jump(x, t) + (t === 0 ? 0 : bump);
}

function pdeOf(exact, breakpoints = [AT]) {
  return {
    diffusion: DIFFUSION,
    drift: DRIFT,
    initial: (x) => exact(x, 0),
    breakpoints,
    left: dirichlet((t) => exact(0, t)),
    right: dirichlet((t) => exact(1, t)),
    duration: DURATION,
  };
}

const meshOf = (n) => concentratedMesh(0, 1, n, { points: [0.5], width: 0.3 });
const errorOf = (space, exact) => distance(solve(space), (x) => exact(x, DURATION));
const spread = (values) => Math.max(...values) / Math.min(...values);

/** error · nᵒʳᵈᵉʳ over consecutive node counts, between which the breakpoint moves within its cell. */
function constants(make, pde, exact, order, first) {
  return [0, 1, 2, 3, 4].map(
    (k) => errorOf(make(pde, meshOf(first + k)), exact) * (first + k) ** order,
  );
}

describe.each(Object.entries({ jump, kink }))('from a %s between nodes', (_, exact) => {
  test.each(algebraicMethods)('$name keeps its order, smoothly', ({ make, order, intervals }) => {
    const first = Math.max(intervals, 40);
    const coarse = constants(make, pdeOf(exact), exact, order, first);
    const fine = errorOf(make(pdeOf(exact), meshOf(2 * first)), exact) * (2 * first) ** order;
    expect(spread(coarse)).toBeLessThan(1.15);
    expect(Math.abs(Math.log2(coarse[0] / fine))).toBeLessThan(0.2);
  });

  test('Chebyshev collocation still converges spectrally', () => {
    const errors = [24, 48, 72].map((degree) =>
      errorOf(chebyshevCollocation(pdeOf(exact), [0, 1], { degree }), exact),
    );
    expect(errors[1]).toBeLessThan(errors[0] / 1000);
    expect(errors[2]).toBeLessThan(1e-10);
  });
});

test('an undeclared jump makes the error erratic', () => {
  expect(spread(constants(finiteDifferences, pdeOf(jump, []), jump, 2, 80))).toBeGreaterThan(3);
});

test('a jump on a node takes the mean of its two sides', () => {
  const space = finiteDifferences(pdeOf(jump), uniformMesh(0, 1, 8));
  const state = space.project((x) => Number(x >= 0.5), [0.5]);
  [0, 0, 0, 0.5, 1, 1, 1].forEach((value, i) => expect(state[i]).toBeCloseTo(value, 14));
});

test('fourth-order smoothing stays bounded where the spacing changes abruptly', () => {
  for (let ratio = 1.5; ratio < 20; ratio *= 1.05) {
    const mesh = [-4, -3, -2, -1, 0, ...[1, 2, 3, 4].map((k) => k / ratio)];
    const space = finiteDifferences(pdeOf(jump), mesh, { stencil: 'fourth-order' });
    for (const value of space.project((x) => Number(x > -0.3), [-0.3])) {
      expect(Math.abs(value - 0.5)).toBeLessThan(1);
    }
  }
});

test.each(allMethods)('$name projects a function as it does the initial data', ({ make }) => {
  const pde = pdeOf(kink);
  const space = make(pde, meshOf(9));
  expect(space.project(pde.initial, [7, AT, AT, -1])).toEqual(space.problem.initial);
  expect(space.nodes).toHaveLength(space.problem.initial.length);
});
