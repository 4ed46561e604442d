// One row's cells to an entry, once it is known what each column gives.
import { badField } from '../../errors.js';
import { datedField } from '../../pricing/contract/dates.js';
import type { DatedOption } from '../../pricing/contract/option.js';
import { DATE_ORDERS, parseDate } from '../text/date.js';
import { numberReader } from '../text/number.js';
import { cellOf, isPlaceholder, parseCell, type Unit } from './cells/cell.js';
import type { CellContext } from './cells/time.js';
import { isTwoAssetPayoff, meaningOf } from './cells/words.js';
import type { Source } from './columns/choose.js';
import { faultOf, type BookOptions, type Entry, type Fault } from './entry.js';
import { flagOf, isField, isModelField, REQUIRED, type Field, type Role } from './fields.js';

/** A column of the output. One without a source comes from a flag alone. */
export interface Column {
  readonly name: string;
  readonly role?: Role;
  readonly source?: Source;
  readonly unit?: Unit;
  readonly rank?: number;
  readonly isZeroNone?: boolean;
}

export interface RowPlan {
  readonly columns: readonly Column[];
  readonly context: CellContext;
  readonly options: BookOptions;
  isDoubtful(maturity: string): boolean;
  /** The bids and the asks, when the quote is their mean. */
  readonly spread?: readonly Source[];
  /** Half the last decimal of the quotes. */
  readonly rounding: number;
}

const ONE_ASSET: readonly Role[] = ['spot', 'volatility', 'dividendYield', 'heston', 'jumps'];

const isEmpty = (cell: unknown): boolean =>
  cell === undefined || cell === null || (typeof cell === 'string' && cell.trim() === '');

/** A dash stands for no value only where no default could silently take its place. */
function isLacking({ role, isZeroNone }: Column, cell: unknown): boolean {
  if (isZeroNone && /^0([.,]0*)? ?%?$/.test(cellOf(cell))) return true;
  return REQUIRED.includes(role as Field) || role === 'quote' ? isPlaceholder(cell) : isEmpty(cell);
}

/** Flags are read apart from the file, whose decimal mark and order of dates say nothing of them. */
export function flagContext({ decimal, dateOrder, maturityUnit }: BookOptions): CellContext {
  return {
    ...numberReader([], ',', decimal),
    dateOrders: dateOrder ? [dateOrder] : DATE_ORDERS,
    timeUnit: maturityUnit,
  };
}

function wordOf(role: 'dayCount' | 'side', text: string): string {
  const meaning = meaningOf(role, text);
  if (meaning) return meaning;
  throw badField(
    role,
    text,
    role === 'side'
      ? 'give long or short, or buy or sell'
      : 'give actual/365, actual/360, 30/360 or actual/actual',
  );
}

/** A value from a cell, a flag or JSON. */
export function valueOf(role: Role, given: unknown, context: CellContext, unit?: Unit): unknown {
  if (isField(role)) {
    const isText =
      typeof given === 'string' || (typeof given === 'number' && (unit || role === 'maturity'));
    // The exponent keeps 1.234 from being read with a decimal comma.
    const text =
      typeof given === 'number' && /^\d{1,3}\.\d{3}$/.test(`${given}`) ? `${given}e0` : `${given}`;
    return isText ? parseCell(role, text, context, unit) : given;
  }
  const text = cellOf(given).trim();
  if (role === 'today') return parseDate(role, text, context.dateOrders!);
  if (role === 'dayCount' || role === 'side') return wordOf(role, text);
  return typeof given === 'number' ? given : context.read(role, text);
}

function positionOf(read: (role: Role) => unknown, hasSides: boolean): number {
  const [quantity, multiplier = 1] = [read('quantity'), read('multiplier')] as (
    number | undefined
  )[];
  const side = read('side');
  if (quantity === undefined) throw badField('quantity', quantity, 'give the number held');
  if (!(multiplier > 0)) throw badField('multiplier', multiplier, 'give a positive number');
  if (side === undefined && hasSides && quantity > 0)
    throw badField('side', side, 'give long or short');
  if (side === 'long' && quantity < 0)
    throw badField('quantity', quantity, 'the side is long, so give a positive number');
  return multiplier * (side === 'short' ? -Math.abs(quantity) : quantity);
}

