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

/** M u' + A u = f(t) + g(t, u) on [0, duration], with u(0) = initial. */
export interface Problem {
  /** A, or a solver of your own that holds both A and M. */
  readonly operator: Matrix | ShiftedSystem;
  /** M; the identity by default. */
  readonly mass?: Matrix;
  /** u(0); not modified. */
  readonly initial: ArrayLike<number>;
  /** f(t); zero by default. */
  readonly forcing?: Forcing;
  /** g(t, u); zero by default. It is treated explicitly, so it must not be stiff. */
  readonly reaction?: Reaction;
  /** The longest step for which the explicit treatment of `reaction` is stable; none by default. */
  readonly longestStep?: number;
  /** The final time. */
  readonly duration: number;
  /** Changes of the state, in any order. */
  readonly events?: readonly StateEvent[];
  /** Times at which to report the state, after any event at the same time. */
  readonly outputTimes?: ArrayLike<number>;
}
