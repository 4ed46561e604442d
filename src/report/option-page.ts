import { cellOf, plainCellOf } from '../io/book/cells/cell.js';
import type { Priced, PricedEntry } from '../io/book/results.js';
import { roundedResult } from '../io/book/write.js';
import { figure, note, paragraph, renderPage, sideBySide, table, type Content } from './page.js';
import { lineChart } from './plot.js';

const PLOTTED = [
  ['price', 'value'],
  ['delta', 'delta'],
  ['gamma', 'gamma'],
] as const;

function heading({ entry: { option, values } }: PricedEntry): string {
  const { payoff, exercise, strike } = option;
  const style = Array.isArray(exercise)
    ? 'Bermudan'
    : exercise === 'american' || typeof exercise === 'object'
      ? 'American'
      : 'European';
  const isBarrier = option.lowerBarrier !== undefined || option.upperBarrier !== undefined;
  const knock = isBarrier ? ` knock-${option.knock ?? 'out'}` : '';
  const name = typeof payoff === 'string' ? payoff.replace('-', ' ') : 'option';
  const label = [...values].find(([key, value]) => !(key in option) && value)?.[1];
  return `${label ? `${cellOf(label)}: ` : ''}${style}${knock} ${name}${strike === undefined ? '' : ` at ${strike}`}`;
}

function charts({ curve, ...today }: Priced, spot: number): Content[] {
  if (!curve) return [];
  const x = curve.map((point) => point.spot);
  return PLOTTED.map(([name, label]) => {
    const series = [
      { name: label, x, y: curve.map((point) => point[name]) },
      { name: "today's spot", x: [spot], y: [today[name]!], style: 'markers' as const },
    ];
    return figure(lineChart({ x: { label: 'spot' }, y: { label }, series }));
  });
}

function section({ entry, outcome }: PricedEntry): Content {
  const given = [...entry.values]
    .map(([name, value]) => [name, plainCellOf(name, value)])
    .filter(([, text]) => text !== '');
  const terms = table({
    columns: given.map(([name]) => name),
    rows: [given.map(([, text]) => text)],
  });
  if ('error' in outcome) return [note(`Not priced: ${outcome.error}`), terms];
  const rows = Object.entries(outcome)
    .filter(([name, value]) => typeof value === 'number' || name === 'deltas' || name === 'gammas')
    .map(([name, value]) => [name, roundedResult(name, value)]);
  return [
    !outcome.converged &&
      note('The tolerance was not met, at this spot or somewhere on the curves.'),
    terms,
    sideBySide(
      ...charts(outcome, entry.option.spot),
      figure(table({ columns: ['Result', ''], rows })),
    ),
  ];
}

/** Each option's results, and its value, delta and gamma against the spot. */
export function optionPage(priced: readonly PricedEntry[], totals?: string): string {
  const subtitle = 'Value, delta and gamma today, against the spot';
  if (priced.length === 1) {
    return renderPage({
      title: heading(priced[0]),
      subtitle,
      summary: section(priced[0]),
      sections: [],
    });
  }
  const sections = priced.map((one) => ({ heading: heading(one), content: section(one) }));
  return renderPage({
    title: `${priced.length} options`,
    subtitle,
    summary: totals && paragraph(totals),
    sections,
  });
}