export function rowReader(plan: RowPlan): (line: number, cells: readonly unknown[]) => Entry {
  const { columns, options, spread } = plan;
  const { fills = {}, maturityUnit } = options;
  const byRole = new Map(columns.map((column) => [column.role, column]));
  const ofFlags = flagContext(options);
  // Most flags are read once. Times are not, since they depend on the row's valuation date.
  const isTimed = (role: string, text: string): boolean =>
    /^(maturity|monitoring|exercise)$/.test(role) || text.includes(':');
  const constants = new Map(
    Object.entries(fills).flatMap(([role, text]) =>
      isTimed(role, text) ? [] : [[role, valueOf(role as Role, text, ofFlags)] as const],
    ),
  );

  return (line, cells) => {
    const calendar = {
      today: () => read('today') as string | undefined,
      dayCount: () => read('dayCount') as string | undefined,
    };
    const context = { ...plan.context, ...calendar };
    function read(role: Role): unknown {
      const column = byRole.get(role);
      const cell = column?.source?.cell(cells);
      if (column && !isLacking(column, cell)) {
        if (role !== 'maturity' || !plan.isDoubtful(cellOf(cell)))
          return valueOf(role, cell, context, column.unit);
        throw badField(
          role,
          cell,
          'that may be days, months or years, so say which with --maturity-unit',
        );
      }
      if (fills[role] === undefined || constants.has(role)) return constants.get(role);
      return valueOf(
        role,
        fills[role],
        { ...ofFlags, ...calendar },
        role === 'maturity' ? maturityUnit : undefined,
      );
    }
    /** A flag fills no row whose model has no use for it. */
    function isOfOtherModel(role: Role): boolean {
      const hasCell = (other: Role): boolean => {
        const column = byRole.get(other);
        return !!column && !isLacking(column, column.source?.cell(cells));
      };
      if (fills[role] === undefined || hasCell(role)) return false;
      if (ONE_ASSET.includes(role) || isModelField(role)) {
        const payoff = hasCell('payoff') ? byRole.get('payoff')!.source!.cell(cells) : fills.payoff;
        if (isTwoAssetPayoff(payoff) === ONE_ASSET.includes(role)) return cells.length > 0;
      }
      return role === 'heston' ? hasCell('volatility') : role === 'volatility' && hasCell('heston');
    }
    function quoteOf(): Entry['quote'] {
      const given = spread?.map((source) => source.cell(cells));
      const prices = given?.map((cell) =>
        isPlaceholder(cell) ? undefined : valueOf('quote', cell, context),
      ) ?? [read('quote')];
      if (prices.includes(undefined))
        throw badField(
          'quote',
          undefined,
          `the row has no ${spread ? 'bid and ask' : 'price'} to imply a volatility`,
        );
      const [bid, ask = bid] = prices as number[];
      const price = Number(((bid + ask) / 2).toPrecision(spread ? 15 : 17));
      return {
        price,
        error: options.quoteError ?? Math.max(plan.rounding, Math.abs(ask - bid) / 2),
      };
    }

    let fault: Fault | undefined;
    function attempt<T>(work: () => T): T | undefined {
      try {
        return work();
      } catch (error) {
        fault ??= faultOf(error);
      }
    }
    const values = new Map<string, unknown>();
    const option: Record<string, unknown> = {};
    for (const column of columns) {
      const { name, role, source } = column;
      const cell = source?.cell(cells);
      if (role && isOfOtherModel(role)) {
        values.set(name, cell);
        continue;
      }
      values.set(
        name,
        role && fills[role] !== undefined && isLacking(column, cell) ? fills[role] : cell,
      );
      if (!isField(role)) continue;
      attempt(() => {
        const value = read(role);
        values.set(name, value);
        if (value !== undefined) option[role] = value;
      });
    }
    attempt(() => {
      const dated = datedField(option);
      if (!dated) return;
      Object.assign(option, { today: calendar.today(), dayCount: calendar.dayCount() });
      if (!option.today)
        throw badField(
          'today',
          undefined,
          `${dated} has a date, so give the valuation date with ${flagOf('today')}`,
        );
    });
    const quote = byRole.has('quote') ? attempt(quoteOf) : undefined;
    if (spread) values.set(byRole.get('quote')!.name, quote?.price);
    const position = options.positions
      ? attempt(() => positionOf(read, byRole.has('side')))
      : undefined;
    return { line, values, option: option as unknown as DatedOption, quote, position, fault };
  };
}
