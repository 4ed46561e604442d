import { IpspError } from '../../errors.js';
import { firstNonFinite } from '../../linalg/vector.js';
import { blowUpGuard } from './blow-up.js';
import type { CheckedProblem } from '../checked-problem.js';
import type { FixedSteps, Solution } from '../options.js';
import { overflow, Run } from '../run.js';
import { legsOf, type Leg, type Plan } from './plan.js';
import { edgesOf, Timeline } from '../timeline.js';
import { Work } from '../work.js';

/** Work that pauses where a step runs on other threads, and yields that step's promise. */
type Pausable<T> = Generator<unknown, T, void>;

/** An output between two steps gets a shorter step of its own, which leaves the run as it was. */
function* recordWithinStep(
  run: Run,
  timeline: Timeline,
  { stage, k }: Leg,
  v: Float64Array,
  t: number,
): Pausable<void> {
  timeline.record(t, v);
  while (timeline.nextOutput < t + k - timeline.slack) {
    const time = timeline.nextOutput;
    const u = v.slice();
    yield run.step(stage.starter ?? stage, time - t)(u, t, run.forcing);
    timeline.record(time, u);
  }
}

function* takeLeg(run: Run, timeline: Timeline, leg: Leg, v: Float64Array): Pausable<void> {
  const { start, k, count } = leg;
  const { longestStep = Infinity } = run.problem;
  if (k > longestStep * (1 + 1e-9)) {
    const message = `The step ${k.toPrecision(3)} is past the limit of the explicit terms, ${longestStep.toPrecision(3)} on this mesh; take more steps.`;
    throw new IpspError('unstable', message, 'steps');
  }
  const step = run.step(leg.stage, k);
  step.restart?.();
  for (let j = 0; j < count; j++) {
    const t = start + j * k;
    if (timeline.nextOutput < t + k) yield* recordWithinStep(run, timeline, leg, v, t);
    const pending: unknown = step(v, t, run.forcing);
    if (pending) yield pending;
    run.work.reach(t + k);
    run.work.countStep();
  }
}

export function* takeFixedSteps(
  problem: CheckedProblem,
  plan: Plan,
  options: FixedSteps,
): Pausable<Solution> {
  const { duration } = problem;
  const v = problem.initial.slice();
  const run = new Run(problem, new Work(duration, options), options.form);
  const timeline = new Timeline(problem);
  const guard = blowUpGuard(run, plan.scheme);
  timeline.applyEvents(0, v);
  const edges = edgesOf(problem);
  for (let start = 0, stretch = 0; start < duration;) {
    const end = edges[++stretch];
    if (problem.breakpoints.length > 0) run.enter(start, end);
    for (const leg of legsOf(plan, start, end, duration)) {
      const before = guard.watches(leg.stage) ? v.slice() : undefined;
      yield* takeLeg(run, timeline, leg, v);
      if (before) guard.check(leg, before, v);
    }
    if (firstNonFinite(v) >= 0) throw overflow(end);
    timeline.applyEvents(end, v);
    start = end;
  }
  timeline.record(duration, v);
  run.work.reach(duration);
  return { u: v, outputs: timeline.outputs, stats: run.work.stats };
}
