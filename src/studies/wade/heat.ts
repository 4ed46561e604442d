import {
  chebyshevCollocation,
  finiteDifferences,
  uniformMesh,
  type Discretisation,
  type Pde,
} from '../../space/index.js';
import { integrate } from '../../time/index.js';
import { ZERO_VALUE } from '../black-scholes.js';
import { brief, errorCurve, largestError, orderClaim } from '../measures.js';
import { sample, type Stepping } from '../solve.js';
import { compare, type Claim, type Study } from '../study.js';
import { DAMPED, UNDAMPED } from './damping.js';

const STEPS = [10, 20, 40, 80, 160];
const CHEBYSHEV_DEGREE = 100;
const COLUMNS = [
  { ...UNDAMPED, printed: '2.984e-6 1.840e-7 1.147e-8 7.164e-10 4.478e-11' },
  { ...DAMPED, printed: '2.932e-6 1.833e-7 1.146e-8 7.162e-10 4.478e-11' },
];

/** Equation (38) for ν = 3, with the factor t^power. Its solution is t³x(1 − x) for power 2. */
function forcedHeat(power = 2): Pde {
  return {
    diffusion: 1,
    source: (x, t) => t ** power * (3 * x * (1 - x) + 2 * t),
    initial: 0,
    left: ZERO_VALUE,
    right: ZERO_VALUE,
    duration: 1,
  };
}

function errorOf(space: Discretisation, stepping: Stepping): number {
  const exact = sample((x) => x * (1 - x), space.nodes);
  return largestError(Array.from(integrate(space.problem, stepping).u), exact);
}

function exchangeClaim(exchanged: number[][]): Claim {
  const ratios = COLUMNS.flatMap(({ printed }, k) =>
    printed.split(' ').map((value, i) => exchanged[k][i] / Number(value)),
  );
  const gap = Math.max(...ratios.map((ratio) => Math.abs(ratio - 1)));
  return {
    statement: 'With its columns exchanged, Table 5 agrees within 0.2 %',
    measured: `Chebyshev collocation, ${brief(100 * gap)} %`,
    agrees: gap < 0.002,
  };
}

export const wadeHeat: Study = {
  name: 'wade-heat',
  title: 'Wade et al.: forced heat equation',
  run() {
    const chebyshev = chebyshevCollocation(forcedHeat(), [0, 1], { degree: CHEBYSHEV_DEGREE });
    const meshes = STEPS.map((steps) =>
      finiteDifferences(forcedHeat(), uniformMesh(0, 1, 10 * steps)),
    );
    const runs = [
      { method: 'differences', spaces: meshes },
      { method: 'Chebyshev', spaces: STEPS.map(() => chebyshev) },
    ].flatMap(({ method, spaces }) =>
      COLUMNS.map(({ name, stepping, printed }) => {
        const [errors, halved] = [1, 2].map((factor) =>
          STEPS.map((steps, i) => errorOf(spaces[i], stepping(factor * steps))),
        );
        return { name: `${name}, ${method}`, printed, errors, halved };
      }),
    );
    const misprinted = chebyshevCollocation(forcedHeat(3), [0, 1], { degree: CHEBYSHEV_DEGREE });
    return {
      setup:
        'The heat equation with the source t²(3x(1 − x) + 2t), whose solution is t³x(1 − x); largest ' +
        'error at T = 1. Central differences use the table’s Δx, from 0.01, and Chebyshev ' +
        `collocation has degree ${CHEBYSHEV_DEGREE}. Both are exact in space.`,
      notes: [
        'The printed errors belong to twice the printed Δt; both are shown.',
        'The two error columns seem to be exchanged: each of ours is closer to the other one. ' +
          'They are compared as printed.',
        'The factor t^ν of equation (38) must be t^(ν−1). As printed, the solution misses ' +
          `t³x(1 − x) by ${brief(errorOf(misprinted, DAMPED.stepping(40)))}, however short the step.`,
      ],
      comparisons: runs.map(({ name, printed, errors, halved }) =>
        compare({
          title: `Table 5: ${name}`,
          parameter: 'steps',
          at: STEPS,
          printed,
          computed: errors,
          alternative: { reading: 'printed Δt', values: halved },
          tolerance: { relative: 0.02 },
        }),
      ),
      claims: [
        orderClaim('On smooth data, the undamped scheme', 4, runs[2].errors),
        orderClaim('IPSP(2)', 4, runs[3].errors),
        exchangeClaim([runs[3].errors, runs[2].errors]),
      ],
      figures: [
        {
          caption: 'On smooth data damping costs nothing: the two curves coincide.',
          x: { label: 'Time steps', log: true, ticks: STEPS },
          y: { label: 'Largest error', log: true },
          series: [
            errorCurve(runs[3].name, STEPS, runs[3].errors, 4),
            { name: runs[2].name, x: STEPS, y: runs[2].errors, style: 'reference' },
          ],
        },
      ],
    };
  },
};
