import { ipsp4L } from '../../../../generated/ipsp4L.js';
import type { Coefficient, Discretisation, Profile } from '../../../space/pde.js';
import { spectralElements } from '../../../space/methods/spectral-elements.js';
import { integrate } from '../../../time/integrate.js';
import type { StateEvent } from '../../../time/problem.js';
import type { Range } from '../cone.js';
import { pecletOf, type Frame } from './frame.js';
import {
  discountRate,
  driftFor,
  inUnits,
  volatilityAt,
  type Setting,
  type Span,
} from '../setting.js';
import { boundaryAt } from './slice-boundary.js';
import { agedFeatures, sliceMesh } from './slice-mesh.js';
import type { Value } from '../value.js';

// In x: over more than this, one Gauss rule cannot integrate eˣ.
const WIDEST_QUADRATURE = 2;

/** The solved function W, with V = scale·W in cash, or scale·eˣ·W in shares. */
function valueOf(setting: Setting, frame: Frame, profile: Profile, scale: number): Value['at'] {
  const { inShares, period, contract } = setting;
  const { length, nearStretch } = frame;
  return (x, quantity) => {
    const y = Math.max(0, Math.min(length, frame.yAtNear(x)));
    const unit = inShares ? scale * Math.exp(x) : scale;
    const price = unit * profile(y);
    if (quantity === 'price') return price;
    const level = contract.spot * Math.exp(x);
    const slope = (unit * profile(y, 1)) / nearStretch;
    const exposure = inShares ? slope + price : slope;
    if (quantity === 'delta') return exposure / level;
    const convexity = (unit * profile(y, 2)) / nearStretch ** 2 + (inShares ? slope : -slope);
    if (quantity === 'gamma') return convexity / level ** 2;
    const diffusion = volatilityAt(setting, x) ** 2 / 2;
    return period.rate * price - period.carry * exposure - diffusion * convexity;
  };
}

/** Constant in a rigid frame with one volatility; otherwise their means over the slice. */
function coefficients(
  setting: Setting,
  frame: Frame,
  duration: number,
): { diffusion: Coefficient; drift: Coefficient } {
  const volatility = (y: number): number =>
    volatilityAt(setting, (frame.xAtFar(y) + frame.xAtNear(y)) / 2);
  const diffusion = (y: number): number =>
    volatility(y) ** 2 / (2 * frame.farStretch * frame.nearStretch);
  const drift = (y: number): number =>
    driftFor(setting, volatility(y)) + (frame.xAtNear(y) - frame.xAtFar(y)) / duration;
  if (setting.contract.market.local) return { diffusion, drift };
  return { diffusion: diffusion(0), drift: frame.growth ? drift : drift(0) };
}

function quadratureKnots(frame: Frame, value: Value): number[] {
  const knots = value.knots.map((x) => frame.yAtFar(x));
  if (frame.length > 4 * WIDEST_QUADRATURE) {
    for (let y = WIDEST_QUADRATURE; y < frame.length; y += WIDEST_QUADRATURE) knots.push(y);
  }
  return knots;
}

/** The extra work that drift, and decay that is not factored out, ask of the time steps. */
function stiffnessOf(setting: Setting, frame: Frame, duration: number, decay: number): number {
  const { low, high, length } = frame;
  const { volatility } = setting.period;
  const peclet = Math.min(4, pecletOf(setting, frame, duration));
  const isEnclosed = low.value === 0 && high.value === 0;
  const leak = isEnclosed ? ((Math.PI * volatility) / length) ** 2 / 2 : 0;
  // Beyond e⁻⁴⁰, nothing is left to be accurate about.
  const decayed = Math.min(40, (leak + Math.abs(decay)) * duration);
  return 1 + peclet / 2 + decayed / 8;
}

/** A slice taken `count` times, with the value set to zero outside `alive` in between. */
interface Repeats {
  readonly count: number;
  readonly alive: Range;
}

function knockOuts(
  space: Discretisation,
  frame: Frame,
  duration: number,
  { count, alive }: Repeats,
): StateEvent[] {
  const [low, high] = [frame.yAtFar(alive.low), frame.yAtFar(alive.high)];
  // With the barriers on edges, projecting a cut state is multiplying by the projected cut.
  const kept = space.project(
    (y) => (y > low && y < high ? 1 : 0),
    [low, high].filter(Number.isFinite),
  );
  const apply = (u: Float64Array): void => {
    for (let i = 0; i < u.length; i++) u[i] *= kept[i];
  };
  return Array.from({ length: count - 1 }, (_, i) => ({ time: (i + 1) * duration, apply }));
}

/** Solves the Black–Scholes equation across `span`, in `frame`, from the value at the far time. */
export function solveSlice(
  setting: Setting,
  span: Span,
  frame: Frame,
  value: Value,
  steps: number,
  repeats?: Repeats,
): Value {
  const duration = span.far - span.near;
  // Discounting is exact when it is factored out, which only boundary data stands in the way of.
  const decay = frame.low.value || frame.high.value ? discountRate(setting) : 0;
  const features = agedFeatures(setting, span, value.features);
  const edges = sliceMesh(setting, span, frame, value.features, features);
  const { diffusion, drift } = coefficients(setting, frame, duration);
  const [left, right] = [frame.low, frame.high].map((end) =>
    boundaryAt(setting, frame, end, value, duration, decay),
  );
  const space = spectralElements(
    { diffusion, drift, decay, initial: 0, left, right, duration },
    edges,
    { degree: setting.resolution.degree },
  );
  const initial = space.project(
    (y) => {
      const x = frame.xAtFar(y);
      return inUnits(setting, value.at(x, 'price'), x);
    },
    quadratureKnots(frame, value),
  );

  // Every step is the L-stable damper: so few are taken that the main stage would save nothing.
  const count = Math.round(steps * stiffnessOf(setting, frame, duration, decay));
  const { operator, mass, forcing } = space.problem;
  const times = repeats?.count ?? 1;
  const events = repeats && knockOuts(space, frame, duration, repeats);
  const { u } = integrate(
    { operator, mass, forcing, initial, events, duration: times * duration },
    { scheme: ipsp4L, steps: times * count, dampingSteps: count },
  );
  const scale = Math.exp((decay - discountRate(setting)) * times * duration);
  return {
    at: valueOf(setting, frame, space.profile(u), scale),
    knots: edges.map((y) => frame.xAtNear(y)),
    features,
  };
}
