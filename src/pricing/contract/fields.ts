import { finiteNumber, knownFields } from '../../checks.js';
import { badField, IpspError } from '../../errors.js';
import type { SpotPoint } from './option.js';

/** The most dates, dividends or points in any one list. */
export const LONGEST_LIST = 5000;

export function between(
  field: string,
  value: unknown,
  least: number,
  most: number,
  hint = '',
): number {
  const number = finiteNumber(field, value);
  if (number >= least && number <= most) return number;
  throw badField(field, value, `give a number from ${least} to ${most}${hint}`);
}

/** A sum of money or a level of the spot. */
export function amount(field: string, value: unknown): number {
  return between(field, value, 0, 1e100);
}

export function listOf<T>(field: string, value: readonly T[], what: string): readonly T[] {
  if (!Array.isArray(value)) throw badField(field, value, `give ${what}`);
  if (value.length <= LONGEST_LIST) return value;
  const message = `${field} has ${value.length} entries; give at most ${LONGEST_LIST}.`;
  throw new IpspError('limit-exceeded', message, field);
}

/** Points in ascending order of spot, with at most `mostAtOneSpot` sharing one. */
export function spotPoints(
  field: string,
  points: readonly SpotPoint[],
  mostAtOneSpot: number,
): readonly SpotPoint[] {
  listOf(field, points, 'a list of { spot, value }').forEach((point, i) => {
    knownFields(`${field}[${i}]`, point, ['spot', 'value']);
    finiteNumber(`${field}[${i}].value`, point.value);
    const spot = amount(`${field}[${i}].spot`, point.spot);
    if (spot < points[i - 1]?.spot || spot === points[i - mostAtOneSpot]?.spot) {
      const jumps = mostAtOneSpot > 1 ? ', with two at one spot for a jump' : '';
      throw badField(`${field}[${i}].spot`, spot, `give the points in ascending order${jumps}`);
    }
  });
  return points;
}
