import { findNodeAtLocation, parseTree, printParseErrorCode, visit } from 'jsonc-parser';
import { fileError } from '../file-error.js';
import { countNewlines } from './read.js';

const MAX_DEPTH = 64;
const LENIENT = { allowTrailingComma: true };

const CAUSES: Record<string, string> = {
  InvalidSymbol: 'text needs straight double quotes, and a number looks like -0.5 or 1e-8',
  PropertyNameExpected: 'a field name in double quotes is expected',
  CloseBraceExpected: 'a closing } is missing',
  CloseBracketExpected: 'a closing ] is missing',
  EndOfFileExpected: 'something follows the end of the value',
  UnexpectedEndOfString: 'a closing quote is missing',
};

function describe(code: string): string {
  return CAUSES[code] ?? code.replace(/\B[A-Z]/g, ' $&').toLowerCase();
}

/**
 * Parses JSON, with the comments and trailing commas that people add. Errors name the line, counted
 * from `firstLine`. A repeated field is an error, as one of its values would be lost.
 * With `exactIntegers`, an integer too long for a double, such as an identifier, is kept as text.
 */
export function parseJson(
  text: string,
  path: string,
  { firstLine = 1, exactIntegers = false } = {},
): unknown {
  const root: unknown[] = [];
  const open: object[] = [root];
  let key = '';
  const fail = (line: number, message: string): never => {
    throw fileError(path, firstLine + line, message);
  };
  const add = (value: unknown): void => {
    const parent = open[open.length - 1] as Record<string, unknown> | unknown[];
    if (Array.isArray(parent)) parent.push(value);
    else if (key !== '__proto__') parent[key] = value;
    else Object.defineProperty(parent, key, { value, enumerable: true });
  };
  const begin = (container: object, line: number): void => {
    add(container);
    if (open.push(container) > MAX_DEPTH + 1) fail(line, `it nests deeper than ${MAX_DEPTH}.`);
  };
  visit(
    text,
    {
      onObjectBegin: (_offset, _length, line) => begin({}, line),
      onArrayBegin: (_offset, _length, line) => begin([], line),
      onObjectEnd: () => void open.pop(),
      onArrayEnd: () => void open.pop(),
      onLiteralValue(value, offset, length) {
        const isLong = exactIntegers && Math.abs(value) > Number.MAX_SAFE_INTEGER;
        const written = isLong ? text.slice(offset, offset + length) : '';
        add(/^-?\d+$/.test(written) ? written : value);
      },
      onObjectProperty(name, _offset, _length, line) {
        key = name;
        if (!Object.hasOwn(open[open.length - 1], name)) return;
        fail(line, `the field ${JSON.stringify(name)} is given twice; keep one.`);
      },
      onError(code, offset, length, line) {
        const found = text.slice(offset, offset + Math.min(length, 30)).split('\n')[0];
        const cause = describe(printParseErrorCode(code));
        fail(line, `this is not valid JSON at ${found || 'the end'}: ${cause}.`);
      },
    },
    LENIENT,
  );
  return root[0];
}

/** Finds the line of the value at `keys` in valid JSON, or of its nearest parent if it is missing. */
export function fieldLines(text: string): (keys: readonly (string | number)[]) => number {
  const tree = parseTree(text, [], LENIENT);
  // Counting goes on from the last answer, so that a walk through a list reads the text once.
  let [offset, line] = [0, 1];
  return (keys) => {
    for (let depth = keys.length; tree && depth >= 0; depth--) {
      const node = findNodeAtLocation(tree, keys.slice(0, depth));
      if (!node) continue;
      if (node.offset < offset) [offset, line] = [0, 1];
      line += countNewlines(text.slice(offset, node.offset));
      offset = node.offset;
      break;
    }
    return line;
  };
}

export function lineOfField(text: string, keys: readonly (string | number)[]): number {
  return fieldLines(text)(keys);
}
