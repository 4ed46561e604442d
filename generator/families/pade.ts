// The Padé approximants R(n,m) of exp(−z).
import { approximationOf } from '../exact/approximation.js';
import { factorial, reflect, type Polynomial } from '../exact/polynomial.js';
import { Uncertain } from '../exact/uncertain.js';
import { fraction } from '../mathjs.js';
import { withWadeWeights, type Member } from './family.js';

function padePolynomial(own: number, other: number): Polynomial {
  return Array.from({ length: own + 1 }, (_, j) =>
    fraction(
      factorial(own + other - j) * factorial(own),
      factorial(own + other) * factorial(j) * factorial(own - j),
    ),
  );
}

export function pade([n, m]: readonly [number, number]): Member {
  return {
    r: approximationOf(
      new Uncertain(reflect(padePolynomial(n, m))),
      new Uncertain(padePolynomial(m, n)),
    ),
    citation: withWadeWeights(
      'Padé (1892), Sur la représentation approchée d’une fonction par des fractions rationnelles',
    ),
  };
}
