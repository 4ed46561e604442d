import { pooledDoubles, pooledIntegers } from '../../../pool.js';

// A node changes sides only for more than this share of its value, so round-off cannot cycle.
const ROUND_OFF = 4 * Number.EPSILON;
// A correction at a boundary is followed inwards until it has shrunk to this share.
const FADED = 1e-3;

/** (Lu)ᵢ = downᵢ(uᵢ₋₁ − uᵢ) + upᵢ(uᵢ₊₁ − uᵢ), with weights that are never negative. */
export interface Stencil {
  readonly down: Float64Array;
  readonly up: Float64Array;
  /** Sᵢ₊₁/Sᵢ − 1. */
  readonly gaps: Float64Array;
}

/**
 * Solves min(shift·u − Lu − rhs, u − floor) = 0 between two end nodes whose values are given. It is
 * policy iteration, which assumes nothing about where u meets the floor. Each pass also changes the
 * policy as it goes, so that one pass is enough for a boundary that it approaches from the free side.
 */
export class Complementarity {
  /** 1 where the holder exercises. Each solve starts from the last one's policy. */
  readonly policy: Int32Array;
  // After elimination, uᵢ = offsetᵢ + ratioᵢ·u(the next node in the direction of the pass).
  private readonly offset: Float64Array;
  private readonly ratio: Float64Array;
  private direction: -1 | 1 = -1;
  /** The exercised node and the free one beside it, for each boundary that the last pass met. */
  private readonly boundaries: number[] = [];

  constructor(
    private readonly stencil: Stencil,
    readonly u: Float64Array,
    readonly floor: Float64Array,
    /** 1 where the payoff has a kink or a jump. */
    readonly isKink: Int32Array,
    readonly first: number,
    readonly last: number,
  ) {
    this.policy = pooledIntegers(u.length);
    this.offset = pooledDoubles(u.length);
    this.ratio = pooledDoubles(u.length);
  }

  solve(shift: number, rhs: Float64Array): void {
    // Values only rise from pass to pass, so each node changes sides at most twice.
    let below = this.floor;
    for (let passes = 0; !this.pass(shift, rhs, below) && passes < 2 * this.u.length; passes++) {
      this.direction = this.direction > 0 ? -1 : 1;
      below = this.u;
    }
    const { boundaries } = this;
    for (let b = 0; b < boundaries.length; b += 2) {
      this.correct(shift, rhs, boundaries[b], boundaries[b + 1]);
    }
  }

  /** One elimination and back substitution. `below` is at most the solution. True if it is solved. */
  private pass(shift: number, rhs: Float64Array, below: Float64Array): boolean {
    const { u, floor, policy, offset, ratio, boundaries, direction: step } = this;
    const behind = step > 0 ? this.stencil.down : this.stencil.up;
    const ahead = step > 0 ? this.stencil.up : this.stencil.down;
    const from = step > 0 ? this.first : this.last;
    const to = step > 0 ? this.last : this.first;

    // The pivot is built from the reduced row's sum, so that nothing cancels on a fine mesh.
    let rowSum = 1;
    let value = u[from];
    for (let i = from + step; i !== to; i += step) {
      const sum = shift + behind[i] * rowSum;
      const inverse = 1 / (sum + ahead[i]);
      rowSum = sum * inverse;
      offset[i] = value = (rhs[i] + behind[i] * value) * inverse;
      ratio[i] = ahead[i] * inverse;
      if (policy[i] === 0) continue;
      const least = floor[i];
      const next = i + step === to ? u[to] : below[i + step];
      if (value + ratio[i] * next > least + ROUND_OFF * Math.abs(least)) {
        policy[i] = 0;
      } else {
        rowSum = 1;
        value = least;
      }
    }

    let isSolved = true;
    let wasExercised = -1;
    boundaries.length = 0;
    value = u[to];
    for (let i = to - step; i !== from; i -= step) {
      const later = value;
      const least = floor[i];
      value = offset[i] + ratio[i] * later;
      if (policy[i] === 0) {
        if (value >= least || value >= least - ROUND_OFF * Math.abs(least)) {
          if (wasExercised === 1) boundaries.push(i + step, i);
          wasExercised = 0;
          u[i] = value;
          continue;
        }
        // The nodes already passed took this one to be free. That is harmless if they stay exercised.
        policy[i] = 1;
        if (wasExercised === 0) isSolved = false;
        if (wasExercised === 1) {
          const j = i + step;
          const gain =
            behind[j] * (least - later) + ahead[j] * (u[j + step] - later) + rhs[j] - shift * later;
          if (gain > ROUND_OFF * Math.abs(later) * (shift + behind[j] + ahead[j])) isSolved = false;
        }
      } else if (value > least + 2 * ROUND_OFF * Math.abs(least)) {
        policy[i] = wasExercised = 0;
        isSolved = false;
        u[i] = value;
        continue;
      }
      if (wasExercised === 0) boundaries.push(i, i + step);
      wasExercised = 1;
      u[i] = value = least;
    }
    return isSolved;
  }

  /**
   * Near a boundary b, the time value is c·(S − b)², and the mesh has put b on the exercised node j.
   * That lowers it by c·(Sⱼ − b)², an error of order h² that no extrapolation removes, since it
   * depends on where b falls. This finds b from the free node i, and adds what is missing.
   */
  private correct(shift: number, rhs: Float64Array, j: number, i: number): void {
    const { u, floor, policy, ratio } = this;
    const { down, up, gaps } = this.stencil;
    const step = i - j;
    const [lower, upper] = [gaps[j - 1] / (1 + gaps[j - 1]), gaps[j]];
    const [inner, outer] = step > 0 ? [upper, lower] : [lower, upper];
    const least = floor[j];
    const loss =
      shift * least - rhs[j] - down[j] * (floor[j - 1] - least) - up[j] * (floor[j + 1] - least);
    // c·h², since the equation holds on the free side of b.
    const bend = (loss * inner * inner) / (down[j] * lower * lower + up[j] * upper * upper);
    const excess = u[i] - floor[i];
    // At a kink or a jump of the payoff, the boundary is on the node, and there is nothing to add.
    if (this.isKink[j] || !(bend > 0 && bend < Infinity && excess < 2 * bend * (1 + outer / inner)))
      return;
    const missing = (bend - excess) ** 2 / (4 * bend);
    if (excess > bend) u[j] += missing;

    const isFree = (n: number): boolean => n !== this.first && n !== this.last && policy[n] === 0;
    if (step === this.direction) {
      let end = i;
      while (isFree(end)) end += step;
      const [toward, away] = step > 0 ? [down, up] : [up, down];
      for (let n = end - step, rowSum = 1; n !== j; n -= step) {
        const sum = shift + away[n] * rowSum;
        rowSum = sum / (sum + toward[n]);
        ratio[n] = 1 - rowSum;
      }
    }
    for (let n = i, share = 1; share > FADED && isFree(n); n += step) {
      u[n] += (share *= ratio[n]) * missing;
    }
  }
}
