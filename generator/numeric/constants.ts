// Every irrational constant of a stage, to a requested number of correct digits.
import { ensure } from '../errors.js';
import type { ForcingSolution } from '../exact/forcing-system.js';
import { degree } from '../exact/polynomial.js';
import type { ExactStage } from '../exact/stage.js';
import { reals, type BigNumber, type Reals } from '../mathjs.js';
import { cascadeOf, forcingThrough, gainOf, type Section } from './cascade.js';
import { Complex, PrecisionTooLow, valueAt, withConjugate, type Parts } from './complex.js';
import { fractionAt, numeratorsOf, partialFractions, type Term } from './partial-fractions.js';
import { allRoots, simpleRoots } from './roots.js';

export interface Constants<Z = Parts<string>, X = string> {
  readonly nodes: readonly X[];
  readonly zeros: readonly Z[];
  readonly terms: readonly Term<Z>[];
  readonly cascade?: readonly Section<Z, X>[];
}

type Working = Constants<Complex, BigNumber>;

const ATTEMPTS = 6;
const SPARE_DIGITS = 10;
const DOUBLE_DIGITS = 30;

const total = (values: readonly Complex[]) => values.reduce((sum, z) => sum.add(z));

/** Whether r(∞) Q + Σ w Q/(z − c) gives back P, coefficient by coefficient. */
function addsUp({ r }: ExactStage, terms: Working['terms'], real: Reals, tolerance: string) {
  const q = r.denominator.map(real);
  const rebuilt = q.map((c) => c.mul(real(r.constant)));
  for (const { pole, weight } of terms) {
    const counted = weight.scale(withConjugate(pole).length);
    let quotient = new Complex(real(0));
    for (let j = q.length - 1; j > 0; j--) {
      quotient = quotient.mul(pole).add(new Complex(q[j]));
      rebuilt[j - 1] = rebuilt[j - 1].add(quotient.mul(counted).re);
    }
  }
  return rebuilt.every((c, j) =>
    c
      .sub(real(r.numerator[j] ?? 0))
      .abs()
      .lte(tolerance),
  );
}

/** r and each Pᵢ at z, as each form of the step computes them. */
function formsAt({ nodes, terms, cascade }: Working, constant: BigNumber, z: Complex): Complex[][] {
  const rows = terms.map((term) => [term.weight, ...term.forcing].map(fractionAt(term.pole, z)));
  const sum = rows[0].map((_, i) => total(rows.map((row) => row[i])));
  sum[0] = sum[0].add(new Complex(constant));
  return cascade ? [sum, [gainOf(cascade, z), ...forcingThrough(cascade, nodes.length, z)]] : [sum];
}

function compute(stage: ExactStage, solution: ForcingSolution, real: Reals, digits: number) {
  const { r } = stage;
  const irrational = simpleRoots(stage.nodes.irrational, real).map((t) => t.re);
  const nodes = [...stage.nodes.rational.map(real), ...irrational].sort((a, b) => a.cmp(b));
  ensure(nodes.length === degree(stage.nodes.polynomial), 'every node is real');
  const numerators = numeratorsOf(solution, nodes, real);
  const terms = partialFractions(r, simpleRoots(r.denominator, real), numerators, real);
  const zeros = allRoots(r.numerator, real);
  const cascade = cascadeOf(terms, zeros, real);
  const constants: Working = { nodes, zeros, terms, ...(cascade && { cascade }) };

  const tolerance = `1e-${digits}`;
  const probe = new Complex(real(Math.SQRT1_2), real(Math.LN2));
  const q = valueAt(r.denominator.map(real), probe);
  const exact = [valueAt(r.numerator.map(real), probe), ...numerators(probe)].map((n) => n.div(q));
  const agrees = (form: Complex[]) => form.every((z, i) => z.sub(exact[i]).size().lte(tolerance));
  if (addsUp(stage, terms, real, tolerance)) {
    if (formsAt(constants, real(r.constant), probe).every(agrees)) return constants;
  }
  throw new PrecisionTooLow('the fractions add up to the exact functions');
}

/** Walks two results in step, and replaces each pair of numbers by one string. */
function merge(low: unknown, high: unknown, pick: (a: BigNumber, b: BigNumber) => string): unknown {
  if (!low) throw new PrecisionTooLow('two precisions find the same roots');
  if (Array.isArray(high)) return high.map((x, j) => merge((low as unknown[])[j], x, pick));
  if ('toSD' in (high as object)) return pick(low as BigNumber, high as BigNumber);
  const fields = Object.entries(high as object);
  return Object.fromEntries(
    fields.map(([key, x]) => [key, merge((low as Record<string, unknown>)[key], x, pick)]),
  );
}

/** Cancellation costs digits in step with the degree, the nodes and the length of a user's numbers. */
function firstGuard({ r, nodes }: ExactStage): number {
  const isPade = r.order === degree(r.numerator) + degree(r.denominator);
  const given = [...(isPade ? [] : [...r.numerator, ...r.denominator]), ...nodes.rational];
  const longest = Math.max(0, ...given.map((c) => c.toFraction().length));
  return 12 + Math.ceil((degree(r.denominator) + longest) / 2) + degree(nodes.polynomial);
}

/**
 * Computes at two precisions, and accepts only digits on which both agree, with ten to spare for
 * the one rounding that follows. A value that shrinks with the precision is exactly zero.
 */
export function constantsOf(
  stage: ExactStage,
  solution: ForcingSolution,
  digits: number,
  report: (task: string) => void,
): Constants {
  const kept = Math.max(digits, DOUBLE_DIGITS) + SPARE_DIGITS;
  for (let attempt = 1, guard = firstGuard(stage); ; attempt++, guard *= 2) {
    const pick = (low: BigNumber, high: BigNumber) => {
      if (
        high
          .sub(low)
          .abs()
          .lte(high.abs().mul(`1e-${kept}`))
      )
        return high.toSD(kept).toString();
      if (high.abs().lt(`1e-${kept + guard}`)) return '0';
      throw new PrecisionTooLow(`${kept} digits of every constant are right`);
    };
    try {
      const [low, high] = [kept + guard, kept + 2 * guard].map((precision) => {
        report(`poles and weights at ${precision} digits`);
        return compute(stage, solution, reals(precision), kept);
      });
      return merge(low, high, pick) as Constants;
    } catch (error) {
      if (!(error instanceof PrecisionTooLow)) throw error;
      ensure(attempt < ATTEMPTS, error.message);
    }
  }
}
