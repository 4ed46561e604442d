import { IpspError } from '../errors.js';
import { MatrixSystem } from '../linalg/matrix-system.js';
import type { ShiftedSolve, ShiftedSystem } from '../linalg/shifted.js';
import { checkFunction, type CheckedProblem } from './checked-problem.js';
import type { RunControls, Stats } from './options.js';
import { withReaction } from './methods/reaction.js';
import type { Stage, Step } from './methods/scheme.js';

// Equal stretches of time give step sizes that differ in their last digits.
const SAME_STEP = 1e-12;
// Factors are kept for as many step sizes as fit in about this many unknowns, within these bounds.
const KEPT_UNKNOWNS = 4e5;
const FEWEST_KEPT = 2;
const MOST_KEPT = 32;

/** One call of `integrate`: it counts the work, and keeps factors for no longer than the call. */
export class Run implements ShiftedSystem {
  readonly size: number;
  readonly stats: Stats = { steps: 0, factorisations: 0, solves: 0 };
  /** Undefined when the user brought a solver. */
  readonly matrices: MatrixSystem | undefined;
  /** The most recently used comes last. */
  private readonly prepared: { stage: Stage; k: number; step: Step }[] = [];
  private reported = 0;

  constructor(
    readonly problem: CheckedProblem,
    private readonly controls: RunControls,
    private readonly form?: 'cascade' | 'sum',
  ) {
    this.size = problem.system.size;
    this.matrices = problem.system instanceof MatrixSystem ? problem.system : undefined;
    if (controls.onProgress !== undefined) checkFunction('onProgress', controls.onProgress);
    this.stopIfCancelled();
  }

  factor(k: number, poleRe: number, poleIm: number): ShiftedSolve {
    const solve = this.problem.system.factor(k, poleRe, poleIm);
    const { stats } = this;
    stats.factorisations++;
    return (out, keep, v, weightRe, weightIm, loadRe, loadIm) => {
      stats.solves++;
      solve(out, keep, v, weightRe, weightIm, loadRe, loadIm);
    };
  }

  /** The step of `stage` for M u' + A u = f(t), factored at most once while it is in use. */
  linearStep(stage: Stage, k: number): Step {
    const { prepared } = this;
    const found = prepared.findIndex(
      (kept) => kept.stage === stage && Math.abs(kept.k - k) <= SAME_STEP * k,
    );
    const room = Math.min(MOST_KEPT, Math.max(FEWEST_KEPT, KEPT_UNKNOWNS / this.size));
    if (found < 0 && prepared.length >= room) prepared.shift();
    const kept =
      found < 0
        ? { stage, k, step: stage.prepare(this, k, this.form) }
        : prepared.splice(found, 1)[0];
    prepared.push(kept);
    return kept.step;
  }

  /** The step of `stage` for the whole problem, its reaction included. */
  step(stage: Stage, k: number): Step {
    const { reaction } = this.problem;
    if (!reaction) return this.linearStep(stage, k);
    const inner = stage.starter ?? stage;
    const steps = {
      half: this.linearStep(inner, k / 2),
      whole: this.linearStep(inner, k),
      final: this.linearStep(stage, k),
    };
    return withReaction(steps, reaction, k, this.size);
  }

  countStep(): void {
    this.stats.steps++;
    this.stopIfCancelled();
  }

  /** Reports progress, which never goes back, even when a stretch is taken again. */
  reach(time: number): void {
    const { onProgress } = this.controls;
    if (!onProgress) return;
    const { duration } = this.problem;
    this.reported = Math.max(this.reported, time < duration ? time / duration : 1);
    onProgress(this.reported);
  }

  private stopIfCancelled(): void {
    if (!this.controls.signal?.aborted) return;
    throw new IpspError('cancelled', `The run was cancelled after ${this.stats.steps} steps.`);
  }
}
