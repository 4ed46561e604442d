// The nodes and the Pᵢ with radicals, when every node lies in one field Q(√d).
import { fraction, isZero, ONE, ZERO, type Fraction } from '../mathjs.js';
import type { ForcingSolution } from './forcing-system.js';
import type { NodeSet } from './nodes.js';
import { degree, integers, commonDenominator, type Polynomial } from './polynomial.js';

/** One node and its Pᵢ(z) = factor · Σⱼ coefficients[j] zʲ / Q(z), exactly: "(3 - √3)/6". */
export interface ClosedForm {
  readonly node: string;
  readonly factor: string;
  readonly coefficients: readonly string[];
}

/** a + b√d. */
type Surd = readonly [a: Fraction, b: Fraction];

/** With more nodes the forms are too long to read. */
const MAX_NODES = 5;

function arithmetic(d: number) {
  const times = ([a, b]: Surd, [x, y]: Surd): Surd => [
    a.mul(x).add(b.mul(y).mul(d)),
    a.mul(y).add(b.mul(x)),
  ];
  const plus = ([a, b]: Surd, [x, y]: Surd): Surd => [a.add(x), b.add(y)];
  const over = (dividend: Surd, [x, y]: Surd): Surd => {
    const norm = x.mul(x).sub(y.mul(y).mul(d));
    return times(dividend, [x.div(norm), y.div(norm).neg()]);
  };
  const at = (p: Polynomial, t: Surd) =>
    p.reduceRight<Surd>((sum, c) => plus(times(sum, t), [c, ZERO]), [ZERO, ZERO]);
  return { times, plus, over, at };
}

function text(surd: Surd, d: number): string {
  if (isZero(surd[1])) return surd[0].toFraction();
  const [a, b] = integers(surd);
  const denominator = commonDenominator(surd);
  const below = denominator === 1n ? '' : `/${denominator}`;
  const root = `${b * b === 1n ? '' : b < 0n ? -b : b}√${d}`;
  if (a === 0n) return `${b < 0n ? '-' : ''}${root}${below}`;
  return `${a < 0n ? `-(${-a}` : `(${a}`} ${a * b < 0n ? '-' : '+'} ${root})${below}`;
}

/** The roots of a small quadratic, with the square-free d of their field. */
function quadraticRoots(p: Polynomial): { d: number; roots: Surd[] } {
  const [c, b, a] = integers(p).map(Number);
  let [d, outside] = [b * b - 4 * a * c, 1];
  for (let n = 2; n * n <= d; n++)
    while (d % (n * n) === 0) [d, outside] = [d / (n * n), outside * n];
  return {
    d,
    roots: [-1, 1].map((sign) => [fraction(-b, 2 * a), fraction(sign * outside, 2 * a)]),
  };
}

function exactNodes({ rational, irrational }: NodeSet): { d: number; roots: Surd[] } {
  const { d, roots } = degree(irrational) === 2 ? quadraticRoots(irrational) : { d: 1, roots: [] };
  if (degree(irrational) === 1) roots.push([irrational[0].div(irrational[1]).neg(), ZERO]);
  roots.push(...rational.map((t): Surd => [t, ZERO]));
  const gap = ([a, b]: Surd, [x, y]: Surd) => +a.sub(x) + +b.sub(y) * Math.sqrt(d);
  return { d, roots: roots.sort(gap) };
}

export function closedFormsOf(nodes: NodeSet, solution: ForcingSolution): ClosedForm[] | undefined {
  if (degree(nodes.irrational) > 2 || degree(nodes.polynomial) > MAX_NODES) return undefined;
  const { d, roots } = exactNodes(nodes);
  const { times, plus, over, at } = arithmetic(d);
  const length = Math.max(...solution.rightSides.map((side) => side.length));
  return roots.map((t) => {
    const row = solution.cofactors.map((h) => over(at(h, t), at(solution.slope, t)));
    const numerator = Array.from({ length }, (_, j) =>
      row.map((entry, l) => times(entry, [solution.rightSides[l][j] ?? ZERO, ZERO])).reduce(plus),
    );
    // The paper takes the quadrature weight Pᵢ(0) outside the bracket.
    const [a, b] = numerator[0];
    const factor: Surd = [isZero(b) && !isZero(a) ? a : ONE, ZERO];
    const coefficients = numerator.map((c) => text(over(c, factor), d));
    return { node: text(t, d), factor: text(factor, d), coefficients };
  });
}
