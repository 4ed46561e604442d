import Papa from 'papaparse';
import { fileError } from '../file-error.js';
import { countNewlines, peek } from './read.js';

/** One row of delimited text that has something in it. */
export interface Row {
  /** The line on which the row starts, from 1. */
  readonly line: number;
  /** The cells as written, less their quotes. */
  readonly cells: string[];
  /** Why the cells cannot be trusted. */
  readonly error?: string;
}

export interface Table {
  readonly delimiter: string;
  /** The first rows, for finding a header or a decimal mark. `batches` has them too. */
  readonly sample: Row[];
  readonly batches: AsyncIterable<Row[]>;
}

/** How well rows fit what the caller expects; the delimiter with the best fit is taken. */
export type Fit = (rows: Row[]) => number;

// A tie goes to the earlier one: "1,5;2,5" has two cells, not three.
const DELIMITERS = ['\t', ';', ',', '|'];
const SAMPLE_LENGTH = 2 ** 16;
const MAX_ROW_LENGTH = 2 ** 20;
const BAD_QUOTE = 'a quote is not closed where its cell ends; write a quote inside a cell twice';

/** The number of rows that share the commonest width above 1. */
function regularity(rows: Row[]): number {
  const counts = new Map<number, number>();
  for (const { cells, error } of rows) {
    if (cells.length > 1 && !error) counts.set(cells.length, (counts.get(cells.length) ?? 0) + 1);
  }
  return Math.max(0, ...counts.values());
}

/** People type a space before an opening quote, which makes it an ordinary character in CSV. */
function withSpacedQuotes(cells: string[], written: string, delimiter: string): string[] {
  if (!written.includes(' "') || !cells.some((cell) => /^ +"/.test(cell))) return cells;
  const closed = written.split(delimiter).map((piece) => piece.replace(/^ +"(?!")/, '"'));
  const { data, errors } = Papa.parse<string[]>(closed.join(delimiter), {
    delimiter,
    newline: '\n',
  });
  return errors.length > 0 ? cells : data[0];
}

/** A parser that is fed text piece by piece, and returns the rows that each piece completes. */
function rowParser(delimiter: string): (text: string, last: boolean) => Row[] {
  let pending = '';
  let line = 1;

  /** Moves rows out of `pending`, up to a bad quote. Returns whether it met one. */
  function takeRows(rows: Row[], last: boolean): boolean {
    let taken = 0;
    let broken = false;
    const step = ({ data, errors, meta }: Papa.ParseStepResult<string[][]>): void => {
      if (errors.length > 0) {
        broken = true;
        return parser.abort();
      }
      const written = pending.slice(taken, meta.cursor);
      const cells = withSpacedQuotes(data[0], written, delimiter);
      if (cells.some((cell) => cell.trim() !== '')) rows.push({ line, cells });
      line += countNewlines(written);
      taken = meta.cursor;
    };
    const parser = new Papa.Parser({ delimiter, newline: '\n', step });
    parser.parse(pending, 0, !last);
    pending = pending.slice(taken);
    return broken || (pending.length > MAX_ROW_LENGTH && pending.includes('\n'));
  }

  return (text, last) => {
    const rows: Row[] = [];
    pending += text;
    // A stray quote spoils its own line alone, instead of swallowing the rows after it.
    while (takeRows(rows, last)) {
      const end = pending.indexOf('\n') + 1 || pending.length;
      const cells = pending.slice(0, end).trimEnd().split(delimiter);
      rows.push({ line: line++, cells, error: BAD_QUOTE });
      pending = pending.slice(end);
    }
    return rows;
  };
}

/** The first line of a file for Excel may be "sep=;". */
const DECLARATION = /^"?sep=(.)"?[\t;,]*(?=\n)/i;

function detectDelimiter(sample: string, whole: boolean, fit: Fit): string {
  const declared = DECLARATION.exec(sample);
  if (declared) return declared[1];
  const fits = DELIMITERS.map((delimiter) => fit(rowParser(delimiter)(sample, whole)));
  const best = Math.max(...fits);
  return best > 0 ? DELIMITERS[fits.indexOf(best)] : ',';
}

function withoutDeclaration(rows: Row[], sample: string): Row[] {
  return rows[0]?.line === 1 && DECLARATION.test(sample) ? rows.slice(1) : rows;
}

/** The rows of a text from `readText`, with tabs, semicolons, commas or bars between cells. */
export function parseTable(
  text: string,
  fit: Fit = regularity,
): { delimiter: string; rows: Row[] } {
  const sample = text.slice(0, SAMPLE_LENGTH);
  const delimiter = detectDelimiter(sample, sample === text, fit);
  return { delimiter, rows: withoutDeclaration(rowParser(delimiter)(text, true), sample) };
}

/** Like `parseTable`, for the chunks of `streamText`; it holds one chunk at a time. */
export async function streamTable(
  path: string,
  text: AsyncIterable<string>,
  fit: Fit = regularity,
): Promise<Table> {
  const [head, chunks] = await peek(text, SAMPLE_LENGTH);
  const sample = head.join('').slice(0, SAMPLE_LENGTH);
  const whole = sample.length < SAMPLE_LENGTH;
  const delimiter = detectDelimiter(sample, whole, fit);

  async function* batches(): AsyncGenerator<Row[]> {
    const parse = rowParser(delimiter);
    for await (const chunk of wholeLines(path, chunks, MAX_ROW_LENGTH)) {
      yield withoutDeclaration(parse(chunk, false), sample);
    }
    yield parse('', true);
  }
  const rows = withoutDeclaration(rowParser(delimiter)(sample, whole), sample);
  return { delimiter, sample: rows, batches: batches() };
}

/** Regroups chunks of text so that each ends with "\n", and refuses a line that never ends. */
export async function* wholeLines(
  path: string,
  chunks: AsyncIterable<string> | Iterable<string>,
  maxLength: number,
): AsyncGenerator<string> {
  let partial = '';
  let line = 1;
  for await (const chunk of chunks) {
    const end = chunk.lastIndexOf('\n') + 1;
    if (partial.length + (end > 0 ? chunk.indexOf('\n') : chunk.length) > maxLength) {
      const message = `the line is longer than the limit of ${maxLength} characters.`;
      throw fileError(path, line, message, 'limit-exceeded');
    }
    if (end > 0) yield partial + chunk.slice(0, end);
    partial = end > 0 ? chunk.slice(end) : partial + chunk;
    line += countNewlines(chunk);
  }
  if (partial !== '') yield `${partial}\n`;
}
