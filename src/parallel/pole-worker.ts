import { parentPort } from 'node:worker_threads';
import { IpspError } from '../errors.js';
import { MatrixSystem } from '../linalg/matrix-system.js';
import { Matrix } from '../linalg/matrix.js';
import type { ShiftedSolve } from '../linalg/shifted.js';
import { addScaled } from '../linalg/vector.js';
import type { Failure, Setup, Task } from './pole-protocol.js';

// The damper, the main stage, and one step to an output time.
const KEPT_STEP_SIZES = 3;

/** Step 1 of the parallel algorithm of Wade et al. (2005), for this thread's poles. */
function solverFor({ operator, mass, analysis, state, samples, sum }: Setup): (task: Task) => void {
  const system = new MatrixSystem(new Matrix(...operator), mass && new Matrix(...mass), analysis);
  const factors = new Map<number, ShiftedSolve[]>();
  const loadRe = new Float64Array(samples.length && system.size);
  const loadIm = new Float64Array(loadRe.length);

  return ({ key, k, terms, isForced }) => {
    const solves = factors.get(key) ?? terms.map(({ pole }) => system.factor(k, pole.re, pole.im));
    factors.delete(key);
    factors.set(key, solves);
    if (factors.size > KEPT_STEP_SIZES) factors.delete(factors.keys().next().value!);

    sum.fill(0);
    terms.forEach(({ pole, weight, forcing }, j) => {
      const count = pole.im === 0 ? 1 : 2;
      const [weightRe, weightIm] = [count * weight.re, count * weight.im];
      if (!isForced) return solves[j](sum, 1, state, weightRe, weightIm);
      loadRe.fill(0);
      loadIm.fill(0);
      forcing.forEach(({ re, im }, i) => {
        addScaled(loadRe, count * k * re, samples[i]);
        addScaled(loadIm, count * k * im, samples[i]);
      });
      solves[j](sum, 1, state, weightRe, weightIm, loadRe, loadIm);
    });
  };
}

const port = parentPort!;
port.once('message', (setup: Setup) => {
  const solve = solverFor(setup);
  port.on('message', (task: Task) => {
    try {
      solve(task);
      port.postMessage(null);
    } catch (error) {
      const code = error instanceof IpspError ? error.code : undefined;
      port.postMessage({ code, message: (error as Error).message } satisfies Failure);
    }
  });
});
