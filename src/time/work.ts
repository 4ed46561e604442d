import { checkFunction } from '../checks.js';
import { IpspError } from '../errors.js';
import type { RunControls, Stats } from './options.js';

/** Counts the work of one call, reports its progress, and stops it when it is cancelled. */
export class Work {
  readonly stats: Stats = { steps: 0, factorisations: 0, solves: 0 };
  private reported = 0;

  constructor(
    private readonly duration: number,
    private readonly controls: RunControls,
  ) {
    if (controls.onProgress !== undefined) checkFunction('onProgress', controls.onProgress);
    this.stopIfCancelled();
  }

  countStep(): void {
    this.stats.steps++;
    this.stopIfCancelled();
  }

  /** Reports progress, which never goes back, even when a stretch is taken again. */
  reach(time: number): void {
    const { onProgress } = this.controls;
    if (!onProgress) return;
    this.reported = Math.max(this.reported, time < this.duration ? time / this.duration : 1);
    onProgress(this.reported);
  }

  stopIfCancelled(): void {
    if (!this.controls.signal?.aborted) return;
    throw new IpspError('cancelled', `The run was cancelled after ${this.stats.steps} steps.`);
  }
}
