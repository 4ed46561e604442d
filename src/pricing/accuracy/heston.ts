import { allowanceFor, type Contract } from '../contract/contract.js';
import { lineAt, pieceAt } from '../contract/payoff.js';
import { meanVariance } from '../contract/heston.js';
import { axisOf } from '../engine/two-factor/axis.js';
import { hestonProblem, hestonSpans, smoothing } from '../engine/two-factor/heston.js';
import { readerAt, solve, timeValueNearby, type Solution } from '../engine/two-factor/induction.js';
import { isBeyond, type Grid, type Problem } from '../engine/two-factor/problem.js';
import type { Refined } from './refinement.js';
import { marketScales } from './sensitivities.js';
import {
  CUT_OFF_SHARE,
  GREEK_WEIGHTS,
  ratesToday,
  refineGrids,
  steadySchedule,
  type Reading,
} from './two-factor.js';

// Rho's step, as a share of the change in the rate over which the price bends.
const RHO_STEP = 1e-4;
// The elements at a continuous barrier shrink by this much with each rung.
const CORNER_SHRINKAGE = 0.5;

/** What a path that leaves the domain can cost at most; see `spotReach`. */
function amountAtStake(
  { payoff, barrier, spot, schedule, dividends }: Contract,
  xs: number[],
): number {
  const levels = [
    ...payoff.map(({ from }) => from),
    barrier?.lower ?? 0,
    barrier?.upper ?? 0,
    ...xs.map((x) => spot * Math.exp(x)),
  ].filter((level) => level > 0 && level < Infinity);
  const [least, most] = [Math.min(...levels), Math.max(...levels)];
  let amount = Math.abs(barrier?.rebate ?? 0);
  for (const { constant, slope } of payoff) amount += Math.abs(constant) + Math.abs(slope) * most;
  for (const { rate, carry, start, end } of schedule.periods) {
    amount *= Math.exp((end - start) * Math.max(0, -rate, carry - rate));
  }
  return (amount * (1 + dividends.length) * most) / least;
}

/** Price, delta, gamma, theta, ∂/∂v and a place for rho at x, with today's events undone. The grid is `offset` ahead. */
function readingAt(
  contract: Contract,
  problem: Problem,
  solution: Solution,
  x: number,
  offset: number,
): Reading {
  const { spot, payoff, market, exerciseWindow } = contract;
  const { barriers, schedule } = problem;
  const [stop] = schedule.stops;
  const kept = 1 - stop.fraction;
  const after = problem.dividendAt!(stop)?.after(x) ?? x;
  const isHit =
    !!barriers && (barriers.isContinuous || stop.isMonitored) && isBeyond(barriers, after);
  const isWaiting = !!barriers?.knocksIn && !isHit;
  const isOut = isHit && !barriers.knocksIn;

  const at = Math.max(after + offset, solution.grid[0].nodes[0]);
  const read = readerAt(solution.grid, at, market.heston!.variance, Number(isWaiting));
  const [w, slope, bend] = [0, 1, 2].map((order) => read(solution.values, order));
  const unit = problem.unit(at, 0);
  const perSpot = after > -Infinity ? kept / (spot * Math.exp(after)) : 0;
  const [price, inShares] = [unit * w, unit * slope + (unit - 1) * w];
  const [rate, carry] = ratesToday(contract.schedule, schedule);
  let quote = [
    price,
    inShares * perSpot,
    (unit * bend + (unit - 2) * slope) * perSpot ** 2,
    unit * read(solution.rates) + rate * price - carry * inShares,
    unit * read(solution.values, 0, 1),
  ];
  if (isOut) quote = [barriers.rebate, 0, 0, 0, 0];
  let least = -Infinity;
  function exercise(position: number, shares: number): void {
    const level = spot * Math.exp(position);
    const piece = pieceAt(payoff, level);
    // Clipping a negative ripple to zero would hide it from the estimate.
    if (problem.isNeverNegative && !lineAt(piece, level)) return;
    least = Math.max(least, lineAt(piece, level));
    if (least > quote[0]) quote = [least, shares * piece.slope, 0, 0, 0];
  }
  if (stop.isExercisable && !isWaiting && !isOut) exercise(after, kept);
  if (exerciseWindow?.from === 0 && !barriers?.knocksIn) exercise(x, 1);
  const isAmerican = schedule.periods[0].isExercisable && !isWaiting && !isOut;
  const doubt = isAmerican ? unit * timeValueNearby(solution, at, market.heston!.variance) : 0;
  return { numbers: [...quote, 0], least, doubt };
}

