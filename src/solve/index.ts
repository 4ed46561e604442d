export type { PdeEquation, PdeOptions, PdeProblem, PdeSolution, PdeSystem } from './problem.js';
export { solvePde } from './solve-pde.js';
