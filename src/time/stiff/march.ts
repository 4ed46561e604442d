import type { Piece } from '../../linalg/smooth-pieces.js';
import { maxNorm } from '../../linalg/vector.js';
import type { Goal } from '../adaptive/goal.js';
import { RADAU_TABLES } from '../methods/radau.js';
import type { Solution } from '../options.js';
import { Timeline } from '../timeline.js';
import type { Work } from '../work.js';
import { Stepper } from './stepper.js';
import type { StiffProblem } from './stiff-problem.js';

const MOST_GROWTH = 4;
// A step that would grow by less keeps its size, and so its factors.
const LEAST_GROWTH = 1.2;
// A polynomial of high degree predicts badly far beyond its own step.
const FARTHEST_PREDICTION = 2.1;
// The order rises after this many steps in a row whose iteration was short.
const CALM_STEPS = 4;
const FEW_ITERATIONS = 4;
// The hλ/γ up to which a step follows a growing mode.
const RESOLVED_GROWTH = 0.4;
const MOST_FAILURES = 200;
const LOOSEST = 0.01;
// Of the tolerance, for Newton's method. Its errors add up, and the result's must be the smaller by far.
const [FIRST_NEWTON_SHARE, GUIDED_NEWTON_SHARE] = [0.1, 0.001];

/** Where the steps of a march ended in each piece, counted from its start, and their methods. */
export type Path = { readonly end: number; readonly method: number }[][];

export interface Settings {
  readonly problem: StiffProblem;
  readonly goal: Goal;
  readonly work: Work;
  readonly pieces: readonly Piece[];
  /** On the embedded estimate of each step. */
  readonly tolerance: number;
  readonly longestStep: number;
  /** The march whose steps this one halves. */
  readonly guide?: Path;
}

export interface March extends Pick<Solution, 'u' | 'outputs'> {
  readonly path: Path;
  /** The largest embedded estimate, relative to the solution then, and for each unknown as it is. */
  readonly largestEstimate: number;
  readonly undecayed: Float64Array;
  /** Why and when it ended early. */
  readonly stop?: {
    readonly cause: 'work' | 'blow-up' | 'newton' | 'algebraic';
    readonly time: number;
  };
}

/** Chooses the step and the order from what became of the last attempt. */
class Controller {
  /** An index into RADAU_TABLES. */
  method: number;
  h = Infinity;
  /** The last step that was kept, while it can predict the next. */
  lastStep: number | undefined;
  failures = 0;
  private calm = 0;
  private readonly highest: number;

  constructor(tolerance: number) {
    this.highest = tolerance > 1e-3 ? 1 : 2;
    this.method = this.highest - 1;
  }

  private factorFor(excess: number): number {
    return 0.9 * excess ** (-1 / (RADAU_TABLES[this.method].nodes.length + 1));
  }

  /** `excess` is the estimate over its tolerance, or NaN if Newton's method failed. */
  reject(h: number, excess: number): void {
    // An estimate that a shorter step did not cure is that of a transient, which does not follow h.
    const factor = this.failures++ > 0 && excess > 1 ? 0.2 : Math.max(0.2, this.factorFor(excess));
    this.h = h * (excess > 1 ? factor : 0.5);
    if (this.failures === 2 && this.lastStep && this.method > 0) this.method--;
    this.calm = 0;
  }

  accept(h: number, excess: number, iterations: number): void {
    const factor = Math.min(this.failures > 0 ? 1 : MOST_GROWTH, this.factorFor(excess));
    const wanted = factor >= 1 && factor < LEAST_GROWTH ? h : h * factor;
    // A step that was cut short by a stop says nothing against the size before it.
    this.h = factor === MOST_GROWTH && this.h < Infinity ? Math.max(this.h, wanted) : wanted;
    this.lastStep = h;
    this.failures = 0;
    this.calm = iterations <= FEW_ITERATIONS ? this.calm + 1 : 0;
    if (this.calm < CALM_STEPS || this.method >= this.highest) return;
    this.method++;
    this.calm = 0;
  }
}

/** The ends of the halves of each step. */
function halved(steps: Path[number]): Path[number] {
  return steps.flatMap(({ end, method }, i) => [
    { end: ((steps[i - 1]?.end ?? 0) + end) / 2, method },
    { end, method },
  ]);
}

