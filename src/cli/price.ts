import { Option, type Command } from 'commander';
import { availableParallelism } from 'node:os';
import { integerBetween } from '../checks.js';
import { badField, IpspError } from '../errors.js';
import { entryOf, type Book, type Entry } from '../io/book/entry.js';
import { DESCRIPTIONS, FIELDS, REQUIRED, type Field } from '../io/book/fields.js';
import type { PricedEntry } from '../io/book/write.js';
import { numberReader } from '../io/text/number.js';
import { fileError } from '../io/file-error.js';
import type { PriceSettings } from '../pricing/contract/option.js';
import {
  addInputFlags,
  inputOptions,
  numberFlag,
  toleranceFlag,
  type InputFlags,
} from './input-options.js';
import { checkOutput, print, tell, writeOutput } from './output.js';
import { clearProgress, showProgress } from './progress.js';

interface Flags extends InputFlags, Partial<Record<Field, string>> {
  readonly greeks: 'basic' | 'all';
  readonly format?: 'table' | 'csv' | 'json';
  readonly html?: string;
  readonly keep?: string[];
  readonly threads?: string;
}

const MOST_PLOTTED = 50;
const MOST_THREADS = 256;
/** One thread reads and writes, and cannot feed many more than this. */
const MOST_DEFAULT_THREADS = 16;

const flagOf = (field: Field): string => `--${field.replace(/[A-Z]/g, '-$&').toLowerCase()}`;

function bookFromFlags(flags: Flags): Book {
  const missing = REQUIRED.find((field) => flags[field] === undefined);
  if (missing) {
    throw badField(
      flagOf(missing),
      undefined,
      `give a file, or ${REQUIRED.map(flagOf).join(', ')} and --strike`,
    );
  }
  const names = FIELDS.filter((field) => flags[field] !== undefined);
  const numbers = numberReader([], ',', inputOptions(flags).decimal);
  const entry = entryOf(
    1,
    names.map((field) => ({ name: field, field })),
    names.map((field) => flags[field]),
    numbers,
  );
  return { names, open: false, entries: [entry] };
}

async function bookFromFile(path: string, flags: Flags): Promise<Book> {
  const stray = FIELDS.find((field) => flags[field] !== undefined);
  if (stray) throw badField(flagOf(stray), flags[stray], `with a file, give ${stray} as a column`);
  checkOutput('--html', flags.html, [path]);
  const { openBook } = await import('../io/book/read.js');
  const book = await openBook(path, { ...inputOptions(flags), keep: flags.keep });
  if (flags.html === undefined) return book;
  const entries: Entry[] = [];
  for await (const entry of book.entries) {
    if (entries.push(entry) <= MOST_PLOTTED) continue;
    throw fileError(
      path,
      undefined,
      `--html plots at most ${MOST_PLOTTED} options; give it a shorter book.`,
      'limit-exceeded',
    );
  }
  return { ...book, entries };
}

/** Reports the row if it failed, and tells whether it did. */
function reportFailure(path: string | undefined, { entry, outcome }: PricedEntry): boolean {
  if ('error' in outcome && path === undefined) throw new IpspError('invalid-input', outcome.error);
  if (!('error' in outcome) && outcome.converged) return false;
  const reason =
    'error' in outcome
      ? outcome.error
      : `the tolerance was not met; the price's estimated error is ${outcome.errorEstimate.toExponential(1)}.`;
  tell(path === undefined ? reason : fileError(path, entry.line, reason).message);
  process.exitCode = 1;
  return true;
}

function threadCount({ threads }: Flags): number {
  if (threads === undefined) return Math.min(availableParallelism(), MOST_DEFAULT_THREADS);
  return integerBetween('--threads', numberFlag('--threads', threads), 1, MOST_THREADS);
}

async function writePage(path: string, book: Book, settings: PriceSettings): Promise<void> {
  const { priceBook } = await import('../parallel/book.js');
  const { optionPage } = await import('../report/option-page.js');
  const priced: PricedEntry[] = [];
  for await (const batch of priceBook(book.entries, { ...settings, curve: true }, 1))
    priced.push(...batch);
  await writeOutput('--html', path, optionPage(priced));
}

async function price(path: string | undefined, flags: Flags): Promise<void> {
  const settings = { tolerance: toleranceFlag(flags), greeks: flags.greeks };
  const threads = threadCount(flags);
  const book = path === undefined ? bookFromFlags(flags) : await bookFromFile(path, flags);
  const { priceBook } = await import('../parallel/book.js');
  const { WRITERS } = await import('../io/book/write.js');
  const writer = WRITERS[flags.format ?? (process.stdout.isTTY ? 'table' : 'csv')](
    book,
    flags.greeks === 'all',
  );

  let [count, failures] = [0, 0];
  try {
    for await (const batch of priceBook(book.entries, settings, threads)) {
      failures += batch.filter((priced) => reportFailure(path, priced)).length;
      if (!(await print(writer.rows(batch)))) break;
      showProgress(`Priced ${(count += batch.length)} rows`);
    }
    if (count === 0) await print(writer.end());
  } finally {
    // What was printed stays well formed when the input breaks off.
    if (count > 0) await print(writer.end());
    clearProgress();
  }
  if (failures > 0 && count > 1) tell(`${failures} of ${count} rows failed.`);
  if (flags.html !== undefined) await writePage(flags.html, book, settings);
}

export function define(command: Command): void {
  command
    .argument('[book]', 'a CSV or JSON file; - is standard input')
    .option('--tolerance <error>', 'relative to the price (1e-8, or 1e-6 if American)')
    .addOption(
      new Option('--greeks <which>', 'all adds vega and rho')
        .choices(['basic', 'all'])
        .default('basic'),
    )
    .addOption(
      new Option('--format <format>', 'table on a terminal, csv otherwise').choices([
        'table',
        'csv',
        'json',
      ]),
    )
    .option('--html <file>', 'also plot value, delta and gamma')
    .option(
      '--keep <column>',
      'pass through a column that looks like a field; repeatable',
      (name: string, kept: string[] = []) => [...kept, name],
    )
    .option('--threads <count>', 'for a large book (one for each core)');
  addInputFlags(command).optionsGroup('One option, instead of a book:');
  for (const field of FIELDS) command.option(`${flagOf(field)} <value>`, DESCRIPTIONS[field]);
  command.action(price);
}
