import type { StudyResult } from '../studies/study.js';
import { claimTable, comparisonTable, measurementTable, type StudyTable } from './study-tables.js';

const WIDTH = 100;

function wrapped(text: string): string {
  return text.replace(new RegExp(`(.{1,${WIDTH}})(?: |$)`, 'g'), '$1\n').trimEnd();
}

function tableText({ title, columns, rows }: StudyTable): string {
  const verdict = (agrees: boolean): string => (agrees ? 'agrees' : 'DISAGREES');
  const body = rows.map((row) =>
    row.map((cell) => (typeof cell === 'boolean' ? verdict(cell) : cell)),
  );
  const lines = [columns, ...body];
  const padded = columns.map((_, j) => {
    const width = Math.max(...lines.map((line) => line[j].length));
    const numeric = body.every((row) => /^[-–\d.e+]+$/.test(row[j]));
    return lines.map((line) => (numeric ? line[j].padStart(width) : line[j].padEnd(width)));
  });
  const text = lines.map((_, i) => `  ${padded.map((column) => column[i]).join('  ')}`.trimEnd());
  return [title, ...text].join('\n');
}

/** One study for the terminal: everything but its figures. */
export function studyText(result: StudyResult): string {
  const heading = `${result.title} (${result.name})`;
  const tables = [
    ...result.comparisons.map(comparisonTable),
    ...result.measurements.map(measurementTable),
    claimTable(result.claims),
  ];
  return [
    `${heading}\n${'='.repeat(heading.length)}`,
    wrapped(result.setup),
    ...result.notes.map((note) => wrapped(`Note: ${note}`)),
    ...tables.map(tableText),
  ].join('\n\n');
}
