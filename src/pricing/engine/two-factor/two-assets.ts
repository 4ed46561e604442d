import type { Period, Schedule } from '../../contract/schedule.js';
import type { Two, TwoAssets } from '../../contract/two-assets.js';
import { LEVELS, type Coordinates } from '../../models/two-assets.js';
import type { Range } from '../../models/model.js';
import type { Span, Zone } from './axis.js';
import { layerShare, type Problem } from './problem.js';

// The boundary of the paths is sampled in this many directions, at this many times.
const DIRECTIONS = 64;
const TIMES = 8;
// No direction counts as diffusing less than this share of the other.
const LEAST_SHARE = 0.02;
const THINNEST = 0.25;
// Elements in a deviation, where exercise along a ridge ends in a singular point.
const AT_RIDGE = 5;
const LEAST_DEVIATION = 1e-6;

export const dot = (a: Two, b: Two): number => a[0] * b[0] + a[1] * b[1];

/** The covariance per year of a·z and b·z. */
function covariance({ volatilities: [s, t], correlation }: TwoAssets, a: Two, b: Two): number {
  return (
    a[0] * b[0] * s * s + (a[0] * b[1] + a[1] * b[0]) * correlation * s * t + a[1] * b[1] * t * t
  );
}

/** The standard deviations at expiry of x and y, were their gradients to stay as they are at y. */
export function deviationsAt(option: TwoAssets, coordinates: Coordinates, y: number): number[] {
  const each = coordinates
    .gradients(y)
    .map((row) => Math.sqrt(Math.max(0, covariance(option, row, row)) * option.maturity));
  return each.map((own) => Math.max(own, LEAST_SHARE * Math.max(...each), LEAST_DEVIATION));
}

/** Each period's `carry` is added to both assets' own, which are minus their yields. */
export function twoAssetProblem(
  option: TwoAssets,
  coordinates: Coordinates,
  schedule: Schedule,
): Problem {
  const { underlying, sign, strike, holdings, dividendYields, volatilities, maturity } = option;
  // The unit is this much cash and one of each asset, if the payoff grows with them.
  const cash = Math.max(Math.abs(strike), ...holdings);
  const grows = sign > 0 || underlying === 'spread';
  const spotsAt = (x: number, y: number): number[] => coordinates.to(x, y).map(Math.exp);
  const unitOf = ([first, second]: number[]): number => (grows ? cash + first + second : cash);
  const carries = ({ carry }: Period): Two => [
    carry - dividendYields[0],
    carry - dividendYields[1],
  ];
  const today = coordinates.from([Math.log(holdings[0]), Math.log(holdings[1])])[1];
  const deviations = deviationsAt(option, coordinates, today);
  return {
    schedule,
    coefficients(x, y, period) {
      const spots = spotsAt(x, y);
      const shares: Two = grows ? [spots[0] / unitOf(spots), spots[1] / unitOf(spots)] : [0, 0];
      const [inX, inY] = coordinates.gradients(y);
      const carry = carries(period);
      const drift: Two = [carry[0] - volatilities[0] ** 2 / 2, carry[1] - volatilities[1] ** 2 / 2];
      return [
        covariance(option, inX, inX) / 2,
        covariance(option, inX, inY) / 2,
        covariance(option, inX, inY) / 2,
        covariance(option, inY, inY) / 2,
        dot(inX, drift) + covariance(option, inX, shares),
        dot(inY, drift) + covariance(option, inY, shares),
        period.rate - dot(shares, carry),
      ];
    },
    unit: (x, y) => unitOf(spotsAt(x, y)),
    payoff(x, y) {
      const [first, second] = spotsAt(x, y);
      const paid = sign * (LEVELS[underlying](first, second) - strike);
      // On the kink, round-off must not pass for a payment.
      return paid > 1e-11 * (first + second) ? paid : 0;
    },
    knots: [coordinates.strikeAt],
    ridge: underlying === (sign > 0 ? 'min' : 'max') ? 0 : undefined,
    isNeverNegative: true,
    hasFarField: false,
    peclet(period) {
      const speeds = coordinates
        .gradients(today)
        .map((row, i) => Math.abs(dot(row, carries(period))) / deviations[i]);
      return Math.max(...speeds) * Math.sqrt((period.end - period.start) * maturity);
    },
  };
}

/**
 * The box that holds every path within `radius` standard deviations, with cash or either asset as the
 * numeraire. By Lévy's inequality, a path leaves it with a chance of at most 2·exp(−radius²/2).
 */
