import { crankNicolson, implicitEuler, ipsp2 } from '../../../generated/index.js';
import { finiteDifferences, uniformMesh } from '../../space/index.js';
import { bdf2 } from '../../time/index.js';
import { barrierPde, solveMonitored } from './barrier.js';
import {
  everyMethod,
  experiment,
  outcomeFigure,
  outcomeTable,
  type Outcome,
  type Setting,
} from './methods.js';
import { brief, errorCurve, largestError, orderClaim } from '../measures.js';
import { sample, type Stepping } from '../solve.js';
import type { Claim, Curve, Study } from '../study.js';

const DIFFUSIVE: Setting = {
  ...{ rate: 0.05, volatility: 0.25, strike: 100, lower: 90, upper: 110 },
  ...{ top: 160, spacing: 0.5, stepsPerMonth: 4, view: [80, 125] },
};
const FIGURE_8: Setting = {
  ...{ rate: 1, volatility: 0.1, strike: 6, lower: 4, upper: 8 },
  ...{ top: 10, spacing: 0.01, stepsPerMonth: 8, view: [4.5, 9] },
};
const FIGURE_9: Setting = { ...FIGURE_8, spacing: 0.02, stepsPerMonth: 83, view: [6.6, 8] };
const FIGURE_3: Setting = { ...FIGURE_9, spacing: 0.2, view: FIGURE_8.view };
const FIGURE_7: Setting = {
  ...{ rate: 1, volatility: 0.01, strike: 4, lower: 2, upper: 6 },
  ...{ top: 8, spacing: 0.02, stepsPerMonth: 83, view: [4.5, 6.2] },
};

const MEASURES =
  'The error is the largest at any node. Excess TV is the total variation beyond that of one hump, ' +
  'and lowest is the most negative value.';
// An excess of variation below this cannot be seen in a plot.
const VISIBLE_VARIATION = 1e-3;

function oscillates(statement: string, expected: boolean, ...outcomes: Outcome[]): Claim {
  return {
    statement,
    measured: `excess TV ${outcomes.map(({ oscillation }) => brief(oscillation)).join(' and ')}`,
    agrees: outcomes.every(({ oscillation }) => oscillation > VISIBLE_VARIATION === expected),
  };
}

function smaller(
  statement: string,
  measure: 'error' | 'oscillation',
  a: Outcome,
  b: Outcome,
): Claim {
  const name = measure === 'error' ? 'error' : 'excess TV';
  const measured = `${name} ${brief(a[measure])} against ${brief(b[measure])}`;
  return { statement, measured, agrees: a[measure] < b[measure] };
}

/** Errors in time alone across twelve dates, from a run with far more steps on the same mesh. */
function convergenceInTime(): Curve[] {
  const mesh = uniformMesh(0, DIFFUSIVE.top, DIFFUSIVE.top / DIFFUSIVE.spacing);
  const space = finiteDifferences(barrierPde(DIFFUSIVE, 12), mesh);
  const values = (stepping: Stepping): number[] =>
    sample(solveMonitored(DIFFUSIVE, space, stepping), mesh);
  const reference = values({ scheme: ipsp2, steps: 12 * 512 });
  const counts = [4, 8, 16, 32, 64];
  return [
    { name: 'IPSP(2)', scheme: ipsp2, order: 4 },
    { name: 'Crank–Nicolson', scheme: crankNicolson },
    { name: 'three-level', scheme: bdf2, order: 2 },
    { name: 'implicit', scheme: implicitEuler, order: 1 },
  ].map(({ name, scheme, order }) => {
    const errors = counts.map((n) => largestError(values({ scheme, steps: 12 * n }), reference));
    return errorCurve(name, counts, errors, order);
  });
}

