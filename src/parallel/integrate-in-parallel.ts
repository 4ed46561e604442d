import { availableParallelism } from 'node:os';
import { integerBetween } from '../checks.js';
import { badField } from '../errors.js';
import { MatrixSystem } from '../linalg/matrix-system.js';
import { checkedProblem } from '../time/checked-problem.js';
import { takeFixedSteps } from '../time/fixed/fixed-steps.js';
import { checkedPlan } from '../time/fixed/plan.js';
import type { FixedSteps, Solution } from '../time/options.js';
import type { Problem } from '../time/problem.js';
import { refuseReturns, type Returns } from '../time/returned-values.js';
import type { Scheme, Stage } from '../time/methods/scheme.js';
import { PoleThreads, type SumStage } from './pole-threads.js';

const MOST_THREADS = 256;
// Past this, cancellation in the sum of fractions leaves fewer than nine digits.
const MOST_AMPLIFICATION = 4e6;

/** The options of `integrateInParallel`. */
export interface ParallelSteps extends Omit<FixedSteps, 'form'> {
  /** At most this many threads, and no more than a stage has poles; one for each core by default. */
  readonly threads?: number;
}

function sumStage({ name }: Scheme, stage: Stage): SumStage {
  const { terms } = stage as SumStage;
  if (!Array.isArray(terms)) throw badField('scheme', name, 'give a generated scheme');
  if (terms.some((term) => 'power' in term)) {
    const remedy = 'the solves of a repeated pole follow one another, so use integrate';
    throw badField('scheme', name, remedy);
  }
  const share = ({ pole, weight }: SumStage['terms'][number]): number =>
    Math.hypot(weight.re, weight.im) / Math.hypot(pole.re, pole.im);
  if (terms.reduce((sum, term) => sum + share(term), 0) > MOST_AMPLIFICATION) {
    const remedy =
      'its sum of fractions loses too many digits, so lower the order or use integrate';
    throw badField('scheme', name, remedy, 'limit-exceeded');
  }
  return stage as SumStage;
}

/**
 * Solves M u' + A u = f(t) as `integrate` does with fixed steps, with the poles of each step spread
 * over worker threads. Forcing and events run on the calling thread. No thread outlives the call.
 */
export async function integrateInParallel(
  problem: Problem,
  options: ParallelSteps,
): Promise<Solution> {
  const returns: Returns = new Set();
  const checked = checkedProblem(problem, returns);
  const { threads = availableParallelism(), ...fixed } = options ?? {};
  integerBetween('threads', threads, 1, MOST_THREADS);
  if ('tolerance' in fixed) {
    throw badField('tolerance', fixed.tolerance, 'give a scheme and steps, or use integrate');
  }
  const plan = checkedPlan(fixed);
  const { system, reaction, forcing } = checked;
  if (reaction)
    throw badField('reaction', reaction, 'only linear problems run in parallel; use integrate');
  if (!(system instanceof MatrixSystem)) {
    throw badField('operator', system, 'your own solver cannot be sent to a thread; give a matrix');
  }
  const { name, damping, main } = plan.scheme;
  const stages = [main, damping ?? main].map((stage) => sumStage(plan.scheme, stage));

  const pool = new PoleThreads(
    Math.min(threads, Math.max(...stages.map(({ terms }) => terms.length))),
  );
  try {
    pool.load(system, forcing ? Math.max(...stages.map(({ nodes }) => nodes.length)) : 0);
    const scheme = { name, main: pool.spread(stages[0]), damping: pool.spread(stages[1]) };
    const work = takeFixedSteps(checked, { ...plan, scheme }, fixed);
    for (;;) {
      const { done, value } = work.next();
      if (done) return { ...value, stats: { ...value.stats, ...pool.work } };
      await value;
    }
  } finally {
    await pool.stop();
    refuseReturns(returns);
  }
}
