import { integrate } from 'ipsp';
import { integrateInParallel } from 'ipsp/parallel';
import { ipsp4, ipsp4L } from 'ipsp/schemes';
import { sharedAnalysis } from '../../dist/src/linalg/layout.js';
import { MatrixSystem } from '../../dist/src/linalg/matrix-system.js';
import { box, heatSolution } from '../time/oracles.js';
import { compare, figure, median, medianMs, report, savePlot } from './measure.js';
import { scipy, vectorFile } from './peers.js';
import { plate } from './problems.js';

const N = 300;
const farthest = (u, exactAt) =>
  u.reduce((worst, value, p) => Math.max(worst, Math.abs(value - exactAt(p))), 0);

export function heat() {
  const problem = plate(N);
  const line = heatSolution(box(N), problem.duration);
  const runOf = (method, setting, options) => {
    let u;
    const ms = medianMs(
      (repeat) =>
        ({ u } = integrate(
          { ...problem, initial: problem.initial.map((x) => x * (1 + 1e-14 * repeat)) },
          options,
        )),
    );
    return {
      method,
      setting,
      ms,
      error: farthest(u, (p) => line[p % N] * line[Math.floor(p / N)]),
    };
  };
  const runs = [
    ...[3, 4, 6, 8].map((steps) =>
      runOf('ipsp, fixed steps', `ipsp4L, ${steps} steps`, { scheme: ipsp4L, steps }),
    ),
    ...[1e-4, 1e-8].map((tolerance) =>
      runOf('ipsp, tolerance', `tolerance ${tolerance}`, { tolerance }),
    ),
    ...(scipy('heat', vectorFile('heat', [box(N), line]), problem.duration) ?? []),
  ];
  compare(runs, 1e-8);
  savePlot('heat', runs, 'largest error');
}

export function lu() {
  const { operator, initial } = plate(N);
  const shift = [1e-3, -4.2076, -5.3148];
  let solve;
  const factor = medianMs(
    (repeat) =>
      (solve = new MatrixSystem(operator).factor(shift[0] + 1e-9 * repeat, shift[1], shift[2])),
    2,
  );
  const out = initial.slice();
  const ours = {
    factor,
    solve: medianMs((repeat) => solve(out, 0, initial, 1, repeat)),
    entries: 2 * sharedAnalysis(operator).factorEntries - N * N,
  };
  const describe = (run) =>
    `factor ${figure(run.factor)} ms, solve ${figure(run.solve)} ms, ${figure(run.entries / 1e6)} million entries in L + U`;
  report('ipsp, ordering included', describe(ours));
  const theirs = scipy('superlu', N, ...shift);
  if (theirs) report('SuperLU, best ordering', describe(theirs));
}

export async function threads() {
  const problem = plate(N);
  for (const [scheme, steps] of [
    [ipsp4L, 16],
    [ipsp4, 100],
    [ipsp4L, 100],
    [ipsp4L, 400],
  ]) {
    const [serial, parallel] = [[], []];
    let difference = 0;
    for (let repeat = 0; repeat < 3; repeat++) {
      const varied = { ...problem, duration: 0.01 + 1e-6 * repeat };
      const start = performance.now();
      const { u } = integrate(varied, { scheme, steps });
      const middle = performance.now();
      const spread = await integrateInParallel(varied, { scheme, steps, threads: 2 });
      serial.push(middle - start);
      parallel.push(performance.now() - middle);
      difference = Math.max(
        difference,
        farthest(spread.u, (p) => u[p]),
      );
    }
    const [one, two] = [median(serial), median(parallel)];
    report(
      `${scheme.name}, ${steps} steps`,
      `${figure(one)} ms serial, ${figure(two)} ms on two, ${(one / two).toFixed(2)}×; they differ by ${difference.toExponential(0)}`,
    );
  }
}
