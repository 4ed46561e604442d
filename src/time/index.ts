export { bdf2, explicitEuler, rannacher, thetaMethod } from './methods/classical.js';
export { integrate } from './integrate.js';
export type {
  EstimatedSolution,
  FixedSteps,
  RunControls,
  Solution,
  Stats,
  ToTolerance,
} from './options.js';
export type { Forcing, NonlinearProblem, Problem, Reaction, StateEvent } from './problem.js';
export type { Scheme, Stage, Step } from './methods/scheme.js';
