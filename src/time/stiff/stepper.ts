import type { Substitution } from '../../linalg/pencil.js';
import {
  addScaled,
  firstNonFinite,
  genericVector,
  maxNorm,
  scattered,
} from '../../linalg/vector.js';
import { VANISHED, type Goal } from '../adaptive/goal.js';
import { RadauStages, type RadauTable } from '../methods/radau.js';
import type { Reaction } from '../problem.js';
import { TimeWindow } from '../timeline.js';
import type { Work } from '../work.js';
import { NewtonMatrix } from './newton-matrix.js';
import { lenient, type StiffProblem } from './stiff-problem.js';

const MOST_ITERATIONS = 12;
// A Jacobian is kept while Newton's corrections shrink by at least this factor.
const FAST_CONTRACTION = 0.01;
// An entry is judged by the geometric mean of its own size and the solution's, down to this share.
// Small concentrations then stay positive, at little cost.
const SMALLEST_SHARE = 1e-6;
const LEAST_RELATIVE = 16 * Number.EPSILON;
// The step that settles the algebraic unknowns, relative to the fastest time scale.
const SETTLING_STEP = 1e-7;
const MOST_SETTLING_ITERATIONS = 50;
const GROWTH_ITERATIONS = 4;

/** What became of one step. */
export interface Attempt {
  /** The embedded estimate, relative to the solution; NaN if Newton's method failed. */
  readonly error: number;
  readonly iterations: number;
}

/** Takes single Radau steps, and keeps the Jacobian and its factors for as long as they serve. */
export class Stepper {
  readonly u: Float64Array;
  readonly stages: RadauStages;
  readonly window: TimeWindow;
  readonly matrix: NewtonMatrix;
  /** The largest estimate for each unknown, over the steps that were kept. */
  readonly largestErrors: Float64Array;
  /** The size that errors are relative to until the solution has left zero. */
  leastSize = 0;
  private readonly derivative: Reaction;
  private readonly rate: Float64Array;
  private readonly sizes: Float64Array;
  private readonly inverseScale: Float64Array;
  private readonly scratch: Float64Array;
  private readonly estimate: Float64Array;
  private isSlow = false;
  private readonly growing: Float64Array;
  private factors: { h: number; table: RadauTable; solves: Substitution[] } | undefined;
  private jacobianAge: 'fresh' | 'kept' | 'stale' = 'stale';

  constructor(
    private readonly problem: StiffProblem,
    private readonly goal: Goal,
    work: Work,
  ) {
    const { initial, mass, duration } = problem;
    const window = (this.window = new TimeWindow(duration));
    const evaluate = lenient(problem.derivative);
    const vector = (): Float64Array => new Float64Array(initial.length);
    this.derivative = (t, u, out) => evaluate(window.inside(t), u, out);
    this.u = initial.slice();
    [this.rate, this.sizes, this.inverseScale, this.scratch] = [
      vector(),
      vector(),
      vector(),
      vector(),
    ];
    this.largestErrors = vector();
    this.estimate = vector();
    this.growing = genericVector(initial.length);
    this.stages = new RadauStages(initial.length, this.derivative, mass);
    this.matrix = new NewtonMatrix(mass, work);
  }

  /** Takes up a state that may have jumped. False if the algebraic equations cannot be met. */
  restart(t: number): boolean {
    this.linearise(t);
    if (!this.problem.mass) return true;
    // Two implicit Euler steps that go nowhere, extrapolated, change the algebraic unknowns alone.
    const h = SETTLING_STEP * Math.min(this.problem.duration, 1 / this.matrix.radius);
    const start = this.u.slice();
    if (!this.implicitEuler(t, start, h)) return false;
    const whole = this.u.slice();
    if (!this.implicitEuler(t, start, h / 2)) return false;
    for (let i = 0; i < whole.length; i++) this.u[i] += this.u[i] - whole[i];
    this.linearise(t);
    return true;
  }

