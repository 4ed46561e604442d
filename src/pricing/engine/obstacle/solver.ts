import { pooledDoubles, pooledIntegers } from '../../../pool.js';

import type { Range } from '../../models/model.js';
import { agedFeatures } from '../graded-mesh.js';
import type { Solver } from '../induction.js';
import type { Plan, Shift } from '../plan.js';
import { betweenBarriers, deviationAt, type Slice } from '../slices.js';
import {
  constantValue,
  monitored,
  payoffValue,
  reader,
  type Feature,
  type Value,
} from '../value.js';
import { Complementarity } from './complementarity.js';
import { Grid } from './grid.js';
import { jumpIntegral, JumpTerm } from './jumps.js';
import { cellEdges, FIRST_LEVEL, landingDomain, leastGap } from './mesh.js';
import { splineOf } from './spline.js';
import { stepTimes } from './step-times.js';
import { march, type Unknown } from './stepper.js';

// Reading σ(S, t) at every node and stage costs about as much as this many solves.
const SURFACE_WORK = 5;
// And one jump integral, with the pass that follows it, as much as this many steps.
const JUMP_WORK = 2;

/** What the levels of one price share: each slice's cells, and each rung's count of nodes times steps. */
export interface Meshes {
  readonly edges: Map<Slice, number[]>;
  readonly onsets: Map<Slice, number>;
  readonly work: number[];
  /** Set once any policy iteration has failed to settle. */
  hasFailed: boolean;
}

/** An unknown on `range`. On and past a barrier it is `atBarrier(node)`; an open end moves as if the value were a line. */
function unknownOn(
  grid: Grid,
  range: Range,
  value: Value,
  canExercise: boolean,
  atBarrier?: (node: number) => number,
) {
  const { plan, slice, shift, nodes, edges } = grid;
  const { period, speed, start, end } = slice;
  const u = grid.atNodes((x) => value.at(x + speed * (end - start), 'price'));
  const [floor, isKink] = [pooledDoubles(u.length).fill(-Infinity), pooledIntegers(u.length)];
  const [first, last] = [grid.indexOf(range.low), grid.indexOf(range.high)];
  const problem = new Complementarity(grid, u, floor, isKink, first, last);
  if (canExercise) grid.setFloor(problem, 0);
  for (let i = 0; i < u.length; i++) if (u[i] < floor[i]) u[i] = floor[i];
  const jumps =
    plan.model.jumps &&
    new JumpTerm(grid, jumpIntegral(grid, plan.model.jumps), problem, atBarrier!);

  const rate = period.rate + shift.rate;
  const ends = [range.low, range.high].map((x, side) => {
    const node = side ? last : first;
    const isBarrier = plan.isContinuous && (x === plan.barriers.low || x === plan.barriers.high);
    if (atBarrier && isBarrier) return () => atBarrier(node);
    // A secant, since the slope at the end itself may be that of an earlier end's thin layer.
    const inward = (side ? -1 : 1) * Math.min(1, 4 * deviationAt(plan, slice, x, end));
    const shares =
      (value.at(x + speed * (end - start) + inward, 'price') - u[node]) / Math.expm1(inward);
    const cash = u[node] - shares;
    return (elapsed: number) =>
      Math.exp(-rate * elapsed) *
      (cash + shares * Math.exp((period.carry + shift.rate - speed) * elapsed));
  });
  const setEnds = (elapsed: number): void => {
    if (canExercise && speed) grid.setFloor(problem, elapsed);
    u[first] = Math.max(floor[first], ends[0](elapsed));
    u[last] = Math.max(floor[last], ends[1](elapsed));
  };

  function result(): Value {
    const payoff = payoffValue(plan.contract.payoff, plan.contract.spot);
    const { profile, isWaiting } = splineOf(nodes, grid.gaps, problem);
    const atZero = value.at(-Infinity, 'price') * Math.exp(-rate * (end - start));
    const waiting = reader(plan, profile, atZero, jumps?.profile());
    const isExercised = (x: number): boolean =>
      x === -Infinity ? canExercise && payoff.at(x, 'price') > atZero : !isWaiting(x);
    // The payoff's kinks stay sharp where it is taken.
    const sharp = payoff.features.filter(({ x }) => {
      const node = grid.indexOf(x);
      return isKink[node] && problem.policy[node];
    });
    // On a jump the spot is at once on both sides, so the holder gets the better.
    const paidAt = (x: number): number => {
      if (!sharp.some((knot) => Math.abs(x - knot.x) <= leastGap(x))) return x;
      const [left, right] = [x - 2 * leastGap(x), x + 2 * leastGap(x)];
      const [onLeft, onRight] = [payoff.at(left, 'price'), payoff.at(right, 'price')];
      return Math.abs(onLeft - onRight) < 1e-8 * Math.abs(onLeft + onRight)
        ? x
        : onLeft > onRight
          ? left
          : right;
    };
    return {
      at: (x, quantity) => (isExercised(x) ? payoff.at(paidAt(x), quantity) : waiting(x, quantity)),
      knots: edges,
      features: [...agedFeatures(plan, slice, value.features), ...sharp],
    };
  }
  return { problem, jumps, setEnds, result };
}

