import { IpspError } from '../../../errors.js';
import type { Range } from '../cone.js';
import type { Contract } from '../../contract/contract.js';
import { frameFor, sweptBy, type End } from './frame.js';
import { lineAt, pieceAt } from '../../contract/payoff.js';
import { deviationAt, driftFor, type Setting, type Span } from '../setting.js';
import { solveSlice } from './slice.js';
import { constantValue, type Value } from '../value.js';

// In a frame at rest, one slice may drift by this many of the spot's standard deviations.
const MOST_DRIFT = 2;
const MOST_SLICES = 20_000;

/** The barriers as positions, infinite where there is none. */
export function barrierRange({ barrier, spot }: Contract): Range {
  if (!barrier) return { low: -Infinity, high: Infinity };
  const { lower, upper } = barrier;
  return { low: Math.log(Math.max(0, lower) / spot), high: Math.log(upper / spot) };
}

/** The ends that continuous barriers put to the domain, with the value at each. */
export function barrierEnds(
  contract: Contract,
  valueAt: (x: number) => End['value'],
): [low?: End, high?: End] {
  if (!contract.barrier || contract.barrier.dates) return [];
  const { low, high } = barrierRange(contract);
  const end = (x: number): End | undefined =>
    Number.isFinite(x) ? { far: x, near: x, value: valueAt(x) } : undefined;
  return [end(low), end(high)];
}

/** A knock-out pays its rebate, but just short of the barrier an American can still take the payoff. */
export function knockOutEnds({ contract, period }: Setting): [low?: End, high?: End] {
  const { barrier, payoff, spot } = contract;
  const { low } = barrierRange(contract);
  return barrierEnds(contract, (x) => {
    const level = spot * Math.exp(x);
    const inside = level * (x === low ? 1 + 1e-14 : 1 - 1e-14);
    return Math.max(
      barrier!.rebate,
      period.isExercisable ? lineAt(pieceAt(payoff, inside), level) : -Infinity,
    );
  });
}

/** Shortens `span` from its near side until its cone misses all `obstacles`, or drifts little. */
export function limitDrift(setting: Setting, span: Span, obstacles: readonly number[]): Span {
  const { cone, period, contract } = setting;
  const { far } = span;
  const speed = Math.abs(driftFor(setting, period.volatility));
  const longest = (MOST_DRIFT * deviationAt(setting, cone.centreAt(far).low, far)) / speed;
  const { local } = contract.market;
  if (local && period.end - period.start > MOST_SLICES * longest) {
    const message = `The local volatility is too low for a drift of ${speed}; give a constant, or a term structure.`;
    throw new IpspError('limit-exceeded', message, 'volatility');
  }
  let { near } = span;
  while (far - near > longest) {
    const { low, high } = sweptBy(setting, { near, far });
    if (!local && !obstacles.some((x) => x >= low && x <= high)) break;
    near = (near + far) / 2;
  }
  return { near, far };
}

/** The value at the start of a period in which waiting is always best. */
export function hold(setting: Setting, value: Value): Value {
  const { contract, period, resolution } = setting;
  const rebate = contract.barrier?.rebate ?? 0;
  const ends = knockOutEnds(setting);
  const obstacles = ends.flatMap((end) => (end ? [end.far] : []));
  for (let far = period.end; far > period.start;) {
    const span = limitDrift(setting, { near: period.start, far }, obstacles);
    const frame = frameFor(setting, span, ...ends);
    value = frame
      ? solveSlice(setting, span, frame, value, resolution.steps)
      : constantValue(rebate);
    far = span.near;
  }
  return value;
}
