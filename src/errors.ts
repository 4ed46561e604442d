/** The stable reasons for which the runtime refuses or stops. */
export type ErrorCode =
  | 'invalid-input'
  | 'size-mismatch'
  | 'non-finite'
  | 'invalid-steps'
  | 'invalid-mesh'
  | 'negative-diffusion'
  | 'singular-matrix'
  | 'unstable'
  | 'newton-failed'
  | 'limit-exceeded'
  | 'cancelled'
  | 'worker-failed';

/** Every error that the runtime throws. Branch on `code`; the message is for people. */
export class IpspError extends Error {
  override readonly name = 'IpspError';
  /** Why the call failed. */
  readonly code: ErrorCode;
  /** The input at fault, when there is one. */
  readonly field?: string;

  constructor(code: ErrorCode, message: string, field?: string) {
    super(message);
    this.code = code;
    this.field = field;
  }
}

function show(value: unknown): string {
  if (value === undefined) return 'missing';
  if (typeof value === 'string') return JSON.stringify(value.slice(0, 80));
  if (typeof value === 'function') return 'a function';
  if (Array.isArray(value)) return `a list of ${value.length}`;
  return typeof value === 'object' && value !== null ? 'an object' : String(value);
}

/** An error that names the field, its value and the remedy: "steps is 0; give …". */
export function badField(
  field: string,
  value: unknown,
  remedy: string,
  code: ErrorCode = 'invalid-input',
): IpspError {
  return new IpspError(code, `${field} is ${show(value)}; ${remedy}.`, field);
}
