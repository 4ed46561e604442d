export { IpspError, type ErrorCode } from './errors.js';
export { banded, dense, sparse, tridiagonal, type Matrix } from './linalg/matrix.js';
export type { ShiftedSolve, ShiftedSystem } from './linalg/shifted.js';
export * from './solve/index.js';
export * from './space/index.js';
export * from './time/index.js';
