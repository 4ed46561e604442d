// What a user asks for, and its checks. This file loads no package, so a refusal is immediate.
import { refusal } from '../errors.js';

/** An exact number: "1/12", "0.25", "1e-3", or a number that is read as the decimal it prints as. */
export type Exact = string | number;

/** A family of quadrature nodes on [0, 1]. Radau nodes include 1; Lobatto nodes include 0 and 1. */
export type NodeFamily = 'gauss' | 'radau' | 'lobatto';

/** A family with the fewest nodes that keep the order, a family with a count, or the nodes. */
export type Nodes = NodeFamily | `${NodeFamily}:${number}` | readonly Exact[];

/** One stage: `pade`, or `numerator` with `denominator`, or `poles`; and its nodes. */
export interface StageSpecification {
  /** The degrees [n, m] of the Padé approximant R(n,m) of exp(−z). */
  readonly pade?: readonly [number, number];
  /** Coefficients in ascending powers of z. */
  readonly numerator?: readonly Exact[];
  /** Coefficients in ascending powers of z. */
  readonly denominator?: readonly Exact[];
  /** Distinct real poles, negative for a stable scheme. The numerator is derived. */
  readonly poles?: readonly Exact[];
  /** With `poles`: the degree of the numerator; by default the number of poles. */
  readonly numeratorDegree?: number;
  /** Gauss nodes by default; a damper takes the nodes of the main stage. */
  readonly nodes?: Nodes;
}

/** A scheme: `m` for IPSP(m), or a main stage of your own; and its damper. */
export interface Specification extends StageSpecification {
  /** IPSP(m): the main stage R(m,m), damped by R(0,2m−1) unless `damper` says otherwise. */
  readonly m?: number;
  /** 'positive' by default with `m`, otherwise 'none'. */
  readonly damper?: 'positive' | 'subdiagonal' | 'none' | StageSpecification;
  /** The name of the export and of the file. */
  readonly name?: string;
}

/** The largest requests that the generator accepts. */
export const limits = {
  /** m of IPSP(m). */
  m: 32,
  /** The degrees of numerator and denominator, added. */
  degree: 64,
  /** Nodes in a stage. */
  nodes: 64,
  /** Digits that `inspect` gives. */
  digits: 1000,
  /** Digits in one list of exact numbers, with exponents written out. */
  listDigits: 400,
} as const;

const STAGE_FIELDS = ['pade', 'numerator', 'denominator', 'poles', 'numeratorDegree', 'nodes'];
const EXACT = /^[+-]?(?:\d+\.?\d*|\.\d+)(?:e([+-]?\d+)|\/0*[1-9]\d*)?$/i;

export function integerBetween(field: string, value: unknown, least: number, most: number): number {
  const remedy = `give an integer from ${least} to ${most}`;
  if (!Number.isInteger(value) || (value as number) < least) throw refusal(field, value, remedy);
  if ((value as number) > most) throw refusal(field, value, remedy, 'limit-exceeded');
  return value as number;
}

export function knownFields(field: string, value: unknown, fields: readonly string[]): void {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) {
    throw refusal(field, value, `give an object with some of the fields ${fields.join(', ')}`);
  }
  const unknown = Object.keys(value).find((key) => !fields.includes(key));
  if (unknown !== undefined) {
    throw refusal(`A field of ${field}`, unknown, `use ${fields.join(', ')}`);
  }
}

function exactList(field: string, list: unknown, most: number): string[] {
  if (!Array.isArray(list) || list.length === 0) {
    throw refusal(field, list, 'give a list of exact numbers');
  }
  if (list.length > most) {
    throw refusal(`The length of ${field}`, list.length, `give at most ${most}`, 'limit-exceeded');
  }
  let digits = 0;
  const texts = Array.from(list, (entry, i) => {
    const readable = typeof entry === 'string' || typeof entry === 'number';
    const match = EXACT.exec(readable ? String(entry).trim().replaceAll('−', '-') : '');
    if (!match) {
      throw refusal(`${field}[${i}]`, entry, 'give a real number such as 3, -1/12 or 0.25');
    }
    digits += match[0].replace(/\D/g, '').length + Math.abs(Number(match[1] ?? 0));
    return match[0];
  });
  if (digits <= limits.listDigits) return texts;
  const remedy = `give at most ${limits.listDigits}, counting exponents as written out`;
  throw refusal(`The number of digits in ${field}`, digits, remedy, 'limit-exceeded');
}

function checkNodes(field: string, nodes: unknown): Nodes {
  if (Array.isArray(nodes)) return exactList(field, nodes, limits.nodes);
  const match = /^(gauss|radau|lobatto)(?::(\d+))?$/.exec(typeof nodes === 'string' ? nodes : '');
  if (!match) {
    const remedy = 'give gauss, radau or lobatto, one of them with a count (radau:3), or a list';
    throw refusal(field, nodes, remedy);
  }
  const [, family, count] = match;
  if (count === undefined) return family as Nodes;
  const least = family === 'lobatto' ? 2 : 1;
  return `${family}:${integerBetween(`The count of ${field}`, +count, least, limits.nodes)}` as Nodes;
}

