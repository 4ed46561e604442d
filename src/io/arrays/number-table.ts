// What vectors, full matrices and measurements share: rows of numbers below a title or a header.
import { fileError } from '../file-error.js';
import { looksLikeNumber, type DecimalMark } from '../text/number.js';
import type { TextOptions } from '../text/read.js';
import { MAX_CELLS } from '../text/rows.js';
import { streamTable, type Row, type StreamedTable } from '../text/table.js';

export interface NumberOptions extends TextOptions {
  readonly decimal?: DecimalMark;
}

export interface NumberTable extends StreamedTable {
  /** Whether cells are set apart by spaces, since the delimiter divides no row of numbers. */
  readonly isSpaced: boolean;
}

// A spreadsheet's #N/A or #DIV/0! is no comment.
const COMMENT = /^[ \t]*(%|#(?!N\/A|[A-Z/0]+[!?]))/;
/** Room for a number with all its digits and some padding. */
const CHARACTERS_PER_CELL = 64;

/** The first row below any title and header: all numbers, or failing that, labels and numbers. */
export function firstDataRow(rows: Row[]): number {
  // pandas heads an unnamed column with ",0".
  const isNumeric = ({ cells }: Row): boolean =>
    !(cells.length === 2 && cells.join() === ',0') &&
    cells.slice(0, MAX_CELLS).every((cell) => cell.trim() === '' || looksLikeNumber(cell));
  const numeric = rows.findIndex(isNumeric);
  return numeric >= 0 ? numeric : rows.findIndex(({ cells }) => cells.some(looksLikeNumber));
}

/** Whether a column counts the rows, from 0 or from 1. */
export function isIndex(rows: Row[], column: number): boolean {
  const first = Number(rows[0].cells[column]);
  const counts = (row: Row, i: number): boolean => Number(row.cells[column]) === first + i;
  return rows.length > 1 && (first === 0 || first === 1) && rows.every(counts);
}

export const isFilled = (cell: string | undefined): boolean => !!cell?.trim();

/** Refuses a row that is not as wide as the first row of numbers. */
export function checkWidth(path: string, { line, cells }: Row, first: Row): void {
  if (cells.length === first.cells.length) return;
  const message = `the number of cells is ${cells.length}, but on line ${first.line} it is ${first.cells.length}.`;
  throw fileError(path, line, message);
}

/** Opens a table without its comments, in which a row may have at least `widest` cells. */
export async function openNumberTable(
  path: string,
  text: AsyncIterable<string>,
  widest = 0,
): Promise<NumberTable> {
  const maxCells = Math.max(widest, MAX_CELLS);
  const maxLineLength = CHARACTERS_PER_CELL * maxCells;
  const table = await streamTable(path, text, { comment: COMMENT, maxCells, maxLineLength });
  const start = firstDataRow(table.sample);
  const isSpaced = start < 0 || table.sample.slice(start).every(({ cells }) => cells.length === 1);
  function checked(row: Row): Row {
    const { line, cells, error } = row;
    if (error) throw fileError(path, line, `${error}.`);
    if (!isSpaced || cells.length > 1 || !cells[0].includes(' ')) return row;
    return { line, cells: cells[0].trim().split(/ +/, maxCells + 1) };
  }
  async function* batches(): AsyncGenerator<Row[]> {
    for await (const rows of table.batches) yield rows.map(checked);
  }
  // Tabs between numbers are as likely to come from a program as from a spreadsheet.
  const delimiter = table.delimiter === '\t' || isSpaced ? ' ' : table.delimiter;
  return { ...table, delimiter, isSpaced, sample: table.sample.map(checked), batches: batches() };
}