  /** `ratio` is h over the last step's, if that one may predict this. */
  attempt(
    t: number,
    h: number,
    table: RadauTable,
    newtonTolerance: number,
    ratio?: number,
  ): Attempt {
    const { stages, u, scratch, estimate } = this;
    if (this.jacobianAge === 'stale') this.updateJacobian(t);
    const solves = this.factored(h, table);
    stages.predict(table, ratio);
    let [previous, contraction, iterations] = [NaN, 0, 0];
    for (let isDone = false; !isDone;) {
      if (!solves) return this.failed(iterations);
      if (iterations === 0) this.rescale(newtonTolerance);
      let size = stages.iterate(t, u, h, solves, this.inverseScale);
      // With no prediction, only the first iterate can say what is small.
      if (iterations++ === 0 && ratio === undefined && size < Infinity)
        size = this.rescale(newtonTolerance);
      if (iterations > 1) contraction = size / previous;
      if (contraction < 1 && size === size) {
        const left = iterations > 1 ? (size * contraction) / (1 - contraction) : size;
        isDone = left <= 1;
        if (left * contraction ** (MOST_ITERATIONS - iterations) > 1 && iterations > 2) {
          return this.failed(iterations);
        }
      } else {
        // Corrections that stall well within the tolerance are the round-off of F.
        isDone = size * newtonTolerance < this.goal.tolerance / 16;
        if (!isDone) return this.failed(iterations);
      }
      previous = size;
    }
    this.isSlow = contraction > FAST_CONTRACTION;
    this.rescale(1);
    stages.estimate(this.rate, h, solves![0], estimate);
    const { mass } = this.problem;
    if (mass && h * this.matrix.radius < 1) {
      // What the last step left of an algebraic equation is no error of this one, however short.
      mass.multiply(estimate, scratch);
      solves![0](scratch, scratch);
      for (let i = 0; i < u.length; i++) estimate[i] = table.eigenvalues[0].re * scratch[i];
    }
    for (let i = 0; i < u.length; i++) scratch[i] = estimate[i] * this.inverseScale[i];
    return { error: maxNorm(scratch), iterations };
  }

  /** Moves to the end of the last attempt. False, with nothing changed, if F has no value there. */
  accept(t: number): boolean {
    const { u, scratch, sizes, stages } = this;
    scratch.set(u);
    addScaled(scratch, 1, stages.increment);
    this.derivative(t, scratch, sizes.fill(0));
    if (firstNonFinite(sizes) >= 0 || firstNonFinite(scratch) >= 0) return false;
    u.set(scratch);
    this.rate.set(sizes);
    stages.keep();
    const { largestErrors, estimate } = this;
    for (let i = 0; i < u.length; i++)
      largestErrors[i] = Math.max(largestErrors[i], Math.abs(estimate[i]));
    this.jacobianAge = this.isSlow ? 'stale' : 'kept';
    return true;
  }

  /**
   * hλ/γ for the growing mode that the last step saw best, from the power method on γ/(γ − hλ),
   * which exceeds 1 only for growth. Such a mode matters even while it is below the tolerance.
   */
  growthOfLastStep(): number {
    const { h, table, solves } = this.factors!;
    const { growing, scratch } = this;
    const gamma = table.eigenvalues[0].re;
    if (h * this.matrix.growth < gamma / 4) return 0;
    let gain = 1;
    for (let iteration = 0; iteration < GROWTH_ITERATIONS; iteration++) {
      if (this.problem.mass) this.problem.mass.multiply(growing, scratch);
      else scratch.set(growing);
      solves[0](scratch, scratch);
      const size = maxNorm(scratch);
      gain = (gamma * size) / maxNorm(growing);
      if (!(size > 0 && size < Infinity)) return 0;
      // A trace of every mode is put back, or one that turns unstable would be long gone.
      const trace = iteration === 0 ? 1e-3 : 0;
      for (let i = 0; i < scratch.length; i++)
        growing[i] = scratch[i] / size + trace * (scattered(i) - 0.5);
    }
    return Math.max(0, 1 - 1 / gain);
  }

