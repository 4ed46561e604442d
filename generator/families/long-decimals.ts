// A long decimal may stand for itself or for a rounded number. Where both readings make a scheme,
// the first holds, since stored commands rely on it; the user is told of the second.
import { GeneratorError } from '../errors.js';
import type { Approximation } from '../exact/approximation.js';
import { customNodes, familyNodes } from '../exact/nodes.js';
import { digitsGiven, readList } from '../exact/numbers.js';
import * as poly from '../exact/polynomial.js';
import { degree } from '../exact/polynomial.js';
import { repeatedFactor } from '../exact/signs.js';
import { toDouble } from '../mathjs.js';
import { PLAIN } from '../request/expression.js';
import type { Exact } from '../request/specification.js';
import type { Context, Member } from './family.js';
import { restricted } from './restricted.js';

const REMEDY = 'write them exactly, as in 1/12 or 1-sqrt(2)/2';

/** The result of a reading, unless it is refused. */
function attempt<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof GeneratorError) return undefined;
    throw error;
  }
}

const flagOf = ({ prefix }: Context, name: string) => `--${prefix.replace('.', '-')}${name}`;
const repeats = ({ denominator }: Approximation) => degree(repeatedFactor(denominator));

function exactScheme(r: Approximation, context: Context): string | undefined {
  const [n, m] = [degree(r.numerator), degree(r.denominator)];
  if (r.order === n + m) return `R(${n},${m}), which ${flagOf(context, 'pade')} ${n},${m} gives`;
  if (r.order !== m || n !== m - 1 || repeats(r) !== m - 1 || m > 8) return undefined;
  const known = attempt(() => restricted(m, context).r);
  const isSame = known && Math.abs(toDouble(known.denominator[1].div(r.denominator[1])) - 1) < 1e-4;
  return isSame
    ? `Nørsett’s approximant, which ${flagOf(context, 'restricted')} ${m} gives`
    : undefined;
}

/** `read` makes the function of the numbers, taken as rounded or as they stand. */
export function functionOfNumbers(
  numbers: readonly Exact[],
  read: (rounded: boolean) => Approximation,
  context: Context,
): Omit<Member, 'citation'> {
  const givenDigits = digitsGiven(numbers);
  if (givenDigits === undefined) return { r: read(false) };
  const r = numbers.every((entry) => PLAIN.test(String(entry)))
    ? attempt(() => read(false))
    : undefined;
  if (!r || repeats(r) > 0) {
    const rounded = read(true);
    const near = exactScheme(rounded, context);
    const warnings = near
      ? [`To ${givenDigits} digits, the numbers are those of ${near} exactly.`]
      : [];
    return { r: rounded, givenDigits, warnings };
  }
  const rounded = attempt(() => read(true));
  if (!rounded || (rounded.order <= r.order && repeats(rounded) === 0)) return { r };
  const near = exactScheme(rounded, context);
  const meant = `order ${rounded.order}${repeats(rounded) > 0 ? ' and a repeated pole' : ''}`;
  const warning = `The long decimals are taken as exact, which gives order ${r.order}. As rounded numbers they have ${meant}: ${near ? `they are near ${near}` : REMEDY}.`;
  return { r, warnings: [warning] };
}

/** A warning if the nodes, read as rounded, would give a stage more than its `order`. */
export function nodeWarnings(
  list: readonly Exact[],
  order: number,
  r: Approximation,
  context: Context,
): string[] {
  const reading = { field: 'nodes', precision: context.precision, rounded: true };
  const rounded = attempt(() => customNodes(list, reading));
  if (!rounded || Math.min(rounded.order, r.order) <= order) return [];
  const values = readList(list, reading);
  const family = (['gauss', 'radau', 'lobatto'] as const).find((name) => {
    if (name === 'lobatto' && list.length < 2) return false;
    const { polynomial } = familyNodes(name, list.length);
    const brackets = ({ value, radius }: (typeof values)[number]) =>
      poly
        .evaluate(polynomial, value.sub(radius))
        .mul(poly.evaluate(polynomial, value.add(radius)))
        .lte(0);
    return values.every(brackets);
  });
  const remedy = family
    ? `they are near those of ${flagOf(context, 'nodes')} ${family}:${list.length}`
    : REMEDY;
  return [
    `The long decimals of the nodes are taken as exact, which gives order ${order}. As rounded numbers they give order ${Math.min(rounded.order, r.order)}: ${remedy}.`,
  ];
}
