import type { MathJsInstance } from 'mathjs';
import { createRequire } from 'node:module';

// The bundled build loads several times faster than the modules.
export const math = createRequire(import.meta.url)('mathjs/lib/browser/math.js') as MathJsInstance;

export type Operation = (...values: number[]) => number;

// prettier-ignore
const FROM_MATH = [
  'sin', 'cos', 'tan', 'asin', 'acos', 'atan', 'atan2', 'sinh', 'cosh', 'tanh', 'asinh', 'acosh',
  'atanh', 'exp', 'expm1', 'log', 'log1p', 'log2', 'log10', 'sqrt', 'cbrt', 'pow', 'abs', 'sign',
  'floor', 'ceil', 'min', 'max',
] as const;

/** A function's `length` is its number of arguments. */
export const FUNCTIONS: Readonly<Record<string, Operation>> = {
  ...Object.fromEntries(FROM_MATH.map((name) => [name, Math[name]])),
  ln: Math.log,
  sech: (a) => 1 / Math.cosh(a),
  erf: (a) => math.erf(a),
  mod: (a, b) => a - b * Math.floor(a / b),
  step: (a) => (1 + Math.sign(a)) / 2,
};

/** By the names that mathjs gives them. Truth is 1 and falsehood 0. */
export const OPERATORS: Readonly<Record<string, Operation>> = {
  add: (a, b) => a + b,
  subtract: (a, b) => a - b,
  multiply: (a, b) => a * b,
  divide: (a, b) => a / b,
  pow: Math.pow,
  unaryMinus: (a) => -a,
  unaryPlus: (a) => a,
  smaller: (a, b) => +(a < b),
  smallerEq: (a, b) => +(a <= b),
  larger: (a, b) => +(a > b),
  largerEq: (a, b) => +(a >= b),
  and: (a, b) => +(a !== 0 && b !== 0),
  or: (a, b) => +(a !== 0 || b !== 0),
  not: (a) => +(a === 0),
};

const isPositive: Operation = (a) => +(a > 0);

/** For each operation that is not smooth, the piece of it that the arguments fall in. */
export const PIECES: Readonly<Record<string, Operation>> = {
  ...Object.fromEntries(
    ['smaller', 'smallerEq', 'larger', 'largerEq'].map((name) => [name, OPERATORS[name]]),
  ),
  abs: isPositive,
  sign: isPositive,
  step: isPositive,
  min: OPERATORS.smaller,
  max: OPERATORS.smaller,
  floor: Math.floor,
  ceil: Math.ceil,
  mod: (a, b) => Math.floor(a / b),
};

export const CONSTANTS: ReadonlyMap<string, number> = new Map([
  ['pi', Math.PI],
  ['e', Math.E],
]);
