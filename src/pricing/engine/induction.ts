import { holdAmerican } from './tracker/american.js';
import { conesOf, exDividend, type Range } from './cone.js';
import type { Contract } from '../contract/contract.js';
import { exerciser } from './exercise-date.js';
import { zonesOf } from './tracker/exercise-zones.js';
import { sweptBy } from './spectral/frame.js';
import { barrierRange, hold } from './spectral/holding.js';
import { holdKnockIn, type Pair } from './tracker/knock-in.js';
import { holdThroughRun, runEndingWith } from './spectral/monitored-run.js';
import type { Resolution } from './resolution.js';
import type { Stop } from '../contract/schedule.js';
import type { Setting } from './setting.js';
import { beforeDividend, constantValue, monitored, payoffValue, type Value } from './value.js';

/** Today's value for the `spots`, by induction from expiry. A knock-in may be exercised once hit. */
export function valueToday(contract: Contract, spots: Range, resolution: Resolution): Value {
  const { barrier, spot, exerciseWindow: window } = contract;
  const schedule = contract.schedule;
  const { stops, periods } = schedule;
  const isKnockIn = barrier?.knock === 'in';
  const isCapped = barrier?.knock === 'out' && barrier.upper < Infinity && !barrier.dates;
  const inShares = contract.payoff.at(-1)!.slope !== 0 && !isCapped;
  const cones = conesOf(contract, schedule, spots, resolution.reach, inShares);
  const settings = periods.map((period, i): Setting => ({
    contract,
    resolution,
    period,
    cone: cones[i],
    inShares,
  }));
  const payoff = payoffValue(contract.payoff, spot);
  const rebate = constantValue(barrier?.rebate ?? 0);
  const alive = barrierRange(contract);
  const exercised = exerciser(contract, resolution, payoff);

  /** Undoes one stop for the contract that has the payoff, in the reverse order of its events. */
  function beforeStop(stop: Stop, value: Value, range: Range, beyond?: Value): Value {
    const afterDividend = { low: exDividend(range.low, stop.dividend / spot), high: range.high };
    const isWatched = beyond && (stop.isMonitored || !barrier?.dates);
    if (stop.isExercisable && (!window || stop.time === window.until) && value !== payoff)
      value = exercised(value, afterDividend);
    if (isWatched && (stop.isMonitored || stop.dividend > 0))
      value = monitored(value, beyond, alive);
    if (stop.dividend > 0) value = beforeDividend(value, stop.dividend / spot);
    const isAmerican =
      window && stop.time <= window.until && (stop.time > window.from || window.from === 0);
    if (isAmerican && value !== payoff) value = exercised(value, range);
    return isWatched && !barrier?.dates && stop.time === 0
      ? monitored(value, beyond, alive)
      : value;
  }

  function beforeStopOfKnockIn(stop: Stop, pair: Pair, range: Range): Pair {
    const onDate = { ...stop, dividend: 0 };
    const isWatched = stop.isMonitored || !barrier?.dates;
    let { waiting } = pair;
    if (isWatched) waiting = monitored(waiting, beforeStop(onDate, pair.knockedIn, range), alive);
    if (stop.dividend > 0) waiting = beforeDividend(waiting, stop.dividend / spot);
    const knockedIn = beforeStop(stop, pair.knockedIn, range);
    return { waiting: barrier?.dates ? waiting : monitored(waiting, knockedIn, alive), knockedIn };
  }

  function across(setting: Setting, value: Value): Value {
    const canExercise = setting.period.isExercisable && zonesOf(setting).length > 0;
    return canExercise ? holdAmerican(setting, payoff, value) : hold(setting, value);
  }

  function acrossForKnockIn(setting: Setting, pair: Pair): Pair {
    if (!barrier?.dates) return holdKnockIn(setting, payoff, pair);
    return { waiting: hold(setting, pair.waiting), knockedIn: across(setting, pair.knockedIn) };
  }

  const rangeAt = (i: number): Range =>
    i === 0 ? spots : sweptBy(settings[i - 1], { near: stops[i - 1].time, far: stops[i].time });
  if (isKnockIn) {
    let pair: Pair = { waiting: rebate, knockedIn: payoff };
    for (let i = periods.length; i > 0; i--) {
      pair = acrossForKnockIn(settings[i - 1], beforeStopOfKnockIn(stops[i], pair, rangeAt(i)));
    }
    return beforeStopOfKnockIn(stops[0], pair, spots).waiting;
  }
  const beyond = barrier && rebate;
  let value = payoff;
  for (let i = periods.length; i > 0;) {
    value = beforeStop(stops[i], value, rangeAt(i), beyond);
    const run = runEndingWith(i - 1, settings, stops);
    value = run.length > 1 ? holdThroughRun(run, value) : across(run[0], value);
    i -= run.length;
  }
  return beforeStop(stops[0], value, spots, beyond);
}
