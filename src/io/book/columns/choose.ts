// Decides which column gives which field.
import { badField, IpspError } from '../../../errors.js';
import { looksLikeDate } from '../../text/date.js';
import { looksLikeNumber } from '../../text/number.js';
import { nearestName, plainName } from '../../text/spelling.js';
import type { Unit } from '../cells/cell.js';
import { isDated, looksLikeTenor } from '../cells/time.js';
import { isTwoAssetPayoff, meaningOf, takesWords } from '../cells/words.js';
import type { BookOptions } from '../entry.js';
import {
  FLAG_ROLES,
  isField,
  isModelField,
  POSITION_ROLES,
  REQUIRED,
  STAND_INS,
  type Role,
} from '../fields.js';
import {
  BID,
  isCountdown,
  keyOf,
  LAST_RESORT,
  matchesOf,
  namedFields,
  OPEN_INTEREST,
  OWN_NAME,
  SHORT_NAME,
  unitOf,
} from './names.js';

/** A column of the input, or one that is made from others. */
export interface Source {
  readonly header: string;
  /** The filled cells of the first rows, as text. */
  readonly sample: readonly string[];
  /** Whether those rows have nothing in it, not even a dash. */
  readonly isBlank?: boolean;
  /** Its other headers, in a chain with two sides. */
  readonly aliases?: readonly string[];
  cell(cells: readonly unknown[]): unknown;
}

export interface Choice {
  readonly source: Source;
  readonly unit?: Unit;
  /** Undefined when the user named the column. */
  readonly rank?: number;
  /** Chains print an implied volatility of 0 where they have none. */
  readonly isZeroNone?: boolean;
}

export type Choices = Map<Role, Choice>;

const mostOf = (cells: readonly string[], test: (cell: string) => boolean): boolean =>
  2 * cells.filter(test).length >= cells.length;

