import * as current from 'ipsp';
import { integrate } from 'ipsp';
import * as schemes from 'ipsp/schemes';
import { distance } from '../time/oracles.js';
import { compare, figure, medianMs, report, savePlot } from './measure.js';
import { cvode, scipy, vectorFile, zgttrs } from './peers.js';
import { released } from './released.js';
import { DIGITAL_RATE, digitalBands, digitalProblem, rod } from './problems.js';

const SIZE = 1e4;

export function pole() {
  const problem = rod(SIZE);
  const steps = 1000;
  const run = (repeat) =>
    integrate({ ...problem, duration: 0.01 + 1e-7 * repeat }, { scheme: schemes.ipsp4, steps });
  const ours = (1e6 * medianMs(run, 2)) / run(0).stats.solves / SIZE;
  report('ipsp, whole run over its solves', `${figure(ours)} ns per unknown`);
  const theirs = zgttrs(SIZE, (0.01 / steps) * SIZE ** 2);
  if (theirs)
    report('LAPACK zgttrs', `${figure(theirs)} ns per unknown, ${figure(theirs / ours)}×`);
}

export async function digital() {
  const bands = digitalBands(SIZE);
  // Each peer's own convergence to this reference is the check on it.
  const reference = integrate(digitalProblem(bands), { tolerance: 1e-11 }).u;
  const runOf = (method, setting, options, library = current) => {
    const solve = (repeat) =>
      library.integrate(digitalProblem(bands, 1 + 1e-6 * repeat, library), options).u;
    return {
      method,
      setting,
      ms: medianMs(solve, 'tolerance' in options ? 1.5 : 0.15),
      error: distance(solve(0), reference),
    };
  };
  const fixed = ['ipsp2', 'ipsp3', 'ipsp4', 'ipsp3L', 'ipsp4L', 'ipsp5L', 'ipsp6L'].flatMap(
    (name) =>
      [3, 4, 5, 6, 8, 10, 12, 16].map((steps) =>
        runOf('ipsp, fixed steps', `${name}, ${steps} steps`, { scheme: schemes[name], steps }),
      ),
  );
  const controlled = [1e-4, 1e-5, 1e-6, 1e-7, 1e-8].map((tolerance) =>
    runOf('ipsp, tolerance', `tolerance ${tolerance}`, { tolerance }),
  );
  const file = vectorFile('digital', [...Object.values(bands), reference]);
  const runs = [
    ...fixed,
    ...controlled,
    ...(cvode(file, SIZE - 1, DIGITAL_RATE) ?? []),
    ...(scipy('digital', file, DIGITAL_RATE) ?? []),
  ];
  compare(runs, 1e-8);
  const [now, before] = [current, await released()].map(
    (library) => runOf('', '', { tolerance: 1e-8 }, library).ms,
  );
  report(
    'a tolerance of 1e-8',
    `${figure(now)} ms; 4eb074a ${figure(before)} ms, ${figure(before / now)}×`,
  );
  savePlot('digital', runs, 'largest error in time');
}
