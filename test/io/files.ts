import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder } from '../cli/run.js';

/** The path of a new file that is removed when the current test ends. */
export function saved(contents, name = 'input.txt') {
  const path = join(scratchFolder(), name);
  writeFileSync(path, contents);
  return path;
}

/** A text as a stream of pieces of the given length. */
export async function* inPieces(text, length) {
  for (let i = 0; i < text.length; i += length) yield text.slice(i, i + length);
}
