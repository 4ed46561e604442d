import { checkFunction } from '../checks.js';
import { IpspError } from '../errors.js';

/*
 * Callbacks write into an array, and one that returns its values instead would pass for zero. But
 * `(t, f) => (f[0] = 1)` returns something too, and may write only zeros for a while. So the verdict
 * waits for the end of the run.
 */

/** The fields whose callbacks have returned values, and not yet written any with them. */
export type Returns = Set<string>;

/**
 * The same callback, with its results noted. It writes into its argument at `place`. That arrives
 * zeroed, unless it is the first, which is changed in place.
 */
export function watched<F extends (...values: never[]) => unknown>(
  returns: Returns,
  field: string,
  callback: F,
  place = 0,
): F {
  checkFunction(field, callback);
  let isTrusted = false;
  const note = (result: unknown, array: Float64Array, before?: Float64Array): void => {
    const values = ((result as number[])?.length >= 0 ? result : [result]) as number[];
    const differs = (x: number, i: number): boolean => x !== (before?.[i] ?? 0);
    const isPromise = result instanceof Promise;
    // An event may only look at the state, and return a count, or anything but another state.
    const isCount = Number.isInteger(result) && /push|\+\+/.test(`${callback}`);
    const hasValues =
      (place || (!isCount && values.length === array.length)) &&
      Array.from(values).some((x, i) => (typeof x === 'number' ? differs(x, i) : x && place));
    if (isPromise || hasValues) returns.add(field);
    // What follows an await comes too late, though an event may have done its work by then.
    isTrusted = array.some(differs) && !(isPromise && place && /await/.test(`${callback}`));
    if (isTrusted) returns.delete(field);
  };
  return function (this: unknown, ...values: never[]) {
    const before = place || isTrusted ? undefined : (values[0] as Float64Array).slice();
    const result = callback.apply(this, values);
    if (result !== undefined && !isTrusted) note(result, values[place], before);
    // A copy for every solve would be slow.
    else if (!place) isTrusted = true;
  } as F;
}

export function refuseReturns([field]: Returns): void {
  const fault = 'returned values or a promise; it must write into its array';
  if (field) throw new IpspError('invalid-input', `${field} ${fault}.`, field);
}
