// The cells of a table of poles in JSON.
import { fileError } from '../file-error.js';
import { fieldLines } from '../text/json.js';
import {
  isLabel,
  MAX_ROWS,
  meaningOf,
  simplified,
  type Cell,
  type Entry,
  type Meaning,
} from './columns.js';
import { isRecord } from './exact-json.js';

/** A value is text, [re, im] or { re, im }. Anything else is left for `parseComplex` to refuse. */
function jsonCells(name: string, value: unknown, meaning: Meaning): Cell[] {
  const isPair = Array.isArray(value) && value.length === 2;
  const fields = isPair ? { re: value[0], im: value[1] } : value;
  const keys = isRecord(fields) ? Object.keys(fields) : [];
  if (!meaning.part && keys.length > 0 && keys.every((key) => /^(re(al)?|im(ag)?)$/i.test(key))) {
    return Object.entries(fields as object).flatMap(([key, entry]) =>
      jsonCells(`${name}.${key}`, entry, { ...meaning, part: /^re/i.test(key) ? 're' : 'im' }),
    );
  }
  return [
    {
      ...meaning,
      name,
      text: typeof value === 'string' ? value : (JSON.stringify(value ?? undefined) ?? ''),
    },
  ];
}

function jsonEntry(term: unknown, line: number, path: string): Entry {
  if (!isRecord(term)) throw fileError(path, line, 'give each term as { "pole": …, "weight": … }.');
  const cells = Object.entries(term).flatMap(([name, value]) => {
    if (simplified(name) === 'forcing' && Array.isArray(value)) {
      return value.flatMap((entry, i) => jsonCells(`${name}[${i}]`, entry, { slot: 2 + i }));
    }
    const meaning = meaningOf(name);
    if (meaning) return jsonCells(name, value, meaning);
    if (isLabel(name)) return [];
    throw fileError(
      path,
      line,
      `the field "${name}" is unknown; use pole, weight, power and a list forcing.`,
    );
  });
  return { line, cells };
}

/** A list of terms, { terms }, or the lists { poles, weights, forcing }. */
function termEntries(value: unknown, keys: string[], text: string, path: string): Entry[] {
  if (isRecord(value) && 'terms' in value)
    return termEntries(value.terms, [...keys, 'terms'], text, path);
  const lineOf = fieldLines(text);
  const entry = (term: unknown, at: (string | number)[]) =>
    jsonEntry(term, lineOf([...keys, ...at]), path);
  if (Array.isArray(value)) return value.slice(0, MAX_ROWS + 1).map((term, j) => entry(term, [j]));
  const lists = Object.entries(isRecord(value) ? value : {}).filter(([, v]) =>
    Array.isArray(v),
  ) as [string, unknown[]][];
  const [key, poles] = lists.find(([name]) => meaningOf(name)?.slot === 0) ?? ['', []];
  const uneven = lists.find(([, list]) => list.length !== poles.length);
  if (key && uneven) throw fileError(path, undefined, `give one of "${uneven[0]}" for each pole.`);
  return poles
    .slice(0, MAX_ROWS + 1)
    .map((_, j) =>
      entry(Object.fromEntries(lists.map(([name, list]) => [name, list[j]])), [key, j]),
    );
}

/** The terms and the constant of one stage, and the fields that are neither. */
export function jsonStage(
  value: unknown,
  keys: string[],
  text: string,
  path: string,
): { entries: Entry[]; fields: Record<string, unknown> } {
  const entries = termEntries(value, keys, text, path);
  const fields: Record<string, unknown> = {};
  for (const [name, field] of Object.entries(isRecord(value) ? value : {})) {
    const meaning = meaningOf(name);
    // A record has r(∞) twice, and its `constant` is only a double.
    if (meaning?.slot === 'constant' && !('exactConstant' in (value as object))) {
      entries.push({
        line: fieldLines(text)([...keys, name]),
        cells: jsonCells(name, field, meaning),
      });
    } else if (name !== 'terms' && ('terms' in (value as object) || !Array.isArray(field))) {
      fields[name] = field;
    }
  }
  return { entries, fields };
}
