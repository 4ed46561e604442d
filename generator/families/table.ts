// A function from a published table of poles and weights, in any of the usual conventions.
import { refusal } from '../errors.js';
import {
  approximationOf,
  inLowestTerms,
  uniformApproximation,
  type Approximation,
} from '../exact/approximation.js';
import { digitsGiven, readList } from '../exact/numbers.js';
import { degree, reflect } from '../exact/polynomial.js';
import { productOf, Uncertain, UNIT, Z } from '../exact/uncertain.js';
import { isZero, ONE, toDouble, ZERO } from '../mathjs.js';
import { uniformError } from '../numeric/uniform/axis-error.js';
import { limits, type Convention, type Exact, type Table } from '../request/specification.js';
import { conventionFlags, fittingConvention, type Rows } from './conventions.js';
import type { Context, Member } from './family.js';
import { oneOfEachPair } from './poles.js';

/** A missing constant below this size is taken to be 0. */
const NEGLIGIBLE_CONSTANT = 1e-3;
/** A table with a smaller error than this on all of z ≥ 0 is judged by that, and not by an order. */
const UNIFORM = 1e-6;
/** Even the best approximation of degree 1 is below this. */
const MAX_ERROR = 0.1;
const NOTHING = { value: ZERO, radius: ZERO };

export function rowsOf({ constant, terms }: Table, field: string, precision: number): Rows {
  const read = (parts: unknown) => readList(parts as Exact[], { field, precision, rounded: true });
  const rows = terms.map(({ pole, weight, power = 1 }) => {
    const [re, im] = read(pole);
    if (isZero(re.value) && isZero(im.value)) {
      throw refusal(
        `A pole of ${field}`,
        0,
        'give the term at infinity as the constant',
        'not-an-approximation',
      );
    }
    // A real pole that was computed in complex arithmetic may keep a trace of an imaginary part.
    return {
      pole: [re, im.value.abs().mul(1e12).lte(re.value.abs()) ? NOTHING : im],
      weight: read(weight),
      power,
    };
  });
  const distinct = oneOfEachPair(
    rows,
    ({ pole }) => pole,
    (a, b) => a.power === b.power,
  );
  if (degreeOf(distinct) > limits.best) {
    throw refusal(
      `The degree of ${field}`,
      degreeOf(distinct),
      `give at most ${limits.best}`,
      'limit-exceeded',
    );
  }
  return { constant: constant === undefined ? undefined : read([constant])[0], terms: distinct };
}

/** One row as a real fraction, over a power of `base`. */
function fractionOf(
  { pole, weight, power }: Rows['terms'][number],
  { doubled, negated, form }: Convention,
) {
  const [a, b] = pole.map((part) => Uncertain.of(part));
  const [re, im] =
    form === 'reciprocal' ? [UNIT.add(Z.multiply(a)), Z.multiply(b)] : [Z.subtract(a), b.scale(-1)];
  let [x, y] = weight.map((part) => Uncertain.of(part).scale(negated ? -1 : 1));
  if (isZero(pole[1].value)) return { above: x, base: re, power };
  for (let j = 0; j < power; j++)
    [x, y] = [x.multiply(re).add(y.multiply(im)), y.multiply(re).subtract(x.multiply(im))];
  return { above: x.scale(doubled ? 1 : 2), base: re.multiply(re).add(im.multiply(im)), power };
}

const raised = (base: Uncertain, power: number) => productOf(Array(power).fill(base));

function polynomialsOf({ constant, terms }: Rows, convention: Convention): Uncertain[] {
  const fractions = terms.map((term) => fractionOf(term, convention));
  const given = constant && Uncertain.of(constant);
  if (convention.form === 'product') {
    const q = productOf(fractions.map(({ base, power }) => raised(base, power)));
    const p = productOf(fractions.map(({ above, base, power }) => raised(base, power).add(above)));
    return [
      given ? p.multiply(given) : p.scale(p.value[0]?.n ? q.value[0].div(p.value[0]) : ONE),
      q,
    ];
  }
  const keys = fractions.map(({ base }) => base.value.map((c) => c.toFraction()).join());
  let [p, q] = [new Uncertain([]), UNIT];
  for (const key of new Set(keys)) {
    const group = fractions.filter((_, j) => keys[j] === key);
    const most = Math.max(...group.map(({ power }) => power));
    const above = group
      .map((term) => term.above.multiply(raised(term.base, most - term.power)))
      .reduce((a, b) => a.add(b));
    const below = raised(group[0].base, most);
    [p, q] = [p.multiply(below).add(above.multiply(q)), q.multiply(below)];
  }
  const needed = q
    .subtract(p)
    .map((c) => c.slice(0, 1))
    .scale(ONE.div(q.value[0]));
  const isNeeded = Math.abs(toDouble(needed.value[0] ?? ZERO)) > NEGLIGIBLE_CONSTANT;
  return [p.add(q.multiply(given ?? needed.scale(+isNeeded))), q];
}

/** The table's function of z, whatever it approximates. */
export function functionOfRows(rows: Rows, convention: Convention): Approximation {
  const [p, q] = polynomialsOf(rows, convention).map((part) =>
    convention.sign === 'plus' ? part.map(reflect) : part,
  );
  const ordered = approximationOf(...inLowestTerms(p.trimmed(), q));
  const [above, below] = inLowestTerms(new Uncertain(p.value), new Uncertain(q.value));
  const uniform = uniformApproximation(above.value, below.value);
  return ordered.order > 0 && uniformError(uniform) > UNIFORM ? ordered : uniform;
}

function degreeOf(terms: Rows['terms']): number {
  const counts = new Map<string, number>();
  for (const { pole, power } of terms) {
    const key = pole.map(({ value }) => value.abs().toFraction()).join() + pole[0].value.s;
    counts.set(key, Math.max(counts.get(key) ?? 0, power * (isZero(pole[1].value) ? 1 : 2)));
  }
  return [...counts.values()].reduce((a, b) => a + b);
}

export function fromTable(table: Table, { prefix, precision }: Context): Member {
  const field = `${prefix}table`;
  const rows = rowsOf(table, field, precision);
  const convention = fittingConvention(rows, table);
  const r = functionOfRows(rows, convention);
  if (r.order === 0 && !(uniformError(r) < MAX_ERROR)) {
    const other = conventionFlags(fittingConvention(rows, {}));
    const remedy =
      other === conventionFlags(convention)
        ? 'check its numbers and its constant'
        : `it fits better with ${other}`;
    throw refusal(
      `The uniform error of ${field}`,
      uniformError(r),
      `it does not approximate exp(−z); ${remedy}`,
      'not-an-approximation',
    );
  }
  const isStated =
    conventionFlags({ sign: 'minus', doubled: false, ...table }) === conventionFlags(convention);
  return {
    r,
    label: `table (${degree(r.numerator)},${degree(r.denominator)})`,
    citation: 'the given table of poles and weights',
    givenDigits: digitsGiven(
      table.terms.flatMap(({ pole, weight }) => [pole, weight].flat() as Exact[]),
    ),
    warnings: isStated
      ? []
      : [
          `The table approximates the exponential with ${conventionFlags(convention)}, and is read so.`,
        ],
  };
}
