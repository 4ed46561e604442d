import { peek, streamText } from '../text/read.js';
import { csvBook } from './csv.js';
import type { Book, BookOptions } from './entry.js';
import { jsonBook } from './json.js';

const SNIFFED_LENGTH = 4096;
// A title such as "[draft] Book" does not start a list.
const STARTS_AS_JSON = /^\s*(\{|\[\s*([[{\]"/\d]|null|$)|\/[/*])/;

/** Opens a book for streaming. Its contents tell JSON from delimited text, whatever its name. */
export async function openBook(path: string, options: BookOptions = {}): Promise<Book> {
  const [head, text] = await peek(streamText(path, options), SNIFFED_LENGTH);
  return (STARTS_AS_JSON.test(head.join('')) ? jsonBook : csvBook)(path, text, options);
}
