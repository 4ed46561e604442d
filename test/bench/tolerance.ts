import * as current from 'ipsp';
import { box, heatSolution } from '../time/oracles.js';
import { figure, medianMs, report } from './measure.js';
import { scipy, vectorFile } from './peers.js';
import { plate, productOf } from './problems.js';
import { released } from './released.js';

function timed(library, n, axes, duration, outputTimes) {
  const problem = { ...plate(n, axes, library), duration, outputTimes };
  const exact = productOf(heatSolution(box(n), duration), axes);
  let result;
  const solve = () => (result = library.integrate(problem, { tolerance: 1e-8 }));
  const start = performance.now();
  solve();
  const first = performance.now() - start;
  const ms = first > 2500 ? first : medianMs(solve, 1);
  const error = exact.reduce((most, value, p) => Math.max(most, Math.abs(value - result.u[p])), 0);
  return {
    ms,
    text: `${figure(ms)} ms, ${result.stats.factorisations} factorisations, error ${error.toExponential(0)}, converged: ${result.converged}`,
  };
}

export async function tolerance() {
  const large = timed(current, 100, 3, 0.01);
  report('100³, t = 0.01', `${large.text}; ${figure(process.resourceUsage().maxRSS / 1000)} MB`);
  const old = await released();
  for (const [n, axes, duration] of [
    [300, 2, 0.01],
    [300, 2, 0.3],
    [30, 3, 0.01],
  ]) {
    const ours = timed(current, n, axes, duration);
    const beside = (name, ms) => report(`  ${name}`, `${figure(ms)} ms, ${figure(ms / ours.ms)}×`);
    report(`${n}${axes === 2 ? '²' : '³'}, t = ${duration}`, ours.text);
    beside('4eb074a', timed(old, n, axes, duration).ms);
    const file = vectorFile('heat', [box(n), heatSolution(box(n), duration)]);
    const peer = duration < 0.1 && scipy('exponential', file, axes, duration);
    if (peer) beside(peer.method, peer.ms);
    const outputTimes = Array.from({ length: 20 }, (_, i) => duration * 10 ** ((-3 * i) / 19));
    if (axes === 2)
      beside('ours, with 20 outputs', timed(current, n, axes, duration, outputTimes).ms);
  }
}
