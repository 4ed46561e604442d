import { uniformMesh } from '../../space/index.js';
import {
  brief,
  centralDifferences,
  errorCurve,
  largestError,
  meanError,
  totalVariation,
  undershoot,
  within,
  withoutRoundOff,
} from '../measures.js';
import { central, frozenVanLeer, halfUpwind, upwind, vanLeer, type Solver } from './methods.js';
import { exactDelta, exactValue, INTERVALS, STEPS, TOP, VIEW } from './problem.js';
import { sample } from '../solve.js';
import { compare, type Claim, type Comparison, type Figure, type Study } from '../study.js';

const COLUMNS = [
  'largest error in V',
  'mean error in V',
  'largest error in delta',
  'mean error in delta',
];
const PRINTED = {
  '1.1': [
    '4.48e-2 2.87e-2 1.60e-2 9.34e-3 3.58e-3 9.63e-4 2.54e-4',
    '5.63e-3 2.05e-3 1.04e-3 2.92e-4 7.04e-5 1.69e-5 4.57e-6',
    '4.51e-1 3.86e-1 2.61e-1 2.29e-1 1.09e-1 4.22e-2 1.21e-2',
    '4.51e-2 2.56e-2 1.19e-2 6.47e-3 2.31e-3 6.07e-4 1.66e-4',
  ],
  '2.1': [
    '4.60e-2 2.58e-2 3.04e-2 1.85e-2 1.09e-2 6.26e-3 3.41e-3',
    '4.94e-3 1.88e-3 9.44e-4 4.30e-4 2.12e-4 1.07e-4 5.36e-5',
    '4.27e-1 3.67e-1 2.80e-1 2.16e-1 1.51e-1 9.39e-2 5.71e-2',
    '4.55e-2 2.58e-2 1.13e-2 6.95e-3 3.94e-3 2.15e-3 1.16e-3',
  ],
  '3.1': [
    '4.20e-2 1.90e-2 1.28e-2 5.82e-3 2.20e-3 5.60e-4 1.10e-4',
    '3.17e-3 9.61e-4 5.58e-4 1.85e-4 4.99e-5 1.11e-5 2.09e-6',
    '3.66e-1 2.90e-1 1.66e-1 1.46e-1 8.15e-2 2.70e-2 5.34e-3',
    '3.90e-2 2.07e-2 9.39e-3 4.50e-3 1.59e-3 3.93e-4 7.44e-5',
  ],
};

interface Run {
  readonly spots: number[];
  readonly values: number[];
  readonly deltas: number[];
  /** In the order of COLUMNS. */
  readonly errors: number[];
}

function runsOf(solver: Solver): Run[] {
  return INTERVALS.map((intervals) => {
    const spots = Array.from(uniformMesh(0, TOP, intervals));
    const values = sample(solver(spots), spots);
    const deltas = centralDifferences(values, TOP / intervals, 1);
    const errors = [
      [values, spots.map(exactValue)],
      [deltas, spots.slice(1, -1).map(exactDelta)],
    ].flatMap(([ours, exact]) => [largestError(ours, exact), meanError(ours, exact)]);
    return { spots, values, deltas, errors };
  });
}

const column = (runs: Run[], k: number): number[] => runs.map(({ errors }) => errors[k]);

function table(
  number: keyof typeof PRINTED,
  method: string,
  runs: Run[],
  tolerance: Comparison['tolerance'],
  other?: { reading: string; runs: Run[] },
): Comparison[] {
  return COLUMNS.map((name, k) =>
    compare({
      title: `Table ${number}, ${method}: ${name}`,
      parameter: 'N',
      at: INTERVALS,
      printed: PRINTED[number][k],
      computed: column(runs, k),
      tolerance,
      alternative: other && { reading: other.reading, values: column(other.runs, k) },
    }),
  );
}

interface Method {
  readonly name: string;
  readonly order: number;
  readonly runs: Run[];
}

