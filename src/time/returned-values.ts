import { checkFunction } from '../checks.js';
import { IpspError } from '../errors.js';

/*
 * Callbacks write into an array, and one that returns its values instead would pass for zero. But
 * `(t, f) => (f[0] = 1)` returns something too, and may write only zeros for a while. So the verdict
 * waits for the end of the run.
 */

/** The fields whose callbacks have returned values, and not yet written any with them. */
export type Returns = Set<string>;

/** The same callback, with its results noted. It writes into its argument at `place`, which arrives zeroed. */
export function watched<F extends (...values: never[]) => unknown>(
  returns: Returns,
  field: string,
  callback: F,
  place: number,
): F {
  checkFunction(field, callback);
  let hasWritten = false;
  return ((...values: never[]) => {
    const result = callback(...values);
    if (result === undefined || hasWritten) return;
    const array: Float64Array = values[place];
    hasWritten = array.some((x) => x !== 0);
    // A number may be a count or a note of the time, in a forcing or a reaction that only observes.
    const mayBeNote = field !== 'derivative' && (array.length > 1 || Number.isInteger(result));
    const hasValues =
      typeof result === 'number'
        ? result !== 0 && !mayBeNote
        : result instanceof Promise || Array.from(Object(result)).some(Boolean);
    if (hasWritten) returns.delete(field);
    else if (hasValues) returns.add(field);
  }) as F;
}

export function refuseReturns([field]: Returns): void {
  const fault = 'returned values or a promise; it must write into its array';
  if (field) throw new IpspError('invalid-input', `${field} ${fault}.`, field);
}
