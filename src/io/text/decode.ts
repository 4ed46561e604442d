import { isAscii, isUtf8 } from 'node:buffer';
import { TextDecoder } from 'node:util';
import { badField, type IpspError } from '../../errors.js';
import { fileError, sourceName } from '../file-error.js';
import { peek, type Bytes } from './bytes.js';
import { countLineEnds } from './lines.js';

export interface DecodeOptions {
  /** The code page of a file without a byte-order mark; found from its bytes by default. */
  readonly encoding?: string;
  /** Called for each guess that the user may want to overrule. */
  readonly onNote?: (message: string) => void;
}

/** Enough bytes to tell one encoding from another. */
const SAMPLE_BYTES = 1024;
const LEGACY_ENCODING = 'windows-1252';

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
  if (Math.abs(zeros[0] - zeros[1]) < sample.length / 4)
    throw refuse('binary data; save it as text, such as CSV');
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
function guessEncoding(path: string, sample: Buffer, options: DecodeOptions): string {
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
  const decodeChunk = (chunk?: Buffer): string => {
    try {
      return decoder.decode(chunk, { stream: chunk !== undefined });
    } catch {
      const lenient = new TextDecoder(encoding).decode(chunk);
      // The chunk may begin inside a character that the last one started.
      const badLine =
        line + countLineEnds(lenient.slice(0, Math.max(0, lenient.indexOf('\ufffd', 3))));
      const remedy = 'save the file as UTF-8, or name its code page with --encoding';
      throw fileError(path, badLine, `this is not valid ${encoding}; ${remedy}.`);
    }
  };
  for await (const chunk of bytes) {
    const text = decodeChunk(chunk);
    line += countLineEnds(text);
    yield text;
  }
  yield decodeChunk();
}

async function* decodeChunks(
  path: string,
  source: Bytes,
  options: DecodeOptions,
): AsyncGenerator<string> {
  const [head, bytes] = await peek(source, SAMPLE_BYTES);
  const known = markedEncoding(path, Buffer.concat(head)) ?? options.encoding;
  if (known !== undefined) return yield* decodeAs(path, bytes, known);

  // ASCII reads alike in every candidate, so the choice waits for the first other byte.
  let line = 1;
  for await (const chunk of bytes) {
    const plain = isAscii(chunk) ? chunk.length : chunk.findIndex((byte) => byte > 127);
    const text = chunk.toString('latin1', 0, plain);
    line += countLineEnds(text);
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

/** Text without its byte-order mark, in chunks that never divide a line end. */
export async function* decode(
  path: string,
  bytes: Bytes,
  options: DecodeOptions,
): AsyncGenerator<string> {
  let held = '';
  for await (const chunk of decodeChunks(path, bytes, options)) {
    const text = held + chunk;
    // Hold back what may be half a line end, or the end-of-file mark of DOS.
    // eslint-disable-next-line no-control-regex
    held = /(\r\r?|\x1a)?$/.exec(text.slice(-2))![0];
    if (text.length > held.length) yield text.slice(0, text.length - held.length);
  }
  if (held.startsWith('\r')) yield held;
}
