import { fileError } from '../file-error.js';

/** Text in pieces, none of which divides a line end. */
export type Chunks = AsyncIterable<string> | Iterable<string>;

export const MAX_LINE_LENGTH = 2 ** 20;

// Python's csv module ends lines with \r\r\n on Windows.
const LINE_END = /\r\r?\n|\r|\n/g;
const LINE = /[^\r\n]*(?:\r\r?\n|\r|\n)|[^\r\n]+/g;

export function withPlainLineEnds(text: string): string {
  return text.includes('\r') ? text.replace(LINE_END, '\n') : text;
}

export function countLineEnds(text: string): number {
  const plain = withPlainLineEnds(text);
  let count = 0;
  for (let i = plain.indexOf('\n'); i >= 0; i = plain.indexOf('\n', i + 1)) count++;
  return count;
}

/** The lines of a text, each with its line end as written. */
export function linesOf(text: string): string[] {
  return text.match(LINE) ?? [];
}

/** Like `linesOf`, a chunk at a time. It refuses a line that never ends. */
export async function* lineBatches(
  path: string,
  chunks: Chunks,
  maxLength = MAX_LINE_LENGTH,
): AsyncGenerator<string[]> {
  let partial = '';
  let count = 0;
  for await (const chunk of chunks) {
    const lines = linesOf(chunk);
    if (lines.length === 0) continue;
    lines[0] = partial + lines[0];
    if (lines[0].length > maxLength) {
      const message = `the line is longer than the limit of ${maxLength} characters.`;
      throw fileError(path, count + 1, message, 'limit-exceeded');
    }
    partial = chunk.endsWith('\n') || chunk.endsWith('\r') ? '' : lines.pop()!;
    count += lines.length;
    yield lines;
  }
  if (partial !== '') yield [partial];
}
