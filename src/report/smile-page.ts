import type { PricedEntry } from '../io/book/results.js';
import { figure, note, paragraph, renderPage, sideBySide, type Content } from './page.js';
import { lineChart, type Series } from './plot.js';

interface Point {
  readonly payoff: string;
  readonly strike: number;
  readonly percent: number;
}

interface Expiry {
  readonly points: Point[];
  failed: number;
}

function titleOf({ entry: { option } }: PricedEntry, hasOneToday: boolean): string {
  const { maturity, today } = option;
  if (typeof maturity === 'number') return `${Number(maturity.toPrecision(6))} years to expiry`;
  return `Expiry ${maturity}${hasOneToday ? '' : `, on ${today}`}`;
}

function smile(title: string, { points, failed }: Expiry): Content {
  const payoffs = [...new Set(points.map(({ payoff }) => payoff))].sort();
  const series = payoffs.map((name): Series => {
    const own = points.filter(({ payoff }) => payoff === name).sort((a, b) => a.strike - b.strike);
    return {
      name,
      x: own.map(({ strike }) => strike),
      y: own.map(({ percent }) => percent),
      style: 'markers',
    };
  });
  const chart = lineChart({
    x: { label: 'strike' },
    y: { label: 'implied volatility (%)' },
    series,
  });
  const only = payoffs.length === 1 ? `, ${payoffs[0]}s` : '';
  return figure(
    chart,
    `${title}${only}${failed > 0 ? `; ${failed} of ${points.length + failed} quotes left out` : ''}`,
  );
}

/** The implied volatility against the strike, for each expiry. */
export function smilePage(priced: readonly PricedEntry[], totals?: string): string {
  const dated = priced.filter(({ entry }) => entry.option.maturity !== undefined);
  const hasOneToday = new Set(dated.flatMap(({ entry }) => entry.option.today ?? [])).size <= 1;
  const expiries = new Map<string, Expiry>();
  for (const row of dated) {
    const title = titleOf(row, hasOneToday);
    if (!expiries.has(title)) expiries.set(title, { points: [], failed: 0 });
    const { outcome, entry } = row;
    const { payoff, strike } = entry.option;
    if ('error' in outcome || !outcome.converged || strike === undefined)
      expiries.get(title)!.failed++;
    else {
      const name = typeof payoff === 'string' ? payoff : 'option';
      expiries
        .get(title)!
        .points.push({ payoff: name, strike, percent: 100 * outcome.impliedVolatility! });
    }
  }
  const drawn = [...expiries]
    .filter(([, { points }]) => points.length > 0)
    .sort(([a], [b]) => parseFloat(a) - parseFloat(b) || a.localeCompare(b, 'en'));
  const left = priced.length - drawn.reduce((sum, [, { points }]) => sum + points.length, 0);
  return renderPage({
    title: 'Implied volatilities',
    subtitle: 'The smile at each expiry',
    summary: [
      left > 0 && note(`${left} of ${priced.length} quotes gave no volatility, and are left out.`),
      totals !== undefined && paragraph(totals),
      sideBySide(drawn.map(([title, expiry]) => smile(title, expiry))),
    ],
    sections: [],
  });
}
