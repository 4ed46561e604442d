import { onePole8 } from '../../../../generated/cascadeTables.js';
import type { Matrix } from '../../../linalg/matrix.js';
import type { ShiftedSystem } from '../../../linalg/shifted.js';
import { intervalOf } from '../../../space/meshes/mesh.js';
import { cascadeStep } from '../../../time/methods/cascade.js';
import type { Period } from '../../contract/schedule.js';
import { stencilAt } from './axis.js';
import { dissectedSystem } from './dissection.js';
import { holdOrExercise } from './exercise.js';
import { operatorOf } from './operator.js';
import { isBeyond, type Grid, type Problem, type Resolution } from './problem.js';
import { beforeStop } from './stops.js';

const MOST_PECLET = 30;

/** Today's W and ∂W/∂t at the nodes. */
export interface Solution {
  readonly grid: Grid;
  readonly values: Float64Array;
  readonly rates: Float64Array;
  /** What exercise pays, as a W. */
  readonly floor: Float64Array;
  /** Unknowns times steps. */
  readonly work: number;
}

/** W and its derivatives of the given orders at a point of a sheet. */
export function readerAt([x, y]: Grid, atX: number, atY: number, sheet = 0) {
  const [inX, inY] = [stencilAt(x, atX), stencilAt(y, atY)];
  const corner = (sheet * x.nodes.length + inX.first) * y.nodes.length + inY.first;
  return (values: Float64Array, orderX = 0, orderY = 0): number =>
    inX.orders[orderX].reduce(
      (sum, weight, a) =>
        inY.orders[orderY].reduce(
          (part, other, b) => part + weight * other * values[corner + a * y.nodes.length + b],
          sum,
        ),
      0,
    );
}

/**
 * Solves that all exercise at a point agree exactly, even if their boundaries are all a little off. One
 * may be off by half a cell, which loses a quarter of the W that waiting is worth a cell further out.
 * Across a ridge the boundary is exact, so only its end, along the ridge, is in doubt.
 */
export function timeValueNearby(
  solution: Solution,
  atX: number,
  atY: number,
  ridge?: number,
): number {
  const { grid, values, floor } = solution;
  const [i, j] = [intervalOf(grid[0].nodes, atX), intervalOf(grid[1].nodes, atY)];
  const high = grid[1].nodes.length;
  let [least, most] = [Infinity, 0];
  for (let a = -1; a <= 2; a++) {
    for (let b = Math.max(-1, -j); b <= 2 && j + b < high; b++) {
      if ((grid[1].nodes[j + b] === ridge) !== (atY === ridge)) continue;
      const timeValue = values[(i + a) * high + j + b] - floor[(i + a) * high + j + b];
      if (timeValue < Infinity) most = Math.max(most, timeValue);
      if (a * (a - 1) === 0 && b * (b - 1) === 0) least = Math.min(least, timeValue);
    }
  }
  const own = least > 0 ? 0 : most / (atY === ridge ? 2 : 4);
  const isBeside = atY !== ridge && grid[1].nodes.subarray(j, j + 2).includes(ridge!);
  return isBeside ? own + timeValueNearby(solution, atX, ridge!, ridge) : own;
}

/** Solves from expiry back to just after today's stop. */
export function solve(problem: Problem, grid: Grid, { steps, parts }: Resolution): Solution {
  const { schedule, barriers } = problem;
  const { periods, stops } = schedule;
  const [x, y] = grid;
  const high = y.nodes.length;
  const size = x.nodes.length * high;
  const atNodes = (value: (x: number, y: number) => number): Float64Array =>
    new Float64Array(size).map((_, n) => {
      const [atX, atY] = [x.nodes[Math.floor(n / high)], y.nodes[n % high]];
      return value(atX, atY) / problem.unit(atX, atY);
    });
  // At a jump of the payoff, the holder takes the better side.
  const floor = atNodes((atX, atY) => {
    const paid = Math.max(problem.payoff(atX - 1e-12, atY), problem.payoff(atX + 1e-12, atY));
    return paid > 0 || !problem.isNeverNegative ? paid : -Infinity;
  });
  const row = y.nodes.indexOf(problem.ridge!);
  const ridge = row < 0 ? undefined : { row, high };
  const rebates = atNodes(() => barriers?.rebate ?? 0);

  let values = beforeStop(problem, grid, periods.length);
  const rates = new Float64Array(values.length);
  let operator!: Matrix;
  let system!: ShiftedSystem;
  let work = 0;

  /** Sets the last sheet on and beyond a continuous barrier. */
  function pin(isExercisable: boolean): void {
    for (let n = 0; barriers?.isContinuous && n < size; n++) {
      if (!isBeyond(barriers, x.nodes[Math.floor(n / high)])) continue;
      if (barriers.knocksIn) values[size + n] = values[n];
      else values[n] = Math.max(rebates[n], isExercisable ? floor[n] : -Infinity);
    }
  }

  function cross(period: Period): void {
    const duration = period.end - period.start;
    const share = duration / stops[periods.length].time;
    const forDrift = 1 + Math.min(problem.peclet(period), MOST_PECLET) / 3;
    pin(period.isExercisable);
    if (period.isExercisable) {
      const count = parts ** 2 * (Math.round(Math.sqrt(share) * forDrift) || 1);
      holdOrExercise(system, values, rates, floor, duration, count, ridge);
      work += 8 * count * values.length;
    } else {
      const count = Math.round(steps * forDrift);
      const step = cascadeStep(onePole8, system, duration / count);
      for (let done = 0; done < count; done++) step(values, 0);
      operator.multiply(values, rates);
      work += 8 * count * values.length;
    }
    pin(period.isExercisable);
  }

  for (let i = periods.length - 1; i >= 0; i--) {
    const [period, later] = [periods[i], periods[i + 1]];
    if (later) values = beforeStop(problem, grid, i + 1, values);
    if (!(Math.abs(period.rate - later?.rate) + Math.abs(period.carry - later?.carry) < 1e-14)) {
      operator = operatorOf(problem, grid, period);
      system = dissectedSystem(operator, grid);
    }
    cross(period);
  }
  return { grid, values, rates, floor, work };
}
