// Linear systems in 600-bit fixed point, sharing nothing with the runtime.
const BITS = 600n;
const ONE = 1n << BITS;

function fixed(x) {
  let shift = BITS;
  for (; !Number.isInteger(x); shift--) x *= 2;
  return BigInt(x) << shift;
}

function double(x) {
  const dropped = Math.max(0, (x < 0n ? -x : x).toString(2).length - 64);
  return Number(x >> BigInt(dropped)) * 2 ** (dropped - Number(BITS));
}

const product = (a, b) =>
  a.map((row) => b[0].map((_, j) => row.reduce((sum, x, l) => sum + x * b[l][j], 0n) >> BITS));
const modulus = (x) => (x < 0n ? -x : x);

/** m⁻¹b, by Gauss–Jordan elimination. */
function divided(m, b) {
  const rows = m.map((row, i) => [...row, ...b[i]]);
  rows.forEach((_, k) => {
    const best = rows.reduce(
      (p, row, i) => (i > k && modulus(row[k]) > modulus(rows[p][k]) ? i : p),
      k,
    );
    [rows[k], rows[best]] = [rows[best], rows[k]];
    const pivot = rows[k].map((x) => (x << BITS) / rows[k][k]);
    rows.forEach(
      (row, i) =>
        (rows[i] = i === k ? pivot : row.map((x, j) => x - ((row[k] * pivot[j]) >> BITS))),
    );
  });
  return rows.map((row) => row.slice(m.length));
}

function exponential(a) {
  const norm = Math.max(...a.flat().map((x) => Math.abs(double(x)))) * a.length;
  const squarings = Math.max(0, Math.ceil(Math.log2(norm))) + 12;
  const small = a.map((row) => row.map((x) => x >> BigInt(squarings)));
  let term = a.map((row, i) => row.map((_, j) => (i === j ? ONE : 0n)));
  let sum = term;
  for (let n = 1n; n < 18n; n++) {
    term = product(term, small).map((row) => row.map((x) => x / n));
    sum = sum.map((row, i) => row.map((x, j) => x + term[i][j]));
  }
  for (let done = 0; done < squarings; done++) sum = product(sum, sum);
  return sum;
}

/** Solves M u' + A u = level·load through `stretches`, each [start, end, level]. */
export function exactSolution({ operator, mass, initial, load }, stretches) {
  const size = initial.length;
  const right = operator.map((row, i) => [...row.map((x) => fixed(-x)), fixed(load?.[i] ?? 0)]);
  const rates = mass
    ? divided(
        mass.map((row) => row.map(fixed)),
        right,
      )
    : right;
  const whole = [...rates, Array(size + 1).fill(0n)];
  let u = initial.map((x) => [fixed(x)]);
  for (const [start, end, level] of stretches) {
    const time = fixed(end) - fixed(start);
    const step = exponential(whole.map((row) => row.map((x) => (x * time) >> BITS)));
    u = product(step, [...u, [fixed(level)]]).slice(0, size);
  }
  return u.map(([x]) => double(x));
}
