import { finiteVector } from '../../checks.js';
import { IpspError } from '../../errors.js';
import { parseJson } from '../text/json.js';
import { BANNER, parseMatrixMarket } from './matrix-market.js';
import { looksLikeNumber, numberReader, type DecimalMark } from '../text/number.js';
import { parseTable, type Row } from '../text/table.js';
import { fileError, placed, sourceName } from '../file-error.js';
import { readText, type TextOptions } from '../text/read.js';

export interface VectorOptions extends TextOptions {
  readonly decimal?: DecimalMark;
  /** The header, or the position from 1, of the column to take from a table that has several. */
  readonly column?: string;
}

const MAX_BYTES = 2 ** 28;
const SAMPLE_ROWS = 1000;
const WHOLE_OR_COMMA = /^\s*[+−-]?\d+(,\d+)?(e[+-]?\d+)?\s*$/i;

// A spreadsheet's #N/A or #DIV/0! is no comment.
const COMMENT = /^[ \t]*(%|#(?!N\/A|[A-Z/0]+[!?])).*/gm;
const SPOILT_VALUE = /^\s*([+-]?(nan|inf)|n\/?a\b|null|#)|(^|[^a-z_])\d/i;

function wrongSize(found: number | string, size: number): IpspError {
  const message = `it has ${found} values, but the matrix has ${size} rows; give one for each row.`;
  return new IpspError('size-mismatch', message);
}

async function fromMatrixMarket(path: string, text: string, size: number): Promise<Float64Array> {
  const { rows, columns, values } = await parseMatrixMarket(path, [text], (height, width) => {
    if (height * width === size && Math.min(height, width) === 1) return;
    throw wrongSize(`${height} × ${width}`, size);
  });
  const vector = new Float64Array(size);
  values.forEach((value, p) => (vector[rows[p] + columns[p]] += value));
  return vector;
}

/** A list of numbers, or the output of `solve --json`. */
function fromJson(path: string, text: string, size: number): Float64Array {
  const value = parseJson(text, path) as number[] | { u: number[] };
  try {
    return finiteVector('u', Array.isArray(value) ? value : value.u, size);
  } catch (error) {
    throw placed(error, path);
  }
}

/** The first row below any title and header: all numbers, or failing that, labels and numbers. */
function firstDataRow(rows: Row[]): number {
  // pandas heads an unnamed column with ",0".
  const isNumeric = ({ cells }: Row): boolean =>
    cells.join() !== ',0' && cells.every((cell) => cell.trim() === '' || looksLikeNumber(cell));
  const numeric = rows.findIndex(isNumeric);
  return numeric >= 0 ? numeric : rows.findIndex(({ cells }) => cells.some(looksLikeNumber));
}

/** Whether a column counts the rows, from 0 or from 1. */
function isIndex(rows: Row[], column: number): boolean {
  const first = Number(rows[0].cells[column]);
  const counts = (row: Row, i: number): boolean => Number(row.cells[column]) === first + i;
  return rows.length > 1 && (first === 0 || first === 1) && rows.every(counts);
}

/** Whether lines such as "0,25" are one number each, and not two columns. */
function hasDecimalCommas(
  path: string,
  rows: Row[],
  size: number,
  options: VectorOptions,
): boolean {
  const start = firstDataRow(rows);
  const body = rows.slice(start);
  if (options.decimal) return options.decimal === ',' && body.length >= size;
  if (options.column || body.length !== size || rows[start - 1]?.cells.length > 1) return false;
  if (!body.every(({ cells }) => WHOLE_OR_COMMA.test(cells.join(',')))) return false;
  if (start > 0 || body.some(({ cells }) => cells.length === 1)) return true;
  if (isIndex(body, 0)) {
    const remedy = 'for decimal commas add --decimal comma, and for two columns --column 2';
    throw fileError(path, body[0].line, `"${body[0].cells.join(',')}" reads both ways; ${remedy}.`);
  }
  options.onNote?.(`${sourceName(path)} is read as one column with decimal commas.`);
  return true;
}

/** The rows of a file whose columns may also be set apart by spaces. */
function rowsOf(path: string, text: string, size: number, options: VectorOptions) {
  const { delimiter, rows } = parseTable(text.replace(COMMENT, ''));
  const broken = rows.find(({ error }) => error);
  if (broken) throw fileError(path, broken.line, `${broken.error}.`);
  const start = firstDataRow(rows);
  const split = start >= 0 && rows.some(({ cells }, i) => i >= start && cells.length > 1);
  if (delimiter === ',' && split && hasDecimalCommas(path, rows, size, options)) {
    const joined = rows.map(({ line, cells }) => ({ line, cells: [cells.join(',')] }));
    return { delimiter, rows: joined, decimal: ',' as const };
  }
  // Tabs between numbers are as likely to come from a program as from a spreadsheet.
  if (split) return { delimiter: delimiter === '\t' ? ' ' : delimiter, rows };
  const words = ({ line, cells }: Row): Row => ({
    line,
    cells: cells.join(' ').trim().split(/ +/),
  });
  return { delimiter: ' ', rows: rows.map(words) };
}

/** `above` holds the header, and any title or row of units. */
function chooseColumn(path: string, above: Row[], body: Row[], wanted?: string): number {
  const { cells, line } = body[0];
  const key = (wanted ?? 'u').trim().toLowerCase();
  const headers = above
    .filter((row) => row.cells.length === cells.length)
    .map((row) => row.cells.map((cell) => cell.trim().toLowerCase()));
  const names = headers.findLast((header) => header.includes(key)) ?? headers.at(-1) ?? [];
  if (names.includes(key)) return names.indexOf(key);

  const filled = [...cells.keys()].filter(
    (j) => names[j] || body.some((row) => row.cells[j].trim()),
  );
  if (filled.length === 1) return filled[0];
  if (filled.includes(Number(wanted) - 1)) return Number(wanted) - 1;
  if (!wanted && filled.length === 2 && isIndex(body, filled[0])) return filled[1];
  const choices = filled.slice(0, 8).map((j) => names[j] || j + 1);
  const found = wanted ? `no column "${wanted}"` : `${filled.length} columns`;
  throw fileError(path, line, `it has ${found}; choose with --column (${choices.join(', ')}).`);
}

/** The cells that hold the vector, each as a row of its own. */
function valueCells(path: string, rows: Row[], size: number, wanted?: string): Row[] {
  let start = firstDataRow(rows);
  if (start < 0) throw fileError(path, undefined, 'it has no numbers.');
  // When just one value is lacking, what looked like a header may be a first value gone wrong.
  const width = rows[start].cells.length;
  const lacksOne = rows.length - start === size - 1 && width !== size;
  if (lacksOne && rows[start - 1]?.cells.some((cell) => SPOILT_VALUE.test(cell))) start--;
  const body = rows.slice(start);
  const { line, cells } = body[0];
  if (body.length === 1 && size > 1) {
    if (cells.at(-1)!.trim() === '') cells.pop();
    return cells.map((cell) => ({ line, cells: [cell] }));
  }
  const ragged = body.find((row) => row.cells.length !== cells.length);
  if (ragged) {
    const message = `the number of cells is ${ragged.cells.length}, but on line ${line} it is ${cells.length}.`;
    throw fileError(path, ragged.line, message);
  }
  const column = chooseColumn(path, rows.slice(0, start), body, wanted);
  return body.map((row) => ({ line: row.line, cells: [row.cells[column]] }));
}

/** `size` numbers from a column or a row of text, from Matrix Market, or from JSON. */
export async function readVector(
  path: string,
  size: number,
  options: VectorOptions = {},
): Promise<Float64Array> {
  const text = await readText(path, { encoding: options.encoding, maxBytes: MAX_BYTES });
  if (BANNER.test(text)) return fromMatrixMarket(path, text, size);
  if (/^\s*[[{]/.test(text)) return fromJson(path, text, size);

  const { delimiter, rows, decimal } = rowsOf(path, text, size, options);
  const values = valueCells(path, rows, size, options.column);
  const sample = values.slice(0, SAMPLE_ROWS).map(({ cells }) => cells[0]);
  const { read } = numberReader(sample, delimiter, options.decimal ?? decimal);
  const vector = Float64Array.from(values, ({ line, cells }) => {
    try {
      return read('the value', cells[0]);
    } catch (error) {
      throw placed(error, path, line);
    }
  });
  if (vector.length === size) return vector;
  throw placed(wrongSize(vector.length, size), path, values[0].line);
}
