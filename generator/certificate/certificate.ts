import { ensure } from '../errors.js';
import { isProper } from '../exact/approximation.js';
import { degree } from '../exact/polynomial.js';
import { isA0Stable, isAStable, isMonotoneOnAxis, isPositiveOnAxis } from '../exact/stability.js';
import type { ExactStage } from '../exact/stage.js';
import type { Member } from '../families/family.js';
import { isZero, toDouble } from '../mathjs.js';
import { forcingErrors, uniformError } from '../numeric/uniform/axis-error.js';
import { roundedUp, type Point } from '../numeric/maximum.js';
import { written, type Doubles } from '../numeric/rounding.js';
import { stabilityAngle } from './angle.js';
import { cascadeAmplification, sumAmplification, unforcedAmplification } from './roundoff.js';
import { sectorError, type ProductForm } from './sector-error.js';

/** What is known of one stage. Every entry is computed from its rational function and nodes. */
export interface Certificate {
  /** "R(n,m)" for a Padé approximant, otherwise the family and the degrees, as in "best (14,14)". */
  readonly label: string;
  /** The family of the nodes. */
  readonly nodeFamily: 'gauss' | 'radau' | 'lobatto' | 'custom';
  /** The order with forcing (Proposition 1 of Wade et al., 2005); 0 for a stage that has none. */
  readonly order: number;
  /** The order p of r, which is the order without forcing. */
  readonly rationalOrder: number;
  /** C in r(z) − exp(−z) = C z^(p+1) + …, or r(0) − 1 with no order. A fraction if C is rational. */
  readonly errorConstant: string;
  /** r(∞). */
  readonly constant: number;
  /** r(∞) as a fraction if it is rational, and otherwise as a decimal. */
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
  /** How much one step magnifies round-off, in each form. Multiply by 1e-16 to estimate it. */
  readonly amplification: {
    readonly sum: number;
    /** Absent for an explicit method. */
    readonly cascade?: number;
    /** With no order: that of the cascade when there is no forcing. */
    readonly unforced?: number;
  };
  /** The form that a step takes by default: the more accurate one. */
  readonly form: 'cascade' | 'sum';
  /** Solves per step. */
  readonly solves: { readonly real: number; readonly complex: number };
  /** Factorisations per step size: one for each distinct real pole or pair. */
  readonly factorisations: { readonly real: number; readonly complex: number };
  /** The largest |r(z) − exp(−z)| on z ≥ 0; Infinity if r is unbounded there. */
  readonly uniformError: number;
  /** With no order: for each l, the largest error of one step with k·f = (t/k)ˡ, times 1 + z. */
  readonly forcingErrors?: readonly number[];
  /** With no order: the largest error for |arg z| up to each angle, round-off included. */
  readonly sectorErrors?: readonly { readonly angle: number; readonly error: number }[];
  /** For a best approximation: the 2N + 2 points at which its error alternates, which proves it best. */
  readonly alternations?: number;
  /** If numbers were read as rounded: the digits of the shortest. The verdicts hold to that many. */
  readonly givenDigits?: number;
}

const SECTORS = [1, 10, 45];

export const productFormOf = ({ r }: ExactStage, { terms, zeros }: Doubles): ProductForm => ({
  atZero: toDouble(r.numerator[0]),
  poles: terms.map(({ pole }) => pole),
  zeros,
});

function costOf({ r, method }: ExactStage, { terms, cascade: sections }: Doubles) {
  // A sample that enters a step undamped needs M⁻¹f, which is one more real solve.
  const extra = method?.direct.some((x) => !isZero(x)) && !method.isExplicit ? 1 : 0;
  const count = (list: readonly { pole: Point }[]) => {
    const real = list.filter(({ pole }) => pole.im === 0).length;
    return { real: real + extra, complex: list.length - real };
  };
  const distinct = terms.filter(({ power = 1 }) => power === 1);
  const sum = sumAmplification(terms, toDouble(r.constant));
  const cascade = sections.length > 0 ? cascadeAmplification(sections) : undefined;
  const unforced = r.order === 0 && { unforced: unforcedAmplification(sections) };
  // The cascade keeps relative accuracy without forcing, so it wins a near tie.
  const isCascade =
    cascade !== undefined && (cascade <= 4 * sum || distinct.length < terms.length || unforced);
  return {
    amplification: cascade === undefined ? { sum } : { sum, cascade, ...unforced },
    form: isCascade ? ('cascade' as const) : ('sum' as const),
    solves: count(terms),
    factorisations: count(distinct),
  };
}

/** What takes the place of an order. */
function errorsOf({ r, solution }: ExactStage, form: ProductForm) {
  const errorAt = (angle: number) => roundedUp(sectorError([[form, 1]], angle) + 1e-14, 1);
  return {
    forcingErrors: forcingErrors(r, solution!.rightSides),
    sectorErrors: SECTORS.map((angle) => ({ angle, error: errorAt(angle) })),
  };
}

/** Irrational numbers are written to `digits` digits. */
export function certify(
  member: Member,
  stage: ExactStage,
  doubles: Doubles,
  digits: number,
): Certificate {
  const { r, nodes, order } = stage;
  const [n, m] = [degree(r.numerator), degree(r.denominator)];
  const form = productFormOf(stage, doubles);
  const [aStable, bounded] = [isAStable(r), isA0Stable(r)];
  const angle = aStable ? 90 : bounded ? stabilityAngle(form) : 0;
  const constant = isProper(r) ? toDouble(r.constant) : Infinity;
  const error = uniformError(r);
  // The alternation bounds every function's error from below (de la Vallée Poussin); r attains that.
  if (member.isLevelled)
    ensure(error === Math.abs(constant), 'the error is nowhere above its level');
  const { label = `${r.order === n + m ? 'R' : 'rational '}(${n},${m})`, givenDigits } = member;
  return {
    label,
    nodeFamily: nodes?.family ?? 'custom',
    order,
    rationalOrder: r.order,
    errorConstant: written(r.errorConstant, r.isExact, digits),
    constant,
    exactConstant: isProper(r) ? written(r.constant, r.isExact, digits) : 'Infinity',
    stability: { aStable, lStable: aStable && isZero(r.constant), angle },
    bounded,
    positive: isPositiveOnAxis(r),
    monotone: isMonotoneOnAxis(r),
    ...costOf(stage, doubles),
    uniformError: error,
    ...(r.order === 0 && errorsOf(stage, form)),
    ...(member.isLevelled && { alternations: 2 * m + 2 }),
    ...(givenDigits !== undefined && { givenDigits }),
  };
}
