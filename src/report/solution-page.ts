import type { ProblemFile } from '../io/problem/schema.js';
import { verdict, type Solved } from '../io/solution.js';
import {
  badge,
  figure,
  html,
  note,
  paragraph,
  renderPage,
  sideBySide,
  table,
  type Html,
} from './page.js';
import { lineChart, PALETTE, type Series } from './plot.js';

const MOST_PLOTTED_POINTS = 2000;

/** The points in order of x. Of a long line, the lowest and highest point of each stretch remain. */
function thinned(name: string, x: ArrayLike<number>, y: Float64Array): Series {
  const order = Array.from(y.keys()).sort((i, j) => x[i] - x[j]);
  const stride = Math.ceil(y.length / MOST_PLOTTED_POINTS);
  const kept: number[] = [];
  for (let start = 0; start < order.length; start += stride) {
    const stretch = order.slice(start, start + stride);
    const lowest = stretch.reduce((i, j) => (y[j] < y[i] ? j : i));
    const highest = stretch.reduce((i, j) => (y[j] > y[i] ? j : i));
    kept.push(...stretch.filter((i) => i === lowest || i === highest));
  }
  const style = y.length <= 20 ? 'markers' : 'line';
  return { name, x: kept.map((i) => x[i]), y: kept.map((i) => y[i]), style };
}

function chart(solved: Solved): Html {
  const y = { label: 'u' };
  if (!('x' in solved)) {
    const series = [
      thinned(
        'u',
        solved.u.map((_, i) => i + 1),
        solved.u,
      ),
    ];
    return figure(lineChart({ x: { label: 'row' }, y, series }), 'The state at the final time.');
  }
  const { outputs } = solved;
  const count = Math.min(outputs.length, PALETTE.length);
  const series = Array.from({ length: count }, (_, i) => {
    const { time, u } = outputs[Math.round((i * (outputs.length - 1)) / (count - 1 || 1))];
    return thinned(`t = ${Number(time.toPrecision(6))}`, solved.x, u);
  });
  const when = count === 1 ? series[0].name : `${count} of the ${outputs.length} output times`;
  const caption = count > 1 && count === outputs.length ? 'each output time' : when;
  return figure(lineChart({ x: { label: 'x' }, y, series }), `The solution at ${caption}.`);
}

function workTable(solved: Solved): Html {
  const { steps, factorisations, solves } = solved.stats;
  const { method, unknowns } =
    'x' in solved ? solved.discretisation : { method: 'given matrices', unknowns: solved.u.length };
  const rows = [
    ['Space', method.replace('-', ' ')],
    ['Unknowns', unknowns],
    ['Tolerance', solved.tolerance],
    ['Steps', steps],
    ['Factorisations', factorisations],
    ['Solves', solves],
  ];
  return table({ columns: ['Run', ''], rows });
}

/** The entries of a problem file that define the equation, as the user wrote them. */
export function describeProblem(file: ProblemFile): [string, string][] {
  const condition = (end: ProblemFile['left']): string => {
    if (end.type === 'robin') return `(${end.alpha}) u + (${end.beta}) u_x = ${end.value}`;
    return `${end.type === 'dirichlet' ? 'u' : 'u_x'} = ${end.value}`;
  };
  const entries = {
    'Diffusion a': file.diffusion,
    'Drift b': file.drift,
    'Decay c': file.decay,
    'Source f': file.source,
    'Reaction g': file.reaction,
    'At t = 0': `u = ${file.initial}`,
    [`At the left end, x = ${file.domain[0]}`]: condition(file.left),
    [`At the right end, x = ${file.domain[1]}`]: condition(file.right),
    Duration: file.duration,
    Parameters:
      file.parameters &&
      Object.entries(file.parameters)
        .map((pair) => pair.join(' = '))
        .join(', '),
  };
  return Object.entries(entries).flatMap(([name, value]) =>
    value === undefined ? [] : [[name, `${value}`]],
  );
}

export function solutionPage(title: string, inputs: [string, string][], solved: Solved): string {
  const rows = inputs.map(([name, value]) => [name, html`<code>${value}</code>`]);
  return renderPage({
    title,
    subtitle:
      'x' in solved
        ? html`u<sub>t</sub> = a u<sub>xx</sub> + b u<sub>x</sub> − c u + f + g`
        : 'M u′ + A u = f',
    summary: [
      solved.converged
        ? paragraph(badge('converged', 'good'), ' ', verdict(solved))
        : note(badge('not converged', 'bad'), ' ', verdict(solved)),
      chart(solved),
    ],
    sections: [
      {
        heading: 'Problem and run',
        content: sideBySide(table({ columns: ['Input', ''], rows }), workTable(solved)),
      },
    ],
  });
}
