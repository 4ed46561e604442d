import { allowanceFor } from '../contract/contract.js';
import type { Solver } from '../engine/induction.js';
import { FIRST_LEVEL } from '../engine/obstacle/mesh.js';
import { obstacleSolver, type Meshes } from '../engine/obstacle/solver.js';
import type { Plan, Shift } from '../engine/plan.js';
import { GAIN, resolutionFor } from '../engine/spectral/mesh.js';
import { spectralSolver } from '../engine/spectral/solver.js';

interface Estimate {
  readonly value: number;
  readonly error: number;
}

/** Ever finer solves, numbered from 0, and how to judge a quantity from them. */
export interface Ladder {
  /** The first rung that can be judged. */
  readonly first: number;
  solver(plan: Plan, rung: number, shift: Shift): Solver;
  canAfford(rung: number): boolean;
  /** The best value from the rungs up to `rung`, and its error. */
  judge(at: (rung: number) => number, rung: number, isCurvature?: boolean): Estimate;
  /** The least error to claim at a rung, as a share of the price: round-off, or what it aimed at. */
  leastError(rung: number): number;
  /**
   * Two prices can agree by chance; their deltas and gammas will not do so as well. So this much
   * of the effect of their errors, over the distance in which the value bends, counts as the price's.
   */
  readonly weights: { readonly delta: number; readonly gamma: number };
}

const FEWEST_DIGITS = 4;
const MOST_FIRST_DIGITS = 12;
const MOST_DIGITS = 18;

/** The error is the whole difference from a solve that is coarser in every respect. */
function spectralLadder({ contract, size }: Plan, tolerance: number): Ladder {
  // An amount far above the notional leaks into the price through the errors of a coarse solve.
  const excess = Math.max(0, Math.log10(size / (100 * allowanceFor(contract, 0) || size)) - 1 || 0);
  const wanted = Math.min(
    MOST_FIRST_DIGITS,
    Math.max(FEWEST_DIGITS, 1 - Math.log10(tolerance) + excess / 2),
  );
  // A monitored barrier's mesh is fine enough with a digit less.
  const digitsAt = (rung: number): number =>
    wanted - (contract.barrier?.dates ? 1 : 0) + GAIN * rung;
  function judge(at: (rung: number) => number, rung: number): Estimate {
    const change = (n: number): number => n && Math.abs(at(n) - at(n - 1));
    // Narrow jumps repeat each kink without end, so the error may fall slowly and unevenly.
    const error = contract.market.jumps
      ? Math.max(2 * change(rung), change(rung - 1) / 4)
      : change(rung);
    return { value: at(rung), error };
  }
  return {
    first: 1,
    solver: (plan, rung, shift) => spectralSolver(plan, resolutionFor(digitsAt(0), rung), shift),
    canAfford: (rung) => digitsAt(rung) <= MOST_DIGITS,
    judge,
    leastError: (rung) => 2e-14 + 10 ** (1 - digitsAt(rung)),
    weights: { delta: 0.1, gamma: 0.002 },
  };
}

// Nodes times steps in one solve: some seconds.
const MOST_WORK = 3e8;
const HIGHEST_RUNG = 8;

/**
 * Richardson's extrapolation of second-order solves. What it leaves is of third order, and its sign
 * varies with where boundaries fall between nodes, so no one difference is trusted to show it.
 */
function extrapolated(at: (rung: number) => number, rung: number): Estimate {
  const change = (n: number): number => at(n) - at(n - 1);
  const limit = (n: number): number => at(n) + change(n) / 3;
  const ratio = change(rung - 1) / change(rung);
  const isSecondOrder = Math.abs(Math.log2(ratio) - 2) < 0.4;
  const error = Math.max(
    2 * Math.abs(limit(rung) - limit(rung - 1)),
    rung > 2 ? Math.abs(limit(rung - 1) - limit(rung - 2)) / 4 : Math.abs(change(rung)) / 3,
    Math.abs(change(rung)) / (4 * FIRST_LEVEL * 2 ** rung),
    isSecondOrder ? 0 : Math.max(2 * Math.abs(change(rung)), Math.abs(change(rung - 1))),
  );
  return { value: limit(rung), error };
}

function obstacleLadder(): Ladder {
  const meshes: Meshes = { edges: new Map(), onsets: new Map(), work: [], hasFailed: false };
  return {
    first: 2,
    solver: (plan, rung, shift) => obstacleSolver(plan, rung, shift, meshes),
    canAfford: (rung) => rung <= HIGHEST_RUNG && 4 * meshes.work[rung - 1] <= MOST_WORK,
    judge(at, rung, isCurvature) {
      const finest = extrapolated(at, rung);
      if (!isCurvature || rung < HIGHEST_RUNG - 1) return finest;
      // On the finest meshes, a second difference loses more to round-off than it gains.
      const previous = extrapolated(at, rung - 1);
      return previous.error < finest.error ? previous : finest;
    },
    leastError: (rung) => (meshes.hasFailed ? 1 : 2e-14 * 2 ** rung),
    weights: { delta: 0.05, gamma: 0.001 },
  };
}

export function ladderFor(plan: Plan, tolerance: number): Ladder {
  return plan.method === 'spectral' ? spectralLadder(plan, tolerance) : obstacleLadder();
}
