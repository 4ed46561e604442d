import { MEGABYTE, readBytes } from './bytes.js';
import { decode, type DecodeOptions } from './decode.js';
import { withPlainLineEnds } from './lines.js';

export interface TextOptions extends DecodeOptions {
  /** The largest size accepted, after decompression. */
  readonly maxBytes?: number;
}

const WHOLE_FILE_BYTES = 16 * MEGABYTE;

/**
 * The text of a file, or of standard input for `-`, in chunks: decompressed, decoded, without a
 * byte-order mark, and with "\n" for every kind of line end.
 */
export async function* streamText(path: string, options: TextOptions = {}): AsyncGenerator<string> {
  for await (const chunk of decode(path, readBytes(path, options.maxBytes), options)) {
    yield withPlainLineEnds(chunk);
  }
}

/** All of `streamText` at once; up to 16 MB unless `maxBytes` says otherwise. */
export async function readText(path: string, options: TextOptions = {}): Promise<string> {
  const maxBytes = options.maxBytes ?? WHOLE_FILE_BYTES;
  let text = '';
  for await (const chunk of streamText(path, { ...options, maxBytes })) text += chunk;
  return text;
}
