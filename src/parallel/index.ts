export { integrateInParallel, type ParallelSteps } from './integrate-in-parallel.js';
