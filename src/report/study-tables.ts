import type { Claim, Comparison, Measurements, StudyResult } from '../studies/study.js';

/** A table ready for the terminal or the page. A boolean cell is a verdict. */
export interface StudyTable {
  readonly title: string;
  readonly columns: readonly string[];
  readonly rows: readonly (readonly (string | boolean)[])[];
}

/** In the form of the printed value, with a digit more when that is only a few digits. */
function likePrinted(value: number, printed: string): string {
  const decimals = printed.split('e')[0].split('.')[1].length;
  return printed.includes('e') ? value.toExponential(decimals + 1) : value.toFixed(decimals);
}

function toleranceText(tolerance: Comparison['tolerance']): string {
  if (tolerance === 'digits') return 'every digit';
  return 'absolute' in tolerance
    ? `within ${tolerance.absolute.toExponential()}`
    : `within ${Math.round(100 * tolerance.relative)} %`;
}

export function comparisonTable(comparison: Comparison): StudyTable {
  const { title, parameter, tolerance, alternative, rows } = comparison;
  return {
    title: `${title} (${toleranceText(tolerance)})`,
    columns: [parameter, 'printed', 'computed', 'verdict', ...(alternative ? [alternative] : [])],
    rows: rows.map((row) => [
      String(row.at),
      row.printed,
      likePrinted(row.computed, row.printed),
      row.agrees,
      ...(row.alternative === undefined ? [] : [likePrinted(row.alternative, row.printed)]),
    ]),
  };
}

export function claimTable(claims: readonly Claim[]): StudyTable {
  return {
    title: 'Statements put to the test',
    columns: ['statement', 'measured', 'verdict'],
    rows: claims.map(({ statement, measured, agrees }) => [statement, measured, agrees]),
  };
}

function cellText(cell: string | number | null): string {
  if (typeof cell !== 'number') return cell ?? '–';
  if (Number.isInteger(cell)) return String(cell);
  return Math.abs(cell) < 0.01 ? cell.toExponential(2) : cell.toPrecision(3);
}

export function measurementTable({ title, columns, rows }: Measurements): StudyTable {
  return { title, columns, rows: rows.map((row) => row.map(cellText)) };
}

export function tally(results: readonly StudyResult[]): string {
  const checks = results.reduce((sum, result) => sum + result.checks, 0);
  const agreements = results.reduce((sum, result) => sum + result.agreements, 0);
  return agreements === checks
    ? `All ${checks} printed values and statements agree.`
    : `${checks - agreements} of ${checks} printed values and statements disagree.`;
}
