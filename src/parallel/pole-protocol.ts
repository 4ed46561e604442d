import type { Analysis } from '../linalg/sparse/index.js';

interface Complex {
  readonly re: number;
  readonly im: number;
}

/** One partial fraction: a real pole, or one of a conjugate pair. */
export interface Term {
  readonly pole: Complex;
  readonly weight: Complex;
  readonly forcing: readonly Complex[];
}

export type CompressedRows = readonly [Int32Array, Int32Array, Float64Array];

/** A worker's first message. The vectors are in shared memory. */
export interface Setup {
  readonly operator: CompressedRows;
  readonly mass: CompressedRows | undefined;
  readonly analysis: Analysis | undefined;
  readonly state: Float64Array;
  /** The forcing at each node of the step. */
  readonly samples: readonly Float64Array[];
  /** Where this worker leaves the sum of its fractions. */
  readonly sum: Float64Array;
}

/** Each later message. The worker answers with null, or with a `Failure`. */
export interface Task {
  /** Names a stage and a step size, whose factors the worker keeps. */
  readonly key: number;
  readonly k: number;
  readonly terms: readonly Term[];
  readonly isForced: boolean;
}

export interface Failure {
  readonly code: string | undefined;
  readonly message: string;
}
