// How much each form of the step magnifies rounding errors, for a unit state and unit k·f.
import type { Section } from '../numeric/cascade.js';
import type { Parts } from '../numeric/complex.js';
import type { Term } from '../numeric/partial-fractions.js';
import { radiiAbout } from './angle.js';

type Point = Parts<number>;

const modulus = ({ re, im }: Point) => Math.hypot(re, im);
const copies = ({ im }: Point) => (im === 0 ? 1 : 2);

/** The moduli of all that one solve adds up at x, when the state has the given size. */
function magnitude({ pole, weight, forcing }: Term<Point>, x: number, state: number): number {
  const load = forcing.reduce((sum, w) => sum + modulus(w), state * modulus(weight));
  return (copies(pole) * load) / Math.hypot(x - pole.re, pole.im);
}

function fraction(pole: Point, weight: Point, x: number): number {
  const [re, im] = [x - pole.re, -pole.im];
  return (copies(pole) * (weight.re * re + weight.im * im)) / (re * re + im * im);
}

/** The largest value on x ≥ 0, to two digits. A pole on that axis has no finite answer: x = 0 then. */
function largest(terms: readonly Term<Point>[], size: (x: number) => number): number {
  const poles = terms.map(({ pole }) => pole);
  const singular = poles.some(({ re, im }) => im === 0 && re > 0);
  const points = singular ? [0] : [0, ...radiiAbout(poles)];
  return Number(points.reduce((most, x) => Math.max(most, size(x)), 0).toPrecision(2));
}

export function sumAmplification(terms: readonly Term<Point>[], constant: number): number {
  return largest(terms, (x) =>
    terms.reduce((sum, term) => sum + magnitude(term, x, 1), Math.abs(constant)),
  );
}

/** Each section's own rounding, carried through the sections that follow it. */
export function cascadeAmplification(sections: readonly Section<Point, number>[]): number {
  return largest(sections, (x) => {
    let responses = [1, ...sections[0].forcing.map(() => 0)];
    let error = 0;
    for (const section of sections) {
      const { pole, weight, keep, forcing } = section;
      const state = responses.reduce((sum, response) => sum + Math.abs(response), 0);
      const gain = keep + fraction(pole, weight, x);
      error = Math.abs(gain) * error + Math.abs(keep) * state + magnitude(section, x, state);
      responses = responses.map((v, i) => gain * v + (i ? fraction(pole, forcing[i - 1], x) : 0));
    }
    return error;
  });
}
