import { fieldLines, parseJson } from '../../text/json.js';
import { numberReader } from '../../text/number.js';
import { sourceName } from '../../file-error.js';
import { peek } from '../../text/bytes.js';
import { checkColumnCount, countFields, resolveColumns, type Column } from '../columns/choose.js';
import {
  badEntry,
  columnAnnouncer,
  entryOf,
  faultOf,
  withDistinctNames,
  type Book,
  type BookOptions,
  type Entry,
} from '../entry.js';
import { FIELDS } from '../fields.js';
import { recordTexts, type RecordText } from './json-records.js';

/** The records that are read ahead to learn the columns. */
const SAMPLE_RECORDS = 1000;
const MOST_LAYOUTS = 1000;

const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** The key of the list in a wrapper such as { "date": …, "options": [ … ] }. */
function wrappedList(value: Record<string, unknown>): string | undefined {
  const keys = Object.keys(value);
  const lists = keys.filter((key) => Array.isArray(value[key]) && isRecord(value[key][0]));
  return lists.length === 1 && countFields(keys) === 0 ? lists[0] : undefined;
}

function entryReader(path: string, options: BookOptions): (record: RecordText) => Entry[] {
  const numbers = numberReader([], ',', options.decimal);
  const announce = columnAnnouncer(options);
  const layouts = new Map<string, Column[]>();

  function columnsOf(keys: string[]): Column[] {
    const layout = JSON.stringify(keys);
    if (layouts.size > MOST_LAYOUTS) layouts.clear();
    if (!layouts.has(layout)) {
      layouts.set(layout, withDistinctNames(resolveColumns(keys, options.keep)));
      announce(keys, layouts.get(layout)!);
    }
    return layouts.get(layout)!;
  }

  function toEntry(value: unknown, line: number): Entry {
    if (!isRecord(value))
      return badEntry(line, { error: 'an option is an object, such as { "payoff": "call", … }.' });
    checkColumnCount(path, line, Object.keys(value).length);
    try {
      return entryOf(line, columnsOf(Object.keys(value)), Object.values(value), numbers);
    } catch (error) {
      return badEntry(line, faultOf(error), Object.entries(value));
    }
  }

  return ({ line, text }) => {
    let value: unknown;
    try {
      value = parseJson(text, path, { firstLine: line, exactIntegers: true });
    } catch (error) {
      // The row's report names the file and the record's line already.
      const cause = faultOf(error).error.slice(`${sourceName(path)}, `.length);
      return [badEntry(line, { error: cause.replace(`line ${line}: `, '') })];
    }
    const key = isRecord(value) ? wrappedList(value) : undefined;
    if (key === undefined) return [toEntry(value, line)];
    const lineOf = fieldLines(text);
    const list = (value as Record<string, unknown[]>)[key];
    return list.map((item, i) => toEntry(item, line - 1 + lineOf([key, i])));
  };
}

/** A book as a JSON list, one object, an object around a list, or JSON Lines. */
export async function jsonBook(
  path: string,
  text: AsyncIterable<string>,
  options: BookOptions,
): Promise<Book> {
  const read = entryReader(path, options);
  async function* batches(): AsyncGenerator<Entry[]> {
    for await (const record of recordTexts(path, text)) yield read(record);
  }
  const [head, all] = await peek(batches(), SAMPLE_RECORDS);
  const open = head.flat().length >= SAMPLE_RECORDS;
  const seen = new Set<string>();
  for (const { line, values } of head.flat()) {
    for (const name of values.keys()) seen.add(name);
    checkColumnCount(path, line, seen.size);
  }
  async function* entries(): AsyncGenerator<Entry> {
    for await (const batch of all) yield* batch;
  }
  return { names: [...new Set(open ? [...seen, ...FIELDS] : seen)], open, entries: entries() };
}
