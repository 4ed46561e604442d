import {
  coefficientsOf,
  dataOf,
  T,
  U,
  type Equation,
  type Term,
} from '../space/elements/equation.js';
import type { Compiled } from './compile.js';

export function termsOf(equation: Equation): Term[] {
  return [equation.initial, ...coefficientsOf(equation), ...dataOf(equation)];
}

/**
 * Reads a term at a place (x, y, t), with the unknowns at their initial values plus `shift`.
 * Where it has no value, the result is 0: the solve itself reports that.
 */
export function reader({
  equations,
}: Compiled): (term: Term, place: ArrayLike<number>, shift?: number) => number {
  const at = new Float64Array(U + 2 * equations.length);
  return (term, place, shift = 0) => {
    at.set(place);
    for (let j = 0; term.uses >= 1 << U && j < equations.length; j++) {
      const initial = equations[j].initial.evaluate(at);
      at[U + j] = initial + shift * (1 + j / 7);
      at[U + equations.length + j] = shift;
    }
    const value = term.evaluate(at);
    return Number.isFinite(value) ? value : 0;
  };
}

/** The middle of the domain at the start, with one coordinate replaced. */
export function placeOn({ domain }: Compiled, axis: number, value: number): Float64Array {
  const place = new Float64Array(T + 1);
  domain.forEach(([from, to], i) => (place[i] = (from + to) / 2));
  place[axis] = value;
  return place;
}
