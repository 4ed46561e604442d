import { holdAmerican, longestSlice, spanOf, stepsFor } from './american.js';
import { frameFor } from '../spectral/frame.js';
import { barrierEnds, barrierRange, limitDrift } from '../spectral/holding.js';
import type { Setting, Span } from '../setting.js';
import { solveSlice } from '../spectral/slice.js';
import type { Value } from '../value.js';

/** A knock-in that can be exercised early is two functions: before the hit, and after it. */
export interface Pair {
  readonly waiting: Value;
  readonly knockedIn: Value;
}

/** Hermite's cubic in time through the values at x; a quadratic where the far slope is unknown. */
function hermite(far: Value, near: Value, x: number, duration: number, hasFarSlope: boolean) {
  const start = far.at(x, 'price');
  const rise = near.at(x, 'price') - start;
  const endBend = -near.at(x, 'theta') * duration - rise;
  const startBend = hasFarSlope ? rise + far.at(x, 'theta') * duration : endBend;
  return (elapsed: number): number => {
    const s = elapsed / duration;
    return start + s * (rise - (1 - s) * ((1 - s) * startBend + s * endBend));
  };
}

/** Carries both across a period with continuous barriers, where the one is the other's boundary data. */
export function holdKnockIn(setting: Setting, payoff: Value, pair: Pair): Pair {
  const { contract, period } = setting;
  const inner = { ...setting, contract: { ...contract, barrier: undefined } };
  const barriers = Object.values(barrierRange(contract));
  let { waiting, knockedIn } = pair;

  function follow(slice: Span, next: Value): void {
    for (let far = slice.far; far > slice.near;) {
      const span = limitDrift(setting, { near: slice.near, far }, barriers);
      const ends = barrierEnds(contract, (x) => {
        const data = hermite(knockedIn, next, x, slice.far - slice.near, slice.far < period.end);
        return (_, elapsed) => data(elapsed + slice.far - span.far);
      });
      const frame = frameFor(setting, span, ...ends);
      waiting = frame
        ? solveSlice(setting, span, frame, waiting, stepsFor(setting, span) + 1)
        : next;
      far = span.near;
    }
    knockedIn = next;
  }

  if (period.isExercisable) {
    holdAmerican(inner, payoff, knockedIn, follow);
    return { waiting, knockedIn };
  }
  for (let far = period.end; far > period.start;) {
    const span = limitDrift(
      setting,
      spanOf(setting, far, longestSlice(setting, far) / 4),
      barriers,
    );
    const frame = frameFor(inner, span);
    follow(
      span,
      frame ? solveSlice(inner, span, frame, knockedIn, stepsFor(inner, span)) : knockedIn,
    );
    far = span.near;
  }
  return { waiting, knockedIn };
}
