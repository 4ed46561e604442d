/*
 * Cuts lines into cells as in RFC 4180. The CSV libraries cannot go on after a stray quote, which
 * here spoils its own line alone instead of swallowing the rows after it.
 */

/** One row of delimited text that has something in it. */
export interface Row {
  /** The line on which the row starts, from 1. */
  readonly line: number;
  /** The cells as written, less their quotes. */
  readonly cells: string[];
  /** Why the cells cannot be trusted. */
  readonly error?: string;
}

const BAD_QUOTE = 'a quote is not closed where its cell ends; write a quote inside a cell twice';
/** Four times the width of a spreadsheet. */
export const MAX_CELLS = 2 ** 16;

function withoutLineEnd(text: string): string {
  let end = text.length;
  while (text[end - 1] === '\n' || text[end - 1] === '\r') end--;
  return text.slice(0, end);
}

/** The next quote that is not doubled, or −1. */
function closingQuote(text: string, from: number): number {
  let at = text.indexOf('"', from);
  while (at >= 0 && text[at + 1] === '"') at = text.indexOf('"', at + 2);
  return at;
}

const unescaped = (text: string): string => text.replaceAll('""', '"');

/** Is fed lines with their line ends, and returns the rows that they complete. */
export class RowParser {
  /** The line on which the next row starts. */
  line = 1;
  /** The characters held while a quote is open. */
  heldLength = 0;
  private held: string[] = [];
  private cells: string[] = [];
  /** The text so far of a quoted cell that goes on in the next line. */
  private openCell: string | undefined;

  constructor(
    private readonly delimiter: string,
    private readonly maxCells = MAX_CELLS,
  ) {}

  /** `last` says that no line follows these. */
  parse(lines: readonly string[], last: boolean): Row[] {
    const rows: Row[] = [];
    for (let i = 0; i < lines.length || (last && this.held.length > 0);) {
      const state = i < lines.length ? this.take(lines[i++]) : 'broken';
      if (state === 'complete') this.endRow(rows, this.held.length);
      if (state !== 'broken') continue;
      const [first, ...swallowed] = this.held;
      this.cells = first.trimEnd().split(this.delimiter, this.maxCells);
      this.endRow(rows, 1, BAD_QUOTE);
      if (swallowed.length > 0) [lines, i] = [swallowed.concat(lines.slice(i)), 0];
    }
    return rows;
  }

  private endRow(rows: Row[], lineCount: number, error?: string): void {
    const { line, cells, maxCells } = this;
    if (cells.length > maxCells) error = `it has more than ${maxCells} cells`;
    if (error) rows.push({ line, cells, error });
    else if (cells.some((cell) => cell.trim() !== '')) rows.push({ line, cells });
    this.line += lineCount;
    this.held = [];
    this.cells = [];
    this.heldLength = 0;
    this.openCell = undefined;
  }

  private take(written: string): 'complete' | 'open' | 'broken' {
    this.held.push(written);
    this.heldLength += written.length;
    const text = withoutLineEnd(written);
    if (this.openCell === undefined && !text.includes('"')) {
      this.cells = text.split(this.delimiter, this.maxCells + 1);
      return 'complete';
    }
    for (let at = 0; at <= text.length && this.cells.length <= this.maxCells;) {
      if (this.openCell === undefined && text[at] !== '"') {
        at = this.takeUnquoted(text, at) + 1;
        continue;
      }
      const start = this.openCell === undefined ? at + 1 : at;
      const quote = closingQuote(text, start);
      const cell =
        (this.openCell ?? '') + unescaped(written.slice(start, quote < 0 ? undefined : quote));
      this.openCell = quote < 0 ? cell : undefined;
      if (quote < 0) return 'open';
      const end = this.cellEnd(text, quote);
      if (text.slice(quote + 1, end).trim() !== '') return 'broken';
      this.cells.push(cell);
      at = end + 1;
    }
    return 'complete';
  }

  private cellEnd(text: string, from: number): number {
    const end = text.indexOf(this.delimiter, from);
    return end < 0 ? text.length : end;
  }

  /** Returns where the cell ends. People type a space before an opening quote, which is forgiven. */
  private takeUnquoted(text: string, start: number): number {
    const cell = text.slice(start, this.cellEnd(text, start));
    const opening = /^ +"(?!")/.exec(cell)?.[0].length;
    const quote = opening ? closingQuote(text, start + opening) : -1;
    if (quote >= 0 && text.slice(quote + 1, this.cellEnd(text, quote)).trim() === '') {
      this.cells.push(unescaped(text.slice(start + opening!, quote)));
      return this.cellEnd(text, quote);
    }
    this.cells.push(cell);
    return start + cell.length;
  }
}
