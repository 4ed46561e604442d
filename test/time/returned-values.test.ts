import { expect, test } from 'vitest';
import { ipsp3 } from '../../generated/index.js';
import { dense, integrate } from '../../src/index.js';
import { refusal } from './oracles.js';

const { exp } = Math;
const WAYS = [{ tolerance: 1e-9 }, { scheme: ipsp3, steps: 64 }];
const one = { operator: dense([[1]]), initial: [1], duration: 1 };
const two = {
  operator: dense([
    [1, 0],
    [0, 1],
  ]),
  initial: [1, 1],
  duration: 1,
};
const event = (apply) => ({ events: [{ time: 0.5, apply }] });

/** A solver for u' + u = 0, which hands its value to `finish`. */
const solver = (finish) => ({
  operator: {
    size: 1,
    factor: (k, re, im) => (out, keep, v, weightRe, weightIm) =>
      finish(
        out,
        keep * out[0] + (v[0] * (weightRe * (k - re) - weightIm * im)) / ((k - re) ** 2 + im ** 2),
      ),
  },
});

test.each([
  ['an array', (t, u) => [-u[0]]],
  ['a typed array', (t, u) => u.map((x) => -x)],
  ['the state', (t, u) => u],
  ['a number', (t, u) => -u[0]],
  ['a constant', () => 1],
  ['zero at first', (t) => [t]],
  ['a promise', async (t, u) => [-u[0]]],
])('a derivative that returns %s is refused', (_, derivative) => {
  const error = refusal(() =>
    integrate({ derivative, initial: [1], duration: 1 }, { tolerance: 1e-8 }),
  );
  expect(error).toMatchObject({ code: 'invalid-input', field: 'derivative' });
  expect(error.message).toMatch(/write into its array/);
});

test.each([
  ['forcing', 'an array', { ...two, forcing: () => [0, 1] }],
  ['forcing', 'a number', { ...one, forcing: (t) => t }],
  ['forcing', 'a short pulse', { ...one, forcing: (t) => [t > 0.2 && t < 0.22 ? 1 : 0] }],
  ['forcing', 'a promise', { ...two, forcing: async (t, f) => (f[0] = await 1) }],
  ['reaction', 'an array', { ...two, reaction: (t, u) => [u[1], u[0]] }],
])('%s that returns %s is refused', (field, _, problem) => {
  for (const options of WAYS)
    expect(refusal(() => integrate(problem, options))).toMatchObject({
      code: 'invalid-input',
      field,
    });
});

const seen = [];
// u' + u = t, from 1.
const RAMPED = 2 * exp(-1);

test.each([
  ['fill', { ...two, forcing: (t, f) => f.fill(t) }, RAMPED],
  ['an assignment', { ...one, forcing: (t, f) => (f[0] = t) }, RAMPED],
  ['a map', { ...two, forcing: (t, f) => [1, 2].map((x, i) => (f[i] = x * t)) }, RAMPED],
  ['a map of zeros', { ...two, forcing: (t, f) => [1, 2].map((x, i) => (f[i] = 0)) }, exp(-1)],
  ['a destructuring', { ...two, forcing: (t, f) => ([f[0], f[1]] = [t, 1]) }, RAMPED],
  ['a count', { ...one, forcing: (t, f) => ((f[0] += t), seen.push(t)) }, RAMPED],
  ['a needless async', { ...one, forcing: async (t, f) => void (f[0] = t) }, RAMPED],
  ['a reaction', { ...one, reaction: (t, u, g) => (g[0] = -u[0]) }, exp(-2)],
  ['a solver', { ...one, ...solver((out, value) => (out[0] = value)) }, exp(-1)],
  ['an event', { ...one, ...event((u) => (u[0] *= 2)) }, 2 * exp(-1)],
  ['an idle event', { ...one, ...event((u) => (u[0] = Math.max(u[0], 0))) }, exp(-1)],
  ['an event that counts', { ...one, ...event((u) => seen.push(u[0])) }, exp(-1)],
  ['a forcing that only counts', { ...one, forcing: (t) => seen.push(t) }, exp(-1)],
  [
    'an event that keeps a scaled copy',
    { ...two, ...event((u) => (seen[0] = u.map((x) => 2 * x))) },
    exp(-1),
  ],
  ['an event that saves later', { ...one, ...event(async (u) => seen.push(await u[0])) }, exp(-1)],
  ['an event that copies', { ...two, ...event((u) => (seen[0] = u.slice())) }, exp(-1)],
])('what %s returns by accident does no harm', (_, problem, exact) => {
  for (const options of WAYS) expect(integrate(problem, options).u[0]).toBeCloseTo(exact, 8);
});

test.each([[undefined], [{}], [{ rtol: 1e-8 }]])('the options %j lead to tolerance', (options) => {
  const stiff = { derivative() {}, initial: [1], duration: 1 };
  for (const problem of [one, stiff])
    expect(() => integrate(problem, options)).toThrow(/^tolerance is missing; give one/);
});
