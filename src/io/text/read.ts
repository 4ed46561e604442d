import { isAscii, isUtf8 } from 'node:buffer';
import { createReadStream, statSync } from 'node:fs';
import { pipeline, Readable } from 'node:stream';
import { TextDecoder } from 'node:util';
import { createGunzip } from 'node:zlib';
import { badField, IpspError } from '../../errors.js';
import { fileError, sourceName } from '../file-error.js';

export interface TextOptions {
  /** The code page of a file without a byte-order mark; found from its bytes by default. */
  readonly encoding?: string;
  /** The largest size accepted, after decompression. */
  readonly maxBytes?: number;
  /** Hears of each guess that the user may want to overrule. */
  readonly onNote?: (message: string) => void;
}

type Bytes = AsyncIterable<Buffer>;

const MEGABYTE = 2 ** 20;
const WHOLE_FILE_BYTES = 16 * MEGABYTE;
/** Enough bytes to tell one encoding from another. */
const SAMPLE_BYTES = 1024;
const LEGACY_ENCODING = 'windows-1252';

const READ_FAILURES: Record<string, string> = {
  ENOENT: 'there is no such file',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
  Z_BUF_ERROR: 'its gzip data is cut short',
  Z_DATA_ERROR: 'its gzip data is damaged',
};

export function countNewlines(text: string, end = text.length): number {
  let count = 0;
  for (let i = text.indexOf('\n'); i >= 0 && i < end; i = text.indexOf('\n', i + 1)) count++;
  return count;
}

/** Looks at the first chunks, until they are `length` long, and gives the whole stream back. */
export async function peek<T extends { length: number }>(
  chunks: AsyncIterable<T>,
  length: number,
): Promise<[head: T[], all: AsyncIterable<T>]> {
  const iterator = chunks[Symbol.asyncIterator]();
  const head: T[] = [];
  for (let seen = 0; seen < length; seen += head[head.length - 1].length) {
    const next = await iterator.next();
    if (next.done) break;
    head.push(next.value);
  }
  async function* all(): AsyncGenerator<T> {
    try {
      yield* head;
      yield* { [Symbol.asyncIterator]: () => iterator };
    } finally {
      await iterator.return?.();
    }
  }
  return [head, all()];
}

async function* readBytes(path: string, maxBytes: number): Bytes {
  const limit = `it is larger than the limit of ${maxBytes / MEGABYTE} MB.`;
  const tooLarge = fileError(path, undefined, limit, 'limit-exceeded');
  try {
    if (path !== '-' && statSync(path).size > maxBytes) throw tooLarge;
    const stream = path === '-' ? process.stdin : createReadStream(path);
    const [head, raw] = await peek<Buffer>(stream, 2);
    const gzipped = Buffer.concat(head).toString('hex', 0, 2) === '1f8b';
    // A failure reaches the loop below through the last stream, so the callback has no work.
    const bytes: Bytes = gzipped ? pipeline(Readable.from(raw), createGunzip(), () => {}) : raw;
    let size = 0;
    for await (const chunk of bytes) {
      if ((size += chunk.length) > maxBytes) throw tooLarge;
      yield chunk;
    }
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (error instanceof IpspError || code === undefined) throw error;
    throw fileError(path, undefined, `cannot read it: ${READ_FAILURES[code] ?? code}.`);
  }
}

/** The encoding that the first bytes prove, if any. Refuses what is not text. */
function markedEncoding(path: string, head: Buffer): string | undefined {
  const refuse = (what: string): IpspError => fileError(path, undefined, `it is ${what}.`);
  const start = head.toString('hex', 0, 4);
  if (start === 'fffe0000' || start === '0000feff') throw refuse('UTF-32; save it as UTF-8');
  if (start === '504b0304' || start === 'd0cf11e0') {
    throw refuse('a workbook or a zip archive; save the sheet as CSV, or unpack the archive');
  }
  if (head.toString('latin1', 257, 262) === 'ustar') throw refuse('a tar archive; unpack it');
  if (start.startsWith('efbbbf')) return 'utf-8';
  if (start.startsWith('fffe')) return 'utf-16le';
  if (start.startsWith('feff')) return 'utf-16be';

  // In UTF-16, every other byte of Latin text is zero.
  const sample = head.subarray(0, SAMPLE_BYTES);
  const zeros = [0, 0];
  sample.forEach((byte, i) => (zeros[i % 2] += byte === 0 ? 1 : 0));
  if (zeros[0] + zeros[1] === 0) return undefined;
  if (Math.abs(zeros[0] - zeros[1]) < sample.length / 4) throw refuse('binary data, not text');
  return zeros[1] > zeros[0] ? 'utf-16le' : 'utf-16be';
}

