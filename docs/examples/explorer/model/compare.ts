// The numerical work: one problem, stepped by Crank–Nicolson and by the chosen scheme.
import { integrate, uniformMesh, type FixedSteps, type Problem, type Stats } from 'ipsp';
import { contractExperiment, contracts } from './contracts.js';
import type { Experiment, Jet } from './experiment.js';
import { heatExperiment, heatProblems } from './heat.js';
import { methods } from './methods.js';
import { labelOf, schemes } from './schemes.js';
import type { Settings } from './settings.js';

const EVEN_POINTS = 300;
const NODES_BESIDE_A_BREAK = 40;
const QUICK_MS = 80;
const BATCHES = 3;
const BATCH_MS = 3;

export interface Run {
  readonly label: string;
  readonly jets: Jet[];
  readonly milliseconds: number;
  readonly stats: Stats;
}

export interface Comparison {
  readonly names: Experiment['names'];
  readonly positions: number[];
  readonly reference: Jet[];
  readonly runs: Run[];
}

/** Even points, and the nodes beside each kink, jump and end: ringing hides between even points. */
function samplePoints({ view: [from, to], pde }: Experiment, nodes: Float64Array): number[] {
  const spacing = (to - from) / EVEN_POINTS;
  const even = Array.from({ length: EVEN_POINTS }, (_, i) => from + (i + 0.5) * spacing);
  const visible = nodes.filter((x) => x > from && x < to);
  const near = [from, to, ...(pde.breakpoints ?? [])].flatMap((point) => {
    const i = visible.findLastIndex((x) => x < point) + 1;
    return [...visible.subarray(Math.max(0, i - NODES_BESIDE_A_BREAK), i + NODES_BESIDE_A_BREAK)];
  });
  return [...new Set([...even, ...near])].sort((a, b) => a - b);
}

/** The mean over a batch of solves that is long enough for a browser's coarse clock. */
function timeBatch(solve: () => void): number {
  const start = performance.now();
  for (let count = 1; ; count++) {
    solve();
    const elapsed = performance.now() - start;
    if (elapsed >= BATCH_MS) return elapsed / count;
  }
}

/** A quick solve is timed again, since the first one is mostly compiling. */
function timedSolve(problem: Problem, options: FixedSteps) {
  const start = performance.now();
  const solution = integrate(problem, options);
  let milliseconds = performance.now() - start;
  const again = () => integrate(problem, { ...options, onProgress: undefined });
  for (let batch = 0; batch < BATCHES && performance.now() - start < QUICK_MS; batch++) {
    const mean = timeBatch(again);
    milliseconds = batch === 0 ? mean : Math.min(milliseconds, mean);
  }
  return { ...solution, milliseconds };
}

export function compare(settings: Settings, onProgress: (fraction: number) => void): Comparison {
  const { problem, steps, dampingSteps } = settings;
  const experiment =
    problem in contracts
      ? contractExperiment(contracts[problem], settings)
      : heatExperiment(heatProblems[problem], settings.duration);
  const { discretise, nodesPerInterval = 1 } = methods[settings.method];
  const mesh = uniformMesh(...experiment.domain, Math.round(settings.nodes / nodesPerInterval));
  const space = discretise(experiment.pde, mesh);
  const xs = samplePoints(experiment, space.nodes);

  const rivals = [
    { scheme: schemes.crankNicolson },
    { scheme: schemes[settings.scheme], dampingSteps },
  ];
  const runs = rivals.map((rival, i): Run => {
    const { u, stats, milliseconds } = timedSolve(space.problem, {
      ...rival,
      steps,
      onProgress: (fraction) => onProgress((i + fraction) / rivals.length),
    });
    const profile = space.profile(u);
    const jets = xs.map((x) => experiment.read(profile, x));
    return { label: labelOf(rival.scheme), jets, milliseconds, stats };
  });
  const positions = xs.map(experiment.position);
  return { names: experiment.names, positions, reference: experiment.reference(xs), runs };
}
