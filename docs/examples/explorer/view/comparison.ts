import type { Comparison, Run } from '../model/compare.js';
import type { Interval } from '../model/experiment.js';
import { chart, type Point } from './chart.js';
import { byId, html, short } from './dom.js';

/** The reference sets the scale: ringing can be thousands of times as large. */
function frameAround(values: number[], margin: number): Interval {
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const padding = margin * (high - low || 1);
  return [low - padding, high + padding];
}

function heading({ label, milliseconds, stats }: Run): HTMLElement {
  const time = milliseconds < 1000 ? `${short(milliseconds)} ms` : `${short(milliseconds / 1e3)} s`;
  const cost = `${time} · ${stats.solves} ${stats.solves === 1 ? 'solve' : 'solves'}`;
  return html('header', {}, html('h2', {}, label), html('p', { class: 'cost' }, cost));
}

function panel({ names, positions, reference }: Comparison, run: Run, derivative: number) {
  const [found, exact] = [run.jets, reference].map((jets) => jets.map((jet) => jet[derivative]));
  const error = Math.max(...found.map((value, i) => Math.abs(value - exact[i])));
  const points = (values: number[]): Point[] => values.map((value, i) => [positions[i], value]);
  const name = names.quantities[derivative];
  const figure = html('data', { value: error }, error.toExponential(1).replace('-', '−'));
  return html(
    'figure',
    {},
    html('figcaption', {}, html('b', {}, name), html('span', {}, 'error ', figure)),
    chart({
      description: `${name} by ${run.label}, against ${names.axis.toLowerCase()}`,
      x: frameAround(positions, 0),
      y: frameAround(exact, 0.12 * (derivative + 1)),
      lines: [
        { style: 'reference', points: points(exact) },
        { style: 'solution', points: points(found) },
      ],
    }),
  );
}

export function showComparison(comparison: Comparison): void {
  const { names, runs } = comparison;
  const columns = runs.map((run) => {
    const panels = names.quantities.map((_, derivative) => panel(comparison, run, derivative));
    return html('div', { class: 'run' }, heading(run), ...panels, html('p', {}, names.axis));
  });
  byId('runs').replaceChildren(...columns);
  byId('reference').textContent =
    `The grey band is the reference: ${names.reference}. ` +
    'Each error is the largest gap in its plot, from space and time together.';
}

export function showState(state: 'ready' | 'busy' | 'invalid', status = ''): void {
  byId('comparison').dataset.state = state;
  byId('runs').ariaBusy = `${state === 'busy'}`;
  byId('status').textContent = status;
}
