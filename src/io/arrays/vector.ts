import { badField, IpspError } from '../../errors.js';
import { fileError, placed } from '../file-error.js';
import { peek } from '../text/bytes.js';
import { visitJson } from '../text/json.js';
import { streamText } from '../text/read.js';
import { BANNER, parseMatrixMarket } from './matrix-market.js';
import { openNumberTable } from './number-table.js';
import { vectorLayout, type VectorOptions } from './vector-layout.js';

const MAX_BYTES = 2 ** 28;
const SNIFFED_LENGTH = 4096;

type Text = AsyncIterable<string>;

function wrongSize(found: number | string, size: number): IpspError {
  const message = `it has ${found} values, but the matrix has ${size} rows; give one for each row.`;
  return new IpspError('size-mismatch', message);
}

/** Fills a vector, and refuses the first value too many without reading on. */
class Filler {
  readonly vector: Float64Array;
  count = 0;

  constructor(size: number) {
    this.vector = new Float64Array(size);
  }

  add(value: number): void {
    const { length } = this.vector;
    if (this.count === length) throw wrongSize(`at least ${length + 1}`, length);
    this.vector[this.count++] = value;
  }

  finish(path: string, line?: number): Float64Array {
    if (this.count === this.vector.length) return this.vector;
    throw placed(wrongSize(this.count, this.vector.length), path, line);
  }
}

async function fromMatrixMarket(path: string, text: Text, size: number, wanted?: string) {
  const vector = new Float64Array(size);
  await parseMatrixMarket(path, text, (height, width) => {
    if (height * width === size && Math.min(height, width) === 1) {
      return (i, j, value) => void (vector[i + j] += value);
    }
    if (height !== size) throw wrongSize(`${height} × ${width}`, size);
    const column = Number(wanted) - 1;
    if (Number.isInteger(column) && column >= 0 && column < width) {
      return (i, j, value) => void (vector[i] += j === column ? value : 0);
    }
    const remedy = `the file has ${width} columns, so choose one from 1 to ${width}`;
    throw badField('--column', wanted, remedy, 'size-mismatch');
  });
  return vector;
}

/** A list of numbers, or the `u` in the output of `solve --json`. */
async function fromJson(path: string, chunks: Text, size: number): Promise<Float64Array> {
  let text = '';
  for await (const chunk of chunks) text += chunk;
  const filler = new Filler(size);
  const isList = /^\s*\[/.test(text);
  let [depth, isWanted] = [0, isList];
  function take(value: unknown, line: number): void {
    if (!isWanted || depth !== (isList ? 1 : 2)) return;
    try {
      if (Number.isFinite(value)) return filler.add(value as number);
      const code = typeof value === 'number' ? 'non-finite' : 'invalid-input';
      throw badField(`u[${filler.count}]`, value, 'give a finite number', code);
    } catch (error) {
      throw placed(error, path, line);
    }
  }
  visitJson(text, path, {
    begin(container, line) {
      take(container, line);
      depth++;
    },
    end: () => void depth--,
    key: (name) => void (isWanted = depth === 1 ? name === 'u' : isWanted),
    value: take,
  });
  return filler.finish(path);
}

async function fromTable(path: string, text: Text, size: number, options: VectorOptions) {
  const table = await openNumberTable(path, text, size + 1);
  const { firstLine, readRow } = vectorLayout(path, table, size, options);
  const filler = new Filler(size);
  const add = (value: number): void => filler.add(value);
  for await (const rows of table.batches) {
    for (const row of rows) if (row.line >= firstLine) readRow(row, add);
  }
  return filler.finish(path, firstLine);
}

/** `size` numbers from a column or a row of text, from Matrix Market, or from JSON. */
export async function readVector(
  path: string,
  size: number,
  options: VectorOptions = {},
): Promise<Float64Array> {
  const chunks = streamText(path, { encoding: options.encoding, maxBytes: MAX_BYTES });
  const [head, text] = await peek(chunks, SNIFFED_LENGTH);
  const start = head.join('');
  if (start === '') throw fileError(path, undefined, 'it has no numbers.');
  if (BANNER.test(start)) return fromMatrixMarket(path, text, size, options.column);
  return /^\s*[[{]/.test(start) ? fromJson(path, text, size) : fromTable(path, text, size, options);
}
