import { fileError } from '../file-error.js';

const MAX_RECORD_LENGTH = 2 ** 22;

export interface RecordText {
  readonly line: number;
  readonly text: string;
}

/**
 * Cuts JSON into the texts of its records without parsing them, so that one is held at a time.
 * Records are the items of a list, or values that follow one another, as in JSON Lines.
 */
export async function* recordTexts(
  path: string,
  chunks: AsyncIterable<string>,
): AsyncGenerator<RecordText> {
  let [line, firstLine, depth] = [1, 1, 0];
  let inList = false;
  let inside: '"' | '\\' | '//' | '/*' | undefined;
  let previous = '';
  /** The current record's text from earlier chunks; undefined between records. */
  let held: string | undefined;

  /** Follows strings and comments, and tells whether the character is outside them. */
  function isStructure(character: string): boolean {
    const [was, pair] = [inside, previous + character];
    previous = character;
    if (inside === '\\') inside = '"';
    else if (inside === '/*')
      [inside, previous] = pair === '*/' ? [undefined, ''] : [inside, character];
    else if (character === '\n' || (inside === '"' && character === '"')) inside = undefined;
    else if (inside === '"' && character === '\\') inside = '\\';
    else if (!inside && (pair === '//' || pair === '/*')) [inside, previous] = [pair, ''];
    else if (!inside && character === '"') inside = '"';
    return was === undefined && character !== '/' && inside !== '/*';
  }

  for await (const chunk of chunks) {
    let start = 0;
    for (let i = 0; i < chunk.length; i++) {
      const character = chunk[i];
      if (character === '\n') line++;
      if (!isStructure(character)) continue;
      if (held === undefined) {
        if (character === (inList ? ']' : '[')) inList = !inList;
        else if (!/[\s,]/.test(character)) [held, start, firstLine] = ['', i, line];
        if (held === undefined) continue;
      }
      const wasOpen = depth > 0;
      if (character === '{' || character === '[') depth++;
      else if (wasOpen && (character === '}' || character === ']')) depth--;
      if (depth > 0 || !(wasOpen || ',]\n'.includes(character))) continue;
      yield { line: firstLine, text: held + chunk.slice(start, wasOpen ? i + 1 : i) };
      held = undefined;
      if (!wasOpen && character === ']') inList = false;
    }
    if (held !== undefined && (held += chunk.slice(start)).length > MAX_RECORD_LENGTH) {
      const limit = `this record is longer than the limit of ${MAX_RECORD_LENGTH} characters`;
      throw fileError(
        path,
        firstLine,
        `${limit}; give a plain list of options, with every bracket closed.`,
        'limit-exceeded',
      );
    }
  }
  if (depth > 0)
    throw fileError(path, firstLine, 'the file ends inside this record; a bracket is not closed.');
  if (held !== undefined) yield { line: firstLine, text: held };
  if (inList) throw fileError(path, line, 'the file ends before the closing ] of its list.');
}
