import { IpspError } from '../errors.js';

/**
 * A and M on one pattern, in compressed rows: row i holds the entries rowStart[i] … rowStart[i+1]−1,
 * with ascending columns. The pattern always has the whole diagonal.
 */
export interface Pencil {
  readonly size: number;
  readonly rowStart: Int32Array;
  readonly columns: Int32Array;
  readonly operator: Float64Array;
  readonly mass: Float64Array;
}

/** Overwrites re + i·im with (kA − cM)⁻¹(re + i·im). For a real pole, `im` is left alone. */
export type Substitution = (re: Float64Array, im: Float64Array) => void;

/** Factors kA − cM, in real arithmetic when `poleIm` is 0. */
export type Factoriser = (k: number, poleRe: number, poleIm: number) => Substitution;

export function singularShift(k: number, poleRe: number, poleIm: number): IpspError {
  const pole = poleIm === 0 ? `${poleRe}` : `${poleRe} ± ${Math.abs(poleIm)}i`;
  return new IpspError(
    'singular-matrix',
    `kA − cM is singular for the step k = ${k} and the pole c = ${pole}; ` +
      'change the number of steps, or check the operator and the mass for a zero row.',
    'operator',
  );
}
