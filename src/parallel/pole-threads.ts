import { Worker } from 'node:worker_threads';
import { IpspError, type ErrorCode } from '../errors.js';
import { sharedAnalysis } from '../linalg/layout.js';
import type { MatrixSystem } from '../linalg/matrix-system.js';
import type { Matrix } from '../linalg/matrix.js';
import { addScaled } from '../linalg/vector.js';
import type { Stats } from '../time/options.js';
import type { Forcing } from '../time/problem.js';
import type { Stage } from '../time/methods/scheme.js';
import type { CompressedRows, Failure, Setup, Task, Term } from './pole-protocol.js';

// A complex factorisation or solve costs about this many real ones.
const COMPLEX_COST = 3;

/** A generated stage, which carries its sum of fractions. */
export interface SumStage extends Stage {
  readonly nodes: readonly number[];
  readonly constant: number;
  readonly terms: readonly Term[];
}

function sharedVector(size: number): Float64Array {
  return new Float64Array(new SharedArrayBuffer(size * Float64Array.BYTES_PER_ELEMENT));
}

/** Gives each term, the dearest first, to the thread that has least. */
function deal(terms: readonly Term[], threads: number): Term[][] {
  const cost = ({ pole }: Term): number => (pole.im === 0 ? 1 : COMPLEX_COST);
  const hands = Array.from({ length: threads }, () => ({ terms: [] as Term[], load: 0 }));
  for (const term of terms.toSorted((a, b) => cost(b) - cost(a))) {
    const least = hands.reduce((best, hand) => (hand.load < best.load ? hand : best));
    least.terms.push(term);
    least.load += cost(term);
  }
  return hands.map((hand) => hand.terms).filter(({ length }) => length > 0);
}

function workerFailure(reason: string): IpspError {
  return new IpspError('worker-failed', `A worker thread failed (${reason}); try fewer threads.`);
}

/** Worker threads that each own some poles and their factors. */
export class PoleThreads {
  readonly work: Omit<Stats, 'steps'> = { factorisations: 0, solves: 0 };
  private readonly workers: Worker[];
  private state: Float64Array = new Float64Array(0);
  private samples: Float64Array[] = [];
  private sums: Float64Array[] = [];
  private failure: IpspError | undefined;
  private abandon: (failure: IpspError) => void = () => {};
  private keys = 0;

  constructor(count: number) {
    const fail = (reason: string): void => this.abandon((this.failure ??= workerFailure(reason)));
    this.workers = Array.from({ length: count }, () =>
      // Flags such as --input-type, meant for the main script, would stop a worker from starting.
      new Worker(new URL('./pole-worker.js', import.meta.url), { execArgv: [] })
        .on('error', ({ message }) => fail(message))
        .on('exit', (status) => fail(`it exited with status ${status}`)),
    );
  }

  /** Sends the matrices, analysed here once while the threads start. */
  load({ operator, mass, size }: MatrixSystem, nodes: number): void {
    const rows = ({ rowStart, columns, values }: Matrix): CompressedRows => [
      rowStart,
      columns,
      values,
    ];
    const analysis = sharedAnalysis(operator, mass);
    const state = (this.state = sharedVector(size));
    const samples = (this.samples = Array.from({ length: nodes }, () => sharedVector(size)));
    this.sums = this.workers.map((worker) => {
      const sum = sharedVector(size);
      const matrices = { operator: rows(operator), mass: mass && rows(mass), analysis };
      worker.postMessage({ ...matrices, state, samples, sum } satisfies Setup);
      return sum;
    });
  }

  /** The same stage, with steps that run on the threads and return promises. */
  spread({ stability, nodes, constant, terms }: SumStage): Stage {
    const hands = deal(terms, this.workers.length);
    const prepare: Stage['prepare'] = (_, k) => {
      const key = this.keys++;
      this.work.factorisations += terms.length;
      return async (v: Float64Array, t: number, forcing?: Forcing) => {
        this.state.set(v);
        if (forcing) nodes.forEach((node, i) => forcing(t + node * k, this.samples[i].fill(0)));
        await this.run(hands.map((terms) => ({ key, k, terms, isForced: forcing !== undefined })));
        for (let i = 0; i < v.length; i++) v[i] *= constant;
        hands.forEach((_, thread) => addScaled(v, 1, this.sums[thread]));
        this.work.solves += terms.length;
      };
    };
    return { stability, prepare };
  }

  async stop(): Promise<void> {
    await Promise.all(this.workers.map((worker) => worker.terminate()));
  }

  private run(tasks: readonly Task[]): Promise<void> {
    return new Promise((resolve, reject) => {
      if (this.failure) return reject(this.failure);
      this.abandon = reject;
      let waiting = tasks.length;
      tasks.forEach((task, thread) => {
        this.workers[thread].once('message', (failure: Failure | null) => {
          if (failure?.code) reject(new IpspError(failure.code as ErrorCode, failure.message));
          else if (failure) reject(workerFailure(failure.message));
          else if (--waiting === 0) resolve();
        });
        this.workers[thread].postMessage(task);
      });
    });
  }
}
