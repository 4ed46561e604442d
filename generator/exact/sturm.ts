// Exact questions on roots and signs, by remainder sequences in integers.
import { fraction } from '../mathjs.js';
import { derivative, integers, type Polynomial } from './polynomial.js';

type Whole = readonly bigint[];

const PRIME = 2n ** 61n - 1n;
const WITNESSES = Array.from({ length: 128 }, (_, j) => BigInt(j + 1));

const abs = (x: bigint) => (x < 0n ? -x : x);
const trim = (p: Whole) => p.slice(0, p.findLastIndex((c) => c !== 0n) + 1);
const leading = (p: Whole) => p[p.length - 1];
const valueAt = (p: Whole, x: bigint) => p.reduceRight((sum, c) => sum * x + c, 0n);

/** The remainder of p times |leading coefficient of q|^(deg p − deg q + 1). */
function pseudoRemainder(p: Whole, q: Whole): Whole {
  let rest = p;
  while (rest.length >= q.length) {
    const top = leading(q) < 0n ? -leading(rest) : leading(rest);
    const offset = rest.length - q.length;
    rest = rest.slice(0, -1).map((c, j) => c * abs(leading(q)) - top * (q[j - offset] ?? 0n));
  }
  return trim(rest);
}

/** The Sturm sequence, up to positive factors; Collins's divisors keep the integers short. */
function remainderSequence(p: Whole, q: Whole): Whole[] {
  const sequence = [p];
  let [g, h] = [1n, 1n];
  while (q.length > 0) {
    sequence.push(q);
    const drop = BigInt(p.length - q.length);
    const divisor = g * h ** drop;
    [p, q] = [q, pseudoRemainder(p, q).map((c) => -c / divisor)];
    g = abs(leading(p));
    h = (g ** drop * h) / h ** drop;
  }
  return sequence;
}

/** A quick proof: a common factor would survive modulo a prime that spares a leading term. */
function coprimeModuloPrime(p: Whole, q: Whole): boolean {
  const reduce = (r: Whole) => trim(r.map((c) => c % PRIME));
  if (leading(p) % PRIME === 0n) return false;
  [p, q] = [reduce(p), reduce(q)];
  while (q.length > 0) [p, q] = [q, reduce(pseudoRemainder(p, q))];
  return p.length === 1;
}

/** The monic greatest common divisor. */
export function commonFactor(p: Polynomial, q: Polynomial): Polynomial {
  const [a, b] = (p.length < q.length ? [q, p] : [p, q]).map((r) => integers(r));
  const factor = coprimeModuloPrime(a, b) ? [1n] : remainderSequence(a, b).at(-1)!;
  return factor.map((c) => fraction(c, leading(factor)));
}

/** The factor that holds each multiple root, once less than p does. */
export const repeatedFactor = (p: Polynomial): Polynomial => commonFactor(p, derivative(p));

function signChanges(values: Whole): number {
  const signs = values.filter((c) => c !== 0n).map((c) => c > 0n);
  return signs.filter((sign, j) => j > 0 && sign !== signs[j - 1]).length;
}

/** Entry j counts the distinct positive roots of multiplicity above j. p(0) must not be 0. */
function positiveRootCounts(p: Whole): number[] {
  if (signChanges(p) === 0) return [0]; // Descartes's rule
  const slope = p.slice(1).map((c, j) => c * BigInt(j + 1));
  const sequence = remainderSequence(p, slope);
  const count = signChanges(sequence.map((r) => r[0])) - signChanges(sequence.map(leading));
  return [count, ...positiveRootCounts(sequence.at(-1)!)];
}

const isPlainlyNegative = (p: Whole) =>
  p[0] < 0n || leading(p) < 0n || WITNESSES.some((x) => valueAt(p, x) < 0n);

/** Whether p(x) > 0 for every x ≥ 0. */
export function isPositive(p: Polynomial): boolean {
  const whole = integers(p);
  return whole[0] > 0n && !isPlainlyNegative(whole) && positiveRootCounts(whole)[0] === 0;
}

/** Whether p(x) ≥ 0 for every x ≥ 0: no positive root has odd multiplicity. */
export function isNonNegative(p: Polynomial): boolean {
  if (p.length === 0) return true;
  const whole = integers(p.slice(p.findIndex((c) => c.n !== 0n)));
  if (isPlainlyNegative(whole)) return false;
  return positiveRootCounts(whole).reduceRight((higher, count) => count - higher, 0) === 0;
}

/** Whether every root has a negative real part, by Routh's scheme. p(0) must be positive. */
export function isHurwitz(p: Polynomial): boolean {
  const whole = integers(p);
  let [upper, lower] = [0, 1].map((parity) => whole.filter((_, j) => j % 2 === parity));
  // Without fractions: each new row is divisible by the pivot three rows above it.
  const divisors = [1n, 1n];
  for (let row = 1; row < p.length; row++) {
    const [above, pivot, below] = [upper[0], lower[0], lower];
    if (pivot <= 0n) return false;
    const next = upper.slice(1).map((c, j) => pivot * c - above * (below[j + 1] ?? 0n));
    [upper, lower] = [lower, next.map((c) => c / divisors[row - 1])];
    divisors.push(pivot);
  }
  return true;
}
