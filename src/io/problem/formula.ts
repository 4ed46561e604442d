import type * as MathJs from 'mathjs';
import { badField, IpspError, type ErrorCode } from '../../errors.js';
import { CONSTANTS, FUNCTIONS, math, OPERATORS, PIECES, type Operation } from './operations.js';

export type Variable = 'x' | 't' | 'u';
export type Evaluate = (x: number, t: number, u: number) => number;

/** A formula, or a part of one. */
export interface Term {
  readonly evaluate: Evaluate;
  readonly variables: ReadonlySet<Variable>;
}

export interface Formula extends Term {
  /** Each is constant between the formula's kinks and jumps. Inner ones come first. */
  readonly switches: readonly Term[];
}

const MAX_LENGTH = 2000;
const MAX_DEPTH = 100;
const TOO_DEEP = `it nests deeper than the limit of ${MAX_DEPTH}, so write it more simply`;

/** Other ways to write an operator or a constant. */
const SPELLINGS: Readonly<Record<string, string>> = {
  '**': '^',
  '−': '-',
  '–': '-',
  '×': '*',
  '·': '*',
  '≤': '<=',
  '≥': '>=',
  π: ' pi ',
};

function constant(value: number): Term {
  return { evaluate: () => value, variables: new Set() };
}

const VARIABLES: Record<Variable, Evaluate> = { x: (x) => x, t: (_x, t) => t, u: (_x, _t, u) => u };

function combined(evaluate: Evaluate, parts: Term[]): Term {
  const variables = new Set(parts.flatMap((part) => [...part.variables]));
  return variables.size === 0 ? constant(evaluate(0, 0, 0)) : { evaluate, variables };
}

function applied(operation: Operation, parts: Term[]): Term {
  const [a, b] = parts.map((part) => part.evaluate);
  if (!b) return combined((x, t, u) => operation(a(x, t, u)), parts);
  return combined((x, t, u) => operation(a(x, t, u), b(x, t, u)), parts);
}

/** mathjs reads 1/2x as (1/2)x but 1/y x as 1/(yx); people mean either. */
function isAmbiguous({ fn, implicit, args }: MathJs.OperatorNode): boolean {
  const [left, right] = args as MathJs.OperatorNode[];
  return (implicit && left.fn === 'divide') || (fn === 'divide' && right.implicit);
}

/** Turns the syntax tree into closures. mathjs only parses: nothing of it is ever evaluated. */
class Compiler {
  readonly switches: Term[] = [];

  constructor(
    private readonly allowed: readonly Variable[],
    private readonly constants: ReadonlyMap<string, number>,
    private readonly refuse: (remedy: string, code?: ErrorCode) => IpspError,
  ) {}

  term(node: MathJs.MathNode, depth: number): Term {
    if (depth > MAX_DEPTH) throw this.refuse(TOO_DEEP, 'limit-exceeded');
    const terms = (nodes: MathJs.MathNode[]): Term[] => nodes.map((n) => this.term(n, depth + 1));
    switch (node.type) {
      case 'ConstantNode': {
        const { value } = node as MathJs.ConstantNode;
        if (Number.isFinite(value)) return constant(value);
        break;
      }
      case 'SymbolNode':
        return this.symbol((node as MathJs.SymbolNode).name);
      case 'ParenthesisNode':
        return terms([(node as MathJs.ParenthesisNode).content])[0];
      case 'OperatorNode': {
        const { fn, args } = node as MathJs.OperatorNode;
        if (isAmbiguous(node as MathJs.OperatorNode)) {
          throw this.refuse('a product beside a division needs a * or brackets');
        }
        if (Object.hasOwn(OPERATORS, fn)) return this.operation(fn, OPERATORS[fn], terms(args));
        break;
      }
      case 'FunctionNode': {
        const { fn, args } = node as MathJs.FunctionNode;
        if (fn.type === 'SymbolNode') return this.call(fn.name, terms(args));
        break;
      }
      case 'RelationalNode': {
        const { conditionals, params } = node as MathJs.RelationalNode;
        if (!conditionals.every((name) => Object.hasOwn(OPERATORS, name))) break;
        const parts = terms(params);
        return conditionals
          .map((name, i) => this.operation(name, OPERATORS[name], parts.slice(i, i + 2)))
          .reduce((all, next) => applied(OPERATORS.and, [all, next]));
      }
      case 'ConditionalNode': {
        const { condition, trueExpr, falseExpr } = node as MathJs.ConditionalNode;
        const parts = terms([condition, trueExpr, falseExpr]);
        const [test, yes, no] = parts.map((part) => part.evaluate);
        return combined((x, t, u) => (test(x, t, u) !== 0 ? yes(x, t, u) : no(x, t, u)), parts);
      }
    }
    throw this.refuse(
      'use only numbers, variables, + - * / ^, comparisons, ? : and listed functions',
    );
  }

