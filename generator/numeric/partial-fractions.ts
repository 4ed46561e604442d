// The paper's sum form: r = r(∞) + Σ w/(z − c) and Pᵢ = Σ wᵢ/(z − c), over all poles c.
import type { Approximation } from '../exact/approximation.js';
import type { ForcingSolution } from '../exact/forcing-system.js';
import { derivative } from '../exact/polynomial.js';
import type { BigNumber, Reals } from '../mathjs.js';
import { Complex, valueAt, type Parts } from './complex.js';

/** A real pole, or one pole of a conjugate pair, with its residues. */
export interface Term<Z = Parts<string>> {
  /** c. */
  readonly pole: Z;
  /** The residue of r. */
  readonly weight: Z;
  /** The residue of Pᵢ, one per node. */
  readonly forcing: readonly Z[];
}

/** Evaluates the numerators Nᵢ(z) = Pᵢ(z) Q(z), one per node. */
export type Numerators = (z: Complex) => Complex[];

export function numeratorsOf(
  solution: ForcingSolution,
  nodes: readonly BigNumber[],
  real: Reals,
): Numerators {
  const sides = solution.rightSides.map((side) => side.map(real));
  const [slope, ...cofactors] = [solution.slope, ...solution.cofactors].map((p) => p.map(real));
  const inverseVandermonde = nodes.map((t) => {
    const at = (p: BigNumber[]) => p.reduceRight((sum, c) => sum.mul(t).add(c));
    const factor = real(1).div(at(slope));
    return cofactors.map((h) => at(h).mul(factor));
  });
  return (z) => {
    const values = sides.map((side) => valueAt(side, z));
    return inverseVandermonde.map((row) =>
      values.map((value, l) => value.scale(row[l])).reduce((sum, term) => sum.add(term)),
    );
  };
}

export function partialFractions(
  r: Approximation,
  poles: readonly Complex[],
  numerators: Numerators,
  real: Reals,
): Term<Complex>[] {
  const [p, slope] = [r.numerator.map(real), derivative(r.denominator).map(real)];
  return poles.map((pole) => {
    const factor = valueAt(slope, pole).inverse();
    const forcing = numerators(pole).map((value) => value.mul(factor));
    return { pole, weight: valueAt(p, pole).mul(factor), forcing };
  });
}

/** For one pole c and one point z: w ↦ w/(z − c), plus w̄/(z − c̄) for a pair. */
export function fractionAt(pole: Complex, z: Complex): (weight: Complex) => Complex {
  const near = z.sub(pole).inverse();
  if (pole.isReal) return (weight) => near.scale(weight.re);
  const far = z.sub(pole.conjugate()).inverse();
  const [even, odd] = [near.add(far), near.sub(far)];
  const turned = new Complex(odd.im.neg(), odd.re);
  return (weight) => even.scale(weight.re).add(turned.scale(weight.im));
}
