import type { Pencil } from '../pencil.js';
import type { Analysis } from './analysis.js';
import type { LinkValues } from './multifrontal.js';

/** R(kA − cM)C, where the diagonal R and C bring the largest entries of rows and columns near 1. */
export interface ScaledShift extends LinkValues {
  readonly rowScale: Float64Array;
  readonly columnScale: Float64Array;
}

/** Whether values on the pencil's pattern are symmetric, up to the round-off of their assembly. */
export function isSymmetric(values: Float64Array, analysis: Analysis): boolean {
  const { order, linkStart, links, lowerEntry, upperEntry } = analysis;
  const at = (entry: number): number => (entry < 0 ? 0 : values[entry]);
  const diagonal = (j: number): number => Math.abs(values[lowerEntry[linkStart[j]]]);
  for (let j = 0; j < order.length; j++) {
    for (let link = linkStart[j] + 1; link < linkStart[j + 1]; link++) {
      const gap = Math.abs(at(lowerEntry[link]) - at(upperEntry[link]));
      if (gap > Number.EPSILON * Math.min(diagonal(j), diagonal(links[link]))) return false;
    }
  }
  return true;
}

/** kA − cM at the given entries of the pencil. */
export function shiftedValues(
  { operator, mass }: Pencil,
  entries: Int32Array,
  k: number,
  poleRe: number,
  poleIm: number,
): Float64Array {
  const parts = poleIm === 0 ? 1 : 2;
  const values = new Float64Array(parts * entries.length);
  for (let link = 0; link < entries.length; link++) {
    const entry = entries[link];
    if (entry < 0) continue;
    values[parts * link] = k * operator[entry] - poleRe * mass[entry];
    if (parts === 2) values[2 * link + 1] = -poleIm * mass[entry];
  }
  return values;
}

/**
 * Scales in place, so that the choice of pivots does not depend on the units of an equation or an
 * unknown. The factors are powers of two, which round nothing.
 */
export function equilibrate({ lower, upper }: LinkValues, analysis: Analysis): ScaledShift {
  const { order, linkStart, links } = analysis;
  const parts = lower.length / links.length;

  /** For each row of a matrix with these triangles, its largest entry to the given power. */
  function rowFactors(below: Float64Array, above: Float64Array, power: number): Float64Array {
    const largest = new Float64Array(order.length);
    for (let j = 0; j < order.length; j++) {
      for (let link = linkStart[j]; link < linkStart[j + 1]; link++) {
        const i = links[link];
        for (let at = parts * link; at < parts * (link + 1); at++) {
          largest[i] = Math.max(largest[i], Math.abs(below[at]));
          largest[j] = Math.max(largest[j], Math.abs(above[at]));
        }
      }
    }
    return largest.map((size) => (size > 0 ? 2 ** Math.round(power * Math.log2(size)) : 1));
  }

  /** Scales the rows. For a symmetric matrix, whose triangles are one, that does the columns too. */
  function scaleRows(below: Float64Array, above: Float64Array, factors: Float64Array): void {
    for (let j = 0; j < order.length; j++) {
      for (let link = linkStart[j]; link < linkStart[j + 1]; link++) {
        for (let at = parts * link; at < parts * (link + 1); at++) {
          below[at] *= factors[links[link]];
          above[at] *= factors[j];
        }
      }
    }
  }

  const rowScale = rowFactors(lower, upper, lower === upper ? -0.5 : -1);
  scaleRows(lower, upper, rowScale);
  if (lower === upper) return { lower, upper, rowScale, columnScale: rowScale };
  const columnScale = rowFactors(upper, lower, -1);
  scaleRows(upper, lower, columnScale);
  return { lower, upper, rowScale, columnScale };
}
