// Seeded linear systems of the kinds that make two runs agree on a wrong answer.
import { dense, integrate } from '../../src/index.js';
import { exactSolution } from './exact-exponential.js';
import { distance, largest, square } from './oracles.js';

function generator(seed) {
  let state = Math.imul(seed + 1, 2654435761) >>> 0;
  const uniform = () => {
    state = (state + 0x6d2b79f5) >>> 0;
    let bits = Math.imul(state ^ (state >>> 15), state | 1);
    bits ^= bits + Math.imul(bits ^ (bits >>> 7), bits | 61);
    return ((bits ^ (bits >>> 14)) >>> 0) / 2 ** 32;
  };
  return {
    uniform,
    signed: () => 2 * uniform() - 1,
    decades: (from, to) => 10 ** (from + (to - from) * uniform()),
    pick: (...choices) => choices[Math.floor(uniform() * choices.length)],
  };
}

const list = (size, entry) => Array.from({ length: size }, (_, i) => entry(i));
const product = (a, b) =>
  a.map((row) => b[0].map((_, j) => row.reduce((s, x, l) => s + x * b[l][j], 0)));

/** Decaying, growing and turning modes, in 2 × 2 blocks. */
function modes(r, { growth = 0, frequency = 0 }) {
  const blocks = list(3, (i) => ({
    decay:
      i === 0 ? r.decades(-2, 0) : i === 1 && growth ? -growth * r.uniform() : r.decades(-2, 6),
    turn: i > 0 ? frequency * r.decades(-2, 0) : 0,
  }));
  return square(6, (i, j) => {
    const { decay, turn } = blocks[i >> 1];
    return i === j ? decay : i >> 1 === j >> 1 ? (j - i) * turn : 0;
  });
}

function generatorOfChain(r, size, sign = 1) {
  const rates = square(size, (i, j) => (i !== j && r.uniform() < 0.5 ? r.decades(-3, 8) : 0));
  const out = list(size, (j) => rates.reduce((sum, row) => sum + row[j], 0));
  return square(size, (i, j) => sign * (i === j ? out[j] : -rates[i][j]));
}

const mixing = (r, size) => square(size, (i, j) => (i === j ? r.pick(-1, 1) * 2 : r.signed() / 2));

export const KINDS = {
  growth: (r) => ({
    operator: modes(r, { growth: r.pick(5, 50, 300), frequency: r.pick(0, 300) }),
    initial: list(6, (i) => r.signed() * (i >> 1 === 1 ? r.pick(1, 1e-12, 1e-40) : 1)),
  }),
  oscillation: (r) => ({
    operator: modes(r, { frequency: r.pick(30, 1000, 10_000) }),
    initial: list(6, (i) => r.signed() * (i > 1 ? r.pick(1, 1e-4, 1e-7) : 1)),
  }),
  'an oscillation that outlasts the rest': (r) => {
    const [decay, turn] = [r.decades(0.5, 2), r.decades(1, 3.5)];
    const entry = (i, j) =>
      i + j === 3 ? (j - i) * turn : i === j ? [decay, 0.1, 0.1, 1e5][i] : 0;
    const seed = r.decades(-1, 3) * Math.exp(-decay);
    return {
      operator: square(4, (i, j) => (i % 3 === 0 && i !== j ? 0 : entry(i, j))),
      initial: [1, seed, 0, 1],
    };
  },
  'an indefinite mass': (r) => {
    const [stiffness, damping] = [r.decades(0, 7), r.decades(-2, 1)];
    const mass = square(2, (i, j) => (i + j === 0 ? damping : i + j === 1 ? 1 : 0));
    const operator = square(2, (i, j) => (i !== j ? 0 : i === 0 ? stiffness : -1));
    return { operator, mass, initial: [r.pick(0, 1), r.pick(0, 1)], load: [stiffness * 0.7, 0] };
  },
  'an unsymmetric mass': (r) => {
    const mass = mixing(r, 6);
    const operator = product(mass, modes(r, { growth: r.pick(0, 40), frequency: r.pick(0, 500) }));
    return { operator, mass, initial: list(6, r.signed) };
  },
  'scaled rows and unknowns': (r) => {
    const [rows, columns] = [
      list(5, () => r.decades(-12, 12)),
      list(5, () => r.pick(1, r.decades(-6, 6))),
    ];
    const scaled = (a) => a.map((row, i) => row.map((x, j) => rows[i] * x * columns[j]));
    const [stiffness, coupling] = [r.decades(-1, 6), r.pick(0, 0.2)];
    const near = (i, j) => +(Math.abs(i - j) === 1);
    return {
      operator: scaled(square(5, (i, j) => stiffness * (i === j ? (i % 4 ? 2 : 1) : -near(i, j)))),
      mass: scaled(square(5, (i, j) => +(i === j) + coupling * near(i, j))),
      initial: columns.map((unit) => r.uniform() / unit),
    };
  },
  'a decay chain': (r) => {
    const rates = list(8, (i) => (i === 7 ? 0 : r.decades(-6, 18)));
    const order = list(8, (i) => i).sort(() => r.pick(0, r.signed()));
    const yields = r.pick(1, 2);
    const entry = (i, j) => (i === j ? rates[j] : i === j + 1 ? -yields * rates[j] : 0);
    return {
      operator: square(8, (i, j) => entry(order[i], order[j])),
      initial: order.map((i) => (i === 0 ? 1 : r.pick(0, 0, 1e-3))),
      absoluteTolerance: r.pick(undefined, 1e-40),
    };
  },
  'a Markov chain': (r) => ({
    operator: generatorOfChain(r, 6),
    initial: list(6, (i) => +(i === 0)),
  }),
  pulses: (r) => {
    const starts = list(r.pick(1, 5), () => 0.99 * r.uniform()).sort();
    const pulses = starts.map((start, i) => [
      start,
      Math.min(start + r.decades(-3.8, -2), starts[i + 1] ?? 1),
    ]);
    const operator = r.pick(modes(r, { frequency: r.pick(0, 100) }), generatorOfChain(r, 6));
    return {
      operator,
      initial: list(6, () => r.pick(0, 1)),
      load: list(6, () => 100 * r.uniform()),
      pulses,
    };
  },
};

/** Solves the system of that kind and seed. Its error is measured as the tolerance is. */
export function trial(kind, seed) {
  const r = generator(seed);
  const system = KINDS[kind](r);
  const { operator, mass, initial, load, pulses = [[0, 1]], absoluteTolerance } = system;
  const tolerance = r.pick(1e-4, 1e-6, 1e-8, 1e-8);
  const forcing = (t, f) => pulses.some(([start, end]) => t >= start && t <= end) && f.set(load);
  const result = integrate(
    {
      operator: dense(operator),
      mass: mass && dense(mass),
      initial,
      duration: 1,
      forcing: load && forcing,
    },
    { tolerance, absoluteTolerance },
  );
  const edges = [0, ...pulses.flat(), 1];
  const exact = exactSolution(
    system,
    edges.slice(1).map((end, i) => [edges[i], end, i % 2]),
  );
  const error =
    absoluteTolerance === undefined
      ? distance(result.u, exact) / largest(exact)
      : largest(
          exact.map((x, i) => (result.u[i] - x) / (Math.abs(x) + absoluteTolerance / tolerance)),
        );
  return { ...result, error, tolerance };
}
