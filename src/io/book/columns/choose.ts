import { IpspError } from '../../../errors.js';
import type { Option } from '../../../pricing/contract/option.js';
import { fileError } from '../../file-error.js';
import { nearestName, plainName } from '../../text/spelling.js';
import { FIELDS, REQUIRED, type Field } from '../fields.js';

/** What a header, or a key of a JSON record, stands for. */
export interface Column {
  /** The field's own name, or the user's. */
  readonly name: string;
  readonly field?: keyof Option;
  /** The header says "%", so its cells need not. */
  readonly percent?: boolean;
}

/** Taken for a field that has no column under its own name. */
const ALIASES: Partial<Record<Field, string[]>> = {
  payoff: ['type', 'optiontype', 'payofftype', 'callput', 'putcall'],
  strike: ['k', 'strikeprice', 'exerciseprice'],
  spot: ['s', 's0', 'spotprice', 'underlyingprice'],
  maturity: ['t', 'expiry', 'tenor', 'timetomaturity', 'timetoexpiry'],
  rate: ['r', 'interestrate', 'riskfreerate'],
  volatility: ['vol', 'sigma', 'σ', 'impliedvol', 'impliedvolatility'],
  dividendYield: ['divyield'],
  exercise: ['exercisestyle', 'exercisetype'],
};

/** Names that may mean an optional field, so that ignoring them could give a wrong price. */
const SUSPECTS: [RegExp, Field[]][] = [
  [/^(q|yield|yld)$|^div.*(yield|yld|rate)/, ['dividendYield']],
  [/^(cash|discrete)?div(s|idend.*)?$/, ['dividends', 'dividendYield']],
  [/^(lo(w|wer)?|down)(bar.*|bound)|^lower$|^barrier(lo|down)/, ['lowerBarrier']],
  [/^(up(per)?|hi(gh)?)(bar.*|bound)|^upper$|^barrier(up|hi)/, ['upperBarrier']],
  [/^knock|^barriertype$|^inout$/, ['knock']],
  [/^barrier(s|level)?$/, ['lowerBarrier', 'upperBarrier']],
  [/^(option)?style$|^(is)?american$|^exercise/, ['exercise']],
  [/^monitor|^observation/, ['monitoring']],
  [/^rebate/, ['rebate']],
  [/^(cash(amount|payo.*)|payout)$/, ['cash']],
];

const CURRENCIES = Intl.supportedValuesOf('currency').join('|');
/** Units that leave a number as it is. Any other, such as "(days)", keeps a header from matching. */
const HARMLESS_UNIT = new RegExp(
  `[([]\\s*(in )?(%|years?|yrs?|y|p\\.?a\\.?|${CURRENCIES})\\s*[)\\]]`,
  'i',
);
const BY_PLAIN_NAME = new Map(FIELDS.map((field) => [plainName(field), field]));

const keyOf = (header: string): string => plainName(header.replace(HARMLESS_UNIT, ''));

function aliasOf(key: string): Field | undefined {
  return FIELDS.find((field) => ALIASES[field]?.includes(key));
}

export const MAX_COLUMNS = 1000;

export function checkColumnCount(path: string, line: number, count: number): void {
  if (count <= MAX_COLUMNS) return;
  const message = `there are more columns than the limit of ${MAX_COLUMNS}.`;
  throw fileError(path, line, message, 'limit-exceeded');
}

/** How many different fields the headers name. */
export function countFields(headers: readonly string[]): number {
  const fields = headers.map(keyOf).map((key) => BY_PLAIN_NAME.get(key) ?? aliasOf(key));
  return new Set(fields.filter(Boolean)).size;
}

function refuseIfMisspelt(header: string, absent: Field[]): void {
  const key = plainName(header.replace(/[([].*/, ''));
  const suspects = SUSPECTS.find(([pattern]) => pattern.test(key))?.[1];
  const near = nearestName(key, absent);
  const meant = near ? [near] : suspects?.every((field) => absent.includes(field)) && suspects;
  if (!meant) return;
  const name = JSON.stringify(header);
  const rename = `rename it ${meant.join(' or ')}${key === keyOf(header) ? '' : ' and convert its unit'}`;
  const message = `${name} is not a field; ${rename}, or pass it through with --keep ${name}.`;
  throw new IpspError('invalid-input', message, header);
}

/** Tells fields from the user's own columns. Those in `keep` are the user's, whatever they look like. */
export function resolveColumns(headers: readonly string[], keep: readonly string[] = []): Column[] {
  const kept = new Set(keep.map(plainName));
  const keys = headers.map((header) => (kept.has(plainName(header)) ? undefined : keyOf(header)));
  const named = keys.map((key) => BY_PLAIN_NAME.get(key ?? ''));
  const fields = keys.map((key, j) => {
    const alias = aliasOf(key ?? '');
    return named[j] ?? (named.includes(alias) ? undefined : alias);
  });
  const absent = FIELDS.filter((field) => !fields.includes(field));

  return headers.map((header, j) => {
    const field = fields[j];
    if (!field) {
      if (keys[j]) refuseIfMisspelt(header, absent);
      return { name: header };
    }
    if (fields.indexOf(field) === j) return { name: field, field, percent: header.includes('%') };
    const both = [headers[fields.indexOf(field)], header].map((name) => JSON.stringify(name));
    throw new IpspError(
      'invalid-input',
      `${both.join(' and ')} both give ${field}; keep one.`,
      field,
    );
  });
}

export function missingFields(columns: readonly Column[]): Field[] {
  return REQUIRED.filter((field) => !columns.some((column) => column.field === field));
}
