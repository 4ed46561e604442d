import { numberReader } from '../../text/number.js';
import { streamTable, type Row } from '../../text/table.js';
import { fileError, placed } from '../../file-error.js';
import {
  checkColumnCount,
  countFields,
  MAX_COLUMNS,
  missingFields,
  resolveColumns,
  type Column,
} from '../columns/choose.js';
import {
  badEntry,
  columnAnnouncer,
  entryOf,
  withDistinctNames,
  type Book,
  type BookOptions,
  type Entry,
} from '../entry.js';
import { REQUIRED } from '../fields.js';

/** Titles and notes may fill this many rows above the header. */
const HEADER_SEARCH_ROWS = 50;

/** The first of the rows that name the most fields. */
function findHeader(rows: Row[]): { header?: Row; count: number } {
  const counts = rows
    .slice(0, HEADER_SEARCH_ROWS)
    .map(({ cells }) => countFields(cells.slice(0, MAX_COLUMNS)));
  const count = Math.max(0, ...counts);
  return { header: count > 1 ? rows[counts.indexOf(count)] : undefined, count };
}

function columnsOf(path: string, line: number, headers: string[], options: BookOptions): Column[] {
  checkColumnCount(path, line, headers.length);
  let columns: Column[];
  try {
    columns = withDistinctNames(resolveColumns(headers, options.keep));
  } catch (error) {
    throw placed(error, path, line);
  }
  const missing = missingFields(columns);
  if (missing.length > 0)
    throw fileError(
      path,
      line,
      `the header has no column ${missing.join(', ')}; add or rename one.`,
    );
  columnAnnouncer(options)(headers, columns);
  return columns;
}

const isFilled = (cell: string | undefined): boolean => cell !== undefined && cell.trim() !== '';

/**
 * Spreadsheets save empty columns beside a table. One with cells but no header is the user's own,
 * except at the end of a row, where it may be what an unquoted comma has pushed there.
 */
function usedColumns({ cells: names }: Row, body: Row[], delimiter: string): number[] {
  const end = delimiter === ',' ? names.findLastIndex(isFilled) + 1 : names.length;
  const isUsed = (j: number): boolean =>
    isFilled(names[j]) || body.some(({ cells }) => isFilled(cells[j]));
  return [...names.keys()].slice(0, end).filter(isUsed);
}

/** Tells why a row's cells may have slipped out from under their headers. */
function shapeCheck(header: Row, body: Row[], used: number[], delimiter: string) {
  const isUsed = new Set(used);
  // Some programs end every row but the header with a delimiter.
  const narrowest = body.reduce((least, { cells }) => Math.min(least, cells.length), Infinity);
  const width = Math.max(header.cells.length, narrowest);
  const remedy = `quote any cell that contains ${JSON.stringify(delimiter)}`;
  return (cells: string[]): string | undefined => {
    const stray = cells.findIndex((cell, j) => !isUsed.has(j) && isFilled(cell));
    if (stray >= 0) {
      const text = JSON.stringify(cells[stray].slice(0, 80));
      return `cell ${stray + 1}, ${text}, has no header; name its column, or ${remedy}`;
    }
    if (cells.length > width) return `it has ${cells.length} cells, not ${width}; ${remedy}`;
  };
}

/** A book in delimited text, under a header that names its fields. */
export async function csvBook(
  path: string,
  text: AsyncIterable<string>,
  options: BookOptions,
): Promise<Book> {
  const { delimiter, sample, batches } = await streamTable(path, text, {
    fit: (rows) => findHeader(rows).count,
  });
  const { header } = findHeader(sample);
  if (!header) {
    const wanted = `a header row with the columns ${REQUIRED.join(', ')} and strike`;
    throw fileError(
      path,
      sample[0]?.line,
      `${sample[0] ? 'no fields are named' : 'it is empty'}; give ${wanted}.`,
    );
  }
  const body = sample.filter(({ line }) => line > header.line);
  const used = usedColumns(header, body, delimiter);
  const headers = used.map((j) => header.cells[j].trim());
  const columns = columnsOf(path, header.line, headers, options);
  const fieldCells = body.flatMap(({ cells }) =>
    used.flatMap((j, i) => (columns[i].field ? (cells[j] ?? []) : [])),
  );
  const numbers = numberReader(fieldCells, delimiter, options.decimal);
  const misfitOf = shapeCheck(header, body, used, delimiter);
  let metShortRow = false;

  function toEntry(row: Row): Entry {
    const { line, cells } = row;
    const picked = used.map((j) => cells[j]?.trim() ?? '');
    const error = row.error ?? misfitOf(cells);
    if (error)
      return badEntry(
        line,
        { error: `${error}.` },
        columns.map(({ name }, i) => [name, picked[i]]),
      );
    if (!metShortRow && cells.length <= used[used.length - 1]) {
      metShortRow = true;
      const note =
        'this row is shorter than the header; in such rows, the last cells are taken as empty.';
      options.onNote?.(fileError(path, line, note).message);
    }
    return entryOf(line, columns, picked, numbers);
  }

  async function* entries(): AsyncGenerator<Entry> {
    // Files that were joined end to end repeat the header.
    const isHeader = ({ cells }: Row): boolean =>
      used.every((j, i) => cells[j]?.trim() === headers[i]);
    for await (const rows of batches) {
      for (const row of rows) if (row.line > header!.line && !isHeader(row)) yield toEntry(row);
    }
  }
  return { names: columns.map(({ name }) => name), open: false, entries: entries() };
}