/** As `refine`, under Heston's model. */
export function refineHeston(
  contract: Contract,
  xs: number[],
  tolerance: number,
  withSensitivities: boolean,
): Refined {
  const { spot, maturity, barrier, exerciseWindow, exerciseDates, dividends } = contract;
  const heston = contract.market.heston!;
  const watcher = exerciseWindow
    ? 'American exercise'
    : barrier && !barrier.dates
      ? 'a continuous barrier'
      : undefined;
  const steady = steadySchedule(contract.schedule, watcher, 'heston');
  // With nothing but a payoff, the grid moves with the forward, and the kinks stay on their edges.
  const moves = !barrier && !exerciseWindow && exerciseDates.length + dividends.length === 0;
  const shifted = (by: number): [Problem, number] => {
    const periods = steady.periods.map((period) => ({
      ...period,
      rate: period.rate + by,
      carry: moves ? 0 : period.carry + by,
    }));
    const offset = moves ? (steady.periods[0].carry + by) * maturity : 0;
    return [hestonProblem(contract, heston, { ...steady, periods }), offset];
  };
  const [problem, offset] = shifted(0);

  const cutOff = CUT_OFF_SHARE * tolerance * (allowanceFor(contract, 0) || spot / 100);
  // A path can leave by either end of x, or by the top of v.
  const exponent = Math.log(Math.max(1e3, (3 * amountAtStake(contract, xs)) / cutOff));
  const starts = xs.map(
    (x) => Math.max(-exponent, problem.dividendAt!(steady.stops[0])?.after(x) ?? x) + offset,
  );
  const spots = { low: Math.min(...starts), high: Math.max(...starts) };
  const spans = hestonSpans(contract, heston, problem, spots, exponent);

  const [first, second] = GREEK_WEIGHTS;
  const rateScale = marketScales(contract).rho;
  const { quotes, ...judged } = refineGrids(
    exerciseWindow ? 'american' : barrier || exerciseDates.length ? 'kinked' : 'smooth',
    (resolution, rung) => {
      // Extrapolation needs grids that differ only in their parts.
      const [inX, inY] = spans(CORNER_SHRINKAGE ** (exerciseWindow ? 2 : 1 + rung));
      const grid: Grid = [axisOf(inX, resolution), axisOf(inY, resolution)];
      const solution = solve(problem, grid, resolution);
      const readings = xs.map((x) => readingAt(contract, problem, solution, x, offset));
      for (const sign of withSensitivities ? [-1, 1] : []) {
        const [moved, ahead] = shifted(sign * RHO_STEP * rateScale);
        const { numbers } = readingAt(
          contract,
          moved,
          solve(moved, grid, resolution),
          xs[0],
          ahead,
        );
        readings[0].numbers[5] += (sign * numbers[0]) / (2 * RHO_STEP * rateScale);
      }
      return [solution, readings];
    },
    (i) => {
      const move = spot * Math.exp(xs[i]) * smoothing(heston, maturity);
      return [
        1,
        first * move,
        second * move ** 2,
        0,
        second * meanVariance(heston, maturity),
        second * rateScale,
      ];
    },
    cutOff + contract.schedule.roughness * maturity * amountAtStake(contract, xs),
    (price) => tolerance * allowanceFor(contract, price),
  );
  const [varianceDelta, rho] = quotes[0].slice(4);
  return {
    ...judged,
    quotes: quotes.map(([price, delta, gamma, theta, varianceDelta]) => ({
      price,
      delta,
      gamma,
      theta,
      varianceDelta,
    })),
    sensitivities: withSensitivities
      ? { vega: 2 * Math.sqrt(heston.variance) * varianceDelta, rho }
      : undefined,
  };
}
