import type { ShiftedSystem } from '../../linalg/shifted.js';
import type { Forcing } from '../problem.js';

/** Advances `v` in place from t to t + k. */
export interface Step {
  (v: Float64Array, t: number, forcing?: Forcing): void;
  /** Makes a multistep method forget its history. */
  restart?(): void;
}

/** One formula for a step. */
export interface Stage {
  /** Where it is stable: in the whole right half-plane, or in a sector of `angle` degrees. */
  readonly stability: { readonly aStable: boolean; readonly angle: number };
  /** For a multistep method: the one-step stage to use where there is no history. */
  readonly starter?: Stage;
  /** Factors what steps of size k need. */
  prepare(system: ShiftedSystem, k: number, form?: 'cascade' | 'sum'): Step;
}

/** A time-stepping method: a generated module, or one of the classical methods. */
export interface Scheme {
  /** Used in messages. */
  readonly name: string;
  /** The order of convergence, where it is stated. */
  readonly order?: number;
  /** How many damping steps keep the order on nonsmooth data; 2 by default. */
  readonly dampingSteps?: number;
  /** Taken for the first steps, and again after each event. */
  readonly damping?: Stage;
  /** Taken for all other steps. */
  readonly main: Stage;
}
