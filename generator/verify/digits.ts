import { lastPlace, significantDigits } from '../exact/numbers.js';
import { reals } from '../mathjs.js';
import type { Parts } from '../numeric/complex.js';

/** One given value beside ours. */
export interface Comparison {
  readonly item: string;
  readonly given: string;
  readonly ours: string;
  readonly agrees: boolean;
  /** For a decimal: how many significant digits are right, and how many were given. */
  readonly digits?: { readonly right: number; readonly given: number };
}

/** A complex number as decimals that keep their trailing zeros. A part may be left out. */
export type GivenComplex = Partial<Parts<string>>;

const DOUBLE_DIGITS = 17;
const real = reals(40);

/** A digit is right when the error is under one unit of it, since authors both round and cut. */
function compareDecimals(item: string, given: string, ours: string, place: number): Comparison {
  const count = significantDigits(given);
  const [theirs, exact] = [real(given), real(ours)];
  const error = theirs.sub(exact).abs();
  const shown = exact.toSD(Math.max(count + 3, 6)).toString();
  if (count === 0 || exact.isZero()) {
    // Zero has no significant digits; it is judged at the last place of the other part.
    return { item, given, ours: shown, agrees: error.lt(`1e${place}`) };
  }
  const right = error.isZero() ? count : Math.max(0, Math.min(count, theirs.e - error.e));
  const isNearestDouble = count <= DOUBLE_DIGITS && Number(given) === Number(ours);
  const agrees = right === count || isNearestDouble;
  return { item, given, ours: shown, agrees, digits: { right, given: count } };
}

export function compareComplex(
  item: string,
  given: GivenComplex,
  ours: Parts<string>,
): Comparison[] {
  const { re = '0', im = '0' } = given;
  const places = [re, im].filter((part) => significantDigits(part) > 0).map(lastPlace);
  const zeroPlace = Math.min(lastPlace(re), lastPlace(im));
  const place = places.length > 0 ? Math.max(...places) : zeroPlace;
  if (ours.im === '0' && significantDigits(im) === 0)
    return [compareDecimals(item, re, ours.re, place)];
  return [
    compareDecimals(`Re ${item}`, re, ours.re, place),
    compareDecimals(`Im ${item}`, im, ours.im, place),
  ];
}

/** The same comparison, when only the first `digits` digits count. */
export function judgedTo(digits: number | undefined, comparison: Comparison): Comparison {
  if (digits === undefined || !comparison.digits) return comparison;
  const [right, given] = [comparison.digits.right, comparison.digits.given].map((count) =>
    Math.min(count, digits),
  );
  return { ...comparison, agrees: comparison.agrees || right === given, digits: { right, given } };
}
