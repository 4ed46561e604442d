import { gradedEdges, type Refinement } from '../graded-mesh.js';
import { pecletOf, type Frame } from './frame.js';
import { deviationAt, driftFor, volatilityAt, type Setting, type Span } from '../setting.js';
import type { Feature } from '../value.js';

/*
 * The error of a Galerkin solve is the product of two: how badly the mesh holds the value, and how
 * badly it holds the spot's density. So it is as fine as the density everywhere, and finer only
 * where both can be rough, or where the value is read at a point. Widths below are shares of the
 * widest element for the standard deviation in question.
 */
const AT_FEATURE = 0.6;
const AT_SPOT = 0.3;
const FINER = 0.6;
const GROWTH = 0.7;
// In x: wider elements cannot hold eˣ, which shapes the value where the spot is nearly wiped out.
const WIDEST_FOR_EXPONENTIAL = 4;
const BRISK_DRIFT = 1;
const MOST_ELEMENTS_IN_CURVE = 60;

/** The features at the end of a slice, but for those that no longer shape any mesh. */
export function agedFeatures(
  setting: Setting,
  { near, far }: Span,
  features: readonly Feature[],
): Feature[] {
  const duration = far - near;
  const { low, high } = setting.cone.over(near, far);
  const aged: Feature[] = [];
  for (const feature of features.toSorted((a, b) => a.variance - b.variance)) {
    const volatility = volatilityAt(setting, feature.x);
    const x = feature.x - driftFor(setting, volatility) * duration;
    const variance = feature.variance + volatility * volatility * duration;
    const deviation = Math.sqrt(variance);
    const isOutOfReach = Math.max(low - x, x - high) > setting.resolution.reach * deviation;
    const isCovered = aged.some((sharper) => Math.abs(sharper.x - x) < deviation);
    if (!isOutOfReach && !isCovered) aged.push({ x, variance });
  }
  return aged;
}

function widestElement(setting: Setting, far: number, x: number): number {
  const { resolution, cone, contract } = setting;
  const width = resolution.elementWidth * deviationAt(setting, x, far);
  if (contract.market.local)
    return Math.min(width, resolution.elementWidth * (0.1 + Math.abs(x) / 8));
  if (cone.dividends === 0) return width;
  // A dividend stretches the density at a spot S by (S + D)/S.
  const stretched = width * (1 + cone.dividends * Math.exp(-x));
  return Math.min(stretched, Math.max(width, WIDEST_FOR_EXPONENTIAL));
}

/** The element edges of a slice, in the frame's coordinate. */
export function sliceMesh(
  setting: Setting,
  { near, far }: Span,
  frame: Frame,
  before: readonly Feature[],
  after: readonly Feature[],
): number[] {
  const { contract, cone, period, resolution } = setting;
  const { barrier, spot, market } = contract;
  const duration = far - near;
  // A fresh kink sends ripples far out, which a comparison with the payoff would take for signal.
  const isFresh = before.some(({ variance }) => variance === 0);
  const isCompared = contract.exerciseDates.length > 0 || (!!contract.exerciseWindow && isFresh);
  // What drifts through the mesh is narrower on the way than where it ends.
  const isDrifting = pecletOf(setting, frame, duration) > BRISK_DRIFT;
  const fineness = isCompared || isDrifting ? FINER : 1;
  const refinements: Refinement[] = [];
  const refine = (from: number, to: number, deviation: number): void => {
    const width = resolution.elementWidth * deviation;
    refinements.push({
      low: frame.yAtNear(from),
      high: frame.yAtNear(to),
      width,
      growth: fineness * GROWTH,
    });
  };

  for (const { x, variance } of after) refine(x, x, fineness * AT_FEATURE * Math.sqrt(variance));
  for (const end of [frame.low, frame.high]) {
    if (end.value === undefined) continue;
    const volatility = volatilityAt(setting, end.near);
    const inflow = Math.abs(driftFor(setting, volatility) + (end.near - end.far) / duration);
    const layer = (volatility * volatility) / inflow;
    const age = Math.min(period.end - near, 4 * duration);
    refine(end.near, end.near, AT_FEATURE * Math.min(layer, volatility * Math.sqrt(age)));
  }
  const { low, high } = cone.centreAt(near);
  const sinceToday = deviationAt(setting, low, near);
  const local = AT_SPOT * volatilityAt(setting, low) * Math.sqrt(duration);
  const inCurve = (high - low) / (MOST_ELEMENTS_IN_CURVE * resolution.elementWidth);
  refine(low, high, Math.max(inCurve, Math.hypot(sinceToday, local)));

  const wanted = before.filter(({ variance }) => variance === 0).map(({ x }) => frame.yAtFar(x));
  const cuts = [
    ...(barrier?.dates && near > 0 ? [barrier.lower, barrier.upper] : []),
    ...(market.local?.kinks ?? []),
  ];
  for (const level of cuts) if (level > 0) wanted.push(frame.yAtNear(Math.log(level / spot)));
  const widest = (y: number): number => fineness * widestElement(setting, far, frame.xAtNear(y));
  return gradedEdges(frame.length, wanted, refinements, widest);
}
