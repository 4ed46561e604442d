// Everything is placed in percentages, so a chart follows its box without being drawn again.
import type { Interval } from '../model/experiment.js';
import { html, short, svg } from './dom.js';

export type Point = readonly [number, number];

export interface Chart {
  /** For those who cannot see it. */
  readonly description: string;
  readonly x: Interval;
  readonly y: Interval;
  readonly lines: readonly { readonly style: string; readonly points: readonly Point[] }[];
  readonly marks?: readonly Point[];
  /** Drawn beneath the lines, over the whole frame. */
  readonly backdrop?: HTMLElement;
}

function ticks([from, to]: Interval): number[] {
  const rough = (to - from) / 5;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * [1, 2, 5, 10].find((multiple) => multiple * power >= rough)!;
  const first = Math.ceil(from / step);
  return Array.from({ length: Math.floor(to / step) - first + 1 }, (_, i) => (first + i) * step);
}

export function chart({ description, x, y, lines, marks = [], backdrop }: Chart): HTMLElement {
  const across = (value: number): number => (100 * (value - x[0])) / (x[1] - x[0]);
  // Browsers drop a line that goes very far outside its frame.
  const down = (value: number): number =>
    Math.max(-1e4, Math.min(1e4, (100 * (y[1] - value)) / (y[1] - y[0])));

  const vertical = ticks(x).flatMap((tick) => {
    const at = `${across(tick)}%`;
    return [
      svg('line', { x1: at, x2: at, y2: '100%' }),
      svg('text', { x: at, y: '100%', dy: 14, 'text-anchor': 'middle' }, short(tick, 4)),
    ];
  });
  const horizontal = ticks(y).flatMap((tick) => {
    const at = `${down(tick)}%`;
    return [
      svg('line', { y1: at, y2: at, x2: '100%' }),
      svg('text', { class: 'y-tick', y: at, x: -6, dy: 4, 'text-anchor': 'end' }, short(tick, 4)),
    ];
  });
  const curves = lines.map(({ style, points }) => {
    const placed = points.map(([px, py]) => `${across(px).toFixed(2)},${down(py).toFixed(2)}`);
    return svg('polyline', { class: style, points: placed.join(' ') });
  });
  const dots = marks.map(([px, py]) =>
    svg('circle', { cx: `${across(px)}%`, cy: `${down(py)}%`, r: 3 }),
  );
  const clipped = svg('svg', { viewBox: '0 0 100 100', preserveAspectRatio: 'none' }, ...curves);
  const drawing = svg('svg', {}, ...vertical, ...horizontal, clipped, ...dots);
  const box = { class: 'chart', role: 'img', 'aria-label': description };
  return html('div', box, backdrop ?? '', drawing);
}
