import { openBook } from '../../../src/io/book/read.js';
import { saved } from '../files.js';

/** Every entry of a book with these contents. */
export async function entriesOf(contents, options) {
  const entries = [];
  for await (const entry of (await openBook(saved(contents), options)).entries) entries.push(entry);
  return entries;
}

/** Each entry's option, or its error. */
export async function optionsOf(contents, options) {
  return (await entriesOf(contents, options)).map(({ option, fault }) => fault?.error ?? option);
}