/** Finite differences at one level, with the payoff as an obstacle wherever it may be taken. */
export function obstacleSolver(plan: Plan, rung: number, shift: Shift, meshes: Meshes): Solver {
  const { barrier, notional, spot, market } = plan.contract;
  const level = FIRST_LEVEL * 2 ** rung;
  meshes.work[rung] = 0;
  function gridFor(slice: Slice, domain: Range, fresh: readonly Feature[]): Grid {
    const edges =
      meshes.edges.get(slice) ??
      cellEdges(plan, slice, domain, fresh, agedFeatures(plan, slice, fresh));
    meshes.edges.set(slice, edges);
    return new Grid(plan, slice, shift, edges, level, fresh);
  }
  function solve(grid: Grid, unknowns: Unknown[]): void {
    const onset = meshes.onsets.get(grid.slice) ?? grid.onsetOf(unknowns[0].problem);
    meshes.onsets.set(grid.slice, onset);
    const times = stepTimes(plan, grid.slice, level, onset);
    meshes.work[rung] +=
      (unknowns.length + (market.local?.surface ? SURFACE_WORK : 0)) *
      times.length *
      grid.nodes.length;
    const longestStep = times.reduce(
      (most, time, n) => Math.max(most, n && time - times[n - 1]),
      0,
    );
    march(
      unknowns,
      times,
      (elapsed) => grid.prepare(elapsed, longestStep),
      !grid.slice.period.ratesOver && !grid.slice.speed,
    );
    for (const { jumps } of unknowns)
      meshes.work[rung] += JUMP_WORK * (jumps?.count ?? 0) * grid.nodes.length;
    meshes.hasFailed ||= unknowns.some(({ problem }) => problem.hasFailed);
  }
  return {
    noise: 1e-13 * (notional || spot),
    boundaryError: 0.5 / level ** 2,
    hold(slice, value) {
      const domain = betweenBarriers(plan, slice);
      if (domain.high - domain.low < leastGap(domain.low)) return constantValue(barrier!.rebate);
      const grid = gridFor(slice, landingDomain(plan, slice, domain), value.features);
      const unknown = unknownOn(
        grid,
        domain,
        value,
        slice.period.isExercisable,
        () => barrier!.rebate,
      );
      solve(grid, [unknown]);
      return unknown.result();
    },
    holdKnockIn(slice, pair) {
      const grid = gridFor(slice, slice, [...pair.knockedIn.features, ...pair.waiting.features]);
      const live = unknownOn(grid, slice, pair.knockedIn, slice.period.isExercisable);
      const domain = betweenBarriers(plan, slice);
      const isPending =
        domain.high > domain.low && grid.indexOf(domain.high) > grid.indexOf(domain.low) + 1;
      const pending =
        isPending && unknownOn(grid, domain, pair.waiting, false, (node) => live.problem.u[node]);
      solve(grid, pending ? [live, pending] : [live]);
      const knockedIn = live.result();
      const waiting = pending ? pending.result() : knockedIn;
      return {
        knockedIn,
        waiting: plan.isContinuous ? monitored(plan, waiting, knockedIn) : waiting,
      };
    },
  };
}
