import { mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { badField } from '../errors.js';

/** Writes through a temporary file, so that a failure leaves the old contents whole. */
export function writeFileAtomically(path: string, contents: string): void {
  const temporary = `${path}.${process.pid}.tmp`;
  try {
    mkdirSync(dirname(path), { recursive: true });
    try {
      writeFileSync(temporary, contents);
      renameSync(temporary, path);
    } finally {
      rmSync(temporary, { force: true });
    }
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    throw badField('The output path', path, `it cannot be written (${code}), so choose another`);
  }
}
