import type { Range } from '../cone.js';
import { correct, newTrack, predict, type Track } from './exercise-boundary.js';
import { isPeak, type Zone } from './exercise-zones.js';
import { frameFor, sweptBy, type End, type Frame } from '../spectral/frame.js';
import { knockOutEnds } from '../spectral/holding.js';
import { lineAt } from '../../contract/payoff.js';
import { joinedRuns } from '../negative-ranges.js';
import { deviationAt, noiseOf, type Setting, type Span } from '../setting.js';
import { solveSlice } from '../spectral/slice.js';
import { freshFeatures, type Value } from '../value.js';

// In standard deviations over the slice: how far a free end's reflection reaches, and the narrowest gap.
const REFLECTION = 4;
const NARROWEST_GAP = 1e-5;
// Monitoring can cut a zone's region in two or three; any more are round-off, where waiting costs nothing.
const MOST_REGIONS_IN_ZONE = 3;

/** A part of a zone in which the holder exercises. */
export interface Region {
  readonly zone: Zone;
  low: Track;
  high: Track;
}

export interface Policy {
  readonly value: Value;
  /** In ascending order. */
  readonly regions: readonly Region[];
}

/** The stretch between two regions, in which the holder waits. */
interface Gap extends Range {
  readonly frame: Frame;
  readonly holding: Value;
}

/** The value that an imperfect boundary loses, weighted by the chance of the spot being there. */
class Loss {
  largest = 0;

  constructor(
    private readonly setting: Setting,
    private readonly span: Span,
  ) {}

  add(x: number, loss: number): void {
    const { setting, span } = this;
    const { low, high } = sweptBy(setting, span);
    const depth = Math.min(x - low, high - x) / deviationAt(setting, x, span.far);
    const distance = Math.max(0, setting.resolution.reach - depth);
    // Half the Gaussian exponent, since a price that is itself a tail is wanted more exactly.
    this.largest = Math.max(this.largest, loss * Math.exp((-distance * distance) / 4));
  }
}

function gapEnd(setting: Setting, span: Span, zone: Zone, track: Track): End {
  const { spot } = setting.contract;
  const value = zone.slope ? (x: number) => lineAt(zone, spot * Math.exp(x)) : zone.constant;
  const { far, near } = predict(setting, span, zone, track);
  return { far, near, value };
}

/** Holds both ends still where their predicted moves would nearly close the gap, or double it. */
function steadied(low?: End, high?: End): [low?: End, high?: End] {
  const stretch = low && high ? (high.near - low.near) / (high.far - low.far) : 1;
  if (!low || !high || !(stretch < 0.5 || stretch > 2)) return [low, high];
  return [low, high].map((end) => ({ ...end, near: end.far })) as [End, End];
}

/** The parts of a zone, within one gap, where waiting turned out to be worth less than the payoff. */
function newRegions(setting: Setting, span: Span, gap: Gap, zone: Zone, loss: Loss): Region[] {
  const { contract, resolution, period } = setting;
  const { low: lowEnd, high: highEnd } = gap.frame;
  const deviation = period.volatility * Math.sqrt(span.far - span.near);
  const margin = (end: End): number => (end.value === undefined ? REFLECTION * deviation : 0);
  const low = Math.max(zone.low, lowEnd.near + margin(lowEnd));
  const high = Math.min(zone.high, highEnd.near - margin(highEnd));
  const timeValue = (x: number): number =>
    gap.holding.at(x, 'price') - lineAt(zone, contract.spot * Math.exp(x));
  const noise = noiseOf(contract, resolution);
  const region = (from: number, to: number): Region => {
    return {
      zone,
      low: newTrack(setting, span.near, from),
      high: newTrack(setting, span.near, to),
    };
  };
  if (low > high) return [];
  if (isPeak(zone)) {
    if (low <= gap.low || high >= gap.high || timeValue(low) >= -noise) return [];
    loss.add(low, -timeValue(low));
    return [region(low, high)];
  }
  return joinedRuns(timeValue, { low, high }, gap.holding.knots, noise).flatMap((run) => {
    loss.add(run.deepest, run.depth);
    // The true boundary lies within the run, short of where the time value changes sign.
    const from = run.low === low ? Math.max(zone.low, gap.low) : run.low + deviation / 2;
    const to = run.high === high ? Math.min(zone.high, gap.high) : run.high - deviation / 2;
    return from < to ? [region(from, to)] : [];
  });
}

