import { newTrack } from './exercise-boundary.js';
import { exerciseSlice, type Policy } from './exercise-slice.js';
import { isPeak, zonesOf } from './exercise-zones.js';
import { barrierRange, limitDrift } from '../spectral/holding.js';
import { scaleOf, type Setting, type Span } from '../setting.js';
import type { Value } from '../value.js';

// A slice's loss, times its share of the time from today, is held to this share of the error aimed at.
const LOSS_PER_SLICE = 0.01;
const REJECTED_BEYOND = 30;
// Near this many times the fewest slices, they lengthen whatever their loss; the estimate then shows it.
const PATIENCE = 100;
// Once the data is smooth, a slice is short enough for this many steps.
const STEPS_IN_SLICE = 2;

/** The longest slice at `far`, graded towards the date behind it, where boundaries move like √t. */
export function longestSlice({ period, resolution }: Setting, far: number): number {
  const length = period.end - period.start;
  const { slices } = resolution;
  return (2 * Math.sqrt((period.end - far) * length)) / slices + length / slices ** 2;
}

/** The next span back from `far`, of about `duration`, that leaves no sliver of the period. */
export function spanOf({ period }: Setting, far: number, duration: number): Span {
  const left = far - period.start;
  if (left < 1.1 * duration) return { near: period.start, far };
  return { near: far - Math.min(duration, left / 2), far };
}

/** Time steps for a slice: many for data fresh from a date, and few once it has been smoothed. */
export function stepsFor({ period, resolution }: Setting, { near, far }: Span): number {
  const freshness = (far - near) / (period.end - near);
  return Math.max(STEPS_IN_SLICE, resolution.steps * freshness);
}

/**
 * The value at the start of a period of free exercise. In each slice of time the boundaries move in
 * straight lines, which is a linear problem in a frame that follows them. Slices are as long as
 * the loss from that allows; it falls as the fourth power of their length.
 */
export function holdAmerican(
  setting: Setting,
  payoff: Value,
  value: Value,
  onSlice?: (span: Span, value: Value) => void,
): Value {
  const { contract, period, resolution } = setting;
  const scale = scaleOf(contract);
  const allowed = LOSS_PER_SLICE * resolution.error * scale;
  const zones = zonesOf(setting);
  const peaks = zones
    .filter((zone) => isPeak(zone) && value.at(zone.low, 'price') <= zone.constant + allowed)
    .map((zone) => {
      const track = newTrack(setting, period.end, zone.low);
      return { zone, low: track, high: track };
    });
  const fixed = [barrierRange(contract), ...zones].flatMap(({ low, high }) => [low, high]);

  // The first slice starts without regions, and is short enough to lose nothing by finding them.
  const waitingCost = scale * (Math.abs(period.rate) + Math.abs(period.rate - period.carry) + 0.01);
  const shortestAt = (time: number): number => Math.sqrt((allowed * time) / waitingCost) / 4;
  let duration = 4 * shortestAt(period.end);
  let policy: Policy = { value, regions: peaks };
  const budget = PATIENCE * resolution.slices;
  for (let far = period.end, attempts = 0; far > period.start; attempts++) {
    const boundaries = policy.regions.flatMap(({ low, high }) => [low[0].x, high[0].x]);
    const wanted = spanOf(setting, far, Math.min(duration, longestSlice(setting, far)));
    const span = limitDrift(setting, wanted, [...fixed, ...boundaries]);
    const taken = far - span.near;
    const next = exerciseSlice(setting, span, zones, payoff, policy, stepsFor(setting, span));
    const excess = (next.loss * taken) / far / allowed;
    const change = Math.max(0.25, Math.min(2.5, excess ** -0.2));
    const hurried = (((period.end - period.start) / budget) * attempts ** 6) / budget ** 6;
    duration = Math.max(shortestAt(far), hurried, taken * change);
    if (excess > REJECTED_BEYOND && taken > 1.2 * duration) continue;
    policy = next;
    far = span.near;
    onSlice?.(span, next.value);
  }
  return policy.value;
}
