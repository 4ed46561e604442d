// The cells of a table of poles in CSV.
import { fileError } from '../file-error.js';
import { linesOf } from '../text/lines.js';
import { parseTable, type Row } from '../text/table.js';
import { FOR_POLYNOMIALS, isLabel, meaningOf, type Cell, type Entry } from './columns.js';
import { splitComplex } from './complex-number.js';

const NAMES = 'pole, weight, forcing1, forcing2, …, each whole or as NAME_re and NAME_im';

const isHeader = ({ cells }: Row) => cells.some((cell) => meaningOf(cell)?.slot === 0);
const isNumbers = ({ cells }: Row) => cells.some((cell) => splitComplex(cell) !== undefined);

/** A row such as "alpha0, 2.1e-16" gives the constant, in its first cell of a pole or weight that is a number. */
function withConstantRow(cells: Cell[], texts: readonly string[]): Cell[] {
  const weights = cells.filter(({ slot }) => slot !== 0).map(({ text }) => text);
  const name = texts.find(
    (text) => meaningOf(text)?.slot === 'constant' && !weights.includes(text),
  );
  if (name === undefined) return cells;
  const value = cells.find(({ text, part }) => part !== 'im' && splitComplex(text));
  return [{ slot: 'constant', name, text: value?.text ?? 'missing' }];
}

const wordsOf = (line: string) => line.trim().split(/\s+/);

/**
 * The text with tabs, if its header shows that spaces part the columns, as in a table copied from
 * a paper. Without a header, spaces could as well group the digits of one number.
 */
function withTabs(text: string): string {
  const lines = linesOf(text);
  const isSpacedHeader = (line: string) => {
    const names = wordsOf(line).filter((word) => !isLabel(word));
    return !/[\t;,|]/.test(line) && !meaningOf(line) && names.length > 1 && names.every(meaningOf);
  };
  if (!lines.some(isSpacedHeader)) return text;
  const joined = (line: string) => line.replace(/ ([-+−±]) /g, '$1');
  return lines.map((line) => joined(wordsOf(line).join(' ')).replaceAll(' ', '\t')).join('\n');
}

function isSpacedNumbers({ cells: [cell, ...rest] }: Row): boolean {
  return rest.length === 0 && !splitComplex(cell) && wordsOf(cell).every(splitComplex);
}

export function csvEntries(given: string, path: string): { entries: Entry[]; delimiter: string } {
  const fit = (rows: Row[]) => rows.find(isHeader)?.cells.filter(meaningOf).length ?? 0;
  const text = parseTable(given, fit).rows.some(isHeader) ? given : withTabs(given);
  const hasHeader = parseTable(text, fit).rows.some(isHeader);
  const { rows, delimiter } = hasHeader ? parseTable(text, fit) : parseTable(text);
  const start = rows.findIndex(isHeader);
  const names = rows[start]?.cells ?? ['pole', 'weight'];
  const isRemark = (row: Row) =>
    /^\s*(#|\/\/|```)/.test(row.cells[0]) || (!isNumbers(row) && isHeader(row));
  const body = rows.slice(start + 1).filter((row) => !isRemark(row));
  if (!hasHeader && body.some(({ cells }) => /^\s*numerator/i.test(cells[0]))) {
    throw fileError(path, undefined, `it holds no poles. ${FOR_POLYNOMIALS}`);
  }
  const spaced = hasHeader ? undefined : body.find(isSpacedNumbers);
  if (spaced) {
    throw fileError(path, spaced.line, `spaces part its columns, so add a header with ${NAMES}.`);
  }
  // A column of words is a remark, but one of numbers may be misspelt and must not go unchecked.
  const isNumeric = (j: number) => body.some(({ cells }) => splitComplex(cells[j] ?? ''));
  const unknown = names.find((name, j) => !meaningOf(name) && !isLabel(name) && isNumeric(j));
  if (unknown !== undefined) {
    throw fileError(path, rows[start].line, `the column "${unknown}" is unknown; use ${NAMES}.`);
  }
  const entries = body.map(({ line, cells, error }) => {
    if (error) throw fileError(path, line, `${error}.`);
    if (cells.slice(names.length).some((cell) => cell.trim() !== '')) {
      const remedy = hasHeader
        ? 'put quotes around a number that holds a comma'
        : `add a header with ${NAMES}`;
      throw fileError(path, line, `there are more than ${names.length} cells; ${remedy}.`);
    }
    const named = names.map((name, j) => ({ name, text: cells[j] ?? '', ...meaningOf(name) }));
    return {
      line,
      cells: withConstantRow(
        named.filter((cell): cell is Cell => cell.slot !== undefined),
        cells,
      ),
    };
  });
  return { entries, delimiter };
}
