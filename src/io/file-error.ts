import { IpspError, type ErrorCode } from '../errors.js';

/** What messages call the input at `path`. */
export function sourceName(path: string): string {
  return path === '-' ? 'standard input' : path;
}

/** An error about a file, or one line of it: "book.csv, line 3: …". */
export function fileError(
  path: string,
  line: number | undefined,
  message: string,
  code: ErrorCode = 'invalid-input',
): IpspError {
  const place = line === undefined ? '' : `, line ${line}`;
  return new IpspError(code, `${sourceName(path)}${place}: ${message}`);
}

/** The error, placed in a file if it is about the input. */
export function placed(error: unknown, path: string, line?: number): unknown {
  return error instanceof IpspError ? fileError(path, line, error.message, error.code) : error;
}
