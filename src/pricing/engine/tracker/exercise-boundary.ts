import { waitingCost, type Zone } from './exercise-zones.js';
import type { End } from '../spectral/frame.js';
import { volatilityAt, type Setting, type Span } from '../setting.js';
import type { Value } from '../value.js';

// In standard deviations over the slice: a boundary is trusted to move no further at once.
const LONGEST_MOVE = 3;
// The flux of a boundary value that grows like t², 8/(3√π), halved for the ½δ² that it is.
const LOSS_SLOPE = 0.75;

/** An exercise boundary's latest positions, newest first, against √(time to the period's end). */
export type Track = readonly { readonly root: number; readonly x: number }[];

export function newTrack({ period }: Setting, time: number, x: number, past: Track = []): Track {
  return [{ root: Math.sqrt(period.end - time), x }, ...past.slice(0, 2)];
}

/** The polynomial through the track. A boundary leaves a date like √t, so it is smooth in the root. */
function positionAt({ period }: Setting, track: Track, time: number): number {
  const root = Math.sqrt(period.end - time);
  const [newest, older, oldest] = track;
  if (!older) return newest.x;
  const slope = (newest.x - older.x) / (newest.root - older.root);
  const olderSlope = oldest ? (older.x - oldest.x) / (older.root - oldest.root) : slope;
  const bend = oldest ? (slope - olderSlope) / (newest.root - oldest.root) : 0;
  return newest.x + (root - newest.root) * (slope + bend * (root - older.root));
}

function moved(setting: Setting, span: Span, zone: Zone, from: number, by: number): number {
  const longest = LONGEST_MOVE * volatilityAt(setting, from) * Math.sqrt(span.far - span.near);
  const x = from + Math.max(-longest, Math.min(longest, by));
  return Math.max(zone.low, Math.min(zone.high, x));
}

/** How far the track bulges from its chord, in the middle of the span. */
function sagOf(setting: Setting, { near, far }: Span, track: Track): number {
  const at = (time: number): number => positionAt(setting, track, time);
  return at((near + far) / 2) - (at(near) + at(far)) / 2;
}

/** The straight line that best fits the predicted boundary: its chord, moved by ⅔ of the sag. */
export function predict(
  setting: Setting,
  span: Span,
  zone: Zone,
  track: Track,
): Omit<End, 'value'> {
  const [{ x }] = track;
  if (track.length === 1 || !Number.isFinite(x)) return { far: x, near: x };
  const offset = (2 / 3) * sagOf(setting, span, track);
  const move = positionAt(setting, track, span.near) - x;
  return {
    far: moved(setting, span, zone, x, offset),
    near: moved(setting, span, zone, x, move + offset),
  };
}

/**
 * Corrects a boundary by one step towards smooth pasting. A boundary that is off by δ loses only
 * about ½δ²·∂²(V − payoff)/∂x², so the slice needs no second solve; that loss is returned.
 * `side` is 1 when the holder waits above the boundary, and −1 below.
 */
export function correct(
  setting: Setting,
  span: Span,
  zone: Zone,
  track: Track,
  side: 1 | -1,
  predicted: number,
  holding: Value,
): { track: Track; loss: number } {
  const { period, contract } = setting;
  const level = contract.spot * Math.exp(predicted);
  const slope = side * (holding.at(predicted, 'delta') - zone.slope) * level;
  const diffusion = volatilityAt(setting, predicted) ** 2 / 2;
  // At the true boundary, the equation gives the curvature of the time value, and so its change.
  const curvature = Math.max(0, waitingCost(period, zone, level) / diffusion);
  const change = (-side * (period.rate - period.carry) * zone.slope * level) / diffusion;
  // slope = curvature·δ + bend·δ², where the loss itself diffuses and steepens the slope.
  const bend =
    Math.max(0, change / 2) +
    (LOSS_SLOPE * curvature) / Math.sqrt(diffusion * (span.far - span.near));
  const retreat =
    (2 * slope) / (curvature + Math.sqrt(curvature ** 2 + 4 * bend * Math.max(0, slope)));
  const x = moved(setting, span, zone, predicted, -side * retreat || 0);

  const corrected = newTrack(setting, span.near, x, track);
  const sag = sagOf(setting, span, corrected);
  const miss = x + (2 / 3) * sag - predicted;
  // Means over the slice: of a miss that grows linearly, and of a parabola about its best line.
  const meanSquare = miss ** 2 / 3 + (4 / 45) * sag ** 2;
  const loss = (meanSquare * (curvature + bend * Math.abs(x - predicted))) / 2;
  return { track: corrected, loss };
}
