// Workers load the built files, so this imports the package as a user would.
import { dense, integrate, rannacher, sparse, tridiagonal } from 'ipsp';
import { integrateInParallel } from 'ipsp/parallel';
import { implicitEuler, ipsp3, ipsp4, ipsp5 } from 'ipsp/schemes';
import { expect, onTestFinished, test } from 'vitest';
import { box, distance, driftDiffusion } from '../time/oracles.js';

function plate(n) {
  const [rows, columns, values] = [[], [], []];
  const add = (i, j, value) => rows.push(i) && columns.push(j) && values.push(value);
  for (let p = 0; p < n * n; p++) {
    add(p, p, 4 * n * n);
    for (const q of [p % n > 0 ? p - 1 : -1, p - n].filter((q) => q >= 0)) {
      add(p, q, -n * n);
      add(q, p, -n * n);
    }
  }
  return sparse({ size: n * n, rows, columns, values });
}

/** The threads that start from now on, each with whether it has exited. */
function watchThreads(onStart = () => {}) {
  const threads = [];
  const listener = (worker) => threads.push(worker) && onStart(worker);
  process.on('worker', listener);
  onTestFinished(() => process.off('worker', listener));
  return () => threads.map((worker) => worker.threadId === -1);
}

test('threads give the serial result, with forcing, mass, events and outputs', async () => {
  const size = 900;
  const diagonal = Array.from({ length: size }, (_, i) => 1 + (i % 3));
  const problem = {
    operator: plate(30),
    mass: tridiagonal({
      diagonal,
      lower: Array(size - 1).fill(0.1),
      upper: Array(size - 1).fill(0.1),
    }),
    initial: box(size),
    forcing: (t, f) => (f[100] = 500 * Math.cos(40 * t)),
    events: [{ time: 0.02, apply: (u) => u.fill(0, 0, 400) }],
    outputTimes: [0.033],
    duration: 0.05,
  };
  const exited = watchThreads();
  const parallel = await integrateInParallel(problem, { scheme: ipsp3, steps: 10, threads: 2 });
  const serial = integrate(problem, { scheme: ipsp3, steps: 10 });
  expect(distance(parallel.u, serial.u)).toBeLessThan(1e-12);
  expect(distance(parallel.outputs[0].u, serial.outputs[0].u)).toBeLessThan(1e-12);
  expect(parallel.stats.solves).toBe(serial.stats.solves);
  expect(exited()).toEqual([true, true]);
});

const rod = { operator: tridiagonal(driftDiffusion(99)), initial: box(99), duration: 0.1 };

test('a thread that dies rejects the call, and no thread is left', async () => {
  let victim;
  const exited = watchThreads((worker) => (victim = worker));
  const onProgress = (share) => share > 0.001 && victim.terminate();
  const call = integrateInParallel(rod, { scheme: ipsp4, steps: 1e4, threads: 2, onProgress });
  await expect(call).rejects.toMatchObject({ code: 'worker-failed' });
  expect(exited()).toEqual([true, true]);
});

test('an error inside a thread keeps its code', async () => {
  const exited = watchThreads();
  const call = integrateInParallel(
    { operator: dense([[-1]]), initial: [1], duration: 1 },
    { scheme: implicitEuler, steps: 1 },
  );
  await expect(call).rejects.toMatchObject({ code: 'singular-matrix' });
  expect(exited()).toEqual([true]);
});

test('a timer can cancel it, since the calling thread stays free', async () => {
  const call = integrateInParallel(rod, {
    scheme: ipsp4,
    steps: 1e7,
    signal: AbortSignal.timeout(50),
  });
  await expect(call).rejects.toMatchObject({ code: 'cancelled' });
});

test('an unstable damper is stopped here too', async () => {
  const problem = { ...rod, operator: tridiagonal(driftDiffusion(99, 1e-4, 1)), duration: 0.3 };
  await expect(integrateInParallel(problem, { scheme: ipsp5, steps: 2 })).rejects.toMatchObject({
    code: 'unstable',
  });
});

test.each([
  [rod, { scheme: rannacher, steps: 4 }, 'scheme'],
  [rod, { scheme: ipsp3, steps: 4, threads: 0 }, 'threads'],
  [rod, { tolerance: 1e-8 }, 'tolerance'],
  [{ ...rod, reaction() {} }, { scheme: ipsp3, steps: 4 }, 'reaction'],
  [{ ...rod, forcing: () => [1] }, { scheme: ipsp3, steps: 4, threads: 1 }, 'forcing'],
])('what cannot run on threads is refused: %#', async (problem, options, field) => {
  await expect(integrateInParallel(problem, options)).rejects.toMatchObject({ field });
});
