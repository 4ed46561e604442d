// nerdamer is dependable only on polynomials over the rationals, so nothing else reaches it.
import nerdamer from 'nerdamer';
import 'nerdamer/Algebra.js';
import { parseFraction } from '../mathjs.js';
import { trim, type Polynomial } from './polynomial.js';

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
