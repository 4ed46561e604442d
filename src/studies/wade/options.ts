import {
  finiteDifferences,
  uniformMesh,
  type Discretisation,
  type Pde,
} from '../../space/index.js';
import { blackScholes, paidAbove, ZERO_VALUE, type Market } from '../black-scholes.js';
import { errorCurve, orderClaim } from '../measures.js';
import { solve } from '../solve.js';
import { compare, type Claim, type Figure, type Study } from '../study.js';
import { DAMPED, dampingFigures, UNDAMPED } from './damping.js';

const STEPS = [2, 4, 8, 16, 32];

/** A call that pays 1 above the strike; at the strike itself the paper takes ½. */
export interface DigitalCall extends Market {
  readonly strike: number;
  readonly maturity: number;
}

/** The contract of Tables 3 and 4 of Wade et al., which they solve on S ∈ [0, 1]. */
export const DIGITAL_CALL: DigitalCall = { strike: 0.5, maturity: 1, rate: 0.05, volatility: 0.2 };

/** It declares no breakpoint, so the payoff is sampled at the nodes as in the paper. */
export function digitalCallPde(contract = DIGITAL_CALL): Pde {
  return {
    ...blackScholes(contract),
    initial: (s) => (1 + Math.sign(s - contract.strike)) / 2,
    left: ZERO_VALUE,
    right: { type: 'dirichlet', value: (t) => Math.exp(-contract.rate * t) },
    duration: contract.maturity,
  };
}

/** The closed form, to measure errors by. */
export function digitalCallValue(spot: number, contract = DIGITAL_CALL): number {
  return paidAbove(contract, contract.strike, spot, contract.maturity).cash;
}

function butterflyPde(strike: number, wing: number, duration: number): Pde {
  return {
    ...blackScholes({ rate: 0.1, volatility: 0.5 }),
    initial: (s) => Math.max(wing - Math.abs(s - strike), 0),
    left: ZERO_VALUE,
    right: ZERO_VALUE,
    duration,
  };
}

function distances(values: readonly number[], reference: number): number[] {
  return values.map((value) => Math.abs(value - reference));
}

/** `runs` holds the values without and with damping. */
function convergenceFigure(caption: string, reference: number, runs: number[][]): Figure {
  return {
    caption,
    x: { label: 'Time steps', log: true, ticks: STEPS },
    y: { label: 'Error at the strike', log: true },
    series: [
      errorCurve(DAMPED.name, STEPS, distances(runs[1], reference), 4),
      errorCurve(UNDAMPED.name, STEPS, distances(runs[0], reference), 1),
    ],
  };
}

/** The orders in time, from differences between runs on one mesh: the error in space cancels. */
function orderClaims(space: Discretisation, at: number): Claim[] {
  const [undamped, damped] = [UNDAMPED, DAMPED].map(({ stepping }) => {
    const [coarse, middle, fine] = [24, 48, 96].map((steps) => solve(space, stepping(steps))(at));
    return distances([coarse, fine], middle);
  });
  return [orderClaim('The undamped scheme', 1, undamped), orderClaim('IPSP(2)', 4, damped)];
}

const BUTTERFLY_REFERENCE = 0.02102705683555;

