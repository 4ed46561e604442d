// nerdamer is dependable only on polynomials over the rationals, so nothing else reaches it.
import { createRequire } from 'node:module';
import type Nerdamer from 'nerdamer';
import { parseFraction } from '../mathjs.js';
import { trim, type Polynomial } from './polynomial.js';

/** nerdamer adds sech, csch and coth to the global Math. Polynomials need none of them. */
function loadNerdamer(): typeof Nerdamer {
  const require = createRequire(import.meta.url);
  const before = Object.getOwnPropertyNames(Math);
  const loaded = require('nerdamer');
  require('nerdamer/Algebra.js');
  for (const name of Object.getOwnPropertyNames(Math)) {
    if (!before.includes(name)) Reflect.deleteProperty(Math, name);
  }
  return loaded;
}

const nerdamer = loadNerdamer();

/** A polynomial in nerdamer's syntax. */
export function expression(p: Polynomial, variable: string): string {
  const terms = p.map((c, j) => `(${c.toFraction()})*${variable}^${j}`);
  return `(${terms.join('+') || 0})`;
}

/** Expands an expression and reads it back as a polynomial in one variable. */
export function expand(formula: string, variable: string): Polynomial {
  const coefficients = nerdamer(`coeffs(expand(${formula}),${variable})`).toString();
  nerdamer.flush();
  return trim(coefficients.slice(1, -1).split(',').map(parseFraction));
}

/** Expands an expression in two variables: for each power of the first, a polynomial in the second. */
export function expandInTwo(formula: string, outer: string, inner: string): Polynomial[] {
  const coefficients = nerdamer(`coeffs(expand(${formula}),${outer})`).toString();
  return coefficients
    .slice(1, -1)
    .split(',')
    .map((coefficient) => expand(coefficient, inner));
}
