import type { Curve, Figure, StudyResult } from '../studies/study.js';
import {
  badge,
  figure,
  html,
  note,
  paragraph,
  renderPage,
  sideBySide,
  table,
  type Content,
  type Html,
} from './page.js';
import { lineChart, type SlopeGuide } from './plot.js';
import {
  claimTable,
  comparisonTable,
  measurementTable,
  tally,
  type StudyTable,
} from './study-tables.js';

const SOURCES = [
  'B. A. Wade, A. Q. M. Khaliq, M. Yousuf and J. Vigo-Aguiar (2005). Higher order smoothing schemes ' +
    'for inhomogeneous parabolic problems with applications to nonsmooth payoff in option pricing.',
  'Z. Shen (2019). Numerical methods for the problem of spurious oscillations arising from the ' +
    'Black-Scholes equation.',
  'G. Fusai, S. Sanfelici and A. Tagliani (2002). Practical problems in the numerical solution of ' +
    'PDE’s in finance.',
];

// A slope guide is drawn lower than its curve by this factor, so that the two do not overlap.
const GUIDE_GAP = 2;

/** A line with the slope of a curve's order, along its last third. */
function guidesOf({ x, y, order }: Curve, crowded: boolean): SlopeGuide[] {
  if (order === undefined) return [];
  const last = x.length - 1;
  const to = x[Math.floor((2 * last) / 3)];
  return [
    {
      label: crowded ? `${order}` : `order ${order}`,
      slope: -order,
      x: x[last],
      y: y[last] / GUIDE_GAP,
      to,
    },
  ];
}

function figureHtml({ caption, x, y, series }: Figure): Html {
  const guides = series.flatMap((curve) => guidesOf(curve, series.length > 4));
  return figure(lineChart({ x, y, series, guides }), caption);
}

function tableHtml({ title, columns, rows }: StudyTable): Html {
  const verdict = (agrees: boolean): Html =>
    agrees ? badge('agrees', 'good') : badge('disagrees', 'bad');
  return table({
    caption: title,
    columns,
    rows: rows.map((row) => row.map((cell) => (typeof cell === 'boolean' ? verdict(cell) : cell))),
  });
}

function sectionOf(result: StudyResult): Content {
  return [
    paragraph(result.setup),
    sideBySide(result.figures.map(figureHtml)),
    result.notes.map((text) => note(text)),
    sideBySide(result.comparisons.map(comparisonTable).map(tableHtml)),
    result.measurements.map(measurementTable).map(tableHtml),
    tableHtml(claimTable(result.claims)),
  ];
}

function overview(results: readonly StudyResult[]): Html {
  return table({
    columns: ['study', 'command', 'checks', 'verdict'],
    rows: results.map(({ title, name, checks, agreements }, i) => [
      html`<a href="#section-${i + 1}">${title}</a>`,
      html`<code>ipsp reproduce ${name}</code>`,
      checks,
      agreements === checks
        ? badge('agrees', 'good')
        : badge(`${checks - agreements} disagree`, 'bad'),
    ]),
  });
}

/** The report of `ipsp reproduce --out`. */
export function studiesPage(results: readonly StudyResult[]): string {
  return renderPage({
    title: 'Damped Padé schemes against the literature',
    subtitle: 'Three papers on diffusion problems with nonsmooth data, recomputed with ipsp',
    contents: false,
    summary: [
      paragraph(
        html`<strong>${tally(results)}</strong> `,
        'Each table states how close the agreement must be. Where a paper’s text and its numbers ',
        'differ, a note says so, and the last column shows the other reading.',
      ),
      overview(results),
    ],
    sections: [
      ...results.map((result) => ({ heading: result.title, content: sectionOf(result) })),
      { heading: 'Sources', content: SOURCES.map((source) => paragraph(source)) },
    ],
  });
}
