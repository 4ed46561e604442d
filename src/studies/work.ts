import { ipsp1, ipsp2, ipsp3, ipsp4, ipsp5 } from '../../generated/index.js';
import { concentratedMesh, spectralElements } from '../space/index.js';
import { integrate } from '../time/index.js';
import { brief, errorCurve, largestError } from './measures.js';
import { sample } from './solve.js';
import type { Study } from './study.js';
import { DIGITAL_CALL, digitalCallPde, digitalCallValue } from './wade/options.js';

const SCHEMES = [ipsp1, ipsp2, ipsp3, ipsp4, ipsp5];
const SPOTS = [0.4, 0.45, 0.5, 0.55, 0.6];
const TARGETS = [1e-4, 1e-6, 1e-8, 1e-10];
const MOST_STEPS = 4096;
// Below this, round-off takes over from the error in time.
const ROUND_OFF_FLOOR = 1e-11;

interface Run {
  readonly steps: number;
  readonly solves: number;
  readonly error: number;
}

/** For each scheme, runs with about √2 times more steps each, until the error reaches the floor. */
function refinements(): Run[][] {
  const { strike } = DIGITAL_CALL;
  const mesh = concentratedMesh(0, 3, 16, { points: [strike], width: 0.1 });
  const space = spectralElements({ ...digitalCallPde(), breakpoints: [strike] }, mesh, {
    degree: 12,
  });
  const exact = sample(digitalCallValue, SPOTS);
  return SCHEMES.map((scheme) => {
    const runs: Run[] = [];
    for (let n = 3; Math.round(2 ** (n / 2)) <= MOST_STEPS; n++) {
      const steps = Math.round(2 ** (n / 2));
      const { u, stats } = integrate(space.problem, { scheme, steps });
      const error = largestError(sample(space.profile(u), SPOTS), exact);
      runs.push({ steps, solves: stats.solves, error });
      if (error < ROUND_OFF_FLOOR) break;
    }
    return runs;
  });
}

function solvesFor(runs: Run[], target: number): number | null {
  return runs.find(({ error }) => error <= target)?.solves ?? null;
}

export const work: Study = {
  name: 'work',
  title: 'Beyond the papers: error against work',
  run() {
    const schemes = refinements().map((runs, i) => ({
      name: `IPSP(${i + 1})`,
      order: 2 * i + 2,
      runs,
    }));
    const figure = (measure: 'steps' | 'solves', label: string, caption: string) => ({
      caption,
      x: { label, log: true },
      y: { label: 'Largest error', log: true },
      series: schemes.map(({ name, order, runs }) =>
        errorCurve(
          name,
          runs.map((run) => run[measure]),
          runs.map(({ error }) => error),
          measure === 'steps' ? order : undefined,
        ),
      ),
    });
    return {
      setup:
        'The digital call of Wade et al. on spectral elements, which leave no visible error in space. ' +
        'The error is the largest from the closed form at five spots around the strike, and the work ' +
        'is the number of shifted solves.',
      claims: schemes.slice(1).map(({ name, runs }) => {
        const { error, steps } = runs[runs.length - 1];
        return {
          statement: `${name} meets the closed form within ${ROUND_OFF_FLOOR}`,
          measured: `error ${brief(error)} with ${steps} steps`,
          agrees: error < ROUND_OFF_FLOOR,
        };
      }),
      measurements: [
        {
          title: `Solves that reach an error, with at most ${MOST_STEPS} steps`,
          columns: ['Scheme', ...TARGETS.map((target) => target.toExponential())],
          rows: schemes.map(({ name, runs }) => [name, ...TARGETS.map((t) => solvesFor(runs, t))]),
        },
      ],
      figures: [
        figure('solves', 'Shifted solves', 'Error against work.'),
        figure(
          'steps',
          'Time steps',
          'The same runs against steps, with the slope of each order 2m.',
        ),
      ],
    };
  },
};
