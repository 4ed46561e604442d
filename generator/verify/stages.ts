// What a file says of each stage, beside a fresh record of the scheme.
import { refusal } from '../errors.js';
import { CONVENTIONS, conventionFlags } from '../families/conventions.js';
import { WADE } from '../families/family.js';
import type { InspectedStage, Inspection } from '../inspect/record.js';
import type { Convention, Specification } from '../request/specification.js';
import type { Progress } from '../derive.js';
import { judgedTo, type Comparison } from './digits.js';
import { compareFields } from './fields.js';
import { compareTerms, type GivenTerm } from './terms.js';

export interface GivenStage {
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

export const agree = (list: readonly Comparison[]): boolean => list.every(({ agrees }) => agrees);
export const named = (label: string): string => label.replace(/^best \((\d+).*/, '$&, the CRAM $1');

export const hintFor = (convention: Convention): string =>
  `The table seems to follow another convention; verify it with just ${conventionFlags(convention)}.`;

/** Another convention, under which far more digits are right, and fewer numbers are wholly wrong. */
function betterConvention(
  { rows }: GivenStage,
  stage: InspectedStage,
  stated: Convention,
): Convention | undefined {
  const fitOf = (convention: Convention) => {
    const counts = compareTerms(rows, stage, convention).flatMap(({ digits }) => digits ?? []);
    return {
      convention,
      digits: counts.reduce((sum, { right }) => sum + right, 0),
      // One digit can be right by chance.
      numbers: counts.filter(({ right, given }) => right >= Math.min(given, 2)).length,
    };
  };
  const [best] = CONVENTIONS.map(fitOf).sort((a, b) => b.digits - a.digits);
  const { digits, numbers } = fitOf(stated);
  const isBetter = best.digits > digits + 2 * rows.length && best.numbers > numbers;
  return isBetter ? best.convention : undefined;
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

export function compareWith(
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
