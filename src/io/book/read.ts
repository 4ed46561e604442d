import { peek, readBytes } from '../text/bytes.js';
import { decode } from '../text/decode.js';
import { csvBook } from './formats/table.js';
import type { Book, BookOptions } from './entry.js';
import { jsonBook } from './formats/json.js';

const SNIFFED_LENGTH = 4096;
// A title such as "[draft] Book" does not start a list.
const STARTS_AS_JSON = /^\s*(\{|\[\s*([[{\]"/\d]|null|$)|\/[/*])/;
/** JSON Lines whose first line is broken. */
const GOES_ON_AS_JSON = /^\s*[^\r\n]*[\r\n]+\{\s*"[^"\r\n]*"\s*:/;

/** Opens a book for streaming. Its contents tell JSON from delimited text, whatever its name. */
export async function openBook(path: string, options: BookOptions = {}): Promise<Book> {
  const [head, text] = await peek(decode(path, readBytes(path), options), SNIFFED_LENGTH);
  const start = head.join('');
  return (STARTS_AS_JSON.test(start) || GOES_ON_AS_JSON.test(start) ? jsonBook : csvBook)(
    path,
    text,
    options,
  );
}
