// Checks a specification, and gives it one spelling.
import { refusal } from '../errors.js';
import { isComplex } from './expression.js';
import { checkChoice, checkList, checkNumbers, integerBetween, knownFields } from './fields.js';
import {
  limits,
  type Nodes,
  type Specification,
  type StageSpecification,
} from './specification.js';
import { checkTable, checkTableau } from './tables.js';

const STAGE_FIELDS = [
  ...['pade', 'numerator', 'denominator', 'poles', 'numeratorDegree'],
  ...['best', 'onePole', 'restricted', 'tableau', 'table', 'nodes'],
];

/** No restricted approximant of a higher order is L-stable. */
const MAX_RESTRICTED = 8;

function checkNodes(field: string, nodes: unknown): Nodes {
  if (Array.isArray(nodes)) return checkNumbers(field, nodes, limits.nodes);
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

export function checkNumeratorDegree(prefix: string, degree: number, poles: number): number {
  const field = `${prefix}numeratorDegree`;
  if (degree > poles) {
    const remedy = `that makes an improper function, so give at most ${poles}`;
    throw refusal(field, degree, remedy, 'improper-function');
  }
  return integerBetween(field, degree, 0, poles);
}

function checkPoles(prefix: string, stage: StageSpecification): StageSpecification {
  const [field, most] = [`${prefix}poles`, limits.degree / 2];
  const bothSigns = (pole: unknown) =>
    typeof pole === 'string' && pole.includes('±')
      ? ['+', '-'].map((sign) => pole.replace('±', sign))
      : [pole];
  const poles = checkNumbers(
    field,
    checkList(field, stage.poles, most, 'exact numbers').flatMap(bothSigns),
    most,
    true,
  );
  const { numeratorDegree } = stage;
  if (numeratorDegree === undefined) return { poles };
  const withConjugates = poles.length + poles.filter(isComplex).length;
  return { poles, numeratorDegree: checkNumeratorDegree(prefix, numeratorDegree, withConjugates) };
}

function checkOneWay(prefix: string, stage: Specification): void {
  const { m, pade, poles, best, restricted, tableau, table, numeratorDegree, onePole } = stage;
  const coefficients = stage.numerator ?? stage.denominator;
  const ways = { m, pade, poles, coefficients, best, restricted, tableau, table };
  const given = Object.entries(ways).flatMap(([way, value]) => (value === undefined ? [] : way));
  if (given.length !== 1) {
    const remedy = `give one of ${prefix ? '' : 'm, '}pade, poles, best, restricted, tableau, table, or numerator with denominator`;
    const field = prefix ? 'damper' : 'The scheme';
    throw refusal(field, given.length > 0 ? given.join(' and ') : undefined, remedy);
  }
  if (numeratorDegree !== undefined && poles === undefined) {
    throw refusal(`${prefix}numeratorDegree`, numeratorDegree, 'it goes with poles only');
  }
  if (checkChoice(`${prefix}onePole`, onePole ?? false, [true, false]) && best === undefined) {
    throw refusal(`${prefix}onePole`, onePole, 'it goes with best only');
  }
  if (tableau !== undefined && stage.nodes !== undefined) {
    throw refusal(`${prefix}nodes`, stage.nodes, 'a tableau has its own, so leave them out');
  }
}

function checkFunction(prefix: string, stage: Specification): Specification {
  checkOneWay(prefix, stage);
  const { m, pade, poles, best, onePole, restricted, tableau, table } = stage;
  if (m !== undefined) return { m: integerBetween('m', m, 1, limits.m) };
  if (pade !== undefined) return { pade: checkPade(`${prefix}pade`, pade) };
  if (poles !== undefined) return checkPoles(prefix, stage);
  if (best !== undefined) {
    return {
      best: integerBetween(`${prefix}best`, best, 1, limits.best),
      ...(onePole && { onePole }),
    };
  }
  if (restricted !== undefined) {
    return { restricted: integerBetween(`${prefix}restricted`, restricted, 1, MAX_RESTRICTED) };
  }
  if (tableau !== undefined) return { tableau: checkTableau(`${prefix}tableau`, tableau) };
  if (table !== undefined) return { table: checkTable(`${prefix}table`, table) };
  const numerator = checkNumbers(`${prefix}numerator`, stage.numerator, limits.degree + 1);
  const denominator = checkNumbers(`${prefix}denominator`, stage.denominator, limits.degree + 1);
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
