// Checks of single fields.
import { refusal } from '../errors.js';
import { isComplex, parseExpression, PLAIN, spelling } from './expression.js';
import { limits } from './specification.js';

export function integerBetween(field: string, value: unknown, least: number, most: number): number {
  const remedy = `give an integer from ${least} to ${most}`;
  if (!Number.isInteger(value) || (value as number) < least) throw refusal(field, value, remedy);
  if ((value as number) > most) throw refusal(field, value, remedy, 'limit-exceeded');
  return value as number;
}

export function knownFields(field: string, value: unknown, fields: readonly string[]): void {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) {
    throw refusal(field, value, `give an object with some of the fields ${fields.join(', ')}`);
  }
  const unknown = Object.keys(value).find((key) => !fields.includes(key));
  if (unknown !== undefined) {
    throw refusal(`A field of ${field}`, unknown, `use ${fields.join(', ')}`);
  }
}

function checkDigits(field: string, texts: readonly string[]): void {
  const exponents = texts.flatMap((text) => text.match(/(?<=e[+-]?)\d+/gi) ?? []);
  const digits = exponents.reduce(
    (sum, e) => sum + Number(e),
    texts.join('').replace(/\D/g, '').length,
  );
  if (digits <= limits.listDigits) return;
  const remedy = `give at most ${limits.listDigits}, counting exponents as written out`;
  throw refusal(`The number of digits in ${field}`, digits, remedy, 'limit-exceeded');
}

function numberText(field: string, entry: unknown, mayBeComplex: boolean): string {
  const text = ['string', 'number'].includes(typeof entry) ? spelling(String(entry)) : '';
  if (PLAIN.test(text)) return text;
  const isExpression = text.length <= 2 * limits.listDigits && parseExpression(text);
  if (isExpression && (mayBeComplex || !isComplex(text))) return text;
  const example = mayBeComplex
    ? 'number such as -3, -2-sqrt(2) or -3+1.5i'
    : 'real number such as 3, -1/12, 0.25 or 1-sqrt(2)/2';
  throw refusal(field, entry, `give a ${example}`);
}

/** One real number, in the spelling that a module records. */
export function checkNumber(field: string, entry: unknown): string {
  const text = numberText(field, entry, false);
  checkDigits(field, [text]);
  return text;
}

export function checkList(field: string, list: unknown, most: number, what: string): unknown[] {
  if (!Array.isArray(list) || list.length === 0)
    throw refusal(field, list, `give a list of ${what}`);
  if (list.length > most) {
    throw refusal(`The length of ${field}`, list.length, `give at most ${most}`, 'limit-exceeded');
  }
  return Array.from(list);
}

export function checkNumbers(
  field: string,
  list: unknown,
  most: number,
  mayBeComplex = false,
): string[] {
  const texts = checkList(field, list, most, 'exact numbers').map((entry, i) =>
    numberText(`${field}[${i}]`, entry, mayBeComplex),
  );
  checkDigits(field, texts);
  return texts;
}

export function checkChoice<T>(field: string, value: unknown, choices: readonly T[]): T {
  if (choices.includes(value as T)) return value as T;
  throw refusal(field, value, `give ${choices.slice(0, -1).join(', ')} or ${choices.at(-1)}`);
}
