// A table of poles and weights, or a record of `inspect`, against a fresh derivation.
import type { Progress } from '../derive.js';
import { GeneratorError, refusal } from '../errors.js';
import { significantDigits } from '../exact/numbers.js';
import { WADE } from '../families/family.js';
import { CONVENTIONS, conventionFlags, fittingConvention } from '../families/conventions.js';
import { functionOfRows, rowsOf } from '../families/table.js';
import { inspect, type InspectedStage, type Inspection } from '../inspect/record.js';
import { errorText } from '../notation.js';
import { uniformError } from '../numeric/axis-error.js';
import { limits, type Convention, type Specification } from '../request/specification.js';
import { judgedTo, type Comparison, type GivenComplex } from './digits.js';
import { compareFields } from './fields.js';
import { NEAR, recognise } from './recognise.js';
import { compareTerms, type GivenTerm } from './terms.js';

interface GivenStage {
  readonly rows: readonly GivenTerm[];
  readonly constant?: string;
  /** All else that a JSON file says of the stage. */
  readonly fields?: Readonly<Record<string, unknown>>;
}

export interface GivenTable {
  readonly stages: { readonly damping?: GivenStage; readonly main: GivenStage };
  /** The scheme that a record names, and its other fields. */
  readonly specification?: Specification;
  readonly fields?: Readonly<Record<string, unknown>>;
}

export interface TableRequest {
  readonly convention: Convention;
  /** The function to compare with, in place of recognition; or only its nodes. */
  readonly stated?: Specification;
  /** Judge only this many. */
  readonly digits?: number;
  readonly onProgress?: Progress;
}

export interface TableVerdict {
  /** What the table was compared with; absent if it was not recognised. */
  readonly label?: string;
  readonly checked: number;
  /** Every pole and weight, and whatever else differs. */
  readonly comparisons: Comparison[];
  readonly skipped: string[];
  /** Of the table's own function, in the convention that fits it best. */
  readonly uniformError?: number;
  /** For a table that was not recognised: the nearest known scheme. */
  readonly nearest?: string;
  readonly hint?: string;
}

const SPARE_DIGITS = 20;

