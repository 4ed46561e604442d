import { FLOOR, type Range } from '../cone.js';
import { driftFor, type Setting, type Span } from '../setting.js';

// Below this drift, in standard deviations over the slice, a frame at rest keeps each barrier on one edge.
const SLOW_DRIFT = 0.5;

/** An end of the domain, moving steadily between its positions at the two times. */
export interface End {
  readonly far: number;
  readonly near: number;
  /** The value there, by position and time left to `far`. A free end has none, and reflects. */
  readonly value?: number | ((x: number, elapsed: number) => number);
}

/**
 * The domain of one slice, and its coordinate y, which runs from 0 at the low end to `length`.
 * Where the domain stretches, the frame's clock runs inversely to its width. That keeps the drift
 * in y constant, and leaves only the diffusion and the discounting to vary, a little.
 */
export class Frame {
  readonly length: number;
  readonly farStretch: number;
  readonly nearStretch: number;
  /** The logarithm of the width's growth; 0 for a rigid frame. */
  readonly growth: number;

  constructor(
    readonly low: End,
    readonly high: End,
  ) {
    const atFar = high.far - low.far;
    const atNear = high.near - low.near;
    const growth = Math.log(atNear / atFar);
    this.growth = Math.abs(growth) < 1e-12 ? 0 : growth;
    // With the logarithmic mean, the frame's clock and the calendar agree at both ends.
    this.length = this.growth ? (atFar * Math.expm1(growth)) / growth : atFar;
    this.farStretch = atFar / this.length;
    this.nearStretch = atNear / this.length;
  }

  /** The share of the slice's time that has passed at the given share of the frame's clock. */
  timeAt(share: number): number {
    return this.growth ? Math.expm1(this.growth * share) / Math.expm1(this.growth) : share;
  }

  yAtFar(x: number): number {
    return (x - this.low.far) / this.farStretch;
  }

  yAtNear(x: number): number {
    return (x - this.low.near) / this.nearStretch;
  }

  xAtFar(y: number): number {
    return this.low.far + y * this.farStretch;
  }

  xAtNear(y: number): number {
    return this.low.near + y * this.nearStretch;
  }
}

/** What the cone sweeps in a frame at rest. Local volatility can make it unbounded. */
export function sweptBy({ cone, contract }: Setting, { near, far }: Span): Range {
  const swept = cone.over(near, far);
  if (!contract.market.local) return swept;
  return { low: Math.max(swept.low, FLOOR - 1), high: Math.min(swept.high, -FLOOR) };
}

/**
 * The frame for the part of the cone between two ends, or undefined when there is none. An end out
 * of the cone's reach gives way to a free one. With both free, the frame moves with the drift.
 */
export function frameFor(setting: Setting, span: Span, low?: End, high?: End): Frame | undefined {
  const { period, cone, contract } = setting;
  const swept = sweptBy(setting, span);
  if (low && Math.min(low.far, low.near) >= swept.high) return undefined;
  if (high && Math.max(high.far, high.near) <= swept.low) return undefined;
  if (swept.low >= swept.high) return undefined;
  if (low && Math.max(low.far, low.near) < swept.low) low = undefined;
  if (high && Math.min(high.far, high.near) > swept.high) high = undefined;

  const duration = span.far - span.near;
  const deviation = period.volatility * Math.sqrt(duration);
  const travel = -driftFor(setting, period.volatility) * duration;
  const isSlow = contract.barrier?.dates && Math.abs(travel) < SLOW_DRIFT * deviation;
  const held = low ?? high;
  if (!held && !contract.market.local && !isSlow) {
    const atFar = cone.over(span.far, span.far);
    if (atFar.low >= atFar.high) return undefined;
    const free = (x: number): End => ({ far: x, near: x + travel });
    return new Frame(free(atFar.low), free(Math.max(atFar.high, atFar.low + deviation)));
  }

  // A free end keeps its distance from the other, which keeps the coefficients constant in time.
  const shift = held ? held.near - held.far : 0;
  const free = (x: number): End => ({ far: x, near: x + shift });
  low ??= free(Math.min(swept.low - Math.max(0, shift), (high?.far ?? Infinity) - deviation));
  high ??= free(Math.max(swept.high - Math.min(0, shift), low.far + deviation));
  return new Frame(low, high);
}

/** The drift through the frame over a slice, in standard deviations. */
export function pecletOf(setting: Setting, { low }: Frame, duration: number): number {
  const { volatility } = setting.period;
  const travel = driftFor(setting, volatility) * duration + low.near - low.far;
  return Math.abs(travel) / (volatility * Math.sqrt(duration));
}
