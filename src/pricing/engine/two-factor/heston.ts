import { isNeverNegative, totalDeviation, type Contract } from '../../contract/contract.js';
import { meanVariance, type Heston } from '../../contract/heston.js';
import { lineAt, pieceAt } from '../../contract/payoff.js';
import { paysDividend, type Schedule } from '../../contract/schedule.js';
import { highestVariance, spotReach } from '../../models/heston.js';
import type { Range } from '../../models/model.js';
import type { Span, Zone } from './axis.js';
import { layerShare, type Problem } from './problem.js';

/* The factors are x = ln(S / today's spot) and the variance v. */

export function hestonProblem(contract: Contract, heston: Heston, schedule: Schedule): Problem {
  const { payoff, spot, barrier } = contract;
  const { longRunVariance, meanReversion, volOfVol, correlation } = heston;
  const positionOf = (level: number): number => Math.log(Math.max(0, level) / spot);
  const { from, slope } = payoff.at(-1)!;
  // A payoff that grows with the spot is counted in a bond and a share together.
  const shares = slope ? spot / Math.max(from, spot) : 0;
  const unit = (x: number): number => (shares ? 1 + shares * Math.exp(x) : 1);
  return {
    schedule,
    coefficients(x, atY, { rate, carry }) {
      const v = Math.max(0, atY);
      const inShares = 1 - 1 / unit(x);
      const mixed = correlation * volOfVol * v;
      const spread = volOfVol ** 2 / 2;
      // With the mixed term all in Dxy, the rows at v = 0 are the PDE itself. Half of it in Dyx would
      // leave an aliased term there, which is unstable where Feller's condition fails badly.
      return [
        v / 2,
        mixed,
        0,
        spread * v,
        carry + (inShares - 0.5) * v,
        meanReversion * (longRunVariance - v) + inShares * mixed - spread,
        rate - inShares * carry,
      ];
    },
    unit,
    payoff(x) {
      const level = spot * Math.exp(x);
      return lineAt(pieceAt(payoff, level), level);
    },
    knots: payoff.slice(1).map((piece) => positionOf(piece.from)),
    isNeverNegative: isNeverNegative(contract),
    barriers: barrier && {
      low: barrier.lower < 0 ? NaN : positionOf(barrier.lower),
      high: positionOf(barrier.upper),
      isContinuous: !barrier.dates,
      knocksIn: barrier.knock === 'in',
      rebate: barrier.rebate,
    },
    hasFarField: true,
    dividendAt(stop) {
      if (!paysDividend(stop)) return undefined;
      const [kept, paid] = [1 - stop.fraction, stop.dividend];
      return {
        after: (x) => positionOf(kept * spot * Math.exp(x) - paid),
        before: (x) => positionOf((spot * Math.exp(x) + paid) / kept),
      };
    },
    peclet: ({ carry, start, end }) =>
      (Math.abs(carry) * Math.sqrt((end - start) * contract.maturity)) / totalDeviation(contract),
  };
}

/** The distance in ln S over which a kink is smoothed in `time`. A high vol of vol leaves it sharp. */
export function smoothing(heston: Heston, time: number): number {
  const { variance, longRunVariance, meanReversion, volOfVol } = heston;
  const supply = variance + meanReversion * longRunVariance * time;
  return Math.min(1, Math.sqrt(meanVariance(heston, time) * time), supply / volOfVol);
}

/**
 * The domain that holds the paths from `spots`, but for chances of e^(−exponent), and where in it the
 * value bends. Where a continuous barrier meets v = 0 it is singular, and `corner` shrinks the elements.
 */
export function hestonSpans(
  contract: Contract,
  heston: Heston,
  problem: Problem,
  spots: Range,
  exponent: number,
): (corner: number) => [Span, Span] {
  const { maturity, spot } = contract;
  const { schedule, barriers } = problem;
  let [rise, fall, paid, shortest] = [0, 0, 0, maturity];
  schedule.periods.forEach(({ carry, start, end }, i) => {
    const { dividend, fraction } = schedule.stops[i + 1];
    rise += Math.max(0, carry * (end - start));
    fall += Math.max(0, carry * (start - end)) - Math.log1p(-fraction);
    paid += dividend / spot;
    shortest = Math.min(shortest, end - start);
  });
  const lowest = Math.exp(spots.low - fall - spotReach(heston, maturity, -1, exponent)) - paid;
  let low = Math.min(spots.low - 1e-6, Math.log(Math.max(lowest, Math.exp(-exponent - fall))));
  let high = spots.high + rise + spotReach(heston, maturity, 1, exponent);
  const levels = barriers ? [barriers.low, barriers.high].filter(Number.isFinite) : [];
  if (barriers?.isContinuous && !barriers.knocksIn) {
    [low, high] = [barriers.low > low ? barriers.low : low, Math.min(high, barriers.high)];
  }

  const width = smoothing(heston, maturity);
  const point = (x: number, size: number): Zone => ({ low: x, high: x, width: size });
  /** Where the drift and the dividends take a kink. */
  const track = (x: number): Zone => ({
    low: x - rise,
    high: Math.log(Math.exp(x) + paid) + fall,
    width,
  });
  const zones = [...problem.knots, ...levels].map(track);
  zones.push({ ...spots, width: 2 * totalDeviation(contract) });
  if (paid)
    zones.push({ ...track(-Infinity), low: Math.log(paid / schedule.periods.length), width: 1 });
  if (schedule.stops.some(({ isExercisable }) => isExercisable)) {
    const deviation = Math.min(1, totalDeviation(contract));
    // An exercise boundary lies where something is paid, and matters where the spot can go.
    const cuts = [spots.low - 2 * deviation, ...problem.knots, spots.high + 2 * deviation];
    cuts.slice(1).forEach((to, i) => {
      const zone = {
        low: Math.max(cuts[i], cuts[0]),
        high: Math.min(to, cuts.at(-1)!),
        width: deviation / 2,
      };
      if (zone.low < zone.high && problem.payoff((zone.low + zone.high) / 2, 0)) zones.push(zone);
    });
    zones.push(...problem.knots.map((x) => point(x, (layerShare(problem) * width) / 2)));
  }
  const knots = problem.knots.filter((x) => levels.every((level) => Math.abs(x - level) > 1e-8));

  const { variance, longRunVariance, meanReversion } = heston;
  const top = highestVariance(heston, maturity, exponent);
  const typical = Math.min(
    meanVariance(heston, maturity),
    variance + meanReversion * longRunVariance * maturity,
  );
  return (corner) => {
    const layer = barriers?.isContinuous ? corner : (shortest / maturity) ** 0.5;
    const atBarriers = levels.map((x) =>
      point(x, (layer * width) / Math.max(1, ...schedule.periods.map(problem.peclet))),
    );
    const nearZero = point(0, typical * (levels.length ? layer : 1));
    return [
      { low, high, knots: [...knots, ...levels], zones: [...zones, ...atBarriers] },
      { low: 0, high: top, knots: [], zones: [nearZero] },
    ];
  };
}
