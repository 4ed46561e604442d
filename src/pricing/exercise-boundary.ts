import { waitingCost, type Zone } from './exercise-zones.js';
import { volatilityAt, type Setting, type Span } from './setting.js';
import type { Value } from './value.js';

// In standard deviations over the slice: a boundary is trusted to move no further at once.
const LONGEST_MOVE = 3;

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

export function predict(setting: Setting, span: Span, zone: Zone, track: Track): number {
  const [{ x }] = track;
  if (track.length === 1 || !Number.isFinite(x)) return x;
  return moved(setting, span, zone, x, positionAt(setting, track, span.near) - x);
}

/**
 * Corrects a boundary by one Newton step towards smooth pasting. A boundary that is off by δ loses
 * only about ½δ²·∂²(V − payoff)/∂x², so the slice needs no second solve; that loss is returned.
 */
export function correct(
  setting: Setting,
  span: Span,
  zone: Zone,
  track: Track,
  predicted: number,
  holding: Value,
): { track: Track; loss: number } {
  const level = setting.contract.spot * Math.exp(predicted);
  const slope = (holding.at(predicted, 'delta') - zone.slope) * level;
  // At the true boundary, the equation itself gives the curvature.
  const diffusion = volatilityAt(setting, predicted) ** 2 / 2;
  const pasted = waitingCost(setting.period, zone, level) / diffusion;
  const measured = holding.at(predicted, 'gamma') * level * level + slope;
  const curvature = Math.max(measured, pasted / 2, Number.MIN_VALUE);
  const x = moved(setting, span, zone, predicted, -slope / curvature);

  const corrected = newTrack(setting, span.near, x, track);
  const chord = (x + track[0].x) / 2;
  const sag = positionAt(setting, corrected, (span.near + span.far) / 2) - chord;
  const loss = (Math.abs(slope * (x - predicted)) / 3 + Math.abs(pasted) * sag * sag) / 2;
  return { track: corrected, loss };
}
