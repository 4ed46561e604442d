import { Frame } from './frame.js';
import { barrierRange } from './holding.js';
import type { Stop } from '../../contract/schedule.js';
import { driftFor, type Setting } from '../setting.js';
import { solveSlice } from './slice.js';
import { freshFeatures, type Value } from '../value.js';

/*
 * Equal periods between monitoring dates need the same mesh and the same factors, so a run of them
 * is one solve, with an event at each date.
 */

// A run ends at most this many times as far from today as it starts, so one mesh suits all of it.
const LONGEST_RATIO = 4;
// In standard deviations over the run, since its frame is at rest.
const MOST_DRIFT = 1;

const isOnlyMonitored = (stop: Stop): boolean =>
  stop.isMonitored && !stop.isExercisable && stop.dividend === 0;

/** The periods that can be solved together with period `last`, which ends them. */
export function runEndingWith(
  last: number,
  settings: readonly Setting[],
  stops: readonly Stop[],
): Setting[] {
  const { contract, period } = settings[last];
  const { barrier, exerciseWindow, market } = contract;
  const isPlain = barrier?.rebate === 0 && !exerciseWindow && !market.local;
  // The payoff's own kinks need edges that the run does not.
  const isSmooth = last < settings.length - 1 && isOnlyMonitored(stops[last + 1]);
  const speed = Math.abs(driftFor(settings[last], period.volatility)) / period.volatility;
  let first = last;
  for (; isPlain && isSmooth && first > 0 && isOnlyMonitored(stops[first]); first--) {
    const { start, end, rate, carry, volatility } = settings[first - 1].period;
    const isAlike =
      rate === period.rate &&
      carry === period.carry &&
      volatility === period.volatility &&
      Math.abs((end - start) / (period.end - period.start) - 1) < 1e-11;
    const isNear =
      start * LONGEST_RATIO >= period.end && speed * Math.sqrt(period.end - start) <= MOST_DRIFT;
    if (!isAlike || !isNear) break;
  }
  return settings.slice(first, last + 1);
}

/** The value at the start of a run of a knock-out without a rebate. */
export function holdThroughRun(run: readonly Setting[], value: Value): Value {
  const [earliest] = run;
  const { start: near, end: far, volatility } = earliest.period;
  const swept = run.map(({ cone, period }) => cone.over(period.start, period.end));
  const low = Math.min(...swept.map((range) => range.low));
  const high = Math.max(
    ...swept.map((range) => range.high),
    low + volatility * Math.sqrt(far - near),
  );
  const frame = new Frame({ far: low, near: low }, { far: high, near: high });

  const alive = barrierRange(earliest.contract);
  const smoothing = volatility ** 2 * (far - near) * (run.length - 1);
  const features = [
    ...freshFeatures([alive.low, alive.high].filter(Number.isFinite)),
    ...value.features.map(({ x, variance }) => ({ x, variance: variance + smoothing })),
  ];
  const { steps } = earliest.resolution;
  return solveSlice(earliest, { near, far }, frame, { ...value, features }, steps, {
    count: run.length,
    alive,
  });
}
