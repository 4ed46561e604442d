import { fileError } from '../../file-error.js';
import { countLineEnds, withPlainLineEnds } from '../../text/lines.js';

const MAX_RECORD_LENGTH = 2 ** 22;

export interface RecordText {
  readonly line: number;
  readonly text: string;
}

/** Follows strings and comments through a text, one character at a time. */
class Scanner {
  inside: '"' | '\\' | '//' | '/*' | undefined;
  private previous = '';

  /** Whether the character is outside strings and comments. An opening quote is. */
  isStructure(character: string): boolean {
    const was = this.inside;
    const pair = this.previous + character;
    this.previous = character;
    if (was === '/*') {
      if (pair === '*/') [this.inside, this.previous] = [undefined, ''];
    } else if (character === '\n' || (was === '"' && character === '"')) this.inside = undefined;
    else if (was === '\\') this.inside = '"';
    else if (was === '"' && character === '\\') this.inside = '\\';
    else if (!was && (pair === '//' || pair === '/*')) [this.inside, this.previous] = [pair, ''];
    else if (!was && character === '"') this.inside = '"';
    return was === undefined && character !== '/' && this.inside !== '/*';
  }
}

/** A record that was never closed has taken in those after it, which start in the same column. */
function* separated({ line, text }: RecordText, column: number): Generator<RecordText> {
  for (const piece of text.split(new RegExp(`(?=\\n[ \\t]{${column}}\\{)`))) {
    const skipped = piece.startsWith('\n') ? 1 : 0;
    yield { line: line + skipped, text: piece.trim().replace(/,$/, '') };
    line += countLineEnds(piece);
  }
}

/**
 * Cuts JSON into the texts of its records without parsing them, so that one is held at a time.
 * Records are the items of a list, or values that follow one another, as in JSON Lines.
 */
export async function* recordTexts(
  path: string,
  chunks: AsyncIterable<string>,
): AsyncGenerator<RecordText> {
  const scanner = new Scanner();
  let [line, column, firstLine, firstColumn] = [1, -1, 1, 0];
  let inList = false;
  /** The open brackets of the current record, and its last character that is not a space. */
  const brackets: string[] = [];
  let last = '';
  /** The current record's text from earlier chunks; undefined between records. */
  let held: string | undefined;
  const expectsValue = (): boolean =>
    last === ':' || last === '[' || (last === ',' && brackets.at(-1) === '[');

  for await (const written of chunks) {
    const chunk = withPlainLineEnds(written);
    let start = 0;
    for (let i = 0; i < chunk.length; i++) {
      const character = chunk[i];
      if (character === '\n') [line, column] = [line + 1, -1];
      else column++;
      if (!scanner.isStructure(character)) continue;
      const startsNext = character === '{' && line > firstLine && column === firstColumn;
      if (held !== undefined && startsNext && !expectsValue()) {
        yield* separated({ line: firstLine, text: held + chunk.slice(start, i) }, firstColumn);
        [held, brackets.length] = [undefined, 0];
      }
      if (held === undefined) {
        if (character === (inList ? ']' : '[')) inList = !inList;
        else if (!/[\s,]/.test(character))
          [held, start, firstLine, firstColumn] = ['', i, line, column];
        if (held === undefined) continue;
      }
      if (character > ' ') last = character;
      const wasOpen = brackets.length > 0;
      if (character === '{' || character === '[') brackets.push(character);
      else if (character === '}' || character === ']') brackets.pop();
      if (brackets.length > 0 || !(wasOpen || ',]\n'.includes(character))) continue;
      yield { line: firstLine, text: held + chunk.slice(start, wasOpen ? i + 1 : i) };
      held = undefined;
      if (!wasOpen && character === ']') inList = false;
    }
    if (held !== undefined && (held += chunk.slice(start)).length > MAX_RECORD_LENGTH) {
      const message = `this record is longer than the limit of ${MAX_RECORD_LENGTH} characters; give a plain list of options, with every bracket closed.`;
      throw fileError(path, firstLine, message, 'limit-exceeded');
    }
  }
  if (inList && brackets.length > 0) {
    throw fileError(path, firstLine, 'the file ends inside this record; a bracket is not closed.');
  }
  if (held !== undefined) yield* separated({ line: firstLine, text: held }, firstColumn);
  else if (scanner.inside === '/*')
    throw fileError(path, line, 'the file ends inside a /* comment.');
  if (inList) throw fileError(path, line, 'the file ends before the closing ] of its list.');
}