const agree = (list: readonly Comparison[]) => list.every(({ agrees }) => agrees);
const pair = ({ re = '0', im = '0' }: GivenComplex) => [re, im] as const;
const named = (label: string) => label.replace(/^best \((\d+).*/, '$&, the CRAM $1');

/** Of the numbers that a record would give at its own precision. */
function longestNumber(stages: readonly GivenStage[]): number {
  const numbers = stages.map(({ rows, constant, fields = {} }) => {
    const { nodes, zeros, tableau, errorConstant } = fields;
    return [rows, constant, nodes, zeros, tableau, errorConstant];
  });
  const decimals = JSON.stringify(numbers).match(/(?<=")-?[\d.]+(?=e|")/g) ?? [];
  const counts = decimals.map((text) =>
    significantDigits(text.includes('.') ? text : text.replace(/0+$/, '')),
  );
  const longest = counts.reduce((a, b) => Math.max(a, b), 1);
  if (longest <= limits.digits) return longest;
  throw refusal(
    'A number’s length',
    longest,
    `give at most ${limits.digits} digits`,
    'limit-exceeded',
  );
}

/** The table as a function, if it has all its weights. */
function ownFunction({
  rows,
  constant,
}: GivenStage): { convention: Convention; error: number } | undefined {
  if (rows.some(({ weight }) => !weight)) return undefined;
  const terms = rows.map(({ pole, weight, power }) => ({
    pole: pair(pole),
    weight: pair(weight!),
    power,
  }));
  try {
    const read = rowsOf({ constant, terms }, 'the table', 60);
    const convention = fittingConvention(read, {});
    return { convention, error: uniformError(functionOfRows(read, convention)) };
  } catch (error) {
    if (error instanceof GeneratorError) return undefined;
    throw error;
  }
}

const hintFor = ({ doubled, ...rest }: Convention) =>
  `The table fits better with ${conventionFlags({ doubled, ...rest })}${doubled ? '' : ' and no --doubled'}.`;

/** Another convention, under which far more digits are right. */
function betterConvention(
  { rows }: GivenStage,
  stage: InspectedStage,
  stated: Convention,
): Convention | undefined {
  const score = (convention: Convention) =>
    compareTerms(rows, stage, convention).reduce((sum, c) => sum + (c.digits?.right ?? 0), 0);
  const [best] = CONVENTIONS.map((other) => ({ other, score: score(other) })).sort(
    (a, b) => b.score - a.score,
  );
  return best.score > score(stated) + 2 * rows.length ? best.other : undefined;
}

/** Records of format 1 credit every scheme to Wade et al., and lack some cascades, which sets their form. */
function comparable(fields: GivenStage['fields'] = {}) {
  const { amplification, citation } = fields as { amplification?: object; citation?: string };
  const outdated = [
    citation === WADE && 'citation',
    amplification && !('cascade' in Object(amplification)) && 'form',
  ];
  return Object.fromEntries(Object.entries(fields).filter(([key]) => !outdated.includes(key)));
}

function compareWith(
  table: GivenTable,
  fresh: Inspection,
  request: TableRequest,
  longest: number,
): TableVerdict {
  const roles = (['damping', 'main'] as const).filter((role) => table.stages[role]);
  const precision = table.specification ? longest : 0;
  const judged = (list: Comparison[]) =>
    list.map((comparison) => judgedTo(request.digits, comparison));
  const parts = roles.map((role) => {
    const [given, stage] = [table.stages[role]!, fresh.stages[role]];
    if (!stage) throw refusal('The table’s stage', role, 'the scheme has no damper, so give one');
    const constant =
      given.constant === undefined
        ? []
        : compareFields('constant', given.constant, stage.exactConstant, 0).comparisons;
    const terms = judged([...compareTerms(given.rows, stage, request.convention), ...constant]);
    return {
      label: named(stage.label),
      terms: terms.map((row) =>
        roles.length > 1 ? { ...row, item: `${stage.label} ${row.item}` } : row,
      ),
      fields: compareFields(
        table.fields ? `stages.${role}` : '',
        comparable(given.fields),
        stage,
        precision,
      ),
      better: agree(terms) ? undefined : betterConvention(given, stage, request.convention),
    };
  });
  const fields = [
    compareFields('', comparable(table.fields), table.specification ? fresh : {}, precision),
    ...parts.map((part) => part.fields),
  ];
  const [terms, others] = [
    parts.flatMap((part) => part.terms),
    judged(fields.flatMap((part) => part.comparisons)),
  ];
  const better = parts.find((part) => part.better)?.better;
  return {
    label: parts.map(({ label }) => label).join(' and '),
    checked: terms.length + others.length,
    comparisons: [...terms, ...others.filter(({ agrees }) => !agrees)],
    skipped: fields.flatMap((part) => part.skipped),
    hint: better && hintFor(better),
  };
}

/** The function with the table's own poles, if that is what the table holds. */
function withOwnPoles(
  table: GivenTable,
  request: TableRequest,
  compare: (scheme: Specification) => TableVerdict,
): TableVerdict | undefined {
  const { rows } = table.stages.main;
  if (request.convention.form === 'reciprocal' || rows.some(({ weight }) => !weight))
    return undefined;
  const sign = request.convention.sign === 'plus' ? '-' : '';
  const poles = rows.map(({ pole }) => {
    const [re, im] = pair(pole);
    return Number(im) === 0 ? (sign + re).replace('--', '') : `${sign}(${re}+${im}i)`;
  });
  try {
    const { denominator } = inspect({ poles, nodes: 'gauss:1' }).stages.main;
    const degrees = [1, 2].map((less) => denominator.length - less);
    return degrees
      .map((numeratorDegree) => compare({ poles, numeratorDegree }))
      .find(({ comparisons }) => agree(comparisons));
  } catch (error) {
    if (error instanceof GeneratorError) return undefined;
    throw error;
  }
}

function unrecognised(
  nearest: ReturnType<typeof recognise>,
  hint: string | undefined,
): TableVerdict {
  const ours = nearest
    ? `nearest: ${named(nearest.label)}, with poles ${errorText(100 * nearest.distance)} % away`
    : 'none of that degree';
  const comparisons = [{ item: 'the scheme', given: 'not a known one', ours, agrees: false }];
  const remedy =
    'Name its function with a flag such as --poles or --tableau, or make a module of it with `ipsp generate --table`.';
  return {
    checked: 1,
    comparisons,
    skipped: [],
    nearest: nearest?.label,
    hint: [hint ?? [], remedy].flat().join(' '),
  };
}

export function verifyTable(table: GivenTable, request: TableRequest): TableVerdict {
  const { convention, onProgress, stated: { nodes, ...stated } = {} } = request;
  const longest = longestNumber(Object.values(table.stages));
  const digits = Math.min(longest + SPARE_DIGITS, limits.digits);
  const freshOf = (scheme: Specification) =>
    inspect({ ...scheme, ...(nodes && { nodes }) }, { digits, onProgress });
  const isStated = Object.keys(stated).length > 0;
  if (table.specification && !isStated)
    return compareWith(table, freshOf(table.specification), request, longest);

  const { main, damping } = table.stages;
  const alone = (stage: GivenStage) => ({ stages: { main: stage }, fields: table.fields });
  if (damping) {
    const [first, second] = [damping, main].map((stage) => verifyTable(alone(stage), request));
    const comparisons = [first, second].flatMap((part) =>
      part.comparisons.map((row) => ({ ...row, item: `${part.label ?? ''} ${row.item}` })),
    );
    const skipped = [...new Set([...first.skipped, ...second.skipped])];
    return {
      label: `${first.label} and ${second.label}`,
      checked: first.checked + second.checked,
      comparisons,
      skipped,
      hint: first.hint ?? second.hint,
    };
  }
  const own = ownFunction(main);
  const compare = (scheme: Specification) =>
    compareWith(alone(main), freshOf(scheme), request, longest);
  const measured = (verdict: TableVerdict) => ({ ...verdict, uniformError: own?.error });
  if (isStated) return measured(compare(stated));

  const isReciprocal =
    convention.form === 'reciprocal' || (own?.convention.form === 'reciprocal' && own.error < 2);
  const poles = main.rows.map(({ pole }) => {
    const [re, im] = pair(pole).map(Number);
    return isReciprocal
      ? { re: -re / (re * re + im * im), im: im / (re * re + im * im) }
      : { re, im };
  });
  const nearest = recognise(poles, onProgress);
  const verdict = nearest && nearest.distance < NEAR ? compare(nearest.specification) : undefined;
  if (verdict && (agree(verdict.comparisons) || nearest!.distance < 1e-4)) return measured(verdict);
  const isMisread =
    own && own.error < 2 && conventionFlags(own.convention) !== conventionFlags(convention);
  return measured(
    withOwnPoles(table, request, compare) ??
      verdict ??
      unrecognised(nearest, isMisread ? hintFor(own.convention) : undefined),
  );
}
