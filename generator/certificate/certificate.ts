import { degree } from '../exact/polynomial.js';
import type { ExactStage } from '../exact/stage.js';
import { isZero, toDouble } from '../mathjs.js';
import type { Doubles } from '../numeric/rounding.js';
import { stabilityAngle } from './angle.js';
import { cascadeAmplification, sumAmplification } from './roundoff.js';
import { isA0Stable, isAStable, isMonotoneOnAxis, isPositiveOnAxis } from './stability.js';

/** What is known of one stage. Every entry is computed from its rational function and nodes. */
export interface Certificate {
  /** "R(n,m)" for a Padé approximant, otherwise "rational (n,m)". */
  readonly label: string;
  /** The family of the nodes. */
  readonly nodeFamily: 'gauss' | 'radau' | 'lobatto' | 'custom';
  /** The order with forcing (Proposition 1 of Wade et al., 2005). */
  readonly order: number;
  /** The order p of r, which is the order without forcing. */
  readonly rationalOrder: number;
  /** The exact C in r(z) − exp(−z) = C z^(p+1) + … */
  readonly errorConstant: string;
  /** r(∞). */
  readonly constant: number;
  /** r(∞), exactly. */
  readonly exactConstant: string;
  /** |r(z)| ≤ 1 for |arg z| ≤ angle, in degrees. The two verdicts are exact. */
  readonly stability: {
    readonly aStable: boolean;
    readonly lStable: boolean;
    readonly angle: number;
  };
  /** Whether |r(x)| ≤ 1 for all x ≥ 0. */
  readonly bounded: boolean;
  /** Whether r(x) > 0 for all x ≥ 0. */
  readonly positive: boolean;
  /** Whether r(x) decreases for all x ≥ 0. */
  readonly monotone: boolean;
  /** The factor by which each form magnifies round-off; `cascade` is absent if there is none. */
  readonly amplification: { readonly sum: number; readonly cascade?: number };
  /** The form that a step takes by default: the more accurate one. */
  readonly form: 'cascade' | 'sum';
  /** Solves per step, which are also the factorisations per step size. */
  readonly solves: { readonly real: number; readonly complex: number };
}

export function certify({ r, nodes, order }: ExactStage, doubles: Doubles): Certificate {
  const [n, m] = [degree(r.numerator), degree(r.denominator)];
  const poles = doubles.terms.map(({ pole }) => pole);
  const [aStable, bounded] = [isAStable(r), isA0Stable(r)];
  const angle = aStable ? 90 : bounded ? stabilityAngle(poles, doubles.zeros) : 0;
  const constant = toDouble(r.constant);
  const sum = sumAmplification(doubles.terms, constant);
  const cascade = doubles.cascade && cascadeAmplification(doubles.cascade);
  const real = poles.filter(({ im }) => im === 0).length;
  return {
    label: `${r.order === n + m ? 'R' : 'rational '}(${n},${m})`,
    nodeFamily: nodes.family,
    order,
    rationalOrder: r.order,
    errorConstant: r.errorConstant.toFraction(),
    constant,
    exactConstant: r.constant.toFraction(),
    stability: { aStable, lStable: aStable && isZero(r.constant), angle },
    bounded,
    positive: isPositiveOnAxis(r),
    monotone: isMonotoneOnAxis(r),
    amplification: cascade === undefined ? { sum } : { sum, cascade },
    // The cascade keeps relative accuracy without forcing, so it wins a near tie.
    form: cascade !== undefined && cascade <= 4 * sum ? 'cascade' : 'sum',
    solves: { real, complex: poles.length - real },
  };
}
