// The ways in which authors print a table, and which of them a table follows.
import type { Interval } from '../exact/uncertain.js';
import { reals } from '../mathjs.js';
import { Complex } from '../numeric/complex.js';
import type { Convention } from '../request/specification.js';

/** A table's numbers, with one pole of each pair. A complex number is [re, im]. */
export interface Rows {
  readonly constant?: Interval;
  readonly terms: readonly { pole: Interval[]; weight: Interval[]; power: number }[];
}

export const CONVENTIONS = (['sum', 'product', 'reciprocal'] as const).flatMap((form) =>
  [false, true].flatMap((negated) =>
    (['minus', 'plus'] as const).flatMap((sign) =>
      [false, true].map((doubled) => ({ sign, doubled, negated, form })),
    ),
  ),
);

/** How far the table, read in a convention, is from exp(−z) near 0, where every family is good. */
function misfit({ terms }: Rows, { sign, doubled, negated, form }: Convention): number {
  const real = reals(80);
  const complex = ([re, im]: Interval[]) => new Complex(real(re.value), real(im.value));
  const at = (x: number) => {
    const z = real(sign === 'plus' ? -x : x);
    const parts = terms.map(({ pole, weight, power }) => {
      const c = complex(pole);
      const below =
        form === 'reciprocal' ? c.scale(z).add(new Complex(real(1))) : new Complex(z).sub(c);
      return complex(weight)
        .div(below.pow(power))
        .re.mul((c.isReal || doubled ? 1 : 2) * (negated ? -1 : 1));
    });
    return parts.reduce(
      (all, part) => (form === 'product' ? all.mul(part.add(1)) : all.add(part)),
      real(+(form === 'product')),
    );
  };
  const origin = at(0);
  const value = (x: number) => (form === 'product' ? at(x).div(origin) : at(x).sub(origin).add(1));
  const misses = [0.13, 0.47].map((x) => Math.abs(value(x).toNumber() - Math.exp(-x)));
  return misses[0] + misses[1] + 1e-14 || Infinity;
}

/** The convention that fits best, among those that agree with what is stated. Ties go to the plainest. */
export function fittingConvention(rows: Rows, stated: Partial<Convention>): Required<Convention> {
  const isAllowed = (convention: Convention) =>
    (['sign', 'doubled', 'negated', 'form'] as const).every(
      (key) => (stated[key] ?? convention[key]) === convention[key],
    );
  const scored = CONVENTIONS.filter(isAllowed).map((convention) => ({
    convention,
    score: misfit(rows, convention),
  }));
  return scored.reduce((a, b) => (2 * b.score < a.score ? b : a)).convention;
}

export function conventionFlags({ sign, doubled, negated, form = 'sum' }: Convention): string {
  return [
    `--sign ${sign}`,
    doubled && '--doubled',
    negated && '--negated',
    form !== 'sum' && `--form ${form}`,
  ]
    .filter(Boolean)
    .join(' ');
}
