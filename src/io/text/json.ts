import { findNodeAtLocation, parseTree, printParseErrorCode, visit } from 'jsonc-parser';
import { fileError } from '../file-error.js';
import { countLineEnds } from './lines.js';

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

/** Hears the parts of a JSON text in order, each with its line. */
interface JsonVisitor {
  /** `container` is a new empty list or object. */
  begin(container: object, line: number): void;
  end(): void;
  key(name: string, line: number): void;
  value(value: unknown, line: number): void;
}

interface JsonOptions {
  /** The line of the file on which the text starts. */
  readonly firstLine?: number;
  /** Keeps an integer that is too long for a double, such as an identifier, as text. */
  readonly exactIntegers?: boolean;
}

/** Walks through JSON, with the comments and trailing commas that people add. Errors name the line. */
export function visitJson(
  text: string,
  path: string,
  visitor: JsonVisitor,
  { firstLine = 1, exactIntegers = false }: JsonOptions = {},
): void {
  let depth = 0;
  function begin(container: object, line: number): void {
    if (++depth > MAX_DEPTH) throw fileError(path, line, `it nests deeper than ${MAX_DEPTH}.`);
    visitor.begin(container, line);
  }
  function end(): void {
    depth--;
    visitor.end();
  }
  visit(
    text,
    {
      onObjectBegin: (_offset, _length, line) => begin({}, firstLine + line),
      onArrayBegin: (_offset, _length, line) => begin([], firstLine + line),
      onObjectEnd: end,
      onArrayEnd: end,
      onLiteralValue(value, offset, length, line) {
        const isLong = exactIntegers && Math.abs(value) > Number.MAX_SAFE_INTEGER;
        const written = isLong ? text.slice(offset, offset + length) : '';
        visitor.value(/^-?\d+$/.test(written) ? written : value, firstLine + line);
      },
      onObjectProperty: (name, _offset, _length, line) => visitor.key(name, firstLine + line),
      onError(code, offset, length, line) {
        const found = text.slice(offset, offset + Math.min(length, 30)).split('\n')[0];
        const cause = describe(printParseErrorCode(code));
        throw fileError(
          path,
          firstLine + line,
          `this is not valid JSON at ${found || 'the end'}: ${cause}.`,
        );
      },
    },
    LENIENT,
  );
}

/** The value of a JSON text. A repeated field is an error, as one of its values would be lost. */
export function parseJson(text: string, path: string, options?: JsonOptions): unknown {
  const root: unknown[] = [];
  const open: object[] = [root];
  let key = '';
  function add(value: unknown): void {
    const parent = open[open.length - 1] as Record<string, unknown> | unknown[];
    if (Array.isArray(parent)) parent.push(value);
    else if (key !== '__proto__') parent[key] = value;
    else Object.defineProperty(parent, key, { value, enumerable: true });
  }
  const visitor: JsonVisitor = {
    begin(container) {
      add(container);
      open.push(container);
    },
    end: () => void open.pop(),
    key(name, line) {
      key = name;
      if (!Object.hasOwn(open[open.length - 1], name)) return;
      throw fileError(path, line, `the field ${JSON.stringify(name)} is given twice; keep one.`);
    },
    value: add,
  };
  visitJson(text, path, visitor, options);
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
      line += countLineEnds(text.slice(offset, node.offset));
      offset = node.offset;
      break;
    }
    return line;
  };
}

export function lineOfField(text: string, keys: readonly (string | number)[]): number {
  return fieldLines(text)(keys);
}
