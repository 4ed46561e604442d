import { verdict, type Solved, type SolvedPde } from '../io/solution.js';
import type { EndCondition, PdeEquation, PdeProblem, PdeSystem } from '../solve/problem.js';
import {
  badge,
  html,
  note,
  paragraph,
  renderPage,
  sideBySide,
  table,
  type Content,
  type Html,
} from './page.js';
import { pdeCharts, stateChart } from './solution-plots.js';

type Inputs = [name: string, value: string][];

const TERMS = [
  'capacity',
  'conductivity',
  'flux',
  'diffusion',
  'mixed',
  'drift',
  'decay',
  'source',
  'reaction',
  'initial',
] as const;
const SIDES = ['left', 'right', 'bottom', 'top'] as const;
const EQUATION = html`capacity·u<sub>t</sub> = div(conductivity·grad u + flux) + diffusion·Δu +
  drift·grad u − decay·u + source + reaction`;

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

function describeEnd(end: EndCondition, name: string, slope: string): string {
  if (end.type === 'periodic') return 'periodic';
  if (end.type === 'robin') return `(${end.alpha}) ${name} + (${end.beta}) ${slope} = ${end.value}`;
  return `${{ dirichlet: name, neumann: slope, flux: 'inflow' }[end.type]} = ${end.value}`;
}

function describeEquation(name: string, prefix: string, equation: PdeEquation): Inputs {
  return [
    ...TERMS.flatMap((key): Inputs =>
      equation[key] === undefined ? [] : [[prefix + key, `${equation[key]}`]],
    ),
    ...SIDES.flatMap((side, i): Inputs => {
      const end = equation[side];
      return end ? [[prefix + side, describeEnd(end, name, `${name}_${i < 2 ? 'x' : 'y'}`)]] : [];
    }),
  ];
}

/** The entries of a problem file that define the equation, as the user wrote them. */
function describeProblem(problem: PdeProblem | PdeSystem): Inputs {
  const { domain, geometry = 'slab', duration, parameters = {}, tables = {} } = problem;
  const spans = (Array.isArray(domain[0]) ? domain : [domain]) as unknown[][];
  return [
    ['domain', `${spans.map((ends) => `[${ends.join(', ')}]`).join(' × ')}, ${geometry}`],
    ['duration', `${duration}`],
    ...('unknowns' in problem
      ? Object.entries(problem.unknowns).flatMap(([name, equation]) =>
          describeEquation(name, `${name}: `, equation),
        )
      : describeEquation('u', '', problem)),
    ...Object.entries(parameters).map(([name, value]): Inputs[number] => [name, `${value}`]),
    ...Object.entries(tables).map(([name, points]): Inputs[number] => [
      name,
      `a table of ${points.length} points`,
    ]),
  ];
}

function solutionPage(
  title: string,
  subtitle: Content,
  inputs: Inputs,
  solved: Solved,
  shown: Html[],
): string {
  const rows = inputs.map(([name, value]) => [name, html`<code>${value}</code>`]);
  return renderPage({
    title,
    subtitle,
    summary: [
      solved.converged
        ? paragraph(badge('converged', 'good'), ' ', verdict(solved))
        : note(badge('not converged', 'bad'), ' ', verdict(solved)),
      ...shown,
    ],
    sections: [
      {
        heading: 'Problem and run',
        content: sideBySide(table({ columns: ['Input', ''], rows }), workTable(solved)),
      },
    ],
  });
}

/** `history` is the same problem at many times, for the map of space and time. */
export function pdePage(
  title: string,
  problem: PdeProblem | PdeSystem,
  solved: SolvedPde,
  history?: SolvedPde,
): string {
  const shown = [...solved.notes.map((text) => note(text)), ...pdeCharts(solved, history)];
  return solutionPage(title, EQUATION, describeProblem(problem), solved, shown);
}

export function matrixPage(
  title: string,
  equation: string,
  inputs: Inputs,
  solved: Exclude<Solved, SolvedPde>,
): string {
  return solutionPage(title, equation, inputs, solved, [stateChart(solved.u)]);
}
