import { badField, IpspError } from '../../errors.js';
import { fileError, placed } from '../file-error.js';
import { lineBatches, type Chunks } from '../text/lines.js';
import { parseNumber } from '../text/number.js';

const MAX_ROWS = 5e6;
export const MAX_ENTRIES = 5e7;
const EXAMPLE = '%%MatrixMarket matrix coordinate real general';
export const BANNER = /^\s*%+\s*MatrixMarket\b/i;

/** The factor that takes an entry to its mirror image; 0 when there is none. */
const MIRRORS = new Map([
  ['general', 0],
  ['symmetric', 1],
  ['hermitian', 1],
  ['skew-symmetric', -1],
]);
const FIELDS = ['real', 'double', 'integer', 'unsigned-integer', 'pattern'];

interface Banner {
  readonly coordinate: boolean;
  readonly pattern: boolean;
  readonly mirror: number;
}

/** Takes a nonzero entry, with zero-based indices. */
export type Store = (row: number, column: number, value: number) => void;

const refusal = (message: string): IpspError => new IpspError('invalid-input', message);

function parseBanner(line: string): Banner {
  if (!BANNER.test(line)) throw refusal(`a Matrix Market file starts like "${EXAMPLE}".`);
  const words = line.replace(BANNER, '').trim().toLowerCase().split(/\s+/);
  const [object, format, field, symmetry] = words;
  if (object !== 'matrix') throw badField('the object', object, `write "${EXAMPLE}"`);
  if (format !== 'coordinate' && format !== 'array') {
    throw badField('the format', format, 'give coordinate or array');
  }
  if (!FIELDS.includes(field) || (field === 'pattern' && format === 'array')) {
    throw badField('the field', field, 'give real, integer or, with coordinates, pattern');
  }
  const mirror = MIRRORS.get(symmetry);
  if (mirror === undefined) {
    throw badField('the symmetry', symmetry, 'give general, symmetric or skew-symmetric');
  }
  return { coordinate: format === 'coordinate', pattern: field === 'pattern', mirror };
}

/** The format has no thousands separators, so a comma can only be a decimal mark. */
function numberIn(field: string, word: string): number {
  return parseNumber(field, word, word.includes(',') ? ',' : '.');
}

// MATLAB's `save -ascii` writes indices as 1.0000000e+00.
function integerIn(field: string, word: string, least: number, most: number): number {
  const value = numberIn(field, word);
  if (Number.isInteger(value) && value >= least && value <= most) return value;
  const hint = value === 0 ? ', as Matrix Market counts from 1' : '';
  throw badField(field, value, `give an integer from ${least} to ${most}${hint}`);
}

function expectWords(words: string[], names: string[]): void {
  if (words.length === names.length) return;
  const found = JSON.stringify(words.join(' ').slice(0, 60));
  throw refusal(`expected "${names.join(' ')}", but found ${found}.`);
}

function parseSize(words: string[], { coordinate, mirror }: Banner): number[] {
  const names = ['rows', 'columns', 'entries'].slice(0, coordinate ? 3 : 2);
  expectWords(words, names);
  const [height, width, listed] = words.map((word, i) =>
    integerIn(`the number of ${names[i]}`, word, 0, Infinity),
  );
  if (mirror !== 0 && height !== width) {
    throw refusal(`a matrix with a symmetry is square, but this is ${height} × ${width}.`);
  }
  const count = listed ?? (mirror === 0 ? height * width : (height * (height + mirror)) / 2);
  if (Math.max(height, width) > MAX_ROWS || count > MAX_ENTRIES) {
    const size = `the matrix is ${height} × ${width} with ${count} entries`;
    const limits = `the limits are ${MAX_ROWS} rows and ${MAX_ENTRIES} entries`;
    throw new IpspError('limit-exceeded', `${size}; ${limits}.`);
  }
  return [height, width, count];
}

/** Takes the lines that follow the size line. */
function entryReader(
  { coordinate, pattern, mirror }: Banner,
  [height, width, count]: number[],
  store: Store,
) {
  const names = ['row', 'column', 'value'].slice(0, pattern ? 2 : 3);
  let [taken, triangle] = [0, 0];
  // An array lists columns from the top, or with a symmetry from the diagonal or just below it.
  const firstRow = (column: number): number => (mirror === 0 ? 0 : column + (mirror < 0 ? 1 : 0));
  let [nextRow, nextColumn] = [firstRow(0), 0];

  function add(i: number, j: number, value: number): void {
    if (++taken > count) throw refusal(`there are more entries than the ${count} declared.`);
    if (value === 0) return;
    store(i, j, value);
    if (mirror < 0 && i === j) throw refusal('a skew-symmetric matrix has a zero diagonal.');
    if (mirror === 0 || i === j) return;
    if ((triangle ||= Math.sign(i - j)) !== Math.sign(i - j)) {
      throw refusal(
        'entries are on both sides of the diagonal; list one side, or declare "general".',
      );
    }
    store(j, i, mirror * value);
  }

  function take(words: string[]): void {
    if (coordinate) {
      expectWords(words, names);
      const i = integerIn('the row', words[0], 1, height) - 1;
      const j = integerIn('the column', words[1], 1, width) - 1;
      return add(i, j, pattern ? 1 : numberIn('the value', words[2]));
    }
    // Several values on a line would most likely be a row, where the format has columns.
    if (Math.min(height, width) > 1) expectWords(words, ['value']);
    for (const word of words) {
      add(nextRow, nextColumn, numberIn('the value', word));
      if (++nextRow === height) nextRow = firstRow(++nextColumn);
    }
  }

  function finish(): void {
    if (taken < count) throw refusal(`the file ends after ${taken} of its ${count} entries.`);
  }
  return { take, finish };
}

/**
 * Reads the Matrix Market format (Boisvert, Pozo and Remington, 1996), line by line. `begin` hears
 * the shape before any entry is read, and returns where to put the entries and their mirror images.
 */
export async function parseMatrixMarket(
  path: string,
  text: Chunks,
  begin: (height: number, width: number) => Store,
): Promise<void> {
  let banner: Banner | undefined;
  let reader: ReturnType<typeof entryReader> | undefined;
  function take(line: string): void {
    if (line === '') return;
    if (!banner) return void (banner = parseBanner(line));
    if (line.startsWith('%')) return;
    const words = line.split(/\s+/);
    const comment = words.findIndex((word) => word.startsWith('%'));
    if (comment > 0) words.length = comment;
    if (reader) return reader.take(words);
    const size = parseSize(words, banner);
    reader = entryReader(banner, size, begin(size[0], size[1]));
  }

  let lineNumber = 0;
  for await (const lines of lineBatches(path, text)) {
    try {
      for (const line of lines) {
        lineNumber++;
        take(line.trim());
      }
    } catch (error) {
      throw placed(error, path, lineNumber);
    }
  }
  if (!banner) throw fileError(path, undefined, 'it is empty.');
  if (!reader) throw fileError(path, lineNumber, 'the line with the size is missing.');
  try {
    reader.finish();
  } catch (error) {
    throw placed(error, path, lineNumber);
  }
}
