import { expect, test } from 'vitest';
import {
  finiteDifferences,
  finiteElements,
  finiteVolumes,
  integrate,
  spectralElements,
  uniformMesh,
} from '../../src/index.js';
import { largest, observedOrder, refusal } from '../time/oracles.js';

const { exp, sin, cos, PI } = Math;
const wave = (x, t) => exp(-t) * cos(x);
const periodic = { type: 'periodic' };
const METHODS = [
  ['finite volumes', finiteVolumes],
  ['finite elements', finiteElements],
];

const TERMS = Object.entries({
  'a conductivity and a capacity': [
    0.5,
    2,
    {
      conductivity: (x) => 1 + x,
      capacity: (x) => 2 + x,
      source: (x, t) => exp(-t) * (sin(x) - cos(x)),
    },
  ],
  'a cylinder': [
    0.5,
    2,
    { geometry: 'cylinder', conductivity: 1, source: (x, t) => (exp(-t) * sin(x)) / x },
  ],
  'a sphere': [
    0,
    2,
    {
      geometry: 'sphere',
      left: undefined,
      conductivity: 1,
      source: (x, t) => 2 * exp(-t) * (x ? sin(x) / x : 1),
    },
  ],
  'an inflow': [
    0.5,
    2,
    {
      conductivity: 0.25,
      diffusion: 0.75,
      right: { type: 'flux', value: (t) => -exp(-t) * sin(2) },
    },
  ],
  'periodic ends': [
    1,
    1 + 2 * PI,
    {
      diffusion: 1,
      drift: sin,
      reaction: (x, t, u) => exp(-t) * sin(x) ** 2 + u - wave(x, t),
      left: periodic,
      right: periodic,
    },
  ],
});

test.each(
  METHODS.flatMap((method) => TERMS.map(([name, terms]) => [method[0], name, method[1], terms])),
)('%s have order 2 with %s', (_, __, method, [from, to, terms]) => {
  const [left, right] = [from, to].map((x) => ({ type: 'dirichlet', value: (t) => wave(x, t) }));
  const error = (intervals) => {
    const { problem, nodes } = method(
      { initial: cos, duration: 0.5, left, right, ...terms },
      uniformMesh(from, to, intervals),
    );
    return largest(
      integrate(problem, { tolerance: 1e-9 }).u.map((u, i) => u - wave(nodes[i], 0.5)),
    );
  };
  expect(Math.abs(observedOrder(error, 40) - 2)).toBeLessThan(0.2);
});

const layers = {
  conductivity: (x) => (x < 0.37 ? 1 : 10),
  capacity: (x) => (x < 0.37 ? 5 : 1),
  breakpoints: [0.37],
};

test.each([...METHODS, ['spectral elements', spectralElements]])(
  '%s pass one flux through layers',
  (_, method) => {
    const [left, right] = [0, 1].map((value) => ({ type: 'dirichlet', value }));
    const { problem, nodes } = method(
      { ...layers, left, right, initial: 0, duration: 100 },
      uniformMesh(0, 1, 10),
    );
    const steady = (x) => (Math.min(x, 0.37) + Math.max(0, x - 0.37) / 10) / 0.433;
    expect(
      largest(integrate(problem, { tolerance: 1e-12 }).u.map((u, i) => u - steady(nodes[i]))),
    ).toBeLessThan(1e-11);
  },
);

test.each([...METHODS, ['spectral elements', spectralElements]])(
  '%s keep the heat of a layered sphere to round-off',
  (_, method) => {
    // All that flows in by t = 1 is spread over the whole capacity in the end.
    const right = { type: 'flux', value: (t) => +(t < 1) };
    const { problem } = method(
      { ...layers, geometry: 'sphere', right, initial: 0, duration: 40 },
      uniformMesh(0, 1, 7),
    );
    const { u } = integrate({ ...problem, breakpoints: [1] }, { tolerance: 1e-11 });
    expect(largest(u.map((value) => value - 3 / (1 + 4 * 0.37 ** 3)))).toBeLessThan(1e-11);
  },
);

test('a method without a conservative form refuses it by name', () => {
  const pde = { ...layers, initial: 0, duration: 1, left: periodic, right: periodic };
  expect(refusal(() => finiteDifferences(pde, [0, 0.5, 1])).field).toBe('conductivity');
  expect(refusal(() => finiteElements(pde, [0, 0.5, 1], { mass: 'consistent' })).field).toBe(
    'conductivity',
  );
});
