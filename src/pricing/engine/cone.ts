import type { Contract } from '../contract/contract.js';
import type { Period, Schedule } from '../contract/schedule.js';

/*
 * Positions are x = ln(S / today's spot). The cone is where the spot can be at each time, but for a
 * negligible chance; nothing outside it affects the price, so each solve covers the cone alone.
 */

/** A spot of zero is taken as this x, 1e-13 of today's. */
export const FLOOR = -30;
const VOLATILITY_SAMPLES = 64;

export interface Range {
  readonly low: number;
  readonly high: number;
}

/** A place from which the spot spreads: today's spot, or a barrier that it was last seen inside. */
interface Source {
  readonly centre: number;
  readonly variance: number;
}

/** One side of the cone during one period. */
class Edge {
  constructor(
    private readonly side: -1 | 1,
    private readonly reach: number,
    private readonly sources: readonly Source[],
    private readonly drift = 0,
    private readonly varianceRate = 0,
  ) {}

  /** The farthest x from `near` to `far` years into the period. */
  over(near: number, far: number): number {
    const { side, drift } = this;
    const travel = Math.max(side * drift * near, side * drift * far);
    let nearest = Infinity;
    for (const { centre, variance } of this.sources) {
      const spread = this.reach * Math.sqrt(variance + this.varianceRate * far);
      nearest = Math.min(nearest, side * centre + travel + spread);
    }
    return side * nearest;
  }

  moving(drift: number, varianceRate: number): Edge {
    return new Edge(this.side, this.reach, this.sources, drift, varianceRate);
  }

  after(time: number): Edge {
    const sources = this.sources.map(({ centre, variance }) => ({
      centre: Math.max(centre + this.drift * time, -1e6),
      variance: variance + this.varianceRate * time,
    }));
    return new Edge(this.side, this.reach, sources);
  }

  /** The dividend moves each source as far as it moves that source's own edge. */
  less(dividend: number): Edge {
    const sources = this.sources.map(({ centre, variance }) => {
      const spread = this.side * this.reach * Math.sqrt(variance);
      return { centre: exDividend(centre + spread, dividend) - spread, variance };
    });
    return new Edge(this.side, this.reach, sources);
  }

  within(barrier: number): Edge {
    return new Edge(this.side, this.reach, [this.sources[0], { centre: barrier, variance: 0 }]);
  }
}

/** The x after a dividend, given as a share of today's spot. */
export function exDividend(x: number, dividend: number): number {
  if (dividend === 0) return x;
  return Math.max(FLOOR, x + Math.log1p(-Math.min(1, dividend * Math.exp(-x))));
}

/** The cone during one period. Times are years from today. */
export class Cone {
  constructor(
    private readonly period: Period,
    private readonly low: Edge,
    private readonly high: Edge,
    private readonly centre: Range,
    private readonly varianceAtStart: number,
    /** The dividends paid before, as a share of today's spot. */
    readonly dividends: number,
  ) {}

  /** All that the cone sweeps between two times. */
  over(near: number, far: number): Range {
    const { start } = this.period;
    return {
      low: this.low.over(near - start, far - start),
      high: this.high.over(near - start, far - start),
    };
  }

  /** Where the spots asked for would be without volatility. */
  centreAt(time: number): Range {
    const travel = this.period.carry * (time - this.period.start);
    return { low: this.centre.low + travel, high: this.centre.high + travel };
  }

  varianceAt(time: number): number {
    return this.varianceAtStart + this.period.volatility ** 2 * (time - this.period.start);
  }
}

/** The largest local volatility that the spot can meet on its way out from `path` to one side. */
function boundingVolatility(contract: Contract, path: Range, side: -1 | 1, reach: number): number {
  const { spot, maturity, market } = contract;
  const { at, kinks } = market.local!;
  let largest = 0;
  for (let previous = -1; largest > 1.01 * previous;) {
    previous = largest;
    const deviation = largest * Math.sqrt(maturity);
    const spread = Math.min(-FLOOR, deviation * (reach + deviation / 2));
    const low = path.low - (side < 0 ? spread : 0);
    const high = path.high + (side > 0 ? spread : 0);
    for (let i = 0; i <= VOLATILITY_SAMPLES; i++) {
      largest = Math.max(
        largest,
        at(spot * Math.exp(low + ((high - low) * i) / VOLATILITY_SAMPLES)),
      );
    }
    for (const kink of kinks) {
      const x = Math.log(kink / spot);
      if (x > low && x < high) largest = Math.max(largest, at(kink));
    }
  }
  return largest;
}

/** The centre at the start of each period, and the whole range that it passes through. */
function centresOf(contract: Contract, { stops, periods }: Schedule, spots: Range) {
  let { low, high } = spots;
  const path = { low, high };
  const centres = periods.map(({ start, end, carry }, i): Range => {
    const dividend = stops[i].dividend / contract.spot;
    const centre = { low: exDividend(low, dividend), high: exDividend(high, dividend) };
    low = centre.low + carry * (end - start);
    high = centre.high + carry * (end - start);
    path.low = Math.min(path.low, centre.low, low);
    path.high = Math.max(path.high, centre.high, high);
    return centre;
  });
  return { centres, path };
}

/** The cone of each period, from today's `spots`. Share units move the upper edge further up. */
export function conesOf(
  contract: Contract,
  schedule: Schedule,
  spots: Range,
  reach: number,
  inShares: boolean,
): Cone[] {
  const { spot, barrier, market } = contract;
  const { centres, path } = centresOf(contract, schedule, spots);
  const below = market.local && boundingVolatility(contract, path, -1, reach);
  const above = market.local && boundingVolatility(contract, path, 1, reach);
  let low = new Edge(-1, reach, [{ centre: spots.low, variance: 0 }]);
  let high = new Edge(1, reach, [{ centre: spots.high, variance: 0 }]);
  let variance = 0;
  let dividends = 0;
  return schedule.periods.map((period, i) => {
    const { dividend, isMonitored } = schedule.stops[i];
    if (dividend > 0) {
      low = low.less(dividend / spot);
      high = high.less(dividend / spot);
      dividends += dividend / spot;
    }
    if (isMonitored && barrier?.knock === 'out') {
      if (barrier.lower > 0) low = low.within(Math.log(barrier.lower / spot));
      high = high.within(Math.log(barrier.upper / spot));
    }
    const lowRate = (below ?? period.volatility) ** 2;
    const highRate = (above ?? period.volatility) ** 2;
    const convexity = inShares ? highRate / 2 : market.local ? 0 : -highRate / 2;
    low = low.moving(period.carry - lowRate / 2, lowRate);
    high = high.moving(period.carry + convexity, highRate);
    const cone = new Cone(period, low, high, centres[i], variance, dividends);
    low = low.after(period.end - period.start);
    high = high.after(period.end - period.start);
    variance = cone.varianceAt(period.end);
    return cone;
  });
}