function decoderFor(encoding: string): TextDecoder {
  try {
    return new TextDecoder(encoding, { fatal: true });
  } catch {
    throw badField('--encoding', encoding, 'give a name such as utf-8, windows-1250 or shift_jis');
  }
}

/** Legacy text forms valid UTF-8 only by rare chance, so UTF-8 with a stray byte is not taken for it. */
function guessEncoding(path: string, sample: Buffer, options: TextOptions): string {
  const text = new TextDecoder().decode(sample, { stream: sample.length >= SAMPLE_BYTES });
  const invalid = text.split('\ufffd').length - 1;
  const valid = text.replace(/[\p{ASCII}\ufffd]/gu, '').length;
  if (isUtf8(sample) || valid > invalid) return 'utf-8';
  options.onNote?.(
    `${sourceName(path)} is not UTF-8, so it is read as ${LEGACY_ENCODING}; ` +
      'if its letters come out wrong, name its code page with --encoding.',
  );
  return LEGACY_ENCODING;
}

async function* decodeAs(path: string, bytes: Bytes, encoding: string, line = 1) {
  const decoder = decoderFor(encoding);
  const decode = (chunk?: Buffer): string => {
    try {
      return decoder.decode(chunk, { stream: chunk !== undefined });
    } catch {
      const lenient = new TextDecoder(encoding).decode(chunk);
      // The chunk may begin inside a character that the last one started.
      const badLine = line + countNewlines(lenient, lenient.indexOf('\ufffd', 3));
      const remedy = 'save the file as UTF-8, or name its code page with --encoding';
      throw fileError(path, badLine, `this is not valid ${encoding}; ${remedy}.`);
    }
  };
  for await (const chunk of bytes) {
    const text = decode(chunk);
    line += countNewlines(text);
    yield text;
  }
  yield decode();
}

async function* decodeFile(path: string, options: TextOptions): AsyncGenerator<string> {
  const [head, bytes] = await peek(readBytes(path, options.maxBytes ?? Infinity), SAMPLE_BYTES);
  const known = markedEncoding(path, Buffer.concat(head)) ?? options.encoding;
  if (known !== undefined) return yield* decodeAs(path, bytes, known);

  // ASCII reads alike in every candidate, so the choice waits for the first other byte.
  let line = 1;
  for await (const chunk of bytes) {
    const plain = isAscii(chunk) ? chunk.length : chunk.findIndex((byte) => byte > 127);
    const text = chunk.toString('latin1', 0, plain);
    line += countNewlines(text);
    yield text;
    if (plain === chunk.length) continue;
    const rest = (async function* () {
      yield chunk.subarray(plain);
      yield* bytes;
    })();
    const [sample, all] = await peek<Buffer>(rest, SAMPLE_BYTES);
    return yield* decodeAs(path, all, guessEncoding(path, Buffer.concat(sample), options), line);
  }
}

/**
 * The text of a file, or of standard input for `-`, in chunks: decompressed, decoded, without a
 * byte-order mark, and with "\n" for every kind of line end.
 */
export async function* streamText(path: string, options: TextOptions = {}): AsyncGenerator<string> {
  // Python's csv module ends lines with \r\r\n on Windows.
  const unify = (text: string): string => text.replace(/\r\r?\n|\r/g, '\n');
  let held = '';
  for await (const chunk of decodeFile(path, options)) {
    const text = held + chunk;
    // Hold back what may be half a line end, or the end-of-file mark of DOS.
    // eslint-disable-next-line no-control-regex
    held = /(\r\r?|\x1a)?$/.exec(text.slice(-2))![0];
    if (text.length > held.length) yield unify(text.slice(0, text.length - held.length));
  }
  if (held.startsWith('\r')) yield unify(held);
}

/** All of `streamText` at once; up to 16 MB unless `maxBytes` says otherwise. */
export async function readText(path: string, options: TextOptions = {}): Promise<string> {
  const maxBytes = options.maxBytes ?? WHOLE_FILE_BYTES;
  let text = '';
  for await (const chunk of streamText(path, { ...options, maxBytes })) text += chunk;
  return text;
}
