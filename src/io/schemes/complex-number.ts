// Complex numbers as people write them, read into decimals that keep every digit.
import { badField } from '../../errors.js';
import { looksLikeNumber, type NumberReader } from '../text/number.js';

/** The parts as text. One that was left out is absent. */
export interface ComplexText {
  readonly re?: string;
  readonly im?: string;
}

const SUPERSCRIPTS = '⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺';
const UNIT = /^([+-]?)(?:[ij]\*?(.*)|(.*?)\*?(?:im|[ij]))$/i;

/** Removes typography: odd signs and spaces, LaTeX, dots for more digits, powers of ten. */
function plain(text: string): string {
  return text
    .replace(new RegExp(`[${SUPERSCRIPTS}]+`, 'g'), '^$&')
    .normalize('NFKC')
    .replace(/\\(?:mathrm|text)\{([ij])\}/g, '$1')
    .replace(/\\[,;! ]|\\[lc]?dots|\.\.\.|[\s${}\u200b\u200e\u200f\ufeff]/g, '')
    .replace(/^'|^="(.*)"$/, '$1')
    .replace(/[\u2010-\u2014\u2212]/g, '-')
    .replace(/±|\\pm|\+\/-/g, '+')
    .replace(/∓|\\mp|-\/\+/g, '-')
    .replace(/\\times|\\cdot|[×·⋅]/g, '*')
    .replace(/[*x]10\^\(([+-]?\d+)\)|(?:[*x]10\^|\*\^)([+-]?\d+)|(?<=\d)\(([+-]?\d+)\)/g, 'e$1$2$3')
    .replace(/\+-|-\+/g, '-');
}

/** The texts of the parts of a + bi, a - i b, bj, (a+bj) or (a, b); nothing if it is none of them. */
export function splitComplex(text: string): ComplexText | undefined {
  const cleaned = plain(text);
  const inner = /^[([](.*)[)\]]$/.exec(cleaned)?.[1];
  const pair = inner?.split(inner.includes(';') ? ';' : ',');
  if (pair?.length === 2 && pair.every(looksLikeNumber)) return { re: pair[0], im: pair[1] };
  // A real number in brackets is left whole: to a spreadsheet it is negative.
  if (looksLikeNumber(cleaned)) return { re: cleaned };
  const parts: { re?: string; im?: string } = {};
  for (const term of (inner ?? cleaned).split(/(?<![ed])(?=[+-])/i)) {
    const unit = UNIT.exec(term);
    const [part, value] = unit
      ? (['im', unit[1] + (unit[2] || unit[3] || '1')] as const)
      : (['re', term] as const);
    if (parts[part] !== undefined || !looksLikeNumber(value)) return undefined;
    parts[part] = value;
  }
  return parts;
}

/** The reader settles the sign and the size; the digits come from the text, as a double has few. */
function decimalOf(field: string, text: string, numbers: NumberReader): string {
  const value = numbers.read(field, text);
  const written = text.replace(/[ed].*|\D/gi, '');
  const digits = written.replace(/^0+/, '');
  if (digits === '') return written.length > 1 ? `0.${written.slice(1)}` : '0';
  if (value === 0) throw badField(field, text, 'give a number above 1e-300 in size, or 0');
  const power = Math.round(Math.log10(Math.abs(value) / Number(`0.${digits}`)));
  const sign = value < 0 ? '-' : '';
  if (power <= 0 && power > -6) return `${sign}0.${'0'.repeat(-power)}${digits}`;
  const pointAfter = (n: number) =>
    sign + digits.slice(0, n) + (digits[n] ? `.${digits.slice(n)}` : '');
  return power > 0 && power <= digits.length ? pointAfter(power) : `${pointAfter(1)}e${power - 1}`;
}

/** Decimals such as "-0.250" and "1.5e-9", with the significant digits that were written. */
export function parseComplex(field: string, text: string, numbers: NumberReader): ComplexText {
  const parts = splitComplex(text);
  if (!parts) throw badField(field, text, 'give a number such as -1.5, 0.3 - 1.8i or (0.3, -1.8)');
  const { re, im } = parts;
  return { re: re && decimalOf(field, re, numbers), im: im && decimalOf(field, im, numbers) };
}
