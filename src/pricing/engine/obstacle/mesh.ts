import { pooledDoubles } from '../../../pool.js';
import { growthOf } from '../../contract/jumps.js';
import { spreadOf } from '../../models/merton.js';
import type { Range } from '../../models/model.js';
import {
  gradedEdges,
  JUMP_REACH,
  landingScale,
  layerAt,
  withCopies,
  type Refinement,
} from '../graded-mesh.js';
import type { Plan } from '../plan.js';
import { deviationAt, exerciseKnots, meanLayer, type Slice } from '../slices.js';
import type { Feature } from '../value.js';

/*
 * A slice has one graded mesh of cells. Level m cuts each cell into m equal parts, and takes m times
 * the steps, so that the leading error is the same multiple of 1/m² at every level.
 */
export const FIRST_LEVEL = 4;

// Widths of cells, as shares of the distance over which the value bends.
const AT_SPOT = 0.18;
export const AT_FEATURE = 0.1;
const WHERE_JUMPS_LAND = 0.25;
const GROWTH = 0.27;
// In x: over wider cells, the second-order error in eˣ does not lead.
const WIDEST_IN_CORE = 0.4;
// Features count for less beyond this many standard deviations from the spot.
const TAIL = 3;
const MOST_CELLS_IN_RANGE = 120;
// In x: over wider cells, the cubics in S that read the value after a jump magnify errors.
const WIDEST_WITH_JUMPS = 0.8;

/** Positions closer than this are one node. */
export const leastGap = (x: number): number => 1e-12 * Math.max(1, Math.abs(x));

