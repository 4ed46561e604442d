import { integrate } from 'ipsp';
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { distance } from '../time/oracles.js';
import { brusselator as problemOf } from '../time/stiff-problems.js';
import { compare, figure, medianMs, report, savePlot } from './measure.js';
import { cvodeBrusselator, scipy, vectorFile } from './peers.js';

const POINTS = 500;

export function brusselator() {
  // Each peer's own convergence to this reference is the check on it.
  const reference = integrate(problemOf(POINTS), { tolerance: 1e-12 }).u;
  const runsWith = (method, forcingSamples) =>
    [4, 4.25, 4.5, 4.75, 5, 5.25, 5.5, 6, 7, 8].map((digits) => {
      const options = { tolerance: 10 ** -digits, forcingSamples };
      const solve = (repeat) => integrate(problemOf(POINTS, 1 + 1e-9 * repeat), options).u;
      const setting = `tolerance ${options.tolerance.toExponential(1)}`;
      return { method, setting, ms: medianMs(solve, 0.4), error: distance(solve(0), reference) };
    });
  const ours = [...runsWith('ipsp, no search in t', 0), ...runsWith('ipsp')];
  const file = vectorFile('brusselator', [problemOf(POINTS).initial, reference]);
  const runs = [
    ...ours,
    ...(cvodeBrusselator(file, 2 * POINTS) ?? []),
    ...(scipy('brusselator', file) ?? []),
  ];
  compare(runs, 1e-8);
  report(
    'ipsp, asked for 1e-8',
    `${figure(ours.at(-1).ms)} ms, error ${ours.at(-1).error.toExponential(1)}`,
  );
  savePlot('brusselator', runs, 'largest error');
  for (const points of [5000, 50_000]) {
    const ms = medianMs(() => integrate(problemOf(points), { tolerance: 1e-6, forcingSamples: 0 }));
    report(`${points} points, to 1e-6`, `${figure(ms)} ms`);
  }
}

export function problems() {
  const all = JSON.parse(readFileSync('test/solve/fixtures/problems.json', 'utf8'));
  const heater = all.find(({ id }) => id === 'heater-64-days').problem;
  const [left, right] = [1, 0].map((value) => ({ type: 'dirichlet', value }));
  const front = { domain: [0, 1], diffusion: 1e-4, initial: 'x < 0.2', left, right };
  all.push(
    { id: 'heater for a year', problem: { ...heater, duration: 365 } },
    { id: 'drifting front', problem: { ...front, drift: -1, duration: 0.5 } },
    { id: "Fisher's front", problem: { ...front, reaction: 'u * (1 - u)', duration: 20 } },
  );
  for (const { id, problem } of all) {
    const solve = () => {
      const { status } = spawnSync(process.execPath, ['dist/src/cli/main.js', 'solve', '-'], {
        input: JSON.stringify(problem),
      });
      if (status !== 0) throw new Error(`${id} ended with the status ${status}.`);
    };
    report(id, `${figure(medianMs(solve, 0))} ms`);
  }
}