export const wadeButterfly: Study = {
  name: 'wade-butterfly',
  title: 'Wade et al.: butterfly spread',
  run() {
    const spaces = STEPS.map((steps) =>
      finiteDifferences(butterflyPde(0.5, 0.1, 0.5), uniformMesh(0, 1, 500 * steps), {
        stencil: 'fourth-order',
      }),
    );
    const values = [UNDAMPED, DAMPED].map(({ stepping }) =>
      STEPS.map((steps, i) => solve(spaces[i], stepping(steps))(0.5)),
    );
    const column = (k: number) => ({
      parameter: 'steps',
      at: STEPS,
      computed: values[k],
      tolerance: { absolute: 4e-8 },
    });
    const errors = convergenceFigure(
      'Tables 1 and 2: errors from the paper’s reference value.',
      BUTTERFLY_REFERENCE,
      values,
    );
    const { figures, claims } = dampingFigures({
      pde: butterflyPde(50, 10, 1),
      domain: [0, 100],
      intervals: 100,
      steps: 5,
      view: [10, 90],
      variable: 'Asset price S',
      captions: [
        'at T = 1 with strikes 40, 50 and 60, ΔS = 1 and Δt = 0.2 (Figures 2 and 3).',
        'of the same run (Figures 4 and 5).',
        'of the same run.',
      ],
    });
    return {
      setup:
        'Strikes 0.4, 0.5 and 0.6, r = 0.1, σ = 0.5, T = 0.5, on S ∈ [0, 1] with zero at both ends. ' +
        'Fourth-order differences start from ΔS = 0.001 and are refined with the time step.',
      notes: [
        `The paper’s reference, ${BUTTERFLY_REFERENCE}, belongs to the truncated domain. ` +
          'The closed form is 0.02103965607411.',
      ],
      comparisons: [
        compare({
          ...column(0),
          title: 'Table 1: value at S = 0.5, undamped',
          printed: '0.03111779 0.02612218 0.02356926 0.02229881 0.02166293',
        }),
        compare({
          ...column(1),
          title: 'Table 2: value at S = 0.5, IPSP(2)',
          printed: '0.02122575 0.02104830 0.02102885 0.02102719 0.02102707',
        }),
      ],
      claims: [...orderClaims(spaces[4], 0.5), ...claims],
      figures: [errors, ...figures],
    };
  },
};

export const wadeDigital: Study = {
  name: 'wade-digital',
  title: 'Wade et al.: digital call',
  run() {
    const { strike } = DIGITAL_CALL;
    const spaceFor = (maturity: number): Discretisation =>
      finiteDifferences(digitalCallPde({ ...DIGITAL_CALL, maturity }), uniformMesh(0, 1, 20_000));
    const [oneYear, halfYear] = [1, 0.5].map((maturity) => {
      const space = spaceFor(maturity);
      return [UNDAMPED, DAMPED].map(({ stepping }) =>
        STEPS.map((steps) => solve(space, stepping(steps * maturity))(strike)),
      );
    });
    const column = (k: number) => ({
      parameter: 'steps',
      at: STEPS,
      computed: oneYear[k],
      alternative: { reading: 'T = 0.5', values: halfYear[k] },
      // Round-off on this mesh, ε·σ²S²T/ΔS² ≈ 1e-9, can reach the last two printed decimals.
      tolerance: { absolute: 1e-9 },
    });
    const errors = convergenceFigure(
      'Tables 3 and 4: errors from the closed form.',
      digitalCallValue(strike),
      oneYear,
    );
    const { figures, claims } = dampingFigures({
      pde: digitalCallPde({ strike: 40, maturity: 0.5, rate: 0.05, volatility: 0.3 }),
      domain: [0, 80],
      intervals: 300,
      steps: 5,
      view: [20, 60],
      variable: 'Asset price S',
      captions: [
        'at T = 0.5 with strike 40, σ = 0.3, ΔS = 0.2667 and Δt = 0.1 (Figures 7 and 8).',
        'of the same run (Figures 9 and 10).',
        'of the same run (Figure 11 has a shorter step).',
      ],
    });
    return {
      setup:
        'Strike 0.5, r = 0.05, σ = 0.2, T = 1, on S ∈ [0, 1] with ΔS = 0.00005. The payoff is ½ at ' +
        'the strike, and the value exp(−rτ) at S = 1 enters as forcing.',
      notes: [
        'The caption of Table 3 says T = 0.5, but the values are for T = 1; both are shown.',
        'The tables give ΔS as 0.0001, which is 0.00005 rounded to four decimals like their Δt. ' +
          'With ΔS = 0.0001 itself, the values differ by up to 4e-7.',
      ],
      comparisons: [
        compare({
          ...column(0),
          title: 'Table 3: value at the strike, undamped',
          printed: '0.5279693254 0.5301633433 0.5312449746 0.5317849008 0.5320547600',
        }),
        compare({
          ...column(1),
          title: 'Table 4: value at the strike, IPSP(2)',
          printed: '0.5322132399 0.5323137134 0.5323239089 0.5323247500 0.5323248117',
        }),
      ],
      claims: [...orderClaims(spaceFor(1), strike), ...claims],
      figures: [errors, ...figures],
    };
  },
};
