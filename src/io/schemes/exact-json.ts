import { parseJson } from '../text/json.js';

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** Parses JSON with each number as its text, so that digits beyond a double's survive. */
export function parseExactJson(text: string, path: string): unknown {
  // The text as it stands comes first, so that a syntax error is shown where it is.
  parseJson(text, path);
  const tokens = /"(?:\\.|[^"\\])*"|\/\/.*|\/\*[^]*?\*\/|(-?\d[\d.e+-]*)/gi;
  return parseJson(
    text.replace(tokens, (token, number) => (number ? `"${number}"` : token)),
    path,
  );
}
