import { pade3_4 } from '../../../../generated/cascadeTables.js';
import { pooledDoubles } from '../../../pool.js';
import { cascadeStep } from '../../../time/methods/cascade.js';
import { inShareUnits } from '../../contract/jumps.js';
import { FLOOR, type Range } from '../../models/model.js';
import { agedFeatures } from '../graded-mesh.js';
import type { Solver } from '../induction.js';
import type { Plan, Shift } from '../plan.js';
import { betweenBarriers, driftAt, pecletOf, type Slice } from '../slices.js';
import { constantValue, monitored, reader, sumOf, type Profile, type Value } from '../value.js';
import { assemble } from './assembly.js';
import { toSeries } from './basis.js';
import { condensedSystem } from './condensed-system.js';
import { jumpIntegral, withJumpIntegral } from './jumps.js';
import { elementEdges, landingEdges, type Resolution } from './mesh.js';
import { loadOf, seriesReader } from './series.js';

/** The extra work that drift, jumps, and decay that is not factored out, ask of the time steps. */
function stiffnessOf(plan: Plan, slice: Slice, { low, high }: Range, decay: number): number {
  const isEnclosed = low === plan.barriers.low && high === plan.barriers.high;
  const volatility = plan.model.volatilityAt((low + high) / 2, slice.period);
  const leak = isEnclosed ? ((Math.PI * volatility) / (high - low)) ** 2 / 2 : 0;
  // Beyond e⁻⁴⁰, nothing is left to be accurate about.
  const decayed = Math.min(40, (leak + Math.abs(decay)) * (slice.end - slice.start));
  const jumps = (plan.model.jumps?.intensity ?? 0) * (slice.end - slice.start);
  return 1 + (Math.min(4, pecletOf(plan, slice)) + Math.sqrt(jumps)) / 2 + decayed / 8;
}

/** From the solved W to V = scale·W in cash, or scale·eˣ·W in shares. */
function profileOf(solved: Profile, scale: number, inShares: boolean): Profile {
  return (x, derivative) => {
    const unit = inShares ? scale * Math.exp(x) : scale;
    if (derivative === 0) return unit * solved(x, 0);
    if (derivative === 1) return unit * (solved(x, 1) + (inShares ? solved(x, 0) : 0));
    return unit * (solved(x, 2) + (inShares ? 1 : -1) * solved(x, 1));
  };
}

/** Solves one slice. With a `rebate`, continuous barriers bound the domain and pay it. */
function solveSlice(
  plan: Plan,
  resolution: Resolution,
  shift: Shift,
  slice: Slice,
  value: Value,
  rebate?: number,
): Value {
  const { model, inShares, barriers } = plan;
  const { period, start, end, speed } = slice;
  const { degree } = resolution;
  const domain = rebate === undefined ? slice : betweenBarriers(plan, slice);
  if (domain.low >= domain.high) return constantValue(rebate!);
  const duration = end - start;
  const travel = speed * duration;
  const rate = period.rate + shift.rate;
  const discount = inShares ? period.rate - period.carry : rate;
  const inUnits = (amount: number, x: number): number =>
    inShares ? amount * Math.exp(-x) : amount;
  const initial = (x: number): number => inUnits(value.at(x + travel, 'price'), x + travel);

  const isBarrier = (x: number): boolean =>
    rebate !== undefined && (x === barriers.low || x === barriers.high);
  // Discounting is exact when it is factored out, which only a rebate stands in the way of.
  const decay = rebate && (isBarrier(domain.low) || isBarrier(domain.high)) ? discount : 0;
  // An open end reflects. Where the drift enters, or where zero absorbs, it keeps its value instead.
  const ends = [domain.low, domain.high].map((x, side) => {
    if (isBarrier(x)) return { value: inUnits(rebate!, x), decay: 0 };
    const enters = !speed && (side ? 1 : -1) * driftAt(plan, period, x) > 0;
    const absorbs = !model.isUniform && x <= FLOOR;
    return enters || absorbs ? { value: initial(x), decay } : undefined;
  });

  const features = agedFeatures(plan, slice, value.features);
  const edges = elementEdges(plan, slice, domain, resolution, value.features, features);
  const diffusionAt = (x: number): number =>
    (model.volatilityAt(x, period) + shift.volatility * period.volatilityResponse) ** 2 / 2;
  const jumps = model.jumps && inShares ? inShareUnits(model.jumps) : model.jumps;
  const equation = {
    diffusion: model.isUniform ? diffusionAt(0) : diffusionAt,
    knots: model.knots,
    tilt: inShares ? 1 : -1,
    drift: model.driftIn(period) + shift.rate - speed,
    decay: decay + (jumps?.intensity ?? 0),
  };
  const system = condensedSystem(
    assemble(edges, degree, equation, [ends[0]?.decay, ends[1]?.decay]),
  );

  const integral =
    jumps &&
    jumpIntegral(
      edges,
      landingEdges(edges, jumps, resolution, isBarrier),
      degree,
      jumps,
      equation,
      ends.map(Boolean),
    );

  // Projection keeps the moments of the value wherever its knots fall, and diffusion forgets all else.
  const knots = [...value.knots.map((x) => x - travel), ...model.knots].sort((a, b) => a - b);
  const weighted = model.isUniform ? initial : (x: number) => initial(x) / diffusionAt(x);
  const load = loadOf(edges, degree, weighted, knots);
  if (ends[0]) load[degree - 1] = ends[0].value;
  if (ends[1]) load[load.length - 1] = ends[1].value;
  const u = pooledDoubles(system.size);
  system.factor(0, -1, 0)(u, 0, u, 0, 0, load);

  // R(3,4) is L-stable, so rough data needs no damping steps before it.
  const steps = Math.round(resolution.steps * stiffnessOf(plan, slice, domain, decay));
  const whole = integral ? withJumpIntegral(system, integral, plan, resolution.error) : system;
  const step = cascadeStep(pade3_4, whole, duration / steps);
  for (let n = 0; n < steps; n++) step(u, 0);

  toSeries(u, degree, load);
  const scale = Math.exp((decay - discount) * duration);
  const profile = profileOf(seriesReader(edges, degree, load), scale, inShares);
  const atZero = value.at(-Infinity, 'price') * Math.exp(-rate * duration);
  const landed = integral && profileOf(integral.profile(u), scale, inShares);
  return {
    at: reader(plan, profile, atZero, landed && ((x) => landed(x, 0))),
    knots: edges,
    features,
  };
}

/** Spectral elements in ln S, and steps of R(3,4). The holder is taken to wait throughout a slice. */
export function spectralSolver(plan: Plan, resolution: Resolution, shift: Shift): Solver {
  const { barrier, notional, spot } = plan.contract;
  const solve = (slice: Slice, value: Value, rebate?: number): Value =>
    solveSlice(plan, resolution, shift, slice, value, plan.isContinuous ? rebate : undefined);
  return {
    noise: 0.01 * resolution.error * (notional || spot),
    boundaryError: 0,
    hold: (slice, value) => solve(slice, value, barrier?.rebate),
    holdKnockIn(slice, pair) {
      // The difference of the two is a knock-out without a rebate.
      const difference = solve(slice, sumOf(pair.waiting, -1, pair.knockedIn), 0);
      const knockedIn = solve(slice, pair.knockedIn);
      const waiting = sumOf(knockedIn, 1, difference);
      return {
        knockedIn,
        waiting: plan.isContinuous ? monitored(plan, waiting, knockedIn) : waiting,
      };
    },
  };
}
