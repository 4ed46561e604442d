import type { Plan } from '../plan.js';
import { deviationAt, pecletOf, type Slice } from '../slices.js';
import { AT_FEATURE, FIRST_LEVEL } from './mesh.js';

// Steps at the first level, for a slice as long as the time from today.
const STEPS = 16;
// And for each factor e of discounting, or of growth.
const STEPS_PER_DECAY = 4;
// What has decayed by e⁻¹⁰ needs no more steps.
const MOST_DECAY = 10;
// A slice that drifts by more of its own standard deviations than this has little variance.
const QUIET_PECLET = 3;
// Steps are even in this root of the time, which also makes the last this many times the mean.
const GRADING = 3;

/** The steps at the first level, for the part of a slice between two times before its end. */
function countFor(plan: Plan, slice: Slice, from: number, to: number): number {
  const { period, cone, start, end } = slice;
  const length = to - from;
  const peclet = pecletOf(plan, slice);
  // A step's error is felt through the spot's density, which is smoother the later it is, unless
  // monitoring keeps cutting it.
  const roughness = slice.isWidened && slice.speed ? 0 : Math.sqrt(length / cone.ageAt(end - from));
  const share = Math.max(roughness, plan.contract.barrier?.dates ? 0.5 : 0);
  const forDiffusion = STEPS * share * Math.hypot(1, 1.5 * Math.min(2, peclet));

  // With little variance, no step may drift across a part of a cell.
  const part = (AT_FEATURE * deviationAt(plan, slice, cone.centreAt(start).low, end)) / FIRST_LEVEL;
  const crossings =
    peclet > QUIET_PECLET ? (Math.abs(plan.model.driftIn(period)) * length) / part : 0;
  const forDrift = Math.min(4 * STEPS, GRADING * crossings);

  const decays = [period.rate, period.rate - period.carry].map((rate) =>
    Math.abs(Math.min(MOST_DECAY, rate * length)),
  );
  return Math.ceil(Math.max(1, forDiffusion, forDrift) + STEPS_PER_DECAY * Math.max(...decays));
}

/**
 * The times of a level's steps, back from the end of the slice. After a stop, and again after the
 * `onset` of exercise, boundaries move like √τ. Grading keeps the error from that to third order.
 */
export function stepTimes(plan: Plan, slice: Slice, level: number, onset: number): number[] {
  const duration = slice.end - slice.start;
  const times = [0];
  for (const to of onset > 0 && onset < duration ? [onset, duration] : [duration]) {
    const from = times[times.length - 1];
    const count = (countFor(plan, slice, from, to) * level) / FIRST_LEVEL;
    for (let n = 1; n <= count; n++) times.push(from + (to - from) * (n / count) ** GRADING);
  }
  return times;
}
