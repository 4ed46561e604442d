// A Runge–Kutta method, from its tableau.
import { refusal } from '../errors.js';
import { approximationOf, inLowestTerms, isProper } from '../exact/approximation.js';
import { digitsGiven, readList, significantDigits } from '../exact/numbers.js';
import { hasRowSums, ordersOf } from '../exact/order-conditions.js';
import * as poly from '../exact/polynomial.js';
import { degree, type Polynomial } from '../exact/polynomial.js';
import { functionsOf, total, wholeTableau, type Whole } from '../exact/runge-kutta.js';
import { commonFactor } from '../exact/signs.js';
import { fraction, ONE, reals, ZERO } from '../mathjs.js';
import { withClustersMerged } from '../numeric/clusters.js';
import type { Exact, Tableau } from '../request/specification.js';
import type { Context, Member } from './family.js';

const BUTCHER = 'the given tableau; orders after Butcher (1963)';
const BANK =
  'Bank, Coughran, Fichtner, Grosse, Rose and Smith (1985), Transient simulation of silicon devices and circuits';

/** The trapezoidal rule to 2 − √2, then BDF2. That fraction gives both the same matrix. */
const TR_BDF2: Tableau = {
  A: [[], ['1-sqrt(2)/2', '1-sqrt(2)/2'], ['sqrt(2)/4', 'sqrt(2)/4', '1-sqrt(2)/2']],
  b: ['sqrt(2)/4', 'sqrt(2)/4', '1-sqrt(2)/2'],
};

/** Splits each Pᵢ = Nᵢ/(Q · shared) into its limit at infinity and a fraction that vanishes there. */
function forcingOf(numerators: Polynomial[], q: Polynomial, shared: Polynomial) {
  const unused = numerators.filter((n) => n.length > 0).reduce(commonFactor, shared);
  const atZero = poly.scale(unused, ONE.div(unused[0]));
  const cancelled = poly.quotient(shared, atZero);
  const denominator = poly.multiply(q, cancelled);
  const reduced = numerators.map((n) => poly.quotient(n, atZero));
  const direct = reduced.map((n) => (n[degree(denominator)] ?? ZERO).div(denominator.at(-1)!));
  const weights = reduced.map((n, i) => poly.subtract(n, poly.scale(denominator, direct[i])));
  return { weights, direct, cancelled, grows: reduced.some((n) => n.length > denominator.length) };
}

export function fromTableau(request: Tableau | 'trbdf2', { prefix, precision }: Context): Member {
  const { A, b, c } = request === 'trbdf2' ? TR_BDF2 : request;
  const field = `${prefix}tableau`;
  const read = (list: readonly Exact[]) => readList(list, { field, precision, rounded: true });
  const tableau = wholeTableau(A.map(read), read(b), c && read(c));
  const value = (x: Whole) => fraction(x.value, tableau.scale);

  const functions = functionsOf(tableau);
  const [p, q] = inLowestTerms(functions.p, functions.q);
  const isExact = [...tableau.A.flat(), ...tableau.b, ...tableau.c].every(
    ({ radius }) => radius === 0n,
  );
  const r = { ...approximationOf(p, withClustersMerged(q, precision)), isExact };
  const orders = ordersOf(tableau, r.order);
  if (orders.order === 0) {
    const sum = reals(17)(value(total(tableau.b))).toNumber();
    const remedy =
      'it must be 1, so check the weights, and give a rounded one to six digits or more';
    throw refusal(`The sum of ${field}.b`, sum, remedy, 'not-an-approximation');
  }
  const shared = poly.quotient(functions.q.value, poly.scale(q.value, ONE.div(q.value[0])));
  const { grows, ...forcing } = forcingOf(
    functions.weights.map((n) => n.value),
    r.denominator,
    shared,
  );
  const entries = {
    A: tableau.A.map((row) => row.map(value)),
    b: tableau.b.map(value),
    c: tableau.c.map(value),
  };
  const numbers = [...A.flat(), ...b, ...(c ?? [])].map(String);
  const short = numbers.find(
    (text) => /^-?\d*\.\d+$/.test(text) && [4, 5].includes(significantDigits(text)),
  );
  return {
    r,
    ...(request === 'trbdf2' && { label: 'TR-BDF2' }),
    citation: request === 'trbdf2' ? BANK : BUTCHER,
    givenDigits: digitsGiven(numbers),
    method: { ...entries, ...orders, ...forcing, isExplicit: grows || !isProper(r) },
    warnings: [
      ...(hasRowSums(tableau) ? [] : [`${field}.c is not the row sums of A; it is used as given.`]),
      ...(short && orders.order < 3
        ? [
            `${short} in ${field} is taken as exact; if it is rounded, the order is too low, so give six digits or more.`,
          ]
        : []),
    ],
  };
}