  private failed(iterations: number): Attempt {
    if (this.jacobianAge === 'kept') this.jacobianAge = 'stale';
    return { error: NaN, iterations };
  }

  /** Sets the scale of errors for the step under way, and returns the step's own size on it. */
  private rescale(tolerance: number): number {
    const { u, sizes, inverseScale, leastSize } = this;
    const { increment } = this.stages;
    for (let i = 0; i < u.length; i++) {
      sizes[i] = inverseScale[i] = Math.max(Math.abs(u[i]), Math.abs(u[i] + increment[i]));
    }
    this.goal.toSizes(sizes);
    // The floor of round-off is set for the goal's tolerance, also when the scale is for 1.
    const least = tolerance < 1 ? LEAST_RELATIVE : LEAST_RELATIVE / this.goal.tolerance;
    const smallest = this.goal.isComponentwise ? 1 : SMALLEST_SHARE;
    let largest = 0;
    for (let i = 0; i < u.length; i++) {
      const size = Math.max(sizes[i], leastSize, VANISHED);
      const share = Math.sqrt(Math.min(1, inverseScale[i] / size + smallest));
      inverseScale[i] = 1 / (size * Math.max(tolerance * share, Math.min(1, least)));
      largest = Math.max(largest, Math.abs(increment[i]) * inverseScale[i]);
    }
    return largest;
  }

  private linearise(t: number): void {
    this.problem.derivative(this.window.inside(t), this.u, this.rate.fill(0));
    this.updateJacobian(t);
  }

  private updateJacobian(t: number): void {
    const { u, sizes } = this;
    sizes.set(u);
    this.goal.toSizes(sizes);
    for (let i = 0; i < u.length; i++) {
      const size = Math.max(sizes[i], this.leastSize);
      sizes[i] = size && size * Math.sqrt(Math.abs(u[i]) / size + SMALLEST_SHARE);
    }
    this.matrix.update(this.problem.jacobian(this.window.inside(t), u, this.rate, sizes));
    this.jacobianAge = 'fresh';
    this.factors = undefined;
  }

  private factored(h: number, table: RadauTable): Substitution[] | undefined {
    const { factors } = this;
    if (factors?.table === table && Math.abs(factors.h / h - 1) < 1e-6) return factors.solves;
    const solves = table.eigenvalues.map(({ re, im }) => this.matrix.factor(h, re, im));
    if (!solves.every((solve) => solve !== undefined)) return undefined;
    this.factors = { h, table, solves };
    return solves;
  }

  /** Solves M(u − start) = hF(t, u) by Newton's method, halving a correction that does not help. */
  private implicitEuler(t: number, start: Float64Array, h: number): boolean {
    const { u, rate } = this;
    const correctionAt = (solve: Substitution): Float64Array => {
      const [moved, residual] = [u.map((value, i) => start[i] - value), new Float64Array(u.length)];
      this.derivative(t, u, rate.fill(0));
      this.problem.mass!.multiply(moved, residual);
      addScaled(residual, h, rate);
      solve(residual, residual);
      return residual;
    };
    for (let iteration = 0; iteration < MOST_SETTLING_ITERATIONS; iteration++) {
      if (iteration > 0) this.linearise(t);
      const solve = this.matrix.factor(h, 1, 0);
      if (!solve) return false;
      const correction = correctionAt(solve);
      const size = maxNorm(correction);
      addScaled(u, 1, correction);
      if (size <= SETTLING_STEP * 16 * maxNorm(u) && iteration > 0) return true;
      for (
        let share = 1 / 2;
        share > 1e-6 &&
        !(maxNorm(correctionAt(solve)) <= Math.max(size, SETTLING_STEP * maxNorm(u)));
        share /= 2
      ) {
        addScaled(u, -share, correction);
      }
    }
    return false;
  }
}