function boxOf(option: TwoAssets, coordinates: Coordinates, schedule: Schedule, radius: number) {
  const { holdings, dividendYields, volatilities, correlation, maturity } = option;
  const [low, high] = [
    [Infinity, Infinity],
    [-Infinity, -Infinity],
  ];
  const axes: Two[] = [
    [1, 0],
    [0, 1],
    [0, 0],
  ];
  const times = Array.from({ length: TIMES + 1 }, (_, n) => (maturity * n) / TIMES);
  for (const time of new Set([...times, ...schedule.stops.map((stop) => stop.time)])) {
    let carried = 0;
    for (const { carry, start, end } of schedule.periods) {
      carried += carry * Math.max(0, Math.min(end, time) - start);
    }
    for (const numeraire of axes) {
      const [first, second] = [0, 1].map((i) => {
        const drift =
          covariance(option, axes[i], numeraire) - dividendYields[i] - volatilities[i] ** 2 / 2;
        return Math.log(holdings[i]) + carried + drift * time;
      });
      for (let n = 0; n < DIRECTIONS; n++) {
        const angle = (2 * Math.PI * n) / DIRECTIONS;
        const reach = radius * Math.sqrt(maturity);
        const corner = coordinates.from([
          first + reach * volatilities[0] * Math.cos(angle),
          second + reach * volatilities[1] * Math.cos(angle - Math.acos(correlation)),
        ]);
        corner.forEach((at, i) => {
          low[i] = Math.min(low[i], at);
          high[i] = Math.max(high[i], at);
        });
      }
    }
  }
  return { low, high };
}

export function twoAssetSpans(
  option: TwoAssets,
  coordinates: Coordinates,
  problem: Problem,
  radius: number,
): Span[] {
  const { schedule } = problem;
  const today = coordinates.from([Math.log(option.holdings[0]), Math.log(option.holdings[1])]);
  const deviations = deviationsAt(option, coordinates, today[1]);
  const [box, drifted] = [radius, 0].map((each) => boxOf(option, coordinates, schedule, each));
  // An extreme may lie between two samples of the box, most of all at a kink of the coordinates.
  const { volatilities, dividendYields, maturity } = option;
  const volatility = Math.max(...volatilities);
  const speed =
    volatility ** 2 +
    Math.max(...dividendYields.map(Math.abs)) +
    Math.max(...schedule.periods.map(({ carry }) => Math.abs(carry)));
  const margin =
    (2 * Math.PI * radius * volatility * Math.sqrt(maturity)) / DIRECTIONS +
    (speed * maturity) / TIMES +
    LEAST_DEVIATION;
  const isExercisable = schedule.stops.some((stop) => stop.isExercisable);
  const ridge = schedule.periods.some((each) => each.isExercisable) ? problem.ridge : undefined;
  // The payoff's kink is smoothed least where x diffuses least.
  const sharpest = Math.min(
    ...[-2, -1, 0, 1, 2].map(
      (n) => deviationsAt(option, coordinates, today[1] + n * deviations[1])[0],
    ),
  );
  // Where two kinks meet, a correlation near ±1 draws the corner out into a thin, slanted ridge.
  const thinness = Math.min(
    1,
    ...coordinates.kinks
      .flatMap((kink) => [kink - 1, kink + 1])
      .map((y) => {
        const [inX, inY] = coordinates.gradients(y);
        const [alongX, alongY] = deviationsAt(option, coordinates, y);
        const correlation = (covariance(option, inX, inY) * option.maturity) / (alongX * alongY);
        return Math.max(THINNEST, 2 * Math.sqrt(Math.max(0, 1 - correlation ** 2)));
      }),
  );
  return deviations.map((deviation, i) => {
    const knots = i ? coordinates.kinks : [coordinates.strikeAt].filter(Number.isFinite);
    const width = Math.min(1, deviation);
    const around = (reach: number): Range => ({
      low: drifted.low[i] - reach,
      high: drifted.high[i] + reach,
    });
    const zones: Zone[] = [
      { ...around(0), width: 1.5 * width },
      ...knots.map((at) => ({
        low: at,
        high: at,
        width: Math.min(1, i ? width : sharpest) * layerShare(problem),
      })),
    ];
    if (thinness < 1) zones.push({ ...around(deviation), width: thinness * width });
    if (isExercisable && i)
      zones.push({ ...around(deviation), width: knots.length ? width : 1.5 * width });
    if (i && ridge !== undefined) zones.push({ low: ridge, high: ridge, width: width / AT_RIDGE });
    if (isExercisable && !i) {
      // An exercise boundary lies where something is paid, and matters where the assets can go.
      const zone = {
        ...around(2.2 * deviation),
        width: width / (ridge === undefined ? 3 : AT_RIDGE),
      };
      const paysAbove = option.sign > 0 !== option.strike < 0;
      if (paysAbove) zone.low = Math.max(zone.low, coordinates.strikeAt);
      else zone.high = Math.min(zone.high, coordinates.strikeAt);
      if (zone.low < zone.high) zones.push(zone);
    }
    return { low: box.low[i] - margin, high: box.high[i] + margin, knots, zones };
  });
}
