// The nodes τᵢ at which a stage samples the forcing, held exactly as a polynomial's roots.
import { refusal } from '../errors.js';
import { fraction, isZero, ONE, ZERO, type Fraction } from '../mathjs.js';
import type { NodeFamily, Nodes } from '../request/specification.js';
import { firstRepeat, parseList } from './approximation.js';
import * as poly from './polynomial.js';
import { factorial, type Polynomial } from './polynomial.js';

export interface NodeSet {
  readonly family: NodeFamily | 'custom';
  /** ω(t), a multiple of Π (t − τᵢ) with whole coefficients. */
  readonly polynomial: Polynomial;
  /** The nodes that are known to be rational. */
  readonly rational: readonly Fraction[];
  /** ω without its rational roots. */
  readonly irrational: Polynomial;
}

const FIXED_ENDS = { gauss: 0, radau: 1, lobatto: 2 };

/** The Legendre polynomial of degree n, shifted to [0, 1]. */
export function legendre(n: number): Polynomial {
  return Array.from({ length: n + 1 }, (_, j) =>
    fraction((-1n) ** BigInt(n + j) * factorial(n + j), factorial(j) ** 2n * factorial(n - j)),
  );
}

function nodeSet(family: NodeSet['family'], omega: Polynomial, guesses: Fraction[]): NodeSet {
  const polynomial = poly.integers(omega).map((c) => fraction(c));
  const rational = guesses.filter((t) => isZero(poly.evaluate(omega, t)));
  const irrational = poly.quotient(polynomial, poly.withRoots(rational));
  return { family, polynomial, rational, irrational };
}

function customNodes(field: string, list: Exclude<Nodes, string>): NodeSet {
  const nodes = parseList(list);
  const repeat = firstRepeat(nodes)?.toFraction();
  if (repeat !== undefined) {
    const remedy = `${repeat} is a repeated node, so give distinct nodes`;
    throw refusal(field, list, remedy, 'repeated-nodes');
  }
  if (nodes.some((t) => t.lt(0) || t.gt(1))) {
    throw refusal(field, list, 'give nodes from 0 to 1, as fractions of the step');
  }
  return nodeSet('custom', poly.withRoots(nodes), nodes);
}

/** A family without a count gets the fewest nodes whose quadrature has the given order. */
export function nodesOf(nodes: Nodes, order: number, prefix = ''): NodeSet {
  if (typeof nodes !== 'string') return customNodes(`${prefix}nodes`, nodes);
  const [family, given] = nodes.split(':') as [NodeFamily, string?];
  const ends = FIXED_ENDS[family];
  const count = given ? Number(given) : Math.ceil((order + ends) / 2);
  const omega = poly.subtract(legendre(count), ends > 0 ? legendre(count - ends) : []);
  return nodeSet(family, omega, [ZERO, fraction(1, 2), ONE]);
}

/** s plus the number of moments ∫ ω(t) tʲ dt that vanish, from j = 0 on. */
export function quadratureOrder({ polynomial }: NodeSet): number {
  const moment = (j: number) => polynomial.reduce((sum, c, i) => sum.add(c.div(i + j + 1)), ZERO);
  let vanishing = 0;
  while (isZero(moment(vanishing))) vanishing++;
  return poly.degree(polynomial) + vanishing;
}
