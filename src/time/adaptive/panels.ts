import { pade3_4Lobatto7 } from '../../../generated/pade3_4Lobatto7.js';
import { IpspError } from '../../errors.js';
import { roundOffForcing } from '../../linalg/bounds.js';
import { maxDistance, maxNorm } from '../../linalg/vector.js';
import type { Run } from '../run.js';

/*
 * R(3,4) is L-stable, so it is its own damper and safe under any drift. Seven nodes make it exact
 * for solutions that are polynomials of degree 6, so moving boundary data costs it little order,
 * and Lobatto's include both ends of a step, so no jump in the forcing can hide there.
 */
const STAGE = pade3_4Lobatto7.main;

// Nonsmooth data needs about this many steps, however short the time since it was given.
const STEPS_SINCE_RESTART = 8;
const MOST_STEPS_IN_PANEL = 64;
// An oscillation must be met by steps that resolve it: far longer ones erase it, and then agree.
const RESOLVED_PHASE = 2;
const STEP_GROWTH = 4;
// Doubling the steps should gain at least this; otherwise the trouble is local and the panel is split.
const SMOOTH_GAIN = 6;
const LEAST_SHARE_OF_BUDGET = 1 / 256;
// As shares of the duration: a panel that sits on a singularity, and one that cannot be split.
const SHORT_PANEL = 2 ** -10;
const SHORTEST_PANEL = 2 ** -44;
const ROUNDINGS_PER_STEP = 4;
// Doubles run out of digits not far below this, so smaller solutions are measured against it.
const VANISHED = 1e-250;

interface Settings {
  /** The relative error that the panels share between them. */
  readonly budget: number;
  /** A bound on how fast the solution can oscillate by itself. */
  readonly frequency: number;
  readonly maxSteps: number;
}

interface Trial {
  readonly u: Float64Array;
  /** The solution's size over the last step, so that passing through zero is not a size of zero. */
  readonly size: number;
  /** Why the steps broke down, which shorter ones may cure. */
  readonly failure?: IpspError;
}

/** error / size, where no error is no error at any size. */
export function relativeTo(error: number, size: number): number {
  if (error === 0) return 0;
  const relative = error / Math.max(size, VANISHED);
  return relative < Infinity ? relative : Infinity;
}

/**
 * Adaptive stepping by panels. Each is crossed with n and with 2n equal steps; if they disagree,
 * n doubles or the panel is halved, so that all step sizes differ by powers of two.
 */
export class PanelMarch {
  /** The solution, and the one that steps twice as long give from the start. */
  fine: Float64Array;
  coarse: Float64Array;
  /** Sums over the panels so far, relative to the solution. */
  localErrors = 0;
  roundOff = 0;
  private restartTime = 0;
  private longestStep = Infinity;

  constructor(
    private readonly run: Run,
    private readonly settings: Settings,
  ) {
    this.fine = run.problem.initial.slice();
    this.coarse = run.problem.initial.slice();
    this.restart(0);
  }

  /** Notes that the state may be nonsmooth at `time`. */
  restart(time: number): void {
    this.restartTime = time;
    this.longestStep = RESOLVED_PHASE / this.settings.frequency;
  }

  /** `laterSize` is the size that the solution is known to reach after this panel. */
  cover(start: number, end: number, laterSize = 0): void {
    const length = end - start;
    const share = length / this.run.problem.duration;
    const fewest = (STEPS_SINCE_RESTART * length) / (end - this.restartTime);
    let steps = 2 ** Math.max(0, Math.ceil(Math.log2(fewest) - 1e-9));
    const canSplit = (): boolean => share > SHORTEST_PANEL && !this.isExhausted;
    const isTooLong = (): boolean =>
      length / steps > Math.min(this.longestStep, this.run.problem.longestStep);
    if (isTooLong() && canSplit()) return this.split(start, end, laterSize);

    const allowed = this.settings.budget * Math.max(share, LEAST_SHARE_OF_BUDGET);
    // Where the solution starts from zero, no panel is short enough to be accurate relative to it.
    const leastSize = share < SHORT_PANEL ? laterSize : 0;
    let coarse = this.cross(this.fine, start, length, steps);
    for (let previous = Infinity; ; steps *= 2) {
      const fine = this.cross(this.fine, start, length, 2 * steps);
      const size = Math.max(fine.size, leastSize);
      const error = relativeTo(maxDistance(coarse.u, fine.u), size);
      const roundOff = this.roundOffOf(fine, length, 2 * steps);
      if (error <= Math.max(allowed, roundOff) || !canSplit()) {
        if (fine.failure) throw fine.failure;
        // Without the steps that resolve an oscillation, agreement proves nothing.
        this.localErrors += isTooLong() ? Math.max(1, error) : error;
        this.roundOff += roundOff;
        return this.accept(coarse, fine, start, length, steps);
      }
      if (!(error < previous / SMOOTH_GAIN) || steps >= MOST_STEPS_IN_PANEL) {
        return this.split(start, end, laterSize || (error < 1 ? fine.size : 0));
      }
      previous = error;
      coarse = fine;
    }
  }

  private get isExhausted(): boolean {
    return this.run.stats.steps >= this.settings.maxSteps;
  }

  private split(start: number, end: number, laterSize: number): void {
    const middle = (start + end) / 2;
    this.cover(start, middle, laterSize);
    this.cover(middle, end, laterSize);
  }

  private accept(coarse: Trial, fine: Trial, start: number, length: number, steps: number): void {
    const isTogether = maxDistance(this.coarse, this.fine) === 0;
    this.coarse = isTogether ? coarse.u : this.cross(this.coarse, start, length, steps).u;
    this.fine = fine.u;
    const grown = (STEP_GROWTH * length) / steps;
    // A panel that an output cut short says nothing against the steps before it.
    const wasCutShort = steps === 1 && this.longestStep > grown;
    if (this.settings.frequency > 0 && !wasCutShort) this.longestStep = grown;
    this.run.reach(start + length);
  }

  private cross(from: Float64Array, start: number, length: number, steps: number): Trial {
    const { run } = this;
    const k = length / steps;
    const u = from.slice();
    let size = 0;
    try {
      const step = run.step(STAGE, k);
      for (let j = 0; j < steps; j++) {
        if (j === steps - 1) size = maxNorm(u);
        run.countStep();
        step(u, start + j * k, run.problem.forcing);
      }
    } catch (failure) {
      if (!(failure instanceof IpspError) || failure.field !== 'reaction') throw failure;
      return { u: u.fill(NaN), size: NaN, failure };
    }
    return { u, size: Math.max(size, maxNorm(u)) };
  }

  /** The effect of one step's rounding, found by taking that step, times the number of steps. */
  private roundOffOf({ u, size }: Trial, length: number, steps: number): number {
    const { run } = this;
    const plain = size && ROUNDINGS_PER_STEP * Number.EPSILON * steps;
    if (!(size < Infinity)) return 0;
    if (!run.matrices) return plain;
    const noise = new Float64Array(run.size);
    const effect = new Float64Array(run.size);
    roundOffForcing(run.matrices, u, length / steps, noise);
    run.linearStep(STAGE, length / steps)(effect, 0, (_, f) => f.set(noise));
    return plain + steps * relativeTo(maxNorm(effect), size);
  }
}
