import { isHit, type Contract } from '../contract/contract.js';
import type { Quote } from '../contract/option.js';
import { lessLine, lineAt, pieceAt, type Payoff } from '../contract/payoff.js';
import { scheduleOf } from '../contract/schedule.js';
import type { Range } from '../models/model.js';
import { valueToday, type Solver } from './induction.js';
import { isWide, methodFor, planOf, type Method, type Plan } from './plan.js';
import { exerciseKnots, meanLayer, slicesOf, type Slice } from './slices.js';
import type { Value } from './value.js';

// Near a barrier the boundary layer can be as thin as 30 times the distance to it.
const GAPS_IN_LAYER = 30;
// A feature bends the value out to about this many of its standard deviations.
const FEATURE_REACH = 3;

/** One contract of a sum that is worth as much as the whole. */
interface Part {
  readonly sign: 1 | -1;
  readonly contract: Contract;
}

export interface Position {
  readonly sign: 1 | -1;
  readonly plan: Plan;
  readonly slices: readonly Slice[][];
}

export interface SolvedQuote extends Quote {
  /** The size of the terms that were summed for the price. */
  magnitude: number;
  /** The distance in ln S over which the value bends. */
  scale: number;
  /** If the option is exercised at once: what waiting might still be worth. */
  exerciseError: number | undefined;
}

/** Over a wide domain, no one unit keeps a payoff bounded that has both cash and growth. */
function splitCashFromGrowth({ sign, contract }: Part): Part[] {
  const { payoff, barrier } = contract;
  const line = { constant: payoff[0].constant, slope: 0 };
  const isMixed = payoff.at(-1)!.slope !== 0 && (line.constant !== 0 || !!barrier?.rebate);
  if (!isMixed || !isWide(contract)) return [{ sign, contract }];
  const cash: Payoff = [{ from: 0, ...line }];
  const growth = { payoff: lessLine(payoff, line), barrier: barrier && { ...barrier, rebate: 0 } };
  return [
    { sign, contract: { ...contract, payoff: cash } },
    { sign, contract: { ...contract, ...growth } },
  ];
}

/** Without early exercise, values add: a knock-in is its payoff less a knock-out. */
function partsOf(contract: Contract): Part[] {
  const { barrier, payoff, exerciseWindow, exerciseDates } = contract;
  if (exerciseWindow || exerciseDates.length > 0) return [{ sign: 1, contract }];
  if (barrier?.knock !== 'in') return splitCashFromGrowth({ sign: 1, contract });
  const knockOut: Contract = {
    ...contract,
    payoff: lessLine(payoff, { constant: barrier.rebate, slope: 0 }),
    barrier: { ...barrier, knock: 'out', rebate: 0 },
  };
  return [
    ...splitCashFromGrowth({ sign: 1, contract: withTerms(contract, { barrier: undefined }) }),
    ...splitCashFromGrowth({ sign: -1, contract: knockOut }),
  ];
}

function withTerms(contract: Contract, changes: Partial<Contract>): Contract {
  const terms = { ...contract, ...changes };
  const isSame = !contract.barrier?.dates && terms.maturity === contract.maturity;
  return isSame ? terms : { ...terms, schedule: scheduleOf(terms) };
}

/** The contract as it stands when the spot is already on or past a continuous barrier. */
export function afterAnyHit(contract: Contract): Contract {
  const { barrier, spot } = contract;
  if (!barrier || barrier.dates || !isHit(barrier, spot)) return contract;
  if (barrier.knock === 'in') return { ...contract, barrier: undefined };
  const payoff = [{ from: 0, constant: barrier.rebate, slope: 0 }];
  const nothingLeft = { exerciseWindow: undefined, exerciseDates: [], dividends: [] };
  return withTerms(contract, { payoff, maturity: 0, barrier: undefined, ...nothingLeft });
}

export function positionsOf(
  contract: Contract,
  spots: Range,
  tolerance: number,
  method: Method = methodFor(contract),
): Position[] {
  // Finite differences take every contract whole.
  const parts: Part[] = method === 'obstacle' ? [{ sign: 1, contract }] : partsOf(contract);
  return parts.map(({ sign, contract: part }) => {
    const plan = planOf(part, spots, tolerance, method);
    return { sign, plan, slices: plan.cones.map((_, i) => slicesOf(plan, i)) };
  });
}

/** The distance in ln S over which today's value bends at x. */
function bendingScale(plan: Plan, { features }: Value, x: number): number {
  const {
    barriers: { low, high },
    deviation,
  } = plan;
  let scale = Math.min(deviation, high - low);
  for (const { x: at, variance } of features) {
    const gap = Math.abs(x - at);
    const isBarrier = plan.isContinuous && (at === low || at === high);
    scale = Math.min(
      scale,
      isBarrier ? GAPS_IN_LAYER * gap : Math.max(Math.sqrt(variance), gap / FEATURE_REACH),
    );
  }

  for (const knot of exerciseKnots(plan, plan.schedule.periods[0], plan.cones[0])) {
    scale = Math.min(scale, Math.max(meanLayer(plan), Math.abs(x - knot) / FEATURE_REACH));
  }
  return scale;
}

/**
 * Undefined unless the option is exercised at x. Solves that all say so agree exactly, even if their
 * boundaries are all a little off. So this is the time value as far away as that could be.
 */
function timeValueNearby(
  plan: Plan,
  value: Value,
  x: number,
  distance: number,
): number | undefined {
  const { payoff, spot } = plan.contract;
  const levelAt = (at: number): number => spot * Math.exp(at);
  const piece = pieceAt(payoff, levelAt(x));
  const timeValue = (at: number): number => value.at(at, 'price') - lineAt(piece, levelAt(at));
  if (timeValue(x) !== 0 || value.at(x, 'gamma') !== 0) return undefined;
  // A boundary on a kink or a barrier is exact.
  const sides = [x - distance, x + distance];
  const isSmooth = (at: number): boolean =>
    pieceAt(payoff, levelAt(at)) === piece && at > plan.barriers.low && at < plan.barriers.high;
  return sides.every(isSmooth) ? Math.max(0, ...sides.map(timeValue)) : 0;
}

/** The quotes at the positions xs, from one solve of each position. */
export function solveQuotes(
  positions: readonly Position[],
  xs: readonly number[],
  solverFor: (plan: Plan) => Solver,
): SolvedQuote[] {
  const quotes = xs.map((): SolvedQuote => ({
    price: 0,
    delta: 0,
    gamma: 0,
    theta: 0,
    magnitude: 0,
    scale: 1,
    exerciseError: undefined,
  }));
  for (const { sign, plan, slices } of positions) {
    const solver = solverFor(plan);
    const value = valueToday(plan, slices, solver);
    quotes.forEach((quote, i) => {
      const x = xs[i];
      const price = value.at(x, 'price');
      quote.price += sign * price;
      quote.magnitude += Math.abs(price);
      quote.delta += sign * value.at(x, 'delta');
      quote.gamma += sign * value.at(x, 'gamma');
      quote.theta += sign * value.at(x, 'theta');
      quote.scale = Math.min(quote.scale, bendingScale(plan, value, x));
      if (!plan.schedule.stops[0].isExercisable) return;
      quote.exerciseError = timeValueNearby(plan, value, x, solver.boundaryError * quote.scale);
    });
  }
  return quotes;
}