function profileFigures(methods: Method[], intervals: number, source: string): Figure[] {
  const fine = Array.from(uniformMesh(...VIEW, 280));
  const row = INTERVALS.indexOf(intervals);
  return (['Value', 'Delta'] as const).map((label) => ({
    caption: `${label} with N = ${intervals} (${source}).`,
    x: { label: 'Asset price S' },
    y: { label },
    series: [
      ...methods.map(({ name, runs }) => {
        const { spots, values, deltas } = runs[row];
        const [x, y] = label === 'Value' ? [spots, values] : [spots.slice(1, -1), deltas];
        return within({ name, x, y, style: 'markers' }, ...VIEW);
      }),
      {
        name: 'closed form',
        x: fine,
        y: fine.map(label === 'Value' ? exactValue : exactDelta),
        style: 'reference',
      },
    ],
  }));
}

function convergenceFigure(methods: Method[], k: number): Figure {
  return {
    caption: `The ${COLUMNS[k]} (Figure 3.3).`,
    x: { label: 'Intervals N', log: true, ticks: INTERVALS },
    y: { label: 'Largest error', log: true },
    series: methods.map(({ name, runs, order }) =>
      errorCurve(name, INTERVALS, column(runs, k), name === 'central' ? undefined : order),
    ),
  };
}

function oscillationClaim({ name, runs }: Method): Claim {
  const lowest = withoutRoundOff(Math.min(...runs.map(({ values }) => undershoot(values))));
  // The put falls monotonically, so all variation beyond its first value is oscillation.
  const excess = withoutRoundOff(
    Math.max(...runs.map(({ values }) => totalVariation(values) - values[0])),
  );
  const oscillates = name === 'central';
  return {
    statement: `The ${name} scheme ${oscillates ? 'oscillates and turns negative' : 'does neither'}`,
    measured: `most negative value ${brief(lowest)}, excess total variation ${brief(excess)}`,
    agrees: oscillates ? lowest < -1e-3 : lowest === 0 && excess === 0,
  };
}

function limiterClaim(runs: Run[]): Claim {
  const gaps = PRINTED['3.1'].flatMap((printed, k) =>
    printed.split(' ').map((value, i) => Math.abs(runs[i].errors[k] / Number(value) - 1)),
  );
  return {
    statement: 'Not frozen, the limiter is within 12 % of Table 3.1',
    measured: `${brief(100 * Math.max(...gaps))} %`,
    agrees: Math.max(...gaps) < 0.12,
  };
}

export const shenPut: Study = {
  name: 'shen-put',
  title: 'Shen: low-volatility put',
  run() {
    const methods = [
      { name: 'central', order: 2, runs: runsOf(central) },
      { name: 'upwind', order: 1, runs: runsOf(upwind) },
      { name: 'van Leer', order: 2, runs: runsOf(vanLeer) },
    ];
    return {
      setup:
        `Strike 1, T = 4, σ = 0.025, r = 0.1, on S ∈ [0, ${TOP}] with N intervals and ${STEPS} ` +
        'Crank–Nicolson steps. Delta is the central difference at the inner nodes.',
      notes: [
        'The columns headed L² hold the mean absolute error over the nodes, and are compared as such.',
        'Table 2.1 comes from upwinding only the implicit half of each step. Equation (2.6) upwinds ' +
          'both halves; both are shown, and the figures follow the equation.',
        'Table 3.1 comes from freezing the limiter at the start of each step, which is first order ' +
          'in time. Our finite volumes keep it current, and their errors are up to 12 % larger; ' +
          'both are shown, and the figures follow ours.',
      ],
      comparisons: [
        ...table('1.1', 'central', methods[0].runs, 'digits'),
        ...table('2.1', 'upwind', runsOf(halfUpwind), 'digits', {
          reading: 'equation (2.6)',
          runs: methods[1].runs,
        }),
        ...table(
          '3.1',
          'van Leer',
          runsOf(frozenVanLeer),
          { relative: 0.01 },
          { reading: 'not frozen', runs: methods[2].runs },
        ),
      ],
      claims: [...methods.map(oscillationClaim), limiterClaim(methods[2].runs)],
      figures: [
        ...profileFigures(methods, 128, 'compare Figures 1.1, 1.2, 2.1 and 3.2'),
        convergenceFigure(methods, 0),
        convergenceFigure(methods, 2),
      ],
    };
  },
};
