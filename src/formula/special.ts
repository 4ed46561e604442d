// Error and Bessel functions for formulas, to about 1e-14. The package runs them without a dependency.

const ROOT_PI = /* @__PURE__ */ Math.sqrt(Math.PI);
const EULER = 0.5772156649015329;
// From here on, the smallest term of Hankel's expansions is below round-off.
const LARGE = 20;

export function erf(x: number): number {
  if (!(Math.abs(x) < 1)) return Math.sign(x) * (1 - erfc(Math.abs(x)));
  let [sum, term] = [x, x];
  for (let n = 1; n < 20; n++) sum += term *= (2 * x * x) / (2 * n + 1);
  return (2 * sum * Math.exp(-x * x)) / ROOT_PI;
}

/** Chiarella and Reichel's (1968) sum, with the residue that corrects it. */
export function erfc(x: number): number {
  if (x < 1) return x > -1 ? 1 - erf(x) : 2 - erfc(-x);
  if (x > 28) return 0;
  const h = 0.5;
  let sum = 1 / (2 * x * x);
  for (let n = 1; n <= 13; n++) sum += Math.exp(-((n * h) ** 2)) / ((n * h) ** 2 + x * x);
  const residue = x < Math.PI / h ? 2 / Math.expm1((2 * Math.PI * x) / h) : 0;
  return (2 * h * x * Math.exp(-x * x) * sum) / Math.PI - residue;
}

/** The terms aₖ(n)/xᵏ of Hankel's expansions, summed by k modulo 4. */
function hankel(n: number, x: number): number[] {
  const sums = [1, 0, 0, 0];
  for (let k = 1, term = 1; k <= 2 * LARGE && Math.abs(term) > 1e-17; k++) {
    sums[k % 4] += term *= (4 * n * n - (2 * k - 1) ** 2) / (8 * k * x);
  }
  return sums;
}

/** Jₙ and Yₙ for a large x. */
function waves(n: number, x: number): [number, number] {
  const [a, b, c, d] = hankel(n, x);
  const [cos, sin] = [Math.cos(x) + Math.sin(x), Math.sin(x) - Math.cos(x)];
  const [along, across] = n === 0 ? [cos, sin] : [sin, -cos];
  const scale = 1 / (ROOT_PI * Math.sqrt(x));
  return [
    scale * ((a - c) * along - (b - d) * across),
    scale * ((a - c) * across + (b - d) * along),
  ];
}

/** J₀, J₁, … up to a negligible order, by Miller's backward recurrence. */
function firstKind(x: number): Float64Array {
  const top = 2 * Math.ceil(Math.min(12 + x, 20 / Math.max(1, -Math.log10(x)) + 4 * x));
  const values = new Float64Array(top + 2);
  values[top] = 1e-200;
  for (let n = top; n > 0; n--) values[n - 1] = ((2 * n) / x) * values[n] - values[n + 1];
  const norm = values.reduce((sum, value, n) => (n % 2 ? sum : sum + (n ? 2 : 1) * value), 0);
  return values.map((value) => value / norm);
}

export function besselJ(n: 0 | 1, x: number): number {
  if (x < 0) return (n ? -1 : 1) * besselJ(n, -x);
  if (x < 1e-9) return n ? x / 2 : 1;
  return x < LARGE ? firstKind(x)[n] : waves(n, x)[0];
}

/** Neumann's series in the Jₖ, and its derivative. */
export function besselY(n: 0 | 1, x: number): number {
  if (!(x < LARGE)) return waves(n, x)[1];
  const logarithm = Math.log(x / 2) + EULER;
  if (x < 1e-9) return (2 / Math.PI) * (n ? -1 / Math.sqrt(x) ** 2 : logarithm);
  const j = firstKind(x);
  let sum = n ? logarithm * j[1] - j[0] / x : logarithm * j[0];
  for (let k = 1; 2 * k + 1 < j.length; k++) {
    sum += ((-1) ** k * (n ? j[2 * k - 1] - j[2 * k + 1] : -2 * j[2 * k])) / k;
  }
  return (2 / Math.PI) * sum;
}

export function besselI(n: 0 | 1, x: number): number {
  if (x < 0) return (n ? -1 : 1) * besselI(n, -x);
  if (!(x < LARGE)) {
    const [a, b, c, d] = hankel(n, x);
    return (Math.exp(x) * (a - b + c - d)) / Math.sqrt(2 * Math.PI * x);
  }
  let term = n ? x / 2 : 1;
  let sum = term;
  for (let k = 1; term > 1e-17 * sum; k++) sum += term *= (x * x) / (4 * k * (k + n));
  return sum;
}

/** ∫ exp(−x cosh s) cosh ns ds over s ≥ 0. */
export function besselK(n: 0 | 1, x: number): number {
  if (!(x > 0)) return x === 0 ? Infinity : NaN;
  const h = 1 / Math.max(5, 2 * Math.sqrt(x));
  let sum = 0.5;
  for (let s = h, fall = 0; fall < 45; s += h) {
    fall = 2 * x * Math.sinh(s / 2) ** 2;
    sum += Math.exp(-fall) * Math.cosh(n * s);
  }
  return x < 800 ? h * sum * Math.exp(-x) : 0;
}
