import { findNodeAtLocation, parseTree, printParseErrorCode, visit } from 'jsonc-parser';
import { countNewlines, fileError } from './text.js';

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
 */
export function parseJson(text: string, path: string, firstLine = 1): unknown {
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
      onLiteralValue: add,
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

/** The line of the value at `keys` in valid JSON, or of its nearest parent when it is missing. */
export function lineOfField(text: string, keys: readonly (string | number)[]): number {
  const tree = parseTree(text, [], LENIENT);
  for (let depth = keys.length; tree && depth >= 0; depth--) {
    const node = findNodeAtLocation(tree, keys.slice(0, depth));
    if (node) return 1 + countNewlines(text, node.offset);
  }
  return 1;
}
