// The names that people give to the parts of a table of poles.

/** What a column or a field holds. `slot` is 0 for the pole, 1 for the weight, 1 + i for node i. */
export interface Meaning {
  readonly slot: number | 'power' | 'constant';
  readonly part?: 're' | 'im';
  /** Whether the pole is given as the b of w/(1 + bz). */
  readonly isReciprocal?: boolean;
}

export type Cell = Meaning & { readonly name: string; readonly text: string };
export type Entry = { readonly line: number; readonly cells: Cell[] };

export const MAX_ROWS = 128;
export const FOR_POLYNOMIALS =
  'For the coefficients of polynomials, use `ipsp inspect --numerator LIST --denominator LIST`.';
const LABELS = /^(|#|[ijkn]|no|index|row|terms?|notes?|remarks?|comments?|source)$/;

export const simplified = (name: string): string =>
  name
    .normalize('NFKC')
    .toLowerCase()
    .replace('∞', 'inf')
    .replace(/[^\p{L}\d#]/gu, '');

export const isLabel = (name: string): boolean => LABELS.test(simplified(name));

export function meaningOf(name: string): Meaning | undefined {
  const plain = simplified(name);
  if (/^(constant|(alpha|α|a|w)0|r?inf(inity)?)$/.test(plain)) return { slot: 'constant' };
  if (/^(powers?|multiplicity)$/.test(plain)) return { slot: 'power' };
  const part = '(re|real|im|imag|imaginary)(?:part)?';
  const what = '(?:(poles?|c|theta|θ|b)|(weights?|residues?|w|alpha|α|a)|(?:forcing|w)(\\d\\d?))j?';
  const match = new RegExp(`^(?:${part})?${what}(?:${part})?$`).exec(plain);
  if (!match || Number(match[4]) === 0) return undefined;
  const [, before, pole, weight, node, after] = match;
  const slot = pole ? 0 : weight ? 1 : 1 + Number(node);
  return {
    slot,
    part: (before ?? after)?.slice(0, 2) as Meaning['part'],
    isReciprocal: pole === 'b',
  };
}