export const fusaiDiffusion: Study = {
  name: 'fusai-diffusion',
  title: 'Fusai et al.: diffusion-dominated barrier',
  run() {
    const [month, year] = [1, 12].map((months) => everyMethod(DIFFUSIVE, months));
    const series = convergenceInTime();
    return {
      setup:
        'A call with strike 100 is knocked out outside [90, 110] at monthly dates; r = 0.05, ' +
        `σ = 0.25, ΔS = 0.5 on [0, 160]. ${MEASURES}`,
      notes: [
        'The paper has figures and no tables, so we test its statements. The barriers are those of ' +
          'its Figure 4b; r and σ are our choice, with σ² > r. Every method starts from the same ' +
          'smoothed data, and all solve the untransformed equation.',
        'The three-level scheme is BDF2: the second term of equation (27) needs a minus sign.',
      ],
      claims: [
        oscillates(
          'With σ² > r, the implicit scheme does not oscillate',
          false,
          month.implicit,
          year.implicit,
        ),
        oscillates(
          'Crank–Nicolson oscillates at the barriers',
          true,
          month.crankNicolson,
          year.crankNicolson,
        ),
        oscillates('The three-level scheme does not', false, month.threeLevel, year.threeLevel),
        oscillates('Nor does IPSP(2)', false, month.ipsp, year.ipsp),
        orderClaim('Across twelve dates, IPSP(2)', 4, series[0].y),
      ],
      measurements: [outcomeTable('Every method', month, year, 12)],
      figures: [
        outcomeFigure('Twelve months from expiry, with four steps a month.', DIFFUSIVE, 12, [
          year.ipsp,
          year.crankNicolson,
          year.implicit,
        ]),
        {
          caption: 'The error in time alone, after twelve dates. Damping restarts at each.',
          x: { label: 'Steps a month', log: true, ticks: series[0].x },
          y: { label: 'Largest error', log: true },
          series,
        },
      ],
    };
  },
};

export const fusaiConvection: Study = {
  name: 'fusai-convection',
  title: 'Fusai et al.: convection-dominated barrier',
  run() {
    const [eight, eightLater] = [1, 3].map((months) => everyMethod(FIGURE_8, months));
    const [seven, sevenLater] = [1, 3].map((months) => everyMethod(FIGURE_7, months));
    const sevenFiner = experiment({ ...FIGURE_7, spacing: 0.01 }, 1)('galerkin');
    const shortSteps = experiment({ ...FIGURE_8, stepsPerMonth: 833 }, 1)('crankNicolson');
    const three = (['implicit', 'upwind'] as const).map(experiment(FIGURE_3, 1));
    const nine = (['fittedCrank', 'upwind'] as const).map(experiment(FIGURE_9, 1));
    return {
      setup:
        'With r = 1, first as in Figure 8 (σ = 0.1, strike 6, barriers 4 and 8, ΔS = 0.01), then as ' +
        'in Figure 7 (σ = 0.01, strike 4, barriers 2 and 6, ΔS = 0.02). The drift leaves almost no ' +
        `value after a year, so the runs stop after three months. ${MEASURES}`,
      notes: [
        '“Fitted” is Scharfetter–Gummel fitting as in equation (65), which multiplies the diffusion ' +
          'by 1 + φ(Pe). In the printed entries (75)–(77) the trace terms cancel nearly all of ' +
          'that diffusion, and the oscillation stays; both are shown.',
        'Damping removes the oscillation that comes from long steps. It cannot remove what central ' +
          'differences make when Pe > 1; that needs upwinding or fitting.',
      ],
      claims: [
        oscillates(
          'On a coarse mesh the implicit central scheme oscillates (Figure 3)',
          true,
          three[0],
        ),
        oscillates('Upwinding does not (Figure 4)', false, three[1], seven.upwind),
        oscillates(
          'Crank–Nicolson oscillates at Δt ≈ 0.01 (Figures 6a, 8)',
          true,
          eight.crankNicolson,
          eight.galerkinCrank,
        ),
        oscillates('It stops with far shorter steps (Figure 6b)', false, shortSteps),
        oscillates(
          'Backward Euler with Galerkin elements does not (Figure 8)',
          false,
          eight.galerkin,
        ),
        smaller(
          'Halving ΔS calms the Galerkin solution (Figure 7)',
          'oscillation',
          sevenFiner,
          seven.galerkin,
        ),
        smaller('Fitting smears less than upwinding (Figure 9)', 'error', nine[0], nine[1]),
        oscillates(
          'IPSP(2) with fitting oscillates in neither case',
          false,
          eight.ipspFitted,
          seven.ipspFitted,
        ),
      ],
      measurements: [
        outcomeTable('As in Figure 8', eight, eightLater, 3),
        outcomeTable('As in Figure 7', seven, sevenLater, 3),
      ],
      figures: [
        outcomeFigure('Oscillation from long steps: Δt ≈ 0.01 (Figure 8).', FIGURE_8, 1, [
          eight.ipsp,
          eight.galerkinCrank,
          eight.galerkin,
        ]),
        outcomeFigure('Oscillation from the mesh: σ = 0.01 (Figure 7).', FIGURE_7, 1, [
          seven.ipspFitted,
          seven.galerkin,
        ]),
        outcomeFigure(
          'Oscillation or smearing: Figure 9’s contract at ΔS = 0.2 (compare Figures 3 and 4).',
          FIGURE_3,
          1,
          three,
        ),
        outcomeFigure('Fitting against upwinding: ΔS = 0.02 (Figure 9).', FIGURE_9, 1, nine),
      ],
    };
  },
};
