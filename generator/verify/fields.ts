// The fields of a JSON file beside those of a fresh record.
import { significantDigits } from '../exact/numbers.js';
import { parseFraction, reals } from '../mathjs.js';
import { PLAIN } from '../request/expression.js';
import { compareComplex, type Comparison } from './digits.js';

export interface FieldVerdict {
  readonly comparisons: Comparison[];
  /** The paths of fields that the record does not have. */
  readonly skipped: string[];
}

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null;

const shown = (value: unknown) =>
  (typeof value === 'string' ? value : (JSON.stringify(value) ?? 'nothing')).replace(
    /^(.{100}).+/s,
    '$1…',
  );

const isNumber = (text: string) => PLAIN.test(text) && !/e[+-]?\d{5}/i.test(text);

/** A record has one precision and drops trailing zeros, so each of its decimals claims that many digits. */
function padded(decimal: string, digits: number): string {
  const [mantissa, exponent] = decimal.split(/(?=e)/i);
  const zeros = '0'.repeat(Math.max(0, digits - significantDigits(decimal)));
  return zeros
    ? `${mantissa}${mantissa.includes('.') ? '' : '.'}${zeros}${exponent ?? ''}`
    : decimal;
}

function compareValue(item: string, given: unknown, ours: unknown, digits: number): Comparison[] {
  const plainly = (agrees: boolean) => [{ item, given: shown(given), ours: shown(ours), agrees }];
  const [text, exact] = [String(given), String(ours)];
  // JSON writes Infinity as null.
  if (ours === Infinity) return plainly(given === null || text === exact);
  if (!isNumber(text) || !isNumber(exact) || isObject(given)) return plainly(given === ours);
  const value = parseFraction(exact);
  if (parseFraction(text).equals(value)) return plainly(true);
  const isDecimal = (number: string) => /[.e]/i.test(number);
  const mayBeRounded = isDecimal(text) || (isDecimal(exact) && digits > 0 && !text.includes('/'));
  // A record's doubles are verdicts or bounds, and are not rounded again.
  if (!mayBeRounded || value.n === 0n || (digits > 0 && typeof ours === 'number'))
    return plainly(Number(text) === ours);
  const theirs = padded(text, digits);
  const re = reals(significantDigits(theirs) + 20)(value).toString();
  return compareComplex(item, { re: theirs }, { re, im: '0' });
}

/** Compares all that is given. `digits` is the precision of a record, or 0 for any other file. */
export function compareFields(
  path: string,
  given: unknown,
  ours: unknown,
  digits: number,
): FieldVerdict {
  if (ours === undefined) return { comparisons: [], skipped: [path] };
  if (!isObject(given) || !isObject(ours) || Array.isArray(given) !== Array.isArray(ours)) {
    return { comparisons: compareValue(path, given, ours, digits), skipped: [] };
  }
  if (Array.isArray(given) && given.length !== ours.length) {
    const lengths = { given: `${given.length} entries`, ours: `${ours.length} entries` };
    return { comparisons: [{ item: path, ...lengths, agrees: false }], skipped: [] };
  }
  const parts = Object.entries(given).map(([key, value]) => {
    const at = Array.isArray(given) ? `${path}[${key}]` : path ? `${path}.${key}` : key;
    return compareFields(at, value, Object.hasOwn(ours, key) ? ours[key] : undefined, digits);
  });
  return {
    comparisons: parts.flatMap((part) => part.comparisons),
    skipped: parts.flatMap((part) => part.skipped),
  };
}
