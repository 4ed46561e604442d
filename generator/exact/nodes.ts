// The nodes τᵢ at which a stage samples the forcing, held exactly as a polynomial's roots.
import { refusal } from '../errors.js';
import { fraction, isZero, ONE, ZERO, type Fraction } from '../mathjs.js';
import { PLAIN } from '../request/expression.js';
import type { Exact, NodeFamily, Nodes } from '../request/specification.js';
import { readList, type Reading } from './numbers.js';
import * as poly from './polynomial.js';
import { factorial, type Polynomial } from './polynomial.js';
import { productOf, Uncertain, Z } from './uncertain.js';

export interface NodeSet {
  readonly family: NodeFamily | 'custom';
  /** ω(t), a multiple of Π (t − τᵢ) with whole coefficients. */
  readonly polynomial: Polynomial;
  /** The nodes that are known as fractions. */
  readonly rational: readonly Fraction[];
  /** ω without its rational roots. */
  readonly irrational: Polynomial;
  /** The order of the quadrature on these nodes. */
  readonly order: number;
  /** False if some fractions only stand for irrational nodes. */
  readonly isExact: boolean;
}

const FIXED_ENDS = { gauss: 0, radau: 1, lobatto: 2 };

/** The Legendre polynomial of degree n, shifted to [0, 1]. */
export function legendre(n: number): Polynomial {
  return Array.from({ length: n + 1 }, (_, j) =>
    fraction((-1n) ** BigInt(n + j) * factorial(n + j), factorial(j) ** 2n * factorial(n - j)),
  );
}

/** s plus the number of moments ∫ ω(t) tʲ dt that vanish, from j = 0 on. */
function quadratureOrder({ value, radius }: Uncertain): number {
  const moment = (p: Polynomial, j: number) =>
    p.reduce((sum, c, i) => sum.add(c.div(i + j + 1)), ZERO);
  const s = poly.degree(value);
  let vanishing = 0;
  while (vanishing < s && moment(value, vanishing).abs().lte(moment(radius, vanishing)))
    vanishing++;
  return s + vanishing;
}

function nodeSet(family: NodeSet['family'], omega: Uncertain, rational: Fraction[]): NodeSet {
  const polynomial = poly.integers(omega.value).map((c) => fraction(c));
  const irrational = poly.quotient(polynomial, poly.withRoots(rational));
  return {
    family,
    polynomial,
    rational,
    irrational,
    order: quadratureOrder(omega),
    isExact: omega.isExact,
  };
}

export function customNodes(list: readonly Exact[], reading: Reading): NodeSet {
  const nodes = readList(list, reading);
  const repeat = nodes.findIndex((x, j) =>
    nodes.slice(0, j).some((y) => x.value.sub(y.value).abs().lte(x.radius.add(y.radius))),
  );
  if (repeat >= 0) {
    const remedy = `${list[repeat]} is a repeated node, so give distinct nodes`;
    throw refusal(reading.field, list, remedy, 'repeated-nodes');
  }
  if (nodes.some(({ value, radius }) => value.lt(0) || value.sub(radius).gt(1))) {
    throw refusal(reading.field, list, 'give nodes from 0 to 1, as fractions of the step');
  }
  const omega = productOf(nodes.map((t) => Z.subtract(Uncertain.of(t))));
  return nodeSet(
    'custom',
    omega,
    nodes.map(({ value }) => value),
  );
}

export function familyNodes(family: NodeFamily, count: number): NodeSet {
  const ends = FIXED_ENDS[family];
  const omega = poly.subtract(legendre(count), ends > 0 ? legendre(count - ends) : []);
  const rational = [ZERO, fraction(1, 2), ONE].filter((t) => isZero(poly.evaluate(omega, t)));
  return nodeSet(family, new Uncertain(omega), rational);
}

/** A family without a count gets the fewest nodes whose quadrature has the given order. */
export function nodesOf(nodes: Nodes, order: number, field: string, precision: number): NodeSet {
  if (typeof nodes !== 'string') {
    const rounded = !nodes.every((node) => PLAIN.test(String(node)));
    return customNodes(nodes, { field, precision, rounded });
  }
  const [family, given] = nodes.split(':') as [NodeFamily, string?];
  return familyNodes(family, given ? Number(given) : Math.ceil((order + FIXED_ENDS[family]) / 2));
}
