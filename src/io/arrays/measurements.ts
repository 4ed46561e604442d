import { badField } from '../../errors.js';
import { fileError, placed } from '../file-error.js';
import { looksLikeNumber, numberReader } from '../text/number.js';
import { streamText } from '../text/read.js';
import type { Row } from '../text/table.js';
import {
  checkWidth,
  firstDataRow,
  isFilled,
  openNumberTable,
  type NumberOptions,
} from './number-table.js';

const MAX_POINTS = 1e6;
const MAX_BYTES = 2 ** 28;
/** A capital T is as likely a temperature. */
const TIME = /^\s*(t|[Tt]ime|TIME)\b/;

/** The columns of the time and the value, beside any empty ones. */
function columnsOf(path: string, body: Row[]): number[] {
  const { cells, line } = body[0];
  const used = [...cells.keys()].filter((j) => body.some((row) => isFilled(row.cells[j])));
  if (used.length === 2) return used;
  throw fileError(path, line, `give two columns, the time and the value; it has ${used.length}.`);
}

/** Pairs of a time and a value from a table of two columns, with or without a header. Times never fall. */
export async function readMeasurements(
  path: string,
  options: NumberOptions = {},
): Promise<[time: number, value: number][]> {
  const text = streamText(path, { encoding: options.encoding, maxBytes: MAX_BYTES });
  const { sample, delimiter, batches } = await openNumberTable(path, text);
  let start = firstDataRow(sample);
  if (start < 0) throw fileError(path, undefined, 'it has no numbers.');
  const columns = columnsOf(path, sample.slice(start));
  // A row with a time or a value is no header, even if the other is spoilt.
  while (columns.some((j) => looksLikeNumber(sample[start - 1]?.cells[j] ?? ''))) start--;
  const isTime = (j: number): boolean =>
    sample.slice(0, start).some(({ cells }) => TIME.test(cells[j] ?? ''));
  if (isTime(columns[1]) && !isTime(columns[0])) columns.reverse();
  const first = sample[start];
  const cells = sample.slice(start).flatMap((row) => row.cells);
  const { read } = numberReader(cells, delimiter, options.decimal);

  const points: [number, number][] = [];
  for await (const rows of batches) {
    for (const row of rows) {
      if (row.line < first.line) continue;
      checkWidth(path, row, first);
      try {
        const time = read('the time', row.cells[columns[0]]);
        if (time < (points.at(-1)?.[0] ?? time))
          throw badField(
            'the time',
            time,
            'that is before the row above, so sort the rows by time',
          );
        points.push([time, read('the value', row.cells[columns[1]])]);
      } catch (error) {
        throw placed(error, path, row.line);
      }
      if (points.length <= MAX_POINTS) continue;
      throw fileError(
        path,
        row.line,
        `it has more rows than the limit of ${MAX_POINTS}.`,
        'limit-exceeded',
      );
    }
  }
  return points;
}
