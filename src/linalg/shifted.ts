/**
 * One factored pole c: sets out ← keep·out + Re[(kA − cM)⁻¹ (w·Mv + load)].
 * `out` may be `v` itself. The load is absent without forcing; `loadIm` is absent for a real pole.
 */
export type ShiftedSolve = (
  out: Float64Array,
  keep: number,
  v: Float64Array,
  weightRe: number,
  weightIm: number,
  loadRe?: Float64Array,
  loadIm?: Float64Array,
) => void;

/** All that a generated stepper knows of space. Implement it to bring a solver of your own. */
export interface ShiftedSystem {
  /** The number of unknowns. */
  readonly size: number;
  /** Factors kA − cM for c = poleRe + i·poleIm; `poleIm` is exactly 0 for a real pole. */
  factor(k: number, poleRe: number, poleIm: number): ShiftedSolve;
}
