import { checkedTolerance, knownFields } from '../checks.js';
import { IpspError } from '../errors.js';
import {
  CUT_OFF_SHARE,
  GREEK_WEIGHTS,
  ratesToday,
  refineGrids,
  steadySchedule,
} from './accuracy/two-factor.js';
import {
  twoAssetsOf,
  type Two,
  type TwoAssetOption,
  type TwoAssets,
} from './contract/two-assets.js';
import { axisOf } from './engine/two-factor/axis.js';
import { readerAt, solve, timeValueNearby, type Solution } from './engine/two-factor/induction.js';
import type { Grid, Problem } from './engine/two-factor/problem.js';
import {
  deviationsAt,
  dot,
  twoAssetProblem,
  twoAssetSpans,
} from './engine/two-factor/two-assets.js';
import { COORDINATES, LEVELS, type Coordinates } from './models/two-assets.js';

/** What `priceTwoAssets` returns. */
export interface TwoAssetResult {
  price: number;
  /** Per unit of each spot. */
  deltas: [number, number];
  gammas: [number, number];
  /** The change in one delta per unit of the other spot. */
  crossGamma: number;
  /** Per year of calendar time. */
  theta: number;
  /** Of the price, in its own units. */
  errorEstimate: number;
  /** Whether the estimate is within the tolerance. */
  converged: boolean;
}

// The step in y of the difference that gives the curvature of the coordinates.
const STEP = 1e-5;
// Beyond this correlation, diffusion leaves one direction almost unsmoothed.
const NEARLY_ONE = 0.9;
const PAIRS = [
  [0, 0],
  [1, 1],
  [0, 1],
];

/* A quote is V, then Sᵢ·∂V/∂Sᵢ for each asset, Sᵢ·Sⱼ·∂²V/∂Sᵢ∂Sⱼ for each of PAIRS, and theta. */

function exerciseQuote({
  underlying,
  sign,
  strike,
  holdings: [first, second],
}: TwoAssets): number[] {
  const level = LEVELS[underlying](first, second);
  const paid = Math.max(0, sign * (level - strike));
  const counts =
    { spread: [1, -1], basket: [1, 1] }[underlying as string] ??
    (level === first ? [1, 0] : [0, 1]);
  const side = paid > 0 ? sign : 0;
  return [paid, side * counts[0] * first, side * counts[1] * second, 0, 0, 0, 0];
}

function quoteOf(
  { holdings }: TwoAssets,
  coordinates: Coordinates,
  problem: Problem,
  { grid, values, rates }: Solution,
): number[] {
  const [x, y] = coordinates.from([Math.log(holdings[0]), Math.log(holdings[1])]);
  const read = readerAt(grid, x, y);
  const [w, wx, wy, wxx, wxy, wyy] = [
    [0, 0],
    [1, 0],
    [0, 1],
    [2, 0],
    [1, 1],
    [0, 2],
  ].map(([inX, inY]) => read(values, inX, inY));
  // On an edge, the element above is read.
  const [inX, inY] = coordinates.gradients(y + Number.MIN_VALUE);
  const [below, above] = [-STEP, STEP].map((by) => coordinates.gradients(y + by)[0]);
  const turn = (i: number): number =>
    coordinates.kinks.length ? 0 : (above[i] - below[i]) / (2 * STEP);
  const unit = problem.unit(x, y);
  const held = problem.unit(x + 1, y) === unit ? [0, 0] : holdings;
  const slopes = [0, 1].map((i) => inX[i] * wx + inY[i] * wy);
  const bends = PAIRS.map(([i, j]) => {
    const inLogs =
      inX[i] * inX[j] * wxx +
      (inX[i] * inY[j] + inY[i] * inX[j]) * wxy +
      inY[i] * inY[j] * wyy +
      turn(i) * inY[j] * wx;
    return unit * (inLogs - (i === j ? slopes[i] : 0)) + held[i] * slopes[j] + held[j] * slopes[i];
  });
  return [
    unit * w,
    ...slopes.map((slope, i) => unit * slope + held[i] * w),
    ...bends,
    unit * read(rates),
  ];
}

