// Reads a Python, C or MATLAB module as tokens, so that its comments and spacing may change.
import { reals } from '../mathjs.js';
import { SPECIFICATION } from '../targets/header.js';
import type { Comparison } from './digits.js';
import { headerDifferences } from './header.js';
import type { ReadModule } from './module.js';

type Language = keyof typeof SYNTAX;

interface Token {
  /** The same for every spelling. */
  readonly key: string;
  readonly text: string;
  readonly line: number;
}

const NUMBER = /(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d{1,4})?/.source;
const OPERATOR = /[<>=!~+*/|&-]=|&&|\|\||\+\+|--|->|\*\*|\/\/|\.[*/]/.source;

/** What to skip, what a string is, and where the header ends. */
const SYNTAX = {
  python: {
    skip: /#.*|\\\n|(?<=\n *)r?"""[^]*?"""(?= *\n)/,
    string: /f?(?:"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*')/,
    headerEnd: /\n"""\n/,
  },
  c: {
    skip: /\/\*[^]*?\*\/|\/\/(?:\\\n|.)*|\n/,
    string: /"(?:\\.|[^"\\\n])*"/,
    headerEnd: /\n \*\/\n/,
  },
  matlab: {
    skip: /%\{ *\n[^]*?\n *%\}|%.*|\.\.\..*\n/,
    string: /(?<![\w)\]}.])'(?:''|[^'\n])*'/,
    headerEnd: /\n\n/,
  },
};

const MAX_LISTED = 20;
const real = reals(20);

/** Numbers compare as decimals, since an edit of the 17th digit may leave the double as it was. */
const numberKey = (text: string) => real(text).toString() + (/[.e]/i.test(text) ? '.' : '');

function tokensOf(source: string, language: Language): Token[] {
  const { skip, string } = SYNTAX[language];
  const pattern = new RegExp(
    `(${skip.source})|(${string.source})|(${NUMBER})|\\n|\\w+|${OPERATOR}|\\S`,
    'g',
  );
  const tokens: Token[] = [];
  let [line, lineStart, depth, isNewLine] = [1, 0, 0, true];
  for (const { 0: text, 1: skipped, 2: quoted, 3: number, index } of source.matchAll(pattern)) {
    // In Python a line goes on inside brackets; in MATLAB a line end there starts a new row.
    if (text === '\n') isNewLine ||= language === 'matlab' || depth === 0;
    else if (skipped === undefined) {
      const indent = language === 'python' ? index - lineStart : 0;
      if (isNewLine)
        tokens.push({
          key: `\n${indent}`,
          text: `a new line${indent ? `, indented ${indent}` : ''}`,
          line,
        });
      isNewLine = false;
      if ('([{'.includes(text)) depth++;
      // Formatters add and remove a last comma, and split long strings.
      if (')]}'.includes(text) && depth-- && tokens.at(-1)?.key === ',') tokens.pop();
      const joins = quoted && language === 'c' && tokens.at(-1)!.key.startsWith('"');
      const whole = joins ? tokens.pop()!.text.slice(0, -1) + text.slice(1) : text;
      tokens.push({ key: number ? numberKey(text) : whole, text: whole, line });
    }
    const breaks = text.split('\n').length - 1;
    if (breaks > 0) [line, lineStart] = [line + breaks, index + text.lastIndexOf('\n') + 1];
  }
  return tokens;
}

/** Each token that differs; or, where some were added or removed, the first. */
function differences(given: readonly Token[], ours: readonly Token[]): Comparison[] {
  const longer = given.length > ours.length ? given : ours;
  const places = [...longer.keys()].filter((j) => given[j]?.key !== ours[j]?.key);
  const shown = (token?: Token) => token?.text.replace(/^(.{100}).+/s, '$1…') ?? 'nothing';
  return places.slice(0, given.length === ours.length ? MAX_LISTED : 1).map((j) => ({
    item: given[j] ? `the code (line ${given[j].line})` : 'the end of the file',
    given: shown(given[j]),
    ours: shown(ours[j]),
    agrees: false,
  }));
}

function specificationIn(text: string): unknown {
  const block = new RegExp(`${SPECIFICATION}([^]*?)\\n(?:"""| *\\*/| *\\n)`).exec(text)?.[1];
  try {
    return block && JSON.parse(block.replace(/\n *[*%]?/g, ''));
  } catch {
    return undefined;
  }
}

export function readTokens(source: string, language: Language): ReadModule {
  const text = source.replace(/\r\n?/g, '\n');
  return {
    specification: specificationIn(text),
    compareWith(fresh) {
      const header = fresh.slice(0, fresh.search(SYNTAX[language].headerEnd)).split('\n');
      const ours = tokensOf(fresh, language);
      const comparisons = [
        ...differences(tokensOf(text, language), ours),
        ...headerDifferences(text, header),
      ];
      return { checked: ours.length + header.length, comparisons };
    },
  };
}
