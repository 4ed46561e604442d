import { IpspError } from '../../errors.js';
import type { Option } from '../../pricing/contract/option.js';
import type { DecimalMark, NumberReader } from '../text/number.js';
import { plainName } from '../text/spelling.js';
import type { TextOptions } from '../text/read.js';
import { parseCell } from './cells/cell.js';
import type { Column } from './columns/choose.js';

/** Why a row has no price. */
export interface Fault {
  readonly error: string;
  readonly field?: string;
}

/** One row of a book. */
export interface Entry {
  readonly line: number;
  /** The fields as understood and the user's own columns as written, in the input's order. */
  readonly values: Map<string, unknown>;
  readonly option: Option;
  readonly fault?: Fault;
}

export interface Book {
  /** The names of the columns, as far as they are known before the rows are read. */
  readonly names: readonly string[];
  /** Whether later rows may bring names that are not among them. */
  readonly open: boolean;
  readonly entries: AsyncIterable<Entry> | Iterable<Entry>;
}

export interface BookOptions extends TextOptions {
  readonly decimal?: DecimalMark;
  /** Columns that are the user's own, even if they look like fields. */
  readonly keep?: readonly string[];
}

export function faultOf(error: unknown): Fault {
  if (error instanceof IpspError) return { error: error.message, field: error.field };
  throw error;
}

/** An entry that cannot be priced, with what could be read of it. */
export function badEntry(
  line: number,
  fault: Fault,
  values: Iterable<[string, unknown]> = [],
): Entry {
  return { line, values: new Map(values), option: {} as Option, fault };
}

/** Text is read as a cell. Other values come from JSON, where null means absent. */
function valueOf(
  { field, percent }: Required<Column>,
  given: unknown,
  numbers: NumberReader,
): unknown {
  if (typeof given === 'string') return parseCell(field, given, numbers, percent);
  return typeof given === 'number' && percent
    ? numbers.read(field, `${given}%`)
    : (given ?? undefined);
}

export function entryOf(
  line: number,
  columns: readonly Column[],
  cells: readonly unknown[],
  numbers: NumberReader,
): Entry {
  const values = new Map<string, unknown>();
  const option: Record<string, unknown> = {};
  let fault: Fault | undefined;
  columns.forEach((column, j) => {
    values.set(column.name, cells[j]);
    if (!column.field) return;
    try {
      const value = valueOf(column as Required<Column>, cells[j], numbers);
      values.set(column.name, value);
      if (value !== undefined) option[column.field] = value;
    } catch (error) {
      fault ??= faultOf(error);
    }
  });
  return { line, values, option: option as unknown as Option, fault };
}

const RESULT_NAMES = [
  'price',
  'delta',
  'gamma',
  'theta',
  'vega',
  'rho',
  'errorEstimate',
  'converged',
  'error',
  'field',
];

/** Renames the user's columns where they would hide a field, a result, or one another. */
export function withDistinctNames(columns: readonly Column[]): Column[] {
  const taken = new Set(columns.flatMap(({ field }) => field ?? []) as string[]);
  return columns.map((column, j) => {
    if (column.field) return column;
    const own = column.name || `column ${j + 1}`;
    const base = RESULT_NAMES.includes(own) ? `input ${own}` : own;
    let name = base;
    for (let copy = 2; taken.has(name); copy++) name = `${base} ${copy}`;
    taken.add(name);
    return { name };
  });
}

const MOST_NOTES = 100;

/** Says once of each name that is no field's own what became of it, so that none is ignored silently. */
export function columnAnnouncer({
  onNote,
}: BookOptions): (headers: string[], columns: Column[]) => void {
  const announced = new Set<string>();
  return (headers, columns) => {
    const own: string[] = [];
    columns.forEach(({ name, field }, j) => {
      const key = field ? headers[j] : name;
      if (announced.has(key) || announced.size >= MOST_NOTES) return;
      announced.add(key);
      if (!field) own.push(JSON.stringify(name));
      else if (plainName(headers[j]) !== plainName(field))
        onNote?.(`${JSON.stringify(headers[j])} is read as ${field}.`);
    });
    if (own.length > 0) onNote?.(`Passed through, and not used in pricing: ${own.join(', ')}.`);
  };
}
