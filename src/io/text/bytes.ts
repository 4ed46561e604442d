import { createReadStream, statSync } from 'node:fs';
import { pipeline, Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { IpspError } from '../../errors.js';
import { fileError } from '../file-error.js';

export type Bytes = AsyncIterable<Buffer>;

export const MEGABYTE = 2 ** 20;

const READ_FAILURES: Record<string, string> = {
  ENOENT: 'there is no such file',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
  Z_BUF_ERROR: 'its gzip data is cut short',
  Z_DATA_ERROR: 'its gzip data is damaged',
};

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

/** The bytes of a file, or of standard input for `-`, decompressed if they are gzipped. */
export async function* readBytes(path: string, maxBytes = Infinity): Bytes {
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
