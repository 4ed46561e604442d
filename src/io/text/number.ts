import { badField } from '../../errors.js';

export type DecimalMark = '.' | ',';

/** Digits in groups of three (or the Indian two), with one separator throughout. */
const grouped = (other: string): string =>
  `[1-9]\\d{0,2}(?<separator>[${other} '’_])(?:\\d{3}\\k<separator>|\\d{2}\\k<separator>)*\\d{3}`;

const pattern = (mark: string, other: string): RegExp =>
  new RegExp(
    `^(?<sign>[+-]?) ?(?=[${mark}]?\\d)(?<whole>\\d*|${grouped(other)})` +
      `(?:[${mark}](?<fraction>\\d*))?(?:[ed](?<exponent>[+-]?\\d+))? ?(?<percent>%?)$`,
    'i',
  );

const PATTERNS = { '.': pattern('.', ','), ',': pattern(',', '.') };

/** Removes what only decorates a number: currency signs, odd spaces, an accountant's brackets. */
function undecorated(text: string): string {
  return text
    .normalize('NFC')
    .replace(/[\uff01-\uff5e]/g, (wide) => wide.normalize('NFKC'))
    .replace(/[\u200b\u200e\u200f\ufeff]/g, '')
    .replace(/[\u2212\u2013]/g, '-')
    .replace(/\s+/g, ' ')
    .trim()
    .replace(/^'|^="(.*)"$/, '$1')
    .replace(/^\((.*)\)$/, '-$1')
    .replace(/^([+-]?) ?\p{Sc} ?| ?\p{Sc}$/u, '$1')
    .replace(/^([^+-].*)-$/, '-$1');
}

function readWith(text: string, mark: DecimalMark): number {
  const parts = PATTERNS[mark].exec(text)?.groups;
  if (!parts) return NaN;
  const { sign, whole, fraction = '', exponent = '0', percent } = parts;
  // Shifting the exponent makes 7% the same double as 0.07, which dividing by 100 may not.
  const power = Number(exponent) - (percent ? 2 : 0);
  return Number(`${sign}0${whole.replace(/\D/g, '')}.${fraction}e${power}`);
}

/** The text's value under a decimal point and under a decimal comma; NaN where it has none. */
function readings(text: string): [point: number, comma: number] {
  const plain = undecorated(text);
  return [readWith(plain, '.'), readWith(plain, ',')];
}

export function looksLikeNumber(text: string): boolean {
  return readings(text).some((value) => !Number.isNaN(value));
}

/** The text's value for a guess about its column, and NaN if it has none. It never refuses. */
export function likelyValue(text: string, mark?: DecimalMark): number {
  const [point, comma] = readings(text);
  return Number.isNaN(point) || (mark === ',' && !Number.isNaN(comma)) ? comma : point;
}

/** The decimal mark that some of `texts` prove, unless others prove the opposite. */
export function detectDecimalMark(texts: Iterable<string>): DecimalMark | undefined {
  const proved = new Set<DecimalMark>();
  for (const text of texts) {
    const [point, comma] = readings(text);
    if (Number.isNaN(point) !== Number.isNaN(comma)) proved.add(Number.isNaN(comma) ? '.' : ',');
  }
  return proved.size === 1 ? [...proved][0] : undefined;
}

const PLAIN = /^-?\d+(\.\d+)?(e[+-]?\d+)?$/i;

/**
 * A finite number as people write it: 1,234.5, 1.234,5, 1 234,5, 5%, −3, (3), $3, 1D-3.
 * `mark` settles what reads both ways, such as 1.234; without it, that is refused.
 */
export function parseNumber(field: string, text: string, mark?: DecimalMark): number {
  const [point, comma] = mark === '.' && PLAIN.test(text) ? [Number(text), NaN] : readings(text);
  if (mark === undefined && point !== comma && !Number.isNaN(point + comma)) {
    const remedy = `that is ${point} with a decimal point and ${comma} with a decimal comma`;
    throw badField(field, text, `${remedy}, so choose with --decimal point or --decimal comma`);
  }
  const value = Number.isNaN(point) || (mark === ',' && !Number.isNaN(comma)) ? comma : point;
  if (!Number.isFinite(value)) throw badField(field, text, 'give a finite number');
  return value;
}

/** Reads the numbers of one file. */
export interface NumberReader {
  /** The file's decimal mark, when it is known or can be assumed. */
  readonly mark: DecimalMark | undefined;
  read(field: string, text: string): number;
}

/**
 * Takes the decimal mark that the user chose, or else the one that `sample` proves. Failing both,
 * 1.234 has a decimal point except between semicolons or tabs, and 1,234 is refused.
 */
export function numberReader(
  sample: string[],
  delimiter: string,
  chosen?: DecimalMark,
): NumberReader {
  const known = chosen ?? detectDecimalMark(sample);
  const mark = known ?? (delimiter === ';' || delimiter === '\t' ? undefined : '.');
  return {
    mark,
    read: (field, text) => parseNumber(field, text, text.includes(',') ? known : mark),
  };
}
