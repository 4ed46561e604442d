// Dense linear algebra in the plainest way, sharing no code with the runtime.
export const times = (a, x) => a.map((row) => row.reduce((sum, entry, j) => sum + entry * x[j], 0));

const product = (a, b) =>
  a.map((row) => b[0].map((_, j) => row.reduce((sum, entry, l) => sum + entry * b[l][j], 0)));

export const square = (size, entry) =>
  Array.from({ length: size }, (_, i) => Array.from({ length: size }, (_, j) => entry(i, j)));

/** exp(−tA), by a Taylor series for exp − I and repeated squaring. */
export function propagator(a, t) {
  const norm = Math.max(...a.map((row) => row.reduce((sum, entry) => sum + Math.abs(entry), 0)));
  const squarings = Math.max(0, Math.ceil(Math.log2(4 * norm * t)));
  const small = a.map((row) => row.map((entry) => (-t * entry) / 2 ** squarings));
  let [excess, term] = [small, small];
  for (let n = 2; n < 16; n++) {
    term = product(term, small).map((row) => row.map((entry) => entry / n));
    excess = excess.map((row, i) => row.map((entry, j) => entry + term[i][j]));
  }
  // Squaring exp − I keeps the slow modes accurate; squaring exp keeps a small result so.
  let done = 0;
  for (; done < squarings - 4; done++) {
    excess = product(excess, excess).map((row, i) =>
      row.map((entry, j) => entry + 2 * excess[i][j]),
    );
  }
  let result = excess.map((row, i) => row.map((entry, j) => entry + +(i === j)));
  for (; done < squarings; done++) result = product(result, result);
  return result;
}

export const largest = (x) => Math.max(...Array.from(x, Math.abs));

export const distance = (x, y) => largest(Array.from(x, (value, i) => value - y[i]));

/** The order that the last halving of the step shows. */
export const observedOrder = (errorWith, steps) =>
  Math.log2(errorWith(steps) / errorWith(2 * steps));

/** The bands of −a·u″ − b·u′ on `size` inner nodes of [0, 1]. */
export function driftDiffusion(size, a = 1, b = 0) {
  const h = 1 / (size + 1);
  return {
    lower: new Float64Array(size - 1).fill(-a / h ** 2 + b / (2 * h)),
    diagonal: new Float64Array(size).fill((2 * a) / h ** 2),
    upper: new Float64Array(size - 1).fill(-a / h ** 2 - b / (2 * h)),
  };
}

/** The exact solution of the semi-discrete heat equation, by its sine modes. */
export function heatSolution(initial, t, modes = initial.length) {
  const n = initial.length + 1;
  const u = new Float64Array(initial.length);
  for (let mode = 1; mode <= modes; mode++) {
    const shape = u.map((_, i) => Math.sin((Math.PI * mode * (i + 1)) / n));
    const decay = Math.exp(-t * (2 * n * Math.sin((Math.PI * mode) / (2 * n))) ** 2);
    const amplitude = (2 / n) * shape.reduce((sum, s, i) => sum + s * initial[i], 0) * decay;
    shape.forEach((s, i) => (u[i] += amplitude * s));
  }
  return u;
}

export const box = (size) =>
  Array.from({ length: size }, (_, i) => +(i >= 0.3 * size && i < 0.6 * size));

export function refusal(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
  throw new Error('Nothing was refused.');
}
