/** The stable reasons for which the generator refuses or stops. */
export type GeneratorErrorCode =
  | 'invalid-input'
  | 'limit-exceeded'
  | 'repeated-poles'
  | 'repeated-nodes'
  | 'improper-function'
  | 'not-an-approximation'
  | 'foreign-file'
  | 'check-failed';

/** Every error that the generator throws. Branch on `code`; the message is for people. */
export class GeneratorError extends Error {
  override readonly name = 'GeneratorError';
  /** Why the call failed. */
  readonly code: GeneratorErrorCode;
  /** The input at fault, when there is one. */
  readonly field?: string;

  constructor(code: GeneratorErrorCode, message: string, field?: string) {
    super(message);
    this.code = code;
    this.field = field;
  }
}

function show(value: unknown): string {
  if (value === undefined) return 'missing';
  if (Array.isArray(value)) return `[${value.map(show).join(', ')}]`;
  if (typeof value === 'object' && value !== null) return 'an object';
  return typeof value === 'string' ? JSON.stringify(value) : String(value);
}

/** An error that names the field, its value and the remedy: "m is 0; give …". */
export function refusal(
  field: string,
  value: unknown,
  remedy: string,
  code: GeneratorErrorCode = 'invalid-input',
): GeneratorError {
  const shown = show(value).replace(/^(.{120}).+/s, '$1…');
  return new GeneratorError(code, `${field} is ${shown}; ${remedy}.`, field);
}

/** Stops the derivation when one of its own checks fails, so that nothing unproved is emitted. */
export function ensure(holds: boolean, claim: string): asserts holds {
  if (!holds) throw new GeneratorError('check-failed', `The derivation cannot show that ${claim}.`);
}
