import { ipsp2 } from '../../../generated/index.js';
import { finiteDifferences, uniformMesh, type Pde } from '../../space/index.js';
import { brief, centralDifferences, totalVariation, within } from '../measures.js';
import { sample, solve, type Stepping } from '../solve.js';
import type { Claim, Curve, Figure } from '../study.js';

/** The two schemes that Wade et al. compare throughout. */
export const UNDAMPED = {
  name: 'undamped (2,2)-Padé',
  stepping: (steps: number): Stepping => ({ scheme: ipsp2, steps, dampingSteps: 0 }),
};
export const DAMPED = {
  name: 'IPSP(2)',
  stepping: (steps: number): Stepping => ({ scheme: ipsp2, steps, dampingSteps: 2 }),
};

interface Experiment {
  readonly pde: Pde;
  readonly domain: readonly [number, number];
  readonly intervals: number;
  readonly steps: number;
  /** The part of the domain to draw. */
  readonly view: readonly [number, number];
  readonly variable: string;
  /** What follows "Value", "Delta" or "Gamma" in each caption. */
  readonly captions: readonly [string, string, string];
}

const QUANTITIES = ['Value', 'Delta', 'Gamma'];
const REFERENCE_STEPS = 256;

/** Value, delta and gamma with and without damping, beside a run with no visible time error. */
export function dampingFigures(experiment: Experiment): { figures: Figure[]; claims: Claim[] } {
  const { pde, domain, intervals, steps, view, variable, captions } = experiment;
  const mesh = uniformMesh(...domain, intervals);
  const space = finiteDifferences(pde, mesh);
  const curves = (name: string, stepping: Stepping, style?: 'reference'): Curve[] => {
    const values = sample(solve(space, stepping), mesh);
    const greek = (derivative: 1 | 2): Curve => {
      const y = centralDifferences(values, mesh[1] - mesh[0], derivative);
      return { name, style, x: Array.from(space.nodes), y };
    };
    return [{ name, style, x: Array.from(mesh), y: values }, greek(1), greek(2)];
  };
  const runs = [
    curves(DAMPED.name, DAMPED.stepping(steps)),
    curves(UNDAMPED.name, UNDAMPED.stepping(steps)),
    curves(`${REFERENCE_STEPS} steps`, DAMPED.stepping(REFERENCE_STEPS), 'reference'),
  ];
  const [damped, undamped, reference] = runs.map((run) => totalVariation(run[2].y));
  // Undamped, gamma is so large that at full scale the true one would look flat.
  const reach = 2 * Math.max(...within(runs[2][2], ...view).y.map(Math.abs));
  return {
    figures: QUANTITIES.map((label, k) => ({
      caption: `${label} ${captions[k]}${k === 2 ? ' The spikes run off the scale.' : ''}`,
      x: { label: variable },
      y: { label, domain: k === 2 ? [-reach, reach] : undefined },
      series: runs.map((run) => within(run[k], ...view)),
    })),
    claims: [
      {
        statement: 'Without damping, gamma oscillates',
        measured: `total variation ${brief(undamped / reference)} × that of the converged gamma`,
        agrees: undamped > 2 * reference,
      },
      {
        statement: 'With damping, it does not',
        measured: `total variation ${brief(damped / reference)} × that of the converged gamma`,
        agrees: damped < 1.1 * reference,
      },
    ],
  };
}
