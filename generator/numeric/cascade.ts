// r as a product of sections, one per real pole or pair. Unlike the sum, a product cannot cancel.
import type { BigNumber, Reals } from '../mathjs.js';
import { Complex, withConjugate } from './complex.js';
import { fractionAt, type Term } from './partial-fractions.js';

/** v ← keep·v + (z − c)⁻¹(weight·v + k Σ forcingᵢ fᵢ), plus the conjugate for a pair. */
export interface Section<Z, X> extends Term<Z> {
  readonly keep: X;
}

type Factor = Omit<Section<Complex, BigNumber>, 'forcing'>;

/**
 * Gives each pole the zeros nearest to its mirror image, which makes the sections of R(m,m)
 * all-pass. Fails when a pair of zeros finds no pair of poles.
 */
function dealZeros(poles: readonly Complex[], zeros: readonly Complex[]): Complex[][] | undefined {
  const hands = poles.map((): Complex[] => []);
  const offers = zeros.flatMap((zero, index) =>
    poles.map((pole, j) => {
      const distance = new Complex(pole.re.add(zero.re), pole.im.sub(zero.im)).size();
      return { index, j, pair: !zero.isReal, distance: distance.div(pole.size()).toNumber() };
    }),
  );
  offers.sort((a, b) => +b.pair - +a.pair || Math.round((a.distance - b.distance) * 1e12));
  const dealt = new Set<number>();
  for (const { index, j } of offers) {
    const hand = [...hands[j], ...withConjugate(zeros[index])];
    if (dealt.has(index) || hand.length > withConjugate(poles[j]).length) continue;
    hands[j] = hand;
    dealt.add(index);
  }
  return dealt.size === zeros.length ? hands : undefined;
}

/** Π (1 − z/zero) / Π (1 − z/pole), as its limit at infinity and its residue. */
function factorOf(pole: Complex, zeros: readonly Complex[], real: Reals): Factor {
  const one = new Complex(real(1));
  const product = (factors: readonly Complex[]) => factors.reduce((a, b) => a.mul(b), one);
  const atPole = (roots: readonly Complex[]) => product(roots.map((z) => one.sub(pole.div(z))));
  const poles = withConjugate(pole);
  const weight = pole.scale(-1).mul(atPole(zeros).div(atPole(poles.slice(1))));
  const keep = zeros.length < poles.length ? real(0) : product(poles).div(product(zeros)).re;
  return { pole, weight, keep };
}

function factorAt({ pole, weight, keep }: Factor, z: Complex): Complex {
  return fractionAt(pole, z)(weight).add(new Complex(keep));
}

/** What the sections make of each node's unit forcing, at the point z. */
export function forcingThrough(
  sections: readonly Section<Complex, BigNumber>[],
  count: number,
  z: Complex,
): Complex[] {
  let gain = new Complex(z.re.pow(0));
  let outputs = Array<Complex>(count).fill(gain.scale(0));
  for (const section of sections.toReversed()) {
    const fraction = fractionAt(section.pole, z);
    outputs = outputs.map((sum, i) => sum.add(fraction(section.forcing[i]).mul(gain)));
    gain = gain.mul(factorAt(section, z));
  }
  return outputs;
}

export function gainOf(factors: readonly Factor[], z: Complex): Complex {
  return factors.reduce((gain, f) => gain.mul(factorAt(f, z)), new Complex(z.re.pow(0)));
}

/**
 * Puts each pole as far as possible from those before it. The gᵢ are divided differences at the
 * poles, and Leja's order keeps them small: for R(0,23) it saves two digits.
 */
function inLejaOrder(terms: readonly Term<Complex>[]): Term<Complex>[] {
  const rest = terms.map((term) => ({ term, distance: term.pole.re.pow(0) }));
  return terms.map(() => {
    const { term } = rest.shift()!;
    for (const other of rest) {
      const gaps = withConjugate(term.pole).map((c) => c.sub(other.term.pole).norm());
      other.distance = gaps.reduce((product, gap) => product.mul(gap).toSD(14), other.distance);
    }
    rest.sort((a, b) => b.distance.cmp(a.distance));
    return term;
  });
}

/** The sections in the order in which they act, or nothing if the zeros cannot be dealt. */
export function cascadeOf(
  fractions: readonly Term<Complex>[],
  zeros: readonly Complex[],
  real: Reals,
): Section<Complex, BigNumber>[] | undefined {
  const terms = inLejaOrder(fractions);
  const poles = terms.map(({ pole }) => pole);
  const factors = dealZeros(poles, zeros)?.map((hand, j) => factorOf(poles[j], hand, real));
  if (!factors) return undefined;
  // The residue of Pᵢ at a pole involves no later section's gᵢ, so the system is triangular.
  const sections: Section<Complex, BigNumber>[] = [];
  factors.forEach((factor, j) => {
    const { pole, forcing } = terms[j];
    const arriving = forcingThrough(sections, forcing.length, pole);
    const undo = gainOf(factors.slice(j + 1), pole).inverse();
    const own = forcing.map((w, i) => w.mul(undo).sub(arriving[i].mul(factor.weight)));
    sections.push({ ...factor, forcing: own });
  });
  return sections;
}
