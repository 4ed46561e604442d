// A Runge–Kutta tableau in JSON. The generator checks its numbers.
import { fileError } from '../file-error.js';
import { isRecord, parseExactJson } from './exact-json.js';

/** Returns { A, b, c? }, and the names of the fields that are not used, such as embedded weights. */
export function parseTableau(text: string, path: string): { tableau: object; unused: string[] } {
  const root = parseExactJson(text, path);
  // The record of `ipsp inspect --json` holds one too.
  const record = root as { stages?: { main?: { tableau?: unknown } }; tableau?: unknown } | null;
  const found = record?.stages?.main?.tableau ?? record?.tableau ?? root;
  const fields = Object.entries(isRecord(found) ? found : {});
  const [A, b, c] = ['a', 'b', 'c'].map(
    (name) => fields.find(([key]) => key.toLowerCase() === name)?.[1],
  );
  if (A === undefined || b === undefined) {
    throw fileError(
      path,
      undefined,
      'it holds no tableau; give { "A": [[…], …], "b": […] }, and "c" if you wish.',
    );
  }
  const unused = fields.map(([key]) => key).filter((key) => !/^[abc]$/i.test(key));
  return { tableau: { A, b, c: c ?? undefined }, unused };
}