function refined(given: TwoAssets, tolerance: number) {
  const { maturity, exerciseWindow, strike, holdings, dividendYields } = given;
  const steady = steadySchedule(
    given.schedule,
    exerciseWindow && 'American exercise',
    'two assets',
  );
  const isEuropean = !steady.stops.some(({ isExercisable }) => isExercisable);
  // Without early exercise, the grid moves with the forwards, and the kinks stay on their edges.
  const forward = (i: number): number =>
    holdings[i] * Math.exp((steady.periods[0].rate - dividendYields[i]) * maturity);
  const option: TwoAssets = isEuropean
    ? { ...given, holdings: [forward(0), forward(1)], dividendYields: [0, 0] }
    : given;
  const schedule = isEuropean
    ? { ...steady, periods: [{ ...steady.periods[0], carry: 0 }] }
    : steady;
  const coordinates = COORDINATES[option.underlying](strike);
  const problem = twoAssetProblem(option, coordinates, schedule);

  const floor = Math.max(Math.abs(strike), ...holdings) / 100;
  const cutOff = CUT_OFF_SHARE * tolerance * floor;
  // No payoff is worth more than this cash and both assets.
  let atStake = 300 * floor;
  for (const { rate, start, end } of schedule.periods) {
    atStake *= Math.exp((end - start) * Math.max(0, -rate, ...dividendYields.map((each) => -each)));
  }
  const spans = twoAssetSpans(
    option,
    coordinates,
    problem,
    Math.sqrt(2 * Math.log((2 * atStake) / cutOff)),
  );

  const [x, y] = coordinates.from([Math.log(option.holdings[0]), Math.log(option.holdings[1])]);
  const move = Math.min(1, ...deviationsAt(option, coordinates, y));
  const [first, second] = GREEK_WEIGHTS.map((weight, n) => weight * move ** (n + 1));
  const [rate, carry] = ratesToday(given.schedule, schedule);
  const carries: Two = isEuropean
    ? [carry - dividendYields[0], carry - dividendYields[1]]
    : [carry, carry];
  const isSmoothed = Math.abs(given.correlation) <= NEARLY_ONE;
  const exercised = exerciseQuote(given);
  return refineGrids(
    exerciseWindow ? 'american' : isEuropean && isSmoothed ? 'smooth' : 'kinked',
    (resolution) => {
      const grid: Grid = [axisOf(spans[0], resolution), axisOf(spans[1], resolution)];
      const solution = solve(problem, grid, resolution);
      const quote = quoteOf(option, coordinates, problem, solution);
      quote[6] += rate * quote[0] - dot(carries, [quote[1], quote[2]]);
      // Clipping a negative ripple to zero would hide it from the estimate.
      const least = schedule.stops[0].isExercisable && exercised[0] > 0 ? exercised[0] : -Infinity;
      const doubt = schedule.periods[0].isExercisable
        ? problem.unit(x, y) * timeValueNearby(solution, x, y, problem.ridge)
        : 0;
      // A time value this small is the error of interpolating the payoff, and the Greeks are the payoff's.
      const timeValue = Math.max(0, quote[0] - least);
      if (timeValue > cutOff) return [solution, [{ numbers: quote, least, doubt }]];
      return [solution, [{ numbers: exercised, least, doubt: doubt + timeValue }]];
    },
    () => [1, first, first, second, second, second],
    cutOff + schedule.roughness * maturity * atStake,
    (price) => tolerance * Math.max(price, floor),
  );
}

/**
 * Prices a spread, basket, maximum or minimum option on two correlated assets, by solving its PDE.
 * The tolerance is 1e-6 by default, or 1e-4 with American exercise.
 */
export function priceTwoAssets(
  option: TwoAssetOption,
  settings: { readonly tolerance?: number } = {},
): TwoAssetResult {
  const checked = twoAssetsOf(option);
  knownFields('The settings', settings, ['tolerance']);
  const { tolerance = checked.exerciseWindow ? 1e-4 : 1e-6 } = settings;
  checkedTolerance('tolerance', tolerance);
  const { quotes, errorEstimate, excess } = checked.maturity
    ? refined(checked, tolerance)
    : { quotes: [exerciseQuote(checked)], errorEstimate: 0, excess: 0 };
  const [price, first, second, ...rest] = quotes[0];
  if (!quotes[0].every(Number.isFinite)) {
    throw new IpspError(
      'non-finite',
      'The value overflows; give smaller amounts, rates, volatilities or maturity.',
    );
  }
  const [one, other] = option.spots;
  return {
    price: Math.max(0, price),
    deltas: [first / one, second / other],
    gammas: [rest[0] / one ** 2, rest[1] / other ** 2],
    crossGamma: rest[2] / (one * other),
    theta: rest[3],
    errorEstimate,
    converged: excess <= 1,
  };
}
