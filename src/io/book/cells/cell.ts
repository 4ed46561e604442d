import { badField } from '../../../errors.js';
import { looksLikeNumber, type NumberReader } from '../../text/number.js';
import { plainName } from '../../text/spelling.js';
import { FIELDS, type Field } from '../fields.js';

/** The words that a field takes, by their plain names. */
const WORDS: Partial<Record<Field, ReadonlyMap<string, string | undefined>>> = {
  payoff: new Map([
    ...['call', 'put', 'digital-call', 'digital-put', 'asset-call', 'asset-put', 'butterfly'].map(
      (name): [string, string] => [plainName(name), name],
    ),
    ['c', 'call'],
    ['p', 'put'],
  ]),
  knock: new Map(Object.entries({ in: 'in', out: 'out', knockin: 'in', knockout: 'out' })),
  exercise: new Map(Object.entries({ european: 'european', american: 'american' })),
  monitoring: new Map([['continuous', undefined]]),
};

/** The names of the two halves of a pair such as 0.5:2. */
const PAIRS: Partial<Record<Field, readonly [string, string]>> = {
  payoff: ['spot', 'value'],
  rate: ['until', 'value'],
  dividendYield: ['until', 'value'],
  volatility: ['until', 'value'],
  dividends: ['time', 'amount'],
};
const LOCAL_VOLATILITY = /^spot\s+/i;

/** Spaces, semicolons and bars set items apart; so do commas, unless they are decimal marks. */
function items(text: string, { mark }: NumberReader): string[] {
  const separator = mark === '.' || text.includes('.') ? /[\s;|,]+/ : /,\s+|[\s;|]+/;
  return text
    .replace(/\s+/g, ' ')
    .replace(/ ?: ?| (?=%)/g, (found) => found.trim())
    .split(separator)
    .filter(Boolean);
}

function pairList(field: Field, text: string, numbers: NumberReader): object[] {
  const isLocal = field === 'volatility' && LOCAL_VOLATILITY.test(text);
  const names = isLocal ? PAIRS.payoff! : PAIRS[field]!;
  return items(isLocal ? text.replace(LOCAL_VOLATILITY, '') : text, numbers).map((item, i) => {
    const halves = item.split(':');
    if (halves.length !== 2) throw badField(field, text, `give pairs such as ${names.join(':')}`);
    return Object.fromEntries(
      names.map((name, j) => [name, numbers.read(`${field}[${i}].${name}`, halves[j])]),
    );
  });
}

function timeList(field: Field, text: string, numbers: NumberReader): number | number[] {
  const times = items(text, numbers).map((item, i) => numbers.read(`${field}[${i}]`, item));
  const isCount = field === 'monitoring' && times.length === 1 && Number.isInteger(times[0]);
  return isCount ? times[0] : times;
}

function jsonList(field: Field, text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    throw badField(field, text, 'it starts like a JSON list, but is not valid JSON');
  }
}

/**
 * A field's value from the text of a cell or a flag; undefined when it is empty. What is wrong in
 * other ways than its spelling is left for `price` to refuse.
 */
export function parseCell(
  field: Field,
  cell: string,
  numbers: NumberReader,
  percent = false,
): unknown {
  const text = cell.trim();
  if (text === '') return undefined;
  if (text.startsWith('[')) return jsonList(field, text);
  const words = WORDS[field];
  if (words?.has(plainName(text))) return words.get(plainName(text));
  if (words && !/\d/.test(text)) return text;
  if (field === 'monitoring' || field === 'exercise') return timeList(field, text, numbers);
  if (field === 'dividends' && looksLikeNumber(text) && numbers.read(field, text) === 0) return [];
  if (field === 'dividends' || (field in PAIRS && text.includes(':')))
    return pairList(field, text, numbers);
  if (words) return text;
  if (field === 'maturity' && /^\d+([-/.])\d+\1\d+/.test(text)) {
    throw badField(field, text, 'give the years to expiry, such as 0.5, not a date');
  }
  return numbers.read(field, percent && !text.includes('%') ? `${text}%` : text);
}

/** A value as a cell that `parseCell` reads back. */
export function cellOf(value: unknown): string {
  if (value === undefined || value === null) return '';
  return typeof value === 'object' ? JSON.stringify(value) : String(value);
}

/** Like `cellOf`, but with lists in their short plain form, for people to read. */
export function plainCellOf(name: string, value: unknown): string {
  if (!Array.isArray(value) || !FIELDS.includes(name as Field)) return cellOf(value);
  const isLocal = name === 'volatility' && 'spot' in Object(value[0]);
  const names = isLocal ? PAIRS.payoff : PAIRS[name as Field];
  const item = (one: unknown): string =>
    names ? names.map((half) => cellOf(Object(one)[half])).join(':') : cellOf(one);
  return `${isLocal ? 'spot ' : ''}${value.map(item).join(' ')}`;
}
