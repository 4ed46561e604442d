export interface Token {
  readonly kind: 'number' | 'name' | 'sign' | 'end';
  readonly text: string;
  /** Counted from 1. */
  readonly position: number;
}

/** Other ways to write a sign or a constant. */
const SPELLINGS: Readonly<Record<string, string>> = {
  '**': '^',
  '−': '-',
  '–': '-',
  '×': '*',
  '·': '*',
  '≤': '<=',
  '≥': '>=',
  π: 'pi',
};
const WORDS = ['and', 'or', 'not'];

// In order: a gap or a comment, a number, a name, and a sign. π is never part of a longer name.
const TOKEN =
  /(\s+|#[^\n\r]*)|(0x[\da-fA-F]+(?:\.[\da-fA-F]*)?|0b[01]+(?:\.[01]*)?|0o[0-7]+(?:\.[0-7]*)?|(?:\d+\.?\d*|\.\d+)(?:[eE][-+−–]?\d+)?)|(π|(?:(?!π)[\p{L}_$])(?:(?!π)[\p{L}\d_$])*)|(\*\*|[<>=!]=|.)/guy;

/** The value of a number token. Stored problems may have fractions in base 2, 8 or 16. */
export function valueOf(text: string): number {
  const base = { '0b': 2, '0o': 8, '0x': 16 }[text.slice(0, 2)];
  return base
    ? Number(text.replace('.', '')) / base ** (text.split('.')[1]?.length ?? 0)
    : Number(text);
}

/** The words of a formula. A comment runs from # to the end of its line. */
export function tokensOf(text: string): Token[] {
  const tokens: Token[] = [];
  for (const { 0: whole, 1: gap, 2: digits, 3: name, index } of text.matchAll(TOKEN)) {
    if (gap) continue;
    const kind = digits ? 'number' : name && !WORDS.includes(name) ? 'name' : 'sign';
    const spelt = Object.hasOwn(SPELLINGS, whole) ? SPELLINGS[whole] : whole.replace(/[−–]/, '-');
    tokens.push({ kind, text: spelt, position: index + 1 });
  }
  return [...tokens, { kind: 'end', text: '', position: text.length + 1 }];
}
