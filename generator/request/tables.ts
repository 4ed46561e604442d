// Checks of a Runge–Kutta tableau and of a table of poles.
import { refusal } from '../errors.js';
import { checkChoice, checkList, checkNumber, integerBetween, knownFields } from './fields.js';
import { limits, type StageSpecification, type Table, type Tableau } from './specification.js';

export function checkTableau(field: string, tableau: unknown): StageSpecification['tableau'] {
  if (tableau === 'trbdf2') return tableau;
  knownFields(field, tableau, ['A', 'b', 'c']);
  const { A, b, c } = tableau as Tableau;
  const stages = checkList(`${field}.b`, b, limits.stages, 'weights').length;
  const vector = (name: string, list: unknown, least: number) => {
    if (!Array.isArray(list) || list.length < least || list.length > stages) {
      const remedy = `b has ${stages} weights, so give a list of ${least ? '' : 'at most '}${stages} numbers`;
      throw refusal(`${field}.${name}`, list, remedy);
    }
    return Array.from(list, (entry, j) => checkNumber(`${field}.${name}[${j}]`, entry));
  };
  if (!Array.isArray(A) || A.length !== stages) {
    const remedy = `b has ${stages} weights, so give ${stages} rows, with [] for a row of zeros`;
    throw refusal(`${field}.A`, A, remedy);
  }
  return {
    A: Array.from(A, (row, i) => vector(`A[${i}]`, row, 0)),
    b: vector('b', b, stages),
    ...(c !== undefined && { c: vector('c', c, stages) }),
  };
}

function checkComplex(field: string, value: unknown): [string, string] {
  if (typeof value !== 'object' || value === null) return [checkNumber(field, value), '0'];
  const isPair = Array.isArray(value) && value.length === 2;
  if (!isPair) knownFields(field, value, ['re', 'im']);
  const { re = 0, im = 0 } = isPair
    ? { re: value[0], im: value[1] }
    : (value as Record<string, unknown>);
  return [checkNumber(`${field}.re`, re), checkNumber(`${field}.im`, im)];
}

const CONVENTIONS = {
  sign: ['minus', 'plus'],
  doubled: [true, false],
  negated: [true, false],
  form: ['sum', 'product', 'reciprocal'],
};

/** Each complex number comes back as [re, im]. */
export function checkTable(field: string, value: unknown): Table {
  knownFields(field, value, ['constant', 'terms', ...Object.keys(CONVENTIONS)]);
  const table = value as Table & Record<string, unknown>;
  const terms = checkList(`${field}.terms`, table.terms, limits.best, 'poles with weights').map(
    (term, j) => {
      const at = `${field}.terms[${j}]`;
      knownFields(at, term, ['pole', 'weight', 'power']);
      const { pole, weight, power = 1 } = term as Table['terms'][number];
      return {
        pole: checkComplex(`${at}.pole`, pole),
        weight: checkComplex(`${at}.weight`, weight),
        ...(integerBetween(`${at}.power`, power, 1, limits.best) > 1 && { power }),
      };
    },
  );
  const stated = Object.entries(CONVENTIONS)
    .filter(([key]) => table[key] !== undefined)
    .map(([key, choices]) => [key, checkChoice<unknown>(`${field}.${key}`, table[key], choices)]);
  const { constant } = table;
  return {
    ...(constant !== undefined && { constant: checkNumber(`${field}.constant`, constant) }),
    terms,
    ...Object.fromEntries(stated),
  };
}