/** Joins regions of one zone that overlap. A boundary that only moved keeps its track. */
function merged(regions: Region[]): Region[] {
  const joined: Region[] = [];
  regions.sort((a, b) => a.low[0].x - b.low[0].x || a.high[0].x - b.high[0].x);
  for (const region of regions) {
    const last = joined.at(-1);
    const hasRoom = joined.at(-MOST_REGIONS_IN_ZONE)?.zone !== region.zone;
    if (last?.zone !== region.zone || (hasRoom && last.high[0].x < region.low[0].x))
      joined.push(region);
    else if (region.high[0].x > last.high[0].x) last.high = region.high;
  }
  return joined;
}

function policyValue(payoff: Value, gaps: readonly Gap[], regions: readonly Region[]): Value {
  const ranges = regions.map(({ low, high }) => ({ low: low[0].x, high: high[0].x }));
  const holdingAt = (x: number): Value => {
    for (const { low, high } of ranges) if (x >= low && x <= high) return payoff;
    for (const gap of gaps) if (x >= gap.low && x <= gap.high) return gap.holding;
    return payoff;
  };
  const boundaries = ranges.flatMap(({ low, high }) => [low, high]).filter(Number.isFinite);
  return {
    at: (x, quantity) => holdingAt(x).at(x, quantity),
    knots: [...boundaries, ...gaps.flatMap(({ holding }) => holding.knots)],
    features: gaps.flatMap(({ holding }) => holding.features),
  };
}

/** At a peak, exercise stays best while the value has a ridge there; holding on to a trough loses. */
function isRidge(
  setting: Setting,
  { near, far }: Span,
  value: Value,
  x: number,
  loss: Loss,
): boolean {
  const trough = value.at(x + 1e-9, 'delta') - value.at(x - 1e-9, 'delta');
  const move =
    setting.contract.spot * Math.exp(x) * setting.period.volatility * Math.sqrt(far - near);
  loss.add(x, (trough * move) / 4);
  return trough <= 0;
}

/** Solves each gap with its ends on the predicted boundaries, then corrects the regions. */
export function exerciseSlice(
  setting: Setting,
  span: Span,
  zones: readonly Zone[],
  payoff: Value,
  { value, regions }: Policy,
  steps: number,
): Policy & { loss: number } {
  const { period } = setting;
  const [lowBarrier, highBarrier] = knockOutEnds(setting);
  const narrowest = NARROWEST_GAP * period.volatility * Math.sqrt(span.far - span.near);
  const loss = new Loss(setting, span);
  const next = regions.map(({ zone, low, high }): Region => {
    const still = (track: Track): Track => newTrack(setting, span.near, track[0].x);
    return { zone, low: still(low), high: still(high) };
  });
  const gaps: Gap[] = [];
  for (let i = 0; i <= regions.length; i++) {
    const [below, above] = [regions[i - 1], regions[i]];
    const [low, high] = steadied(
      below ? gapEnd(setting, span, below.zone, below.high) : lowBarrier,
      above ? gapEnd(setting, span, above.zone, above.low) : highBarrier,
    );
    if (!((high?.far ?? Infinity) - (low?.far ?? -Infinity) > narrowest)) continue;
    const frame = frameFor(setting, span, low, high);
    if (!frame) continue;
    const holding = solveSlice(setting, span, frame, value, steps);
    gaps.push({ low: low?.near ?? -Infinity, high: high?.near ?? Infinity, frame, holding });
    for (const [j, side, end] of [
      [i - 1, 'high', frame.low],
      [i, 'low', frame.high],
    ] as const) {
      if (!regions[j] || end.value === undefined || isPeak(regions[j].zone)) continue;
      const corrected = correct(
        setting,
        span,
        regions[j].zone,
        regions[j][side],
        j < i ? 1 : -1,
        end.near,
        holding,
      );
      next[j][side] = corrected.track;
      loss.add(end.near, corrected.loss);
    }
  }

  const held = policyValue(payoff, gaps, []);
  const kept = next.filter(({ zone, low, high }) =>
    isPeak(zone) ? isRidge(setting, span, held, zone.low, loss) : low[0].x < high[0].x,
  );
  const found = gaps.flatMap((gap) =>
    zones.flatMap((zone) => newRegions(setting, span, gap, zone, loss)),
  );
  const all = merged([...kept, ...found]);
  const { at, knots, features } = policyValue(payoff, gaps, all);
  // A region that closes leaves a kink behind, which no end of a gap marks any more.
  const closed = next.filter((region) => !kept.includes(region)).map(({ low }) => low[0].x);
  const result = { at, knots, features: [...features, ...freshFeatures(closed)] };
  return { value: result, regions: all, loss: loss.largest };
}