/** Whether the cells are of the kind that the role takes. */
export function fits(role: Role, { sample }: Source): boolean {
  if (takesWords(role))
    return mostOf(sample, (cell) => !!meaningOf(role, cell) || /\d:|^\[|^from /.test(cell));
  if (role === 'today') return mostOf(sample, looksLikeDate);
  const isTime = (cell: string): boolean => looksLikeDate(cell) || looksLikeTenor(cell);
  return mostOf(
    sample,
    (cell) => looksLikeNumber(cell) || (role === 'maturity' ? isTime(cell) : /:|^\[/.test(cell)),
  );
}

/** Whether the cells alone show the role, whatever the header: "call" and "put", or C and P. */
export function shows(role: Role, { header, sample }: Source): boolean {
  const words = sample.filter((cell) => meaningOf(role, cell));
  if (2 * words.length <= sample.length) return false;
  if (role === 'payoff' && /right|typ|kind|flag|side|option/i.test(header)) return true;
  // Otherwise one letter throughout may be anything, and so may A and E.
  const hasBoth = new Set(words.map((word) => meaningOf(role, word))).size > 1;
  return role === 'exercise'
    ? words.some(({ length }) => length > 2)
    : hasBoth || words[0].length > 1;
}

/** Three numbers, or one with a parameter's name. What is misspelt is then refused, and not passed over. */
const looksLikeJumps = (cell: string): boolean =>
  /(intensity|mean|deviation|lambda)"?\s*[:=]|^\[?(\s*[-−]?[\d.]+%?([\s,;|]+|\]?$)){3}$/i.test(
    cell,
  );

/** The columns that give a model's own field. In books without that model, such names are the user's own. */
function modelColumns(role: Role, sources: readonly Source[], payoff?: string): Source[] {
  const named = sources.filter(({ header }) =>
    matchesOf(header).some((match) => match.role === role),
  );
  if (role === 'heston')
    return named.filter(({ sample }) =>
      sample.some((cell) => /[a-z]"?\s*[:=]/i.test(cell) && /variance/i.test(cell)),
    );
  // Rows with jumps may come after the sample, and would be priced without them.
  if (role === 'jumps')
    return named.filter(({ sample, isBlank }) => isBlank || sample.some(looksLikeJumps));
  const hasTwo =
    named.length > 0 && [payoff, ...sources.flatMap(({ sample }) => sample)].some(isTwoAssetPayoff);
  return hasTwo ? named : [];
}

/** A complete book names every field that a price needs, each once, by its own or a short name. */
export function isComplete(sources: readonly Source[]): boolean {
  const named = namedFields(sources.map(({ header }) => header));
  const ranksOf = (role: Role): number[] =>
    sources
      .flatMap(({ header }) =>
        matchesOf(header).flatMap((match) => (match.role === role ? match.rank : [])),
      )
      .sort();
  const isTwice = (role: Role): boolean => ranksOf(role)[0] === ranksOf(role)[1];
  const payoffs = sources.filter(({ header }) => namedFields([header]).has('payoff'));
  const hasOwnPayoff = payoffs.some(
    ({ sample }) => sample.length === 0 || sample.some((cell) => /[:[]/.test(cell)),
  );
  return REQUIRED.every((field) =>
    named.has(field)
      ? !isTwice(field)
      : (field === 'strike' && hasOwnPayoff) ||
        STAND_INS[field]?.some((other) => modelColumns(other, sources).length > 0),
  );
}

/** The column that the user means: by its exact header, or else whatever its case and punctuation. */
export function sourceNamed(
  flag: string,
  header: string,
  sources: readonly Source[],
): Source | undefined {
  const named = (plain: (name: string) => string): Source[] =>
    sources.filter((source) =>
      [source.header, ...(source.aliases ?? [])].some((name) => plain(name) === plain(header)),
    );
  const exact = named((name) => name.trim());
  const found = exact.length > 0 ? exact : named(plainName);
  if (found.length > 1)
    throw badField(flag, header, `${found.length} columns have that header, so rename one`);
  return found[0];
}

/** Splits `volatility (%)=iv`. */
export function parseMapping(text: string): { role: Role; header: string; unit?: Unit } {
  const [, name, header] = /^([^=]+)=(.+)$/s.exec(text) ?? [];
  if (!name) throw badField('--map', text, 'write FIELD=HEADER, as in --map strike=K1');
  const [, plain, unitText] = /^([^([%]*)(.*)$/s.exec(name)!;
  const role = FLAG_ROLES.find((one) => plainName(one) === plainName(plain));
  if (!role) {
    const near = nearestName(plain, FLAG_ROLES);
    throw badField(
      '--map',
      text,
      near ? `the field is spelt ${near}` : `before the = give one of ${FLAG_ROLES.join(', ')}`,
    );
  }
  const unit = unitText ? unitOf(role, unitText) : undefined;
  if (unitText && (!unit || !isField(role))) {
    throw badField(
      '--map',
      text,
      "a field's unit is (%), or for the maturity (years), (months), (weeks) or (days)",
    );
  }
  return { role, header, unit };
}

/** Of an expiry date and a count of days, the date is exact, but it needs today. */
function bestMaturities(candidates: Choice[], knowsToday: boolean): Choice[] {
  const dated = candidates.filter(
    ({ source, unit }) => unit === undefined && mostOf(source.sample, isDated),
  );
  const counted = candidates.filter(
    (one) => !dated.includes(one) && isCountdown(one.source.header),
  );
  if (dated.length > 0 && (knowsToday || counted.length === 0)) return dated;
  const withUnit = counted.filter(({ unit }) => unit);
  return withUnit.length > 0 ? withUnit.slice(0, 1) : counted.length > 0 ? counted : candidates;
}

/** Beside bids and open interest, "Vol" with whole numbers is the volume. */
function isVolume({ header, sample }: Source, all: readonly Source[]): boolean {
  const isChain = all.some((source) =>
    [BID, OPEN_INTEREST].some((name) => name.test(keyOf(source.header))),
  );
  return (
    isChain &&
    plainName(header) === 'vol' &&
    sample.every((cell) => /^\d+([,. ]\d{3})*(\.0)?$/.test(cell) && !/^0\.\d\d/.test(cell))
  );
}

/** Adds to `choices`, which holds the columns that the user named, those that their headers or cells show. */
export function chooseColumns(
  sources: readonly Source[],
  choices: Choices,
  complete: boolean,
  options: BookOptions,
): void {
  const { fills = {}, implied, positions } = options;
  const matches = new Map(sources.map((source) => [source, matchesOf(source.header)]));
  const isFree = (source: Source): boolean =>
    ![...choices.values()].some((choice) => choice.source === source);

  function candidatesFor(role: Role): Choice[] {
    if (isModelField(role)) {
      const columns = modelColumns(role, sources, fills.payoff).filter(isFree);
      return columns.map((source) => ({
        source,
        rank: OWN_NAME,
        unit: unitOf(role, source.header),
      }));
    }
    const isOpen = !complete || !isField(role);
    const free = sources.filter(isFree);
    const named = free.flatMap((source) => {
      const rank = matches.get(source)!.find((match) => match.role === role)?.rank ?? Infinity;
      const isLastResort = role === 'rate' ? fills.rate === undefined : choices.has('rate');
      const isSought =
        rank <= SHORT_NAME || (isOpen && rank < LAST_RESORT + (isLastResort ? 1 : 0));
      return isSought ? { source, rank, unit: unitOf(role, source.header) } : [];
    });
    if (!isOpen) return named;
    const fitting = named.filter(({ source }) => fits(role, source) && !isVolume(source, sources));
    if (fitting.length > 0)
      return role === 'maturity'
        ? bestMaturities(fitting, choices.has('today') || !!fills.today)
        : fitting;
    if (role === 'payoff' || role === 'exercise' || role === 'side') {
      const shown = free.filter((source) => shows(role, source));
      if (shown.length > 0) return shown.map((source) => ({ source, rank: LAST_RESORT }));
    }
    // Cells that do not fit fail in their rows, unless the header may well mean something else.
    const isVague = ({ header }: Source): boolean =>
      /^(type|vol|underlying|stock|position|action|contractsize|s|t|k|r)$/.test(keyOf(header));
    return named.filter(({ source }) => !isVague(source) && fills[role] === undefined);
  }

  for (const role of ['today', ...FLAG_ROLES] as const) {
    const isUnwanted =
      role === 'volatility' ? implied !== undefined : !positions && POSITION_ROLES.includes(role);
    if (choices.has(role) || isUnwanted) continue;
    const [best, next] = candidatesFor(role).sort((a, b) => a.rank! - b.rank!);
    if (best) choices.set(role, best);
    if (!next || next.rank !== best.rank || role === 'today' || role === 'dayCount') continue;
    const both = [best, next].map(({ source }) => JSON.stringify(source.header)).join(' and ');
    throw new IpspError(
      'invalid-input',
      `${both} both give ${role}; choose with --map ${role}=HEADER.`,
      role,
    );
  }
}
