import { crankNicolson, implicitEuler, ipsp2 } from '../../../generated/index.js';
import {
  finiteDifferences,
  finiteElements,
  uniformMesh,
  type Discretisation,
  type Mesh,
  type Pde,
} from '../../space/index.js';
import { bdf2, explicitEuler } from '../../time/index.js';
import { barrierPde, barrierValue, MONTH, solveMonitored, type DoubleBarrier } from './barrier.js';
import { largestError, totalVariation, undershoot, within, withoutRoundOff } from '../measures.js';
import { sample } from '../solve.js';
import type { Figure, Measurements } from '../study.js';

/** A contract and how finely it is solved. */
export interface Setting extends DoubleBarrier {
  readonly top: number;
  readonly spacing: number;
  readonly stepsPerMonth: number;
  /** The part of the domain to draw. */
  readonly view: readonly [number, number];
}

type Space = (pde: Pde, mesh: Mesh, setting: Setting) => Discretisation;

const central: Space = (pde, mesh) => finiteDifferences(pde, mesh);
const upwind: Space = (pde, mesh) => finiteDifferences(pde, mesh, { stencil: 'upwind' });
const fitted: Space = (pde, mesh) => finiteElements(pde, mesh, { fitting: 'scharfetter-gummel' });

/** Lumped elements with the diffusion σ²(S² + extra·ΔS²/2)/2. */
function perturbed(extra: (spot: number, setting: Setting) => number): Space {
  return (pde, mesh, setting) => {
    const { volatility, spacing } = setting;
    const diffusion = (s: number): number =>
      (volatility ** 2 * (s * s + (extra(s, setting) * spacing ** 2) / 2)) / 2;
    return finiteElements({ ...pde, diffusion }, mesh);
  };
}

/** Equations (55)–(57): their trapezoidal rule adds σ²ΔS²/4 to the diffusion of the exact integral. */
export const galerkin = perturbed(() => 1);

/** Equations (75)–(77), with φ at the node: their trace terms cancel all but σ²ΔS²φ/4 of the fitting. */
const fittedAsPrinted = perturbed((s, { rate, volatility, spacing }) => {
  const peclet = (rate * spacing) / (volatility ** 2 * s);
  return peclet / Math.tanh(peclet);
});

export const METHODS = {
  explicit: { name: 'explicit, central', space: central, scheme: explicitEuler },
  implicit: { name: 'implicit, central', space: central, scheme: implicitEuler },
  upwind: { name: 'implicit, upwind', space: upwind, scheme: implicitEuler },
  crankNicolson: { name: 'Crank–Nicolson, central', space: central, scheme: crankNicolson },
  threeLevel: { name: 'three-level, central', space: central, scheme: bdf2 },
  galerkin: { name: 'implicit, Galerkin', space: galerkin, scheme: implicitEuler },
  galerkinCrank: { name: 'Crank–Nicolson, Galerkin', space: galerkin, scheme: crankNicolson },
  fitted: { name: 'implicit, fitted', space: fitted, scheme: implicitEuler },
  fittedCrank: { name: 'Crank–Nicolson, fitted', space: fitted, scheme: crankNicolson },
  printed: { name: 'Crank–Nicolson, (75)–(77)', space: fittedAsPrinted, scheme: crankNicolson },
  ipsp: { name: 'IPSP(2), central', space: central, scheme: ipsp2 },
  ipspFitted: { name: 'IPSP(2), fitted', space: fitted, scheme: ipsp2 },
};
export type MethodKey = keyof typeof METHODS;

export interface Outcome {
  readonly name: string;
  readonly stepsPerMonth: number;
  readonly spots: number[];
  readonly values: number[];
  readonly error: number;
  /** The total variation less twice the maximum. It is 0 for the true value, which has one peak. */
  readonly oscillation: number;
  readonly lowest: number;
}

/** The explicit scheme is stable for Δt ≤ ΔS²/(σS)² and Δt ≤ σ²/r², with a margin for the decay. */
function explicitSteps({ rate, volatility, top, spacing, stepsPerMonth }: Setting): number {
  const fastest = Math.max((volatility * top) / spacing, rate / volatility) ** 2;
  return Math.max(stepsPerMonth, Math.ceil(1.01 * fastest * MONTH));
}

/** A function that runs one of the paper's methods, and measures it against the exact value. */
export function experiment(setting: Setting, months: number): (method: MethodKey) => Outcome {
  const spots = Array.from(uniformMesh(0, setting.top, Math.round(setting.top / setting.spacing)));
  const exact = sample(barrierValue(setting, months), spots);
  return (method) => {
    const { name, space, scheme } = METHODS[method];
    const stepsPerMonth = method === 'explicit' ? explicitSteps(setting) : setting.stepsPerMonth;
    const discrete = space(barrierPde(setting, months), spots, setting);
    const profile = solveMonitored(setting, discrete, { scheme, steps: months * stepsPerMonth });
    const values = sample(profile, spots);
    const excess = totalVariation(values) - 2 * Math.max(...values);
    return {
      name,
      stepsPerMonth,
      spots,
      values,
      error: largestError(values, exact),
      oscillation: withoutRoundOff(excess),
      lowest: withoutRoundOff(undershoot(values)),
    };
  };
}

export type Outcomes = Record<MethodKey, Outcome>;

export function everyMethod(setting: Setting, months: number): Outcomes {
  const run = experiment(setting, months);
  const keys = Object.keys(METHODS) as MethodKey[];
  return Object.fromEntries(keys.map((key) => [key, run(key)])) as Outcomes;
}

export function outcomeTable(
  title: string,
  first: Outcomes,
  last: Outcomes,
  months: number,
): Measurements {
  const measures = ({ error, oscillation, lowest }: Outcome): number[] => [
    error,
    oscillation,
    lowest,
  ];
  const names = ['error', 'excess TV', 'lowest'];
  return {
    title: `${title}, (1) and (${months}) months from expiry`,
    columns: [
      'Method',
      'steps a month',
      ...[1, months].flatMap((n) => names.map((name) => `${name} (${n})`)),
    ],
    rows: (Object.keys(METHODS) as MethodKey[]).map((key) => [
      first[key].name,
      first[key].stepsPerMonth,
      ...measures(first[key]),
      ...measures(last[key]),
    ]),
  };
}

export function outcomeFigure(
  caption: string,
  setting: Setting,
  months: number,
  outcomes: readonly Outcome[],
): Figure {
  const fine = Array.from(uniformMesh(...setting.view, 300));
  return {
    caption,
    x: { label: 'Asset price S' },
    y: { label: 'Value' },
    series: [
      ...outcomes.map(({ name, spots, values }) =>
        within({ name, x: spots, y: values }, ...setting.view),
      ),
      {
        name: 'exact',
        x: fine,
        y: sample(barrierValue(setting, months), fine),
        style: 'reference',
      },
    ],
  };
}