function checkDegreeSum(field: string, value: unknown, sum: number): void {
  if (sum <= limits.degree) return;
  const remedy = `the degrees of numerator and denominator may add up to ${limits.degree} at most`;
  throw refusal(field, value, remedy, 'limit-exceeded');
}

function checkPade(field: string, pade: unknown): [number, number] {
  if (!Array.isArray(pade) || pade.length !== 2 || !pade.every((d) => Number.isInteger(d))) {
    throw refusal(field, pade, 'give the two degrees n,m as integers');
  }
  const [n, m] = pade;
  if (n > m && m >= 0) {
    const remedy = 'that is an improper function, which grows without bound, so give n ≤ m';
    throw refusal(field, pade, remedy, 'improper-function');
  }
  if (n < 0 || m < 1) throw refusal(field, pade, 'give n ≥ 0 and m ≥ 1');
  checkDegreeSum(field, pade, n + m);
  return [n, m];
}

function checkPoles(prefix: string, stage: StageSpecification): StageSpecification {
  const poles = exactList(`${prefix}poles`, stage.poles, limits.degree / 2);
  const { numeratorDegree } = stage;
  if (numeratorDegree === undefined) return { poles };
  const field = `${prefix}numeratorDegree`;
  if (numeratorDegree > poles.length) {
    const remedy = `that makes an improper function, so give at most ${poles.length}`;
    throw refusal(field, numeratorDegree, remedy, 'improper-function');
  }
  return { poles, numeratorDegree: integerBetween(field, numeratorDegree, 0, poles.length) };
}

function checkFunction(prefix: string, stage: Specification): Specification {
  const { m, pade, poles, numeratorDegree } = stage;
  const ways = { m, pade, poles, coefficients: stage.numerator ?? stage.denominator };
  const given = Object.entries(ways).flatMap(([way, value]) => (value === undefined ? [] : way));
  if (given.length !== 1) {
    const remedy = `give one of ${prefix ? '' : 'm, '}pade, poles, or numerator with denominator`;
    const field = prefix ? 'damper' : 'The scheme';
    throw refusal(field, given.length > 0 ? given.join(' and ') : undefined, remedy);
  }
  if (poles !== undefined) return checkPoles(prefix, stage);
  if (numeratorDegree !== undefined) {
    throw refusal(`${prefix}numeratorDegree`, numeratorDegree, 'it goes with poles only');
  }
  if (m !== undefined) return { m: integerBetween('m', m, 1, limits.m) };
  if (pade !== undefined) return { pade: checkPade(`${prefix}pade`, pade) };
  const numerator = exactList(`${prefix}numerator`, stage.numerator, limits.degree + 1);
  const denominator = exactList(`${prefix}denominator`, stage.denominator, limits.degree + 1);
  checkDegreeSum(`${prefix}denominator`, denominator, numerator.length + denominator.length - 2);
  return { numerator, denominator };
}

function checkStage(prefix: string, stage: Specification): Specification {
  const checked = checkFunction(prefix, stage);
  if (stage.nodes === undefined) return checked;
  return { ...checked, nodes: checkNodes(`${prefix}nodes`, stage.nodes) };
}

function checkDamper(damper: Specification['damper']): Specification['damper'] {
  if (damper === 'positive' || damper === 'subdiagonal' || damper === 'none') return damper;
  if (typeof damper !== 'object') {
    throw refusal('damper', damper, 'give positive, subdiagonal, none or a stage of your own');
  }
  knownFields('damper', damper, STAGE_FIELDS);
  return checkStage('damper.', damper);
}

function checkName(name: unknown): string {
  if (typeof name !== 'string' || !/^[A-Za-z]\w{0,63}$/.test(name)) {
    throw refusal('name', name, 'give a letter followed by at most 63 letters, digits or _');
  }
  if (/^index$/i.test(name)) throw refusal('name', name, 'the folder’s index has it; give another');
  return name;
}

/** A checked copy in one spelling, so that equal requests give equal modules. */
export function checkSpecification(specification: Specification): Specification {
  knownFields('the specification', specification, ['m', ...STAGE_FIELDS, 'damper', 'name']);
  const { m, damper, name } = specification;
  const isDefault = damper === undefined || damper === (m === undefined ? 'none' : 'positive');
  return {
    ...checkStage('', specification),
    ...(isDefault ? {} : { damper: checkDamper(damper) }),
    ...(name === undefined ? {} : { name: checkName(name) }),
  };
}