/** The edges of the cells at the start of a slice. The features are those at its end, and at its start. */
export function cellEdges(
  plan: Plan,
  slice: Slice,
  domain: Range,
  fresh: readonly Feature[],
  aged: readonly Feature[],
): number[] {
  const { model, barriers, spots } = plan;
  const { period, cone, start, end, speed } = slice;
  const [now, then] = [cone.centreAt(start), cone.centreAt(speed ? start : end)];
  const [low, high] = [Math.min(now.low, then.low), Math.max(now.high, then.high)];
  const deviation = Math.min(
    deviationAt(plan, slice, low, end),
    deviationAt(plan, slice, high, end),
  );
  const { jumps } = model;
  const drift = model.driftIn(period) - speed;
  // How far jumps are likely to take the spot, down and up.
  const [fall, rise] = ([-1, 1] as const).map((side) => spreadOf(jumps, side, 0, end, TAIL));
  const refinements: Refinement[] = [];
  const refineOver = (from: number, to: number, width: number): void => {
    refinements.push({
      low: from,
      high: to,
      width: Math.max(width, (to - from) / MOST_CELLS_IN_RANGE),
    });
  };
  const refineAt = (x: number, scale: number, travel = 0): void => {
    const spread = x < low ? fall : rise;
    const distance = Math.max(0, low - x, x - high) / (deviation * (TAIL + deviation / 2) + spread);
    const width = Math.min(WIDEST_IN_CORE, AT_FEATURE * scale) * (1 + distance ** 2);
    refineOver(x + Math.min(0, travel), x + Math.max(0, travel), width);
  };
  // Discounting and drift each keep the value from bending over more than a layer.
  const steadyLayer = (x: number): number => {
    const volatility = model.volatilityAt(x, period);
    return (
      volatility / Math.max(Math.sqrt(2 * Math.abs(period.rate)), Math.abs(drift) / volatility)
    );
  };

  const isInside = (x: number): boolean => x >= domain.low && x <= domain.high;
  const held = [barriers.low, barriers.high].filter(
    (x) => plan.isContinuous && !speed && isInside(x),
  );
  const knots = exerciseKnots(plan, period, cone).filter((x) => !speed && isInside(x));
  const travel = drift * (end - start);
  for (const { x, variance } of withCopies(plan, slice, aged))
    refineAt(x, Math.sqrt(variance), travel);
  // A kink that is only just smoothed is no node, so the nodes must sample its whole width.
  for (const { x, variance } of fresh) {
    if (variance > 0) refineAt(x - speed * (end - start), Math.sqrt(variance) / AT_FEATURE);
  }
  for (const x of held) refineAt(x, layerAt(plan, slice, x));
  if (jumps) {
    const width = Math.min(
      WIDEST_IN_CORE,
      WHERE_JUMPS_LAND * Math.hypot(deviation, jumps.deviation),
    );
    refineOver(low - fall, high + rise, width);
    for (const x of held)
      for (const at of [x, x - growthOf(jumps)]) refineAt(at, landingScale(plan, slice, x));
  }
  // After a quiet period comes variance that lifts the value off the payoff, and there is no layer.
  const thinnest = Math.min(plan.leastDeviation, meanLayer(plan));
  for (const x of knots) refineAt(x, Math.max(steadyLayer(x), thinnest));
  const scale = Math.min(
    deviation,
    domain.high - domain.low,
    start > 0 ? Infinity : steadyLayer(low),
  );
  refineOver(low, high, AT_SPOT * Math.max(scale, plan.leastDeviation));
  // After a short or quiet start, the next mesh is far finer, and would magnify a coarse spline's errors.
  if (start > 0) refineOver(now.low, now.high, deviationAt(plan, slice, now.low, start));
  const spread = deviation * (1 + deviation / 2);
  refineOver(low - spread, high + spread, WIDEST_IN_CORE);
  // Central differences are monotone only on parts narrower than σ²/drift.
  const monotone = model.volatilityAt(low, period) ** 2 / Math.abs(drift);
  if (!slice.isWidened)
    refineOver(low - TAIL * deviation, high + TAIL * deviation, FIRST_LEVEL * monotone);

  const wanted = [...held, ...knots, ...model.knots];
  for (const { x, variance, isComputed } of fresh) {
    if (variance === 0 && !isComputed) wanted.push(x - speed * (end - start));
  }
  // The Greeks extrapolate best at a node.
  const isClear = (x: number): boolean => Math.abs(x - spots.low) > 0.01 * scale;
  if (
    start === 0 &&
    spots.low === spots.high &&
    [...wanted, domain.low, domain.high].every(isClear)
  ) {
    wanted.push(spots.low);
  }
  return gradedEdges(domain, {
    wanted,
    refinements,
    growth: GROWTH,
    widestAt: () => (jumps ? WIDEST_WITH_JUMPS : Infinity),
    leastGap,
  });
}

/** The domain with room beyond each barrier, as far as a jump from there can come back. */
export function landingDomain(plan: Plan, slice: Slice, { low, high }: Range): Range {
  const room = (x: number, barrier: number): number =>
    plan.model.jumps && plan.isContinuous && x === barrier
      ? JUMP_REACH * landingScale(plan, slice, x)
      : 0;
  return { low: low - room(low, plan.barriers.low), high: high + room(high, plan.barriers.high) };
}

/** The nodes of a level. One is moved onto each of the `kinks` that lies inside a cell. */
export function nodesOf(
  edges: readonly number[],
  level: number,
  kinks: readonly number[],
): Float64Array {
  const nodes = pooledDoubles((edges.length - 1) * level + 1);
  for (let e = 0; e < edges.length - 1; e++) {
    const width = (edges[e + 1] - edges[e]) / level;
    for (let j = 0; j < level; j++) nodes[e * level + j] = edges[e] + j * width;
    nodes[(e + 1) * level] = edges[e + 1];
    for (const kink of kinks) {
      const position = (kink - edges[e]) / width;
      const room = Math.min(kink - edges[e], edges[e + 1] - kink);
      if (room < Math.max(1e-4 * width, leastGap(kink))) continue;
      nodes[e * level + Math.max(1, Math.min(level - 1, Math.round(position)))] = kink;
    }
  }
  return nodes;
}
