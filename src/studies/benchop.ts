import { price, priceTwoAssets } from '../pricing/index.js';
import type { Study } from './study.js';

// The paper's own criterion, as a relative error.
const TARGET = 1e-4;
const REPEATS = 3;

const TERMS = { payoff: 'call', spot: 100, strike: 100, maturity: 1, rate: 0.03 } as const;
const PLAIN = { ...TERMS, volatility: 0.15 };
const DIVIDEND = { ...PLAIN, maturity: 0.5, dividends: [{ time: 0.4, fraction: 0.03 }] };
const HESTON = {
  variance: 0.0225,
  longRunVariance: 0.0225,
  meanReversion: 2,
  volOfVol: 0.25,
  correlation: -0.5,
};
const JUMPS = { intensity: 0.4, mean: -0.5, deviation: 0.4 };
const SPREAD = {
  payoff: 'spread-call',
  strike: 0,
  maturity: 1,
  rate: 0.03,
  spots: [100, 100],
  volatilities: [0.15, 0.15],
  correlation: 0.5,
} as const;

const surface = (spot: number, time: number): number =>
  0.15 + (0.15 * (0.5 + 2 * time) * (spot / 100 - 1.2) ** 2) / ((spot / 100) ** 2 + 1.44);

type Solve = (settings: { tolerance: number }) => { price: number; converged: boolean };

const PROBLEMS: readonly [name: string, reference: number, solve: Solve][] = [
  ['1, European call', 7.485087593912603, (settings) => price(PLAIN, settings)],
  [
    '1, American put',
    4.820608184813253,
    (settings) => price({ ...PLAIN, payoff: 'put', exercise: 'american' }, settings),
  ],
  [
    '1, up-and-out call',
    3.294086516281595,
    (settings) => price({ ...PLAIN, upperBarrier: 125 }, settings),
  ],
  ['2, European call with a dividend', 3.422712192881, (settings) => price(DIVIDEND, settings)],
  [
    '2, American call with a dividend',
    4.48403433008,
    (settings) => price({ ...DIVIDEND, exercise: 'american' }, settings),
  ],
  [
    '3, local volatility',
    7.64217,
    (settings) => price({ ...TERMS, volatility: { surface } }, settings),
  ],
  ['4, Heston', 7.379832496149447, (settings) => price({ ...TERMS, heston: HESTON }, settings)],
  ['5, Merton’s jumps', 14.336250885, (settings) => price({ ...PLAIN, jumps: JUMPS }, settings)],
  ['6, spread', 5.978528810579, (settings) => priceTwoAssets(SPREAD, settings)],
];

function run(): ReturnType<Study['run']> {
  const results = PROBLEMS.map(([name, reference, solve]) => {
    const runs = Array.from({ length: REPEATS }, () => {
      const start = performance.now();
      return { ...solve({ tolerance: TARGET }), ms: performance.now() - start };
    });
    const [{ price: value, converged }] = runs;
    const ms = Math.min(...runs.map((each) => each.ms));
    return { name, reference, value, converged, ms, error: Math.abs(value / reference - 1) };
  });
  return {
    setup: `S = K = 100, r = 0.03, σ = 0.15 and T = 1, unless a problem says otherwise. Each is priced with a tolerance of ${TARGET}, the paper's criterion; its time is the least of ${REPEATS} calls, error estimate included.`,
    notes: [],
    measurements: [
      {
        title: 'Error and time',
        columns: ['problem', 'reference', 'computed', 'relative error', 'ms'],
        rows: results.map(({ name, reference, value, error, ms }) => [
          name,
          reference.toPrecision(6),
          value.toPrecision(6),
          error.toExponential(1),
          ms.toFixed(1),
        ]),
      },
    ],
    claims: results.map(({ name, error, converged }) => ({
      statement: `Problem ${name}: within ${TARGET} of the reference`,
      measured: error.toExponential(1),
      agrees: converged && error <= TARGET,
    })),
  };
}

export const benchop: Study = { name: 'benchop', title: 'BENCHOP (von Sydow et al., 2015)', run };