/** Crosses the duration once by Radau steps. Outputs come from the collocation polynomials. */
export function march({
  problem,
  goal,
  work,
  pieces,
  tolerance,
  longestStep,
  guide,
}: Settings): March {
  const stepper = new Stepper(problem, goal, work);
  const { u, stages, scale } = stepper;
  const timeline = new Timeline(problem);
  const control = new Controller(tolerance);
  const path: Path = [];
  let largestEstimate = 0;

  function cross({ from, to, degree, isBreak }: Piece, stops: Path[number]): March['stop'] {
    const length = to - from;
    const taken: Path[number] = [];
    const startSize = maxNorm(u);
    // Enough nodes to see the shape of the forcing.
    const longest = Math.min(
      longestStep,
      length / Math.max(2, Math.ceil(Math.min(degree, 16) / 4)),
    );
    path.push(taken);
    if (isBreak) {
      control.lastStep = undefined;
      control.h = guide
        ? Infinity
        : Math.min(control.h, length / 64, 1 / stepper.matrix.growth || Infinity);
    }
    for (let offset = 0, next = 0; offset < length;) {
      const time = from + offset;
      if (work.stats.steps >= goal.maxSteps) return { cause: 'work', time };
      if (guide && control.failures === 0) control.method = stops[next].method;
      const left = stops[next].end - offset;
      const wanted = Math.min(control.h, longest);
      // A stop is reached in equal steps, with none left over that is tiny.
      const isArriving = left <= (guide && control.failures === 0 ? 1.5 : 1.05) * wanted;
      const h = isArriving ? left : Math.min(wanted, left / 2);
      if (control.failures > MOST_FAILURES || (!isArriving && h <= 8 * Number.EPSILON * offset)) {
        return { cause: maxNorm(u) > 8 * startSize ? 'blow-up' : 'newton', time };
      }
      const table = RADAU_TABLES[control.method];
      const ratio = control.lastStep && h / control.lastStep;
      const canPredict =
        ratio !== undefined && ratio <= FARTHEST_PREDICTION && control.failures < 2;
      // The estimate falls as h^(s+1). The first march is twice as coarse as the tolerance needs.
      const allowed = Math.min(LOOSEST, guide ? tolerance : tolerance * 2 ** table.nodes.length);
      const newton = tolerance * (guide ? GUIDED_NEWTON_SHARE : FIRST_NEWTON_SHARE);
      work.countStep();
      const { error, iterations } = stepper.attempt(
        time,
        h,
        table,
        newton,
        canPredict ? ratio : undefined,
      );
      if (error < Infinity && maxNorm(u) === 0 && scale.leastSize === 0) {
        scale.leastSize = maxNorm(stages.increment);
      }
      if (!(error <= allowed) || !stepper.accept(time + h, guide !== undefined)) {
        control.reject(h, error > allowed ? error / allowed : NaN);
        continue;
      }
      offset = isArriving ? stops[next++].end : offset + h;
      taken.push({ end: offset, method: control.method });
      largestEstimate = Math.max(largestEstimate, error);
      control.accept(h, error / allowed, iterations);
      if (!guide)
        control.h = Math.min(control.h, (h * RESOLVED_GROWTH) / stepper.growthOfLastStep());
      if (maxNorm(u) > scale.leastSize) scale.leastSize = 0;
      while (timeline.nextOutput < Math.min(from + offset, to - timeline.slack)) {
        const share = 1 + (timeline.nextOutput - from - offset) / h;
        timeline.record(timeline.nextOutput, stages.interpolate(share, u));
      }
      goal.observe?.(from + offset, u);
      work.reach(((guide ? 1 : 0) * problem.duration + (guide ? 2 : 1) * (from + offset)) / 3);
    }
  }

  let stop: March['stop'];
  for (const [p, piece] of pieces.entries()) {
    const { from, to, isBreak } = piece;
    timeline.applyEvents(from, u);
    stepper.window.set(from, to);
    if (isBreak && !stepper.restart(from)) stop = { cause: 'algebraic', time: from };
    timeline.record(from, u);
    stop ??= cross(piece, guide ? halved(guide[p]) : [{ end: to - from, method: 0 }]);
    if (stop) break;
  }
  timeline.applyEvents(stop ? -Infinity : problem.duration, u);
  timeline.record(problem.duration, u);
  return {
    u,
    outputs: timeline.outputs,
    path,
    largestEstimate,
    undecayed: stepper.largestErrors,
    stop,
  };
}
