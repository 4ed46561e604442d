// Collocation at 60 digits, by a linear solve that shares no step with the generator.
import { reals } from '../../generator/mathjs.js';

const real = reals(60);

function solve(rows) {
  rows.forEach((_, k) => {
    const below = rows.splice(k).sort((a, b) => b[k].abs().cmp(a[k].abs()));
    rows.push(...below);
    rows[k] = rows[k].map((entry) => entry.div(below[0][k]));
    rows.forEach((row, i) => {
      if (i !== k) rows[i] = row.map((entry, j) => entry.sub(row[k].mul(rows[k][j])));
    });
  });
  return rows.map((row) => row.at(-1));
}

/** p(1), for the polynomial with p(0) = initial and p′ + λp = f at each node. */
export function collocate(nodes, lambda, initial, samples) {
  const rows = nodes.map(real).map((t, i) => [
    ...nodes.map((_, j) => t.pow(j).mul(t.mul(lambda).add(j + 1))),
    real(samples[i]).sub(real(lambda).mul(initial)),
  ]);
  return solve(rows).reduce((sum, c) => sum.add(c), real(initial));
}

/** The sum form of an inspected stage, at 60 digits. */
export function exactStep(stage, lambda, initial, samples) {
  return stage.terms.reduce((sum, { pole, weight, forcing }) => {
    const part = (key) =>
      forcing.reduce((s, w, i) => s.add(real(w[key]).mul(samples[i])), real(weight[key]).mul(initial));
    const [re, im] = [real(lambda).sub(pole.re), real(pole.im).neg()];
    const term = part('re').mul(re).add(part('im').mul(im)).div(re.mul(re).add(im.mul(im)));
    return sum.add(term.mul(im.isZero() ? 1 : 2));
  }, real(stage.constant).mul(initial));
}
