// A table of poles and weights, from any source, against a fresh derivation.
import { GeneratorError, refusal } from '../errors.js';
import { inspect, type InspectedStage } from '../inspect/record.js';
import { reals } from '../mathjs.js';
import type { Parts } from '../numeric/complex.js';
import type { Term } from '../numeric/partial-fractions.js';
import { limits, type Specification } from '../request/specification.js';
import { compareComplex, significantDigits, type Comparison, type GivenComplex } from './digits.js';

export interface GivenTerm {
  readonly pole: GivenComplex;
  readonly weight?: GivenComplex;
  readonly forcing?: readonly GivenComplex[];
}

/** How a table differs from r(z) = r(∞) + Σ w/(z − c) ≈ exp(−z). */
export interface Convention {
  /** 'plus' for a table of exp(+z), whose poles and weights are the negatives of ours. */
  readonly sign: 'minus' | 'plus';
  /** Whether the weights of a pair include the 2 that stands for the conjugate. */
  readonly doubled: boolean;
}

export interface TableVerdict {
  /** The function that the table was compared with. */
  readonly label: string;
  readonly comparisons: Comparison[];
  /** Another convention, under which far more digits are right. */
  readonly betterConvention?: Convention;
}

export const OURS: Convention = { sign: 'minus', doubled: false };
const SPARE_DIGITS = 20;
const real = reals(limits.digits + 1);

const point = ({ re = '0', im = '0' }: GivenComplex) => ({ re: Number(re), im: Number(im) });

function distance(a: GivenComplex, b: GivenComplex): number {
  const [p, q] = [point(a), point(b)];
  return Math.hypot(p.re - q.re, p.im - q.im);
}

/** Our term as a table of that convention would give it, at this pole or at its conjugate. */
function restated(term: Term, { sign, doubled }: Convention, conjugate: boolean): Term {
  const times = (factor: number) => (z: Parts<string>) => ({
    re: real(z.re).mul(factor).toString(),
    im: real(z.im)
      .mul(conjugate ? -factor : factor)
      .toString(),
  });
  const flip = sign === 'plus' ? -1 : 1;
  const residue = times(doubled && term.pole.im !== '0' ? 2 * flip : flip);
  return {
    pole: times(flip)(term.pole),
    weight: residue(term.weight),
    forcing: term.forcing.map(residue),
  };
}

function compareTerm(given: GivenTerm, ours: Term, j: number): Comparison[] {
  const { pole, weight, forcing = [] } = given;
  if (forcing.length > 0 && forcing.length !== ours.forcing.length) {
    const remedy = `the scheme has ${ours.forcing.length} nodes, so give one weight for each, or other nodes`;
    throw refusal(`The number of forcing weights of pole ${j}`, forcing.length, remedy);
  }
  return [
    ...compareComplex(`c_${j}`, pole, ours.pole),
    ...(weight ? compareComplex(`w_${j}`, weight, ours.weight) : []),
    ...forcing.flatMap((w, i) => compareComplex(`w_${i + 1},${j}`, w, ours.forcing[i])),
  ];
}

/** Rows may come in any order, and give either pole of a pair or both. */
export function compareTerms(
  given: readonly GivenTerm[],
  stage: InspectedStage,
  convention: Convention,
): Comparison[] {
  const sides = stage.terms.map((term) => [false, true].map((c) => restated(term, convention, c)));
  const nearest = given.map(({ pole }) =>
    sides.flat().reduce((a, b) => (distance(b.pole, pole) < distance(a.pole, pole) ? b : a)),
  );
  const missing = sides.filter((pair) => !pair.some((term) => nearest.includes(term)));
  return [
    ...given.flatMap((term, j) => compareTerm(term, nearest[j], j + 1)),
    ...missing.map(([{ pole }]) => {
      const [re, im] = [pole.re, pole.im].map((part) => real(part).toSD(8).abs());
      const ours = `${pole.re.startsWith('-') ? '-' : ''}${re}${im.isZero() ? '' : ` ± ${im}i`}`;
      return { item: 'a pole', given: 'missing', ours, agrees: false };
    }),
  ];
}

/** The Padé function that a table claims to be: the poles of R(n,m) have |Σ 1/c| = m/(n + m). */
export function recognise(given: readonly GivenTerm[]): Specification {
  const poles = given.map(({ pole }) => point(pole));
  const isReal = ({ re, im }: Parts<number>) => Math.abs(im) <= 1e-9 * Math.abs(re);
  const hasConjugate = (c: Parts<number>) =>
    poles.some((d) => c.im * d.im < 0 && Math.hypot(c.re - d.re, c.im + d.im) < 0.5);
  const counts = poles.map((c) => (isReal(c) || hasConjugate(c) ? 1 : 2));
  const m = counts.reduce((sum, count) => sum + count, 0);
  const sum = poles.reduce((s, c, j) => s + (counts[j] * c.re) / (c.re ** 2 + c.im ** 2), 0);
  const estimate = m / Math.abs(sum) - m;
  const n = Math.abs(Math.round(estimate));
  if (Math.abs(estimate - n) < 0.2 && n <= m && n + m <= limits.degree) return { pade: [n, m] };
  const message =
    'The table’s poles are not those of a Padé approximant; name its function with --pade, --poles, or --numerator and --denominator.';
  throw new GeneratorError('invalid-input', message);
}

export function verifyTable(
  given: readonly GivenTerm[],
  specification: Specification,
  role: 'damping' | 'main',
  convention: Convention,
): TableVerdict {
  const values = given.flatMap(({ pole, weight = {}, forcing = [] }) => [pole, weight, ...forcing]);
  const counts = values.flatMap(({ re = '0', im = '0' }) => [re, im].map(significantDigits));
  const longest = counts.reduce((a, b) => Math.max(a, b));
  if (longest > limits.digits) {
    throw refusal(
      'A number’s length',
      longest,
      `give at most ${limits.digits} digits`,
      'limit-exceeded',
    );
  }
  const digits = Math.min(longest + SPARE_DIGITS, limits.digits);
  const stage = inspect(specification, { digits }).stages[role];
  if (!stage) throw refusal('The table’s stage', role, 'the scheme has no damper, so give one');
  const score = (list: Comparison[]) => list.reduce((sum, c) => sum + (c.digits?.right ?? 0), 0);
  const comparisons = compareTerms(given, stage, convention);
  const verdict = { label: stage.label, comparisons };
  if (comparisons.every(({ agrees }) => agrees)) return verdict;
  const [best] = (['minus', 'plus'] as const)
    .flatMap((sign) => [false, true].map((doubled) => ({ sign, doubled })))
    .map((other) => ({ other, score: score(compareTerms(given, stage, other)) }))
    .sort((a, b) => b.score - a.score);
  const isFarBetter = best.score > score(comparisons) + 2 * given.length;
  return isFarBetter ? { ...verdict, betterConvention: best.other } : verdict;
}
