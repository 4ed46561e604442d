import type { Experiment, Jet } from './experiment.js';

interface HeatProblem {
  readonly label: string;
  readonly initial: (x: number) => number;
  readonly breakpoints: number[];
  /** 2 ∫ initial(x) sin(ωx) dx over [0, 1], for ω = nπ. */
  readonly coefficient: (omega: number) => number;
}

export const heatProblems: Record<string, HeatProblem> = {
  block: {
    label: 'Heat: a hot block',
    initial: (x) => (x > 0.35 && x < 0.65 ? 1 : 0),
    breakpoints: [0.35, 0.65],
    coefficient: (omega) => (2 * (Math.cos(0.35 * omega) - Math.cos(0.65 * omega))) / omega,
  },
  tent: {
    label: 'Heat: a tent',
    initial: (x) => 1 - Math.abs(2 * x - 1),
    breakpoints: [0.5],
    coefficient: (omega) => (8 * Math.sin(omega / 2)) / omega ** 2,
  },
  quench: {
    label: 'Heat: a hot rod with cold ends',
    initial: () => 1,
    breakpoints: [],
    coefficient: (omega) => (2 * (1 - Math.cos(omega))) / omega,
  },
};

// Later terms of the series have decayed by more than exp(−50).
const LAST_DECAY = 50;

function fourierSeries({ coefficient }: HeatProblem, t: number, x: number): Jet {
  let [value, slope, curvature] = [0, 0, 0];
  for (let omega = Math.PI; omega ** 2 * t < LAST_DECAY; omega += Math.PI) {
    const amplitude = coefficient(omega) * Math.exp(-(omega ** 2) * t);
    value += amplitude * Math.sin(omega * x);
    slope += amplitude * omega * Math.cos(omega * x);
    curvature -= amplitude * omega ** 2 * Math.sin(omega * x);
  }
  return [value, slope, curvature];
}

/** u_t = u_xx on [0, 1], with both ends held at zero. */
export function heatExperiment(problem: HeatProblem, duration: number): Experiment {
  const { initial, breakpoints } = problem;
  const cold = { type: 'dirichlet', value: 0 } as const;
  return {
    pde: { diffusion: 1, initial, breakpoints, left: cold, right: cold, duration },
    domain: [0, 1],
    view: [0, 1],
    position: (x) => x,
    read: (u, x) => [u(x), u(x, 1), u(x, 2)],
    reference: (xs) => xs.map((x) => fourierSeries(problem, duration, x)),
    names: {
      axis: 'Position',
      quantities: ['Temperature', 'Slope', 'Curvature'],
      reference: 'the Fourier series',
    },
  };
}
