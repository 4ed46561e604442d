import { fileError } from '../file-error.js';
import { peek } from './bytes.js';
import { countLineEnds, lineBatches, linesOf, MAX_LINE_LENGTH } from './lines.js';
import { RowParser, type Row } from './rows.js';

export type { Row };

export interface Table {
  readonly delimiter: string;
  /** The first rows, for finding a header or a decimal mark. `batches` has them too. */
  readonly sample: Row[];
  readonly batches: AsyncIterable<Row[]> | Iterable<Row[]>;
}

export interface StreamedTable extends Table {
  /** Whether the sample is all there is. */
  readonly isWhole: boolean;
}

/** How well rows fit what the caller expects; the delimiter with the best fit is taken. */
export type Fit = (rows: Row[]) => number;

export interface TableOptions {
  readonly fit?: Fit;
  /** Lines that match are skipped. */
  readonly comment?: RegExp;
  readonly maxLineLength?: number;
  readonly maxCells?: number;
}

// A tie goes to the earlier one: "1,5;2,5" has two cells, not three.
const DELIMITERS = ['\t', ';', ',', '|'];
/** The sample has the rows within this many characters, but no fewer than `SAMPLE_ROWS`. */
const SAMPLE_LENGTH = 2 ** 16;
const SAMPLE_ROWS = 8;
/** How far a closing quote is looked for. */
const MAX_QUOTED_LENGTH = 2 ** 24;
/** The first line of a file for Excel may be "sep=;". */
const DECLARATION = /^"?sep=(.)"?[\t;,]*(?=[\r\n])/i;

/** The number of rows that share the commonest width above 1. */
function regularity(rows: Row[]): number {
  const counts = new Map<number, number>();
  for (const { cells, error } of rows) {
    if (cells.length > 1 && !error) counts.set(cells.length, (counts.get(cells.length) ?? 0) + 1);
  }
  return Math.max(0, ...counts.values());
}

function detectDelimiter(lines: string[], fit: Fit): string {
  const declared = DECLARATION.exec(lines[0] ?? '');
  if (declared) return declared[1];
  const fits = DELIMITERS.map((delimiter) => fit(new RowParser(delimiter).parse(lines, true)));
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
  const delimiter = detectDelimiter(linesOf(text.slice(0, SAMPLE_LENGTH)), fit);
  const rows = new RowParser(delimiter).parse(linesOf(text), true);
  return { delimiter, rows: withoutDeclaration(rows, text) };
}

/** Like `parseTable`, a chunk at a time. Line ends inside quoted cells stay as they are written. */
export async function streamTable(
  path: string,
  text: AsyncIterable<string>,
  { fit = regularity, comment, maxLineLength = MAX_LINE_LENGTH, maxCells }: TableOptions = {},
): Promise<StreamedTable> {
  const uncommented = (lines: string[]): string[] =>
    comment ? lines.map((line) => (comment.test(line) ? '\n' : line)) : lines;
  const [head, chunks] = await peek(text, SAMPLE_LENGTH);
  const start = head.join('').slice(0, SAMPLE_LENGTH);
  const delimiter = detectDelimiter(uncommented(linesOf(start)), fit);

  let isRead = false;
  async function* allRows(): AsyncGenerator<Row[]> {
    const parser = new RowParser(delimiter, maxCells);
    for await (const lines of lineBatches(path, chunks, maxLineLength)) {
      const rows = withoutDeclaration(parser.parse(uncommented(lines), false), start);
      if (rows.length > 0) yield rows;
      if (parser.heldLength <= MAX_QUOTED_LENGTH) continue;
      const message = `a quote here is not closed within the limit of ${MAX_QUOTED_LENGTH} characters; close it, or shorten the cell.`;
      throw fileError(path, parser.line, message, 'limit-exceeded');
    }
    isRead = true;
    yield parser.parse([], true);
  }
  const sampleLines = countLineEnds(start) + 1;
  const [first, batches] = await peek(allRows(), Math.max(sampleLines + 1, SAMPLE_ROWS));
  const rows = first.flat();
  const sample = rows.filter(({ line }, i) => line <= sampleLines || i < SAMPLE_ROWS);
  return { delimiter, sample, isWhole: isRead && sample.length === rows.length, batches };
}
