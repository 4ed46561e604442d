// Everything that a command writes: results, messages and files.
import { fstatSync, statSync, writeFileSync, type BigIntStats } from 'node:fs';
import { badField } from '../errors.js';
import { writeFileAtomically } from '../io/write-file.js';
import { clearProgress, printable } from './progress.js';

/** The exit status when the input cannot be used or the output cannot be written. */
export const UNUSABLE = 2;

const [STANDARD_INPUT, STANDARD_OUTPUT] = [0, 1];
const WRITE_FAILURES: Record<string, string> = {
  ENOSPC: 'the device is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file would be too large',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
  EROFS: 'the file system is read-only',
  ELOOP: 'its links form a loop',
};

const causeOf = ({ code }: NodeJS.ErrnoException): string => WRITE_FAILURES[code!] ?? code;

/** Writes a message to standard error. */
export function tell(message: string): void {
  clearProgress();
  console.error(`ipsp: ${printable(message)}`);
}

let isOpen = true;

/** A reader such as `head` may close the pipe early. That is no failure, and files are still written. */
function closeOutput(error: NodeJS.ErrnoException): void {
  if (isOpen && error.code !== 'EPIPE') {
    tell(`Standard output cannot be written: ${causeOf(error)}.`);
    process.once('exit', () => (process.exitCode = UNUSABLE));
  }
  isOpen = false;
}

/** Keeps a closed pipe or a full device from ending the process with a stack trace. */
export function guardStandardStreams(): void {
  process.stdout.on('error', closeOutput);
  process.stderr.on('error', () => {});
}

/**
 * Writes results to standard output, and waits while the reader is behind. It resolves to false
 * once nothing more can be written.
 */
export async function print(text: string): Promise<boolean> {
  if (!isOpen) return false;
  const { isTTY } = process.stdout;
  if (isTTY) clearProgress();
  try {
    // The stream does not notice when a disk fills in the middle of its last write.
    if (statusOf(STANDARD_OUTPUT)?.isFile()) writeFileSync(STANDARD_OUTPUT, text);
    else {
      await new Promise<void>((resolve, reject) =>
        process.stdout.write(isTTY ? printable(text) : text, (error) =>
          error ? reject(error) : resolve(),
        ),
      );
    }
  } catch (error) {
    closeOutput(error as NodeJS.ErrnoException);
  }
  return isOpen;
}

/** Undefined for a file that cannot be reached, which its reader or writer will report. */
function statusOf(file: string | number): BigIntStats | undefined {
  try {
    const bigint = true;
    return typeof file === 'number' ? fstatSync(file, { bigint }) : statSync(file, { bigint });
  } catch {
    return undefined;
  }
}

function isSameFile(first: string | number, second: string | number): boolean {
  const [a, b] = [statusOf(first), statusOf(second)];
  return a !== undefined && a.dev === b?.dev && a.ino === b.ino;
}

/** Refuses, before the work starts, an output that is one of the inputs by any name or link. */
export function checkOutput(
  flag: string,
  path: string | undefined,
  inputs: readonly (string | undefined)[],
): void {
  if (path === undefined || !statusOf(path)?.isFile()) return;
  if (inputs.some((input) => input && isSameFile(path, input === '-' ? STANDARD_INPUT : input))) {
    throw badField(flag, path, 'that is an input, so choose another name');
  }
}

/** A stream that is read while results are added to its end would never finish. */
export function checkStandardOutput(input: string): void {
  if (
    !statusOf(STANDARD_OUTPUT)?.isFile() ||
    !isSameFile(STANDARD_OUTPUT, input === '-' ? STANDARD_INPUT : input)
  )
    return;
  throw badField('Standard output', input, 'that is the input, so send the results elsewhere');
}

/** Writes the file that `flag` names. */
export async function writeOutput(flag: string, path: string, contents: string): Promise<void> {
  // Replacing the file behind /dev/stdout would lose what was printed to it.
  if (isSameFile(path, STANDARD_OUTPUT)) return void (await print(contents));
  try {
    writeFileAtomically(path, contents);
  } catch (error) {
    const cause = causeOf(error as NodeJS.ErrnoException);
    throw badField(flag, path, `it cannot be written (${cause}), so choose another`);
  }
}
