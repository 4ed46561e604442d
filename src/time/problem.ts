import type { Matrix } from '../linalg/matrix.js';
import type { ShiftedSystem } from '../linalg/shifted.js';

/** Writes f(t) into `f`, which arrives zeroed. */
export type Forcing = (t: number, f: Float64Array) => void;

/** Writes g(t, u) into `g`, which arrives zeroed. It must not change `u`. */
export type Reaction = (t: number, u: Float64Array, g: Float64Array) => void;

/** A change of the state at one time. Steps land on it, and damping restarts after it. */
export interface StateEvent {
  /** From 0 to the duration. Events at one time apply in the order given. */
  readonly time: number;
  /** Changes `u` in place. With a tolerance it is called once for each trial run. */
  readonly apply: (u: Float64Array, time: number) => void;
}

/** What every problem states besides its equation. */
interface Course {
  /** M; the identity by default. */
  readonly mass?: Matrix;
  /** u(0); not modified. */
  readonly initial: ArrayLike<number>;
  /** The final time. */
  readonly duration: number;
  /** Changes of the state, in any order. */
  readonly events?: readonly StateEvent[];
  /** Times at which the equation is not smooth in t, such as both ends of a pulse. */
  readonly breakpoints?: ArrayLike<number>;
  /** Times at which to report the state, after any event at the same time. */
  readonly outputTimes?: ArrayLike<number>;
}

/** M u' + A u = f(t) + g(t, u) on [0, duration], with u(0) = initial. */
export interface Problem extends Course {
  /** A, or a solver of your own that holds both A and M. */
  readonly operator: Matrix | ShiftedSystem;
  /** f(t); zero by default. */
  readonly forcing?: Forcing;
  /** g(t, u); zero by default. Fixed steps treat it explicitly, so for them it must not be stiff. */
  readonly reaction?: Reaction;
  /** The longest stable step for an explicit `reaction`. With it, the reaction stays explicit. */
  readonly longestStep?: number;
}

/** M u' = F(t, u) on [0, duration], with u(0) = initial. M may be singular, with index 1. */
export interface NonlinearProblem extends Course {
  /** Writes F(t, u) into `out`, which arrives zeroed. It must not change `u`. */
  readonly derivative: (t: number, u: Float64Array, out: Float64Array) => void;
  /** ∂F/∂u; by default it comes from differences. */
  readonly jacobian?: (t: number, u: Float64Array) => Matrix;
  /** Where ∂F/∂u can be nonzero: its bands, or a matrix with that pattern. By default it is found. */
  readonly pattern?: Matrix | { readonly lower: number; readonly upper: number };
}
