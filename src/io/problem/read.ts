import type { z } from 'zod';
import { finiteNumber } from '../../checks.js';
import { badField, IpspError } from '../../errors.js';
import { uniformMesh } from '../../space/meshes/mesh.js';
import type { Boundary, Coefficient, Pde } from '../../space/pde.js';
import { lineOfField, parseJson } from '../text/json.js';
import { nearestName } from '../text/spelling.js';
import { placed } from '../file-error.js';
import { readText, type TextOptions } from '../text/read.js';
import { compileFormula, type Formula, type Variable } from './formula.js';
import { CONSTANTS, FUNCTIONS } from './operations.js';
import { problemSchema, type ProblemFile } from './schema.js';
import { distinctPoints, findSwitches } from './switches.js';

/** A problem file, with its formulas made functions. */
export interface PdeProblem {
  readonly file: ProblemFile;
  /** Its breakpoints are those of every formula, ascending and inside the domain. */
  readonly pde: Pde & { readonly breakpoints: readonly number[] };
  readonly domain: readonly [number, number];
  /** When the source or a boundary value has a kink or a jump. */
  readonly switchTimes: readonly number[];
  /** Where and when to report; the times ascend to the duration. */
  readonly points: Float64Array;
  readonly times: readonly number[];
}

const DEFAULT_POINTS = 101;
const MAX_OUTPUT_VALUES = 5e6;

function remedyFor(issue: z.core.$ZodRawIssue): string | undefined {
  switch (issue.code) {
    case 'invalid_type':
      return `give a value of the type ${issue.expected}`;
    case 'invalid_value':
      return `give one of ${issue.values.join(', ')}`;
    case 'invalid_union':
      return Array.isArray(issue.options) ? `give one of ${issue.options.join(', ')}` : undefined;
    case 'too_big':
      return `give ${issue.inclusive ? 'at most' : 'less than'} ${issue.maximum}`;
    case 'too_small':
      return `give ${issue.inclusive ? 'at least' : 'more than'} ${issue.minimum}`;
    case 'unrecognized_keys': {
      const fields = Object.keys((issue.inst as z.ZodObject).shape);
      const near = nearestName(issue.keys[0], fields);
      return near ? `did you mean ${near}?` : `use ${fields.join(', ')}.`;
    }
  }
}

function fieldName(keys: readonly PropertyKey[]): string {
  const parts = keys.map((key) => (typeof key === 'number' ? `[${key}]` : `.${String(key)}`));
  return parts.join('').slice(1);
}

function validated(json: unknown): ProblemFile {
  const { data, error } = problemSchema.safeParse(json, { error: remedyFor });
  if (data) return data;
  // A newer format explains any other fault, and a misspelt field explains a missing one.
  const issue =
    error.issues.find(({ path }) => path[0] === 'formatVersion') ??
    error.issues.find(({ code }) => code === 'unrecognized_keys') ??
    error.issues[0];
  if (issue.code === 'unrecognized_keys') {
    const field = fieldName([...issue.path, issue.keys[0]]);
    const message = `${JSON.stringify(field)} is not a field; ${issue.message}`;
    throw new IpspError('invalid-input', message, field);
  }
  const found = issue.path.reduce((value, key) => Object(value)[key], json);
  const code = issue.code === 'too_big' ? 'limit-exceeded' : 'invalid-input';
  throw badField(fieldName(issue.path) || 'The problem', found, issue.message, code);
}

/** Compiles the formulas of one file, with its parameters, and remembers them. */
class Scope {
  readonly formulas: Formula[] = [];
  private readonly constants = new Map(CONSTANTS);

  constructor(parameters: ProblemFile['parameters'] = {}) {
    for (const [name, given] of Object.entries(parameters)) {
      const field = `parameters.${name}`;
      if (/^[xtu]$/.test(name) || CONSTANTS.has(name) || Object.hasOwn(FUNCTIONS, name)) {
        throw new IpspError(
          'invalid-input',
          `${field} has a name that is taken; rename it.`,
          field,
        );
      }
      this.constants.set(name, this.number(field, given));
    }
  }

  formula(field: string, given: number | string, ...variables: Variable[]): Formula {
    const formula = compileFormula(field, given, variables, this.constants);
    if (formula.variables.size > 0) this.formulas.push(formula);
    return formula;
  }

