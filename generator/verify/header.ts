import { MARK } from '../targets/header.js';
import type { Comparison } from './digits.js';

/** Other comments may stand before or after the header, but each of its lines must stand. */
export function headerDifferences(text: string, header: readonly string[]): Comparison[] {
  const plain = (line: string) => line.replace(/\s+/g, ' ').trim();
  const [lines, ours] = [text.split('\n').map(plain), header.map(plain)];
  const markAt = (list: string[]) => list.findIndex((line) => line.includes(MARK));
  const start = Math.max(0, markAt(lines) - markAt(ours));
  return ours.flatMap((line, j) => {
    if (lines[start + j] === line) return [];
    const item = `the header (line ${start + j + 1})`;
    return { item, given: lines[start + j] || 'nothing', ours: line, agrees: false };
  });
}