  private symbol(name: string): Term {
    const variable = this.allowed.find((allowed) => allowed === name);
    if (variable) return { evaluate: VARIABLES[variable], variables: new Set([variable]) };
    const value = this.constants.get(name);
    if (value !== undefined) return constant(value);
    const known = [...this.allowed, ...this.constants.keys()].join(', ');
    throw this.refuse(`"${name}" is not known here, so use ${known}, or add it to parameters`);
  }

  private call(name: string, parts: Term[]): Term {
    if (Object.hasOwn(VARIABLES, name) || this.constants.has(name)) {
      throw this.refuse(`write ${name}*(…) for a product`);
    }
    if (!Object.hasOwn(FUNCTIONS, name)) {
      throw this.refuse(
        `"${name}" is not one of the functions ${Object.keys(FUNCTIONS).join(', ')}`,
      );
    }
    const operation = FUNCTIONS[name];
    if ((name === 'min' || name === 'max') && parts.length > 2) {
      return parts.reduce((all, next) => this.operation(name, operation, [all, next]));
    }
    if (parts.length === operation.length) return this.operation(name, operation, parts);
    throw this.refuse(`${name} takes ${operation.length === 1 ? 'one argument' : 'two arguments'}`);
  }

  private operation(name: string, operation: Operation, parts: Term[]): Term {
    if (name in PIECES) this.switches.push(applied(PIECES[name], parts));
    return applied(operation, parts);
  }
}

function bracketDepth(text: string): number {
  let [depth, deepest] = [0, 0];
  for (const character of text) {
    if ('([{'.includes(character)) deepest = Math.max(deepest, ++depth);
    if (')]}'.includes(character)) depth--;
  }
  return deepest;
}

/** A number or a formula in the `allowed` variables, as a function. */
export function compileFormula(
  field: string,
  given: number | string,
  allowed: readonly Variable[],
  constants = CONSTANTS,
): Formula {
  if (typeof given === 'number') return { ...constant(given), switches: [] };
  const refuse = (remedy: string, code?: ErrorCode): IpspError =>
    badField(field, given, remedy, code);
  if (given.length > MAX_LENGTH) {
    throw refuse(`it is longer than the limit of ${MAX_LENGTH} characters`, 'limit-exceeded');
  }
  if (bracketDepth(given) > MAX_DEPTH) throw refuse(TOO_DEEP, 'limit-exceeded');
  // mathjs reads x + 5% as 1.05x.
  if (given.includes('%')) throw refuse('write 0.05 for 5%, and mod(a, b) for a remainder');

  let tree: MathJs.MathNode;
  try {
    tree = math.parse(
      given.replace(/\*\*|[−–×·≤≥π]/g, (sign) => SPELLINGS[sign]).replace(/\s/g, ' '),
    );
  } catch (error) {
    if (error instanceof RangeError) throw refuse(TOO_DEEP, 'limit-exceeded');
    throw refuse(`it cannot be read: ${(error as Error).message}`);
  }
  const compiler = new Compiler(allowed, constants, refuse);
  return { ...compiler.term(tree, 1), switches: compiler.switches };
}