  number(field: string, given: number | string): number {
    return finiteNumber(field, this.formula(field, given).evaluate(0, 0, 0));
  }

  /** A constant stays a number, which the discretisations treat faster. */
  coefficient(field: string, given: number | string, variable: 'x' | 't'): Coefficient {
    const { evaluate, variables } = this.formula(field, given, variable);
    return variables.size === 0 ? evaluate(0, 0, 0) : (at) => evaluate(at, at, 0);
  }

  numbers(field: string, list: readonly (number | string)[], from: number, to: number): number[] {
    return list.map((given, i) => {
      const value = this.number(`${field}[${i}]`, given);
      if (value >= from && value <= to) return value;
      throw badField(`${field}[${i}]`, value, `give a number from ${from} to ${to}`);
    });
  }

  boundary(side: string, given: ProblemFile['left']): Boundary {
    const value = this.coefficient(`${side}.value`, given.value, 't');
    if (given.type !== 'robin') return { type: given.type, value };
    const alpha = this.number(`${side}.alpha`, given.alpha);
    return { type: 'robin', alpha, beta: this.number(`${side}.beta`, given.beta), value };
  }
}

function pdeOf(file: ProblemFile, scope: Scope): Pde {
  const duration = scope.number('duration', file.duration);
  if (duration < 0) throw badField('duration', duration, 'give a time of 0 or more');
  const source = file.source ? scope.formula('source', file.source, 'x', 't') : undefined;
  const reaction = file.reaction
    ? scope.formula('reaction', file.reaction, 'x', 't', 'u')
    : undefined;
  return {
    diffusion: scope.coefficient('diffusion', file.diffusion, 'x'),
    drift: scope.coefficient('drift', file.drift ?? 0, 'x'),
    decay: scope.coefficient('decay', file.decay ?? 0, 'x'),
    source: source && ((x, t) => source.evaluate(x, t, 0)),
    reaction: reaction?.evaluate,
    initial: scope.coefficient('initial', file.initial, 'x'),
    left: scope.boundary('left', file.left),
    right: scope.boundary('right', file.right),
    duration,
  };
}

/** Checks the contents of a problem file, and compiles them. */
export function problemOf(json: unknown): PdeProblem {
  const file = validated(json);
  const scope = new Scope(file.parameters);
  const [from, to] = scope.numbers('domain', file.domain, -Infinity, Infinity);
  if (from >= to) throw badField('domain[1]', to, `give a right end above the left end, ${from}`);
  const pde = pdeOf(file, scope);
  const { duration } = pde;

  const { points = DEFAULT_POINTS, times = [] } = file.output ?? {};
  const count = (typeof points === 'number' ? points : points.length) * (times.length + 1);
  if (count > MAX_OUTPUT_VALUES) {
    const message = `output asks for ${count} values; the limit is ${MAX_OUTPUT_VALUES}.`;
    throw new IpspError('limit-exceeded', message, 'output');
  }
  const breakpoints = [
    ...scope.numbers('breakpoints', file.breakpoints ?? [], from, to),
    ...findSwitches(scope.formulas, 'x', from, to),
  ];
  const allTimes = new Set([...scope.numbers('output.times', times, 0, duration), duration]);
  return {
    file,
    pde: { ...pde, breakpoints: distinctPoints(breakpoints, from, to) },
    domain: [from, to],
    switchTimes: findSwitches(scope.formulas, 't', 0, duration),
    points:
      typeof points === 'number'
        ? uniformMesh(from, to, points - 1)
        : Float64Array.from(scope.numbers('output.points', points, from, to)),
    times: [...allTimes].sort((a, b) => a - b),
  };
}

/** Reads a problem file and uses it. An error about one of its fields gets that field's line. */
export async function withProblemFile<T>(
  path: string,
  options: TextOptions,
  use: (problem: PdeProblem) => T,
): Promise<T> {
  const text = await readText(path, options);
  const json = parseJson(text, path);
  try {
    return use(problemOf(json));
  } catch (error) {
    const keys = (error instanceof IpspError && error.field?.match(/[^.[\]]+/g)) || [];
    const inFile = Object.hasOwn(Object(json), keys[0] ?? '');
    const steps = keys.map((key) => (/^\d+$/.test(key) ? Number(key) : key));
    throw placed(error, path, inFile ? lineOfField(text, steps) : undefined);
  }
}
