import type { Range } from '../cone.js';
import { barrierRange } from '../spectral/holding.js';
import { lineAt, type Line } from '../../contract/payoff.js';
import type { Period } from '../../contract/schedule.js';
import { scaleOf, type Setting } from '../setting.js';

/**
 * Where early exercise can be best: the part of one line of the payoff that pays to take now, or a
 * single point at which the payoff peaks or jumps.
 */
export interface Zone extends Range, Line {}

/** What waiting costs per year at a spot: the interest on the cash, and the yield on the shares. */
export function waitingCost({ rate, carry }: Period, line: Line, spot: number): number {
  return rate * line.constant + (rate - carry) * line.slope * spot;
}

export function isPeak({ low, high }: Zone): boolean {
  return low === high;
}

/** The zones in ascending order, inside any continuous knock-out barriers. */
export function zonesOf({ contract, period, cone, resolution }: Setting): Zone[] {
  const { payoff, spot, barrier } = contract;
  const alive = barrierRange({ ...contract, barrier: barrier?.dates ? undefined : barrier });
  const zones: Zone[] = [];
  payoff.forEach((piece, i) => {
    const { constant, slope } = piece;
    let { from } = piece;
    let to = payoff[i + 1]?.from ?? Infinity;

    const x = Math.log(from / spot);
    if (i > 0 && x > alive.low && x < alive.high) {
      const [left, right] = [lineAt(payoff[i - 1], from), lineAt(piece, from)];
      const isJump = Math.abs(left - right) > 1e-12 * (Math.abs(constant) + Math.abs(slope) * from);
      if (isJump || slope < payoff[i - 1].slope) {
        zones.push({ low: x, high: x, constant: Math.max(left, right), slope: 0 });
      }
    }

    const atZero = waitingCost(period, piece, 0);
    const rise = (period.rate - period.carry) * slope;
    if (rise > 0) from = Math.max(from, -atZero / rise);
    else if (rise < 0) to = Math.min(to, -atZero / rise);
    else if (atZero <= 0) return;
    const low = Math.max(alive.low, Math.log(from / spot));
    const high = Math.min(alive.high, Math.log(to / spot));
    // Where a whole life of waiting costs less than the error, a boundary would only follow noise.
    const farthest = Math.min(high, cone.over(period.start, period.end).high);
    const cost = Math.max(
      ...[low, farthest].map((x) => waitingCost(period, piece, spot * Math.exp(x))),
    );
    const isWorthIt = cost * contract.maturity > resolution.error * scaleOf(contract);
    if (low < high && isWorthIt) zones.push({ low, high, constant, slope });
  });
  return zones;
}
