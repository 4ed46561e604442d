// A user's table of poles and weights, in CSV or JSON.
import { IpspError } from '../errors.js';
import { parseComplex, splitComplex, type ComplexText } from './complex-number.js';
import { fieldLines, parseJson } from './text/json.js';
import { numberReader, type DecimalMark, type NumberReader } from './text/number.js';
import { parseTable, type Row } from './text/table.js';
import { fileError, placed } from './file-error.js';

export interface PoleRow {
  readonly pole: ComplexText;
  readonly weight?: ComplexText;
  readonly forcing?: readonly ComplexText[];
}

export interface PoleTable {
  /** One list of rows, or two when the file is the JSON of `ipsp inspect`. */
  readonly stages: { readonly damping?: PoleRow[]; readonly main?: PoleRow[] };
  /** The scheme that such a file names. */
  readonly specification?: object;
}

/** What a column or a field holds. `slot` is 0 for the pole, 1 for the weight, 1 + i for node i. */
interface Meaning {
  readonly slot: number;
  readonly part?: 're' | 'im';
}

type Cell = Meaning & { readonly name: string; readonly text: string };
type Entry = { readonly line: number; readonly cells: Cell[] };

const MOST_ROWS = 128;
const LABELS = /^(|#|[ijkn]|no|index|row|terms?|notes?|remarks?|comments?|source)$/;
const JSON_START = /^\s*(\{|\[\s*[{\]/])/m;
const NAMES = 'pole, weight, forcing1, forcing2, …, each whole or as NAME_re and NAME_im';

const simplified = (name: string) =>
  name
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[^\p{L}\d#]/gu, '');

const isLabel = (name: string) => LABELS.test(simplified(name));

function meaningOf(name: string): Meaning | undefined {
  const part = '(re|real|im|imag|imaginary)(?:part)?';
  const what = '(?:(poles?|c)|(weights?|residues?|w)|(?:forcing|w)(\\d\\d?))j?';
  const match = new RegExp(`^(?:${part})?${what}(?:${part})?$`).exec(simplified(name));
  if (!match || Number(match[4]) === 0) return undefined;
  const [, before, pole, weight, node, after] = match;
  const slot = pole ? 0 : weight ? 1 : 1 + Number(node);
  return { slot, part: (before ?? after)?.slice(0, 2) as Meaning['part'] };
}

const isHeader = ({ cells }: Row) => cells.some((cell) => meaningOf(cell)?.slot === 0);
const isNumbers = ({ cells }: Row) => cells.some((cell) => splitComplex(cell) !== undefined);

function csvEntries(text: string, path: string): { entries: Entry[]; delimiter: string } {
  const fit = (rows: Row[]) => rows.find(isHeader)?.cells.filter(meaningOf).length ?? 0;
  const hasHeader = parseTable(text, fit).rows.some(isHeader);
  const { rows, delimiter } = hasHeader ? parseTable(text, fit) : parseTable(text);
  const start = rows.findIndex(isHeader);
  const names = rows[start]?.cells ?? ['pole', 'weight'];
  const isRemark = (row: Row) =>
    /^\s*(#|\/\/|```)/.test(row.cells[0]) || (!isNumbers(row) && isHeader(row));
  const body = rows.slice(start + 1).filter((row) => !isRemark(row));
  // A column of words is a remark, but one of numbers may be misspelt and must not go unchecked.
  const isNumeric = (j: number) => body.some(({ cells }) => splitComplex(cells[j] ?? ''));
  const unknown = names.find((name, j) => !meaningOf(name) && !isLabel(name) && isNumeric(j));
  if (unknown !== undefined) {
    throw fileError(path, rows[start].line, `the column "${unknown}" is unknown; use ${NAMES}.`);
  }
  const entries = body.map(({ line, cells, error }) => {
    if (error) throw fileError(path, line, `${error}.`);
    if (cells.slice(names.length).some((cell) => cell.trim() !== '')) {
      const remedy = hasHeader
        ? 'put quotes around a number that holds a comma'
        : `add a header with ${NAMES}`;
      throw fileError(path, line, `there are more than ${names.length} cells; ${remedy}.`);
    }
    const named = names.map((name, j) => ({ name, text: cells[j] ?? '', ...meaningOf(name) }));
    return { line, cells: named.filter((cell): cell is Cell => cell.slot !== undefined) };
  });
  return { entries, delimiter };
}

const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** A value is text, [re, im] or { re, im }. Anything else is left for `parseComplex` to refuse. */
function jsonCells(name: string, value: unknown, meaning: Meaning): Cell[] {
  const isPair = Array.isArray(value) && value.length === 2;
  const fields = isPair ? { re: value[0], im: value[1] } : value;
  const keys = isRecord(fields) ? Object.keys(fields) : [];
  if (!meaning.part && keys.length > 0 && keys.every((key) => /^(re(al)?|im(ag)?)$/i.test(key))) {
    return Object.entries(fields as object).flatMap(([key, entry]) =>
      jsonCells(`${name}.${key}`, entry, { ...meaning, part: /^re/i.test(key) ? 're' : 'im' }),
    );
  }
  return [
    {
      ...meaning,
      name,
      text: typeof value === 'string' ? value : (JSON.stringify(value ?? undefined) ?? ''),
    },
  ];
}

function jsonEntry(term: unknown, line: number, path: string): Entry {
  if (!isRecord(term)) throw fileError(path, line, 'give each term as { "pole": …, "weight": … }.');
  const cells = Object.entries(term).flatMap(([name, value]) => {
    if (simplified(name) === 'forcing' && Array.isArray(value)) {
      return value.flatMap((entry, i) => jsonCells(`${name}[${i}]`, entry, { slot: 2 + i }));
    }
    const meaning = meaningOf(name);
    if (meaning) return jsonCells(name, value, meaning);
    if (isLabel(name)) return [];
    throw fileError(
      path,
      line,
      `the field "${name}" is unknown; use pole, weight and a list forcing.`,
    );
  });
  return { line, cells };
}

/** A list of terms, { terms }, or the lists { poles, weights, forcing }. */
function jsonEntries(value: unknown, keys: string[], text: string, path: string): Entry[] {
  if (isRecord(value) && 'terms' in value)
    return jsonEntries(value.terms, [...keys, 'terms'], text, path);
  const lineOf = fieldLines(text);
  const entry = (term: unknown, at: (string | number)[]) =>
    jsonEntry(term, lineOf([...keys, ...at]), path);
  if (Array.isArray(value)) return value.slice(0, MOST_ROWS + 1).map((term, j) => entry(term, [j]));
  const lists = Object.entries(isRecord(value) ? value : {}).filter(([, v]) =>
    Array.isArray(v),
  ) as [string, unknown[]][];
  const [key, poles] = lists.find(([name]) => meaningOf(name)?.slot === 0) ?? ['', []];
  const uneven = lists.find(([, list]) => list.length !== poles.length);
  if (key && uneven) throw fileError(path, undefined, `give one of "${uneven[0]}" for each pole.`);
  return poles
    .slice(0, MOST_ROWS + 1)
    .map((_, j) =>
      entry(Object.fromEntries(lists.map(([name, list]) => [name, list[j]])), [key, j]),
    );
}

function rowOf({ cells }: Entry, numbers: NumberReader): PoleRow {
  const slots: ComplexText[] = [];
  for (const { slot, part, name, text } of cells.filter((cell) => cell.text.trim() !== '')) {
    const { re, im } = parseComplex(name.trim(), text, numbers);
    const value = part === 'im' && im === undefined ? { im: re } : { re, im };
    const earlier = slots[slot] ?? {};
    if (
      (value.re && (earlier.re || part === 'im')) ||
      (value.im && (earlier.im || part === 're'))
    ) {
      throw new IpspError(
        'invalid-input',
        `${name.trim()} gives a part that belongs to another column; give each part once.`,
      );
    }
    slots[slot] = { re: value.re ?? earlier.re, im: value.im ?? earlier.im };
  }
  const [pole, weight, ...forcing] = slots;
  const gap = forcing.findIndex((value) => !value);
  if (pole && gap < 0) return { pole, weight, forcing };
  throw new IpspError(
    'invalid-input',
    `${pole ? `forcing${gap + 1}` : 'the pole'} is missing; give it.`,
  );
}

function rowsOf(entries: Entry[], path: string, delimiter: string, mark?: DecimalMark): PoleRow[] {
  if (entries.length === 0)
    throw fileError(
      path,
      undefined,
      'it holds no poles; give a table with a pole and its weight in each row.',
    );
  if (entries.length > MOST_ROWS)
    throw fileError(
      path,
      undefined,
      `it has more than the limit of ${MOST_ROWS} rows.`,
      'limit-exceeded',
    );
  const parts = entries.flatMap(({ cells }) =>
    cells.flatMap(({ text }) => Object.values(splitComplex(text) ?? {})),
  );
  const numbers = numberReader(parts, delimiter, mark);
  return entries.map((entry) => {
    try {
      return rowOf(entry, numbers);
    } catch (error) {
      throw placed(error, path, entry.line);
    }
  });
}

/** Quotes the numbers of valid JSON, so that digits beyond a double's survive. */
function withQuotedNumbers(text: string): string {
  const tokens = /"(?:\\.|[^"\\])*"|\/\/.*|\/\*[^]*?\*\/|(-?\d[\d.e+-]*)/gi;
  return text.replace(tokens, (token, number) => (number ? `"${number}"` : token));
}

export function parsePoleTable(text: string, path: string, mark?: DecimalMark): PoleTable {
  if (!/\.json$/i.test(path) && !JSON_START.test(text)) {
    const { entries, delimiter } = csvEntries(text, path);
    return { stages: { main: rowsOf(entries, path, delimiter, mark) } };
  }
  const plain = parseJson(text, path);
  const root = parseJson(withQuotedNumbers(text), path);
  const rows = (value: unknown, keys: string[]) =>
    rowsOf(jsonEntries(value, keys, text, path), path, ',', mark);
  if (!isRecord(root) || !isRecord(root.stages)) return { stages: { main: rows(root, []) } };
  const { damping, main } = root.stages;
  const stages = {
    ...(damping !== undefined && { damping: rows(damping, ['stages', 'damping']) }),
    main: rows(main, ['stages', 'main']),
  };
  return { stages, specification: (plain as PoleTable).specification };
}
