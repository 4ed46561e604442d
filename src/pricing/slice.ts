import { ipsp4L } from '../../generated/ipsp4L.js';
import type { Boundary, Coefficient, Profile } from '../space/pde.js';
import { spectralElements } from '../space/spectral-elements.js';
import { integrate } from '../time/integrate.js';
import { FLOOR } from './cone.js';
import type { End, Frame } from './frame.js';
import { driftFor, volatilityAt, type Setting, type Span } from './setting.js';
import { agedFeatures, sliceMesh } from './slice-mesh.js';
import type { Value } from './value.js';

// In x: over more than this, one Gauss rule cannot integrate eˣ.
const WIDEST_QUADRATURE = 2;
const REFLECTING: Boundary = { type: 'neumann', value: 0 };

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

/** Constant in a rigid frame with one volatility; otherwise frozen at the middle of the slice. */
function coefficients(
  setting: Setting,
  frame: Frame,
  duration: number,
): { diffusion: Coefficient; drift: Coefficient } {
  const volatility = (y: number): number =>
    volatilityAt(setting, (frame.xAtFar(y) + frame.xAtNear(y)) / 2);
  const diffusion = (y: number): number => volatility(y) ** 2 / 2;
  const drift = (y: number): number =>
    driftFor(setting, volatility(y)) + (frame.xAtNear(y) - frame.xAtFar(y)) / duration;
  if (setting.contract.market.local) return { diffusion, drift };
  return { diffusion: diffusion(0), drift: frame.isRigid ? drift(0) : drift };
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
  const travel = Math.abs(driftFor(setting, volatility) * duration + low.near - low.far);
  const peclet = Math.min(4, travel / (volatility * Math.sqrt(duration)));
  const isEnclosed = low.value === 0 && high.value === 0;
  const leak = isEnclosed ? ((Math.PI * volatility) / length) ** 2 / 2 : 0;
  // Beyond e⁻⁴⁰, nothing is left to be accurate about.
  const decayed = Math.min(40, (leak + Math.abs(decay)) * duration);
  return 1 + peclet / 2 + decayed / 8;
}

/** Solves the Black–Scholes equation across `span`, in `frame`, from the value at the far time. */
export function solveSlice(
  setting: Setting,
  span: Span,
  frame: Frame,
  value: Value,
  steps: number,
): Value {
  const { inShares, period, resolution, contract } = setting;
  const duration = span.far - span.near;
  const inUnits = (amount: number, x: number): number =>
    inShares ? amount * Math.exp(-x) : amount;
  const discountRate = inShares ? period.rate - period.carry : period.rate;
  // Discounting is exact when it is factored out, which only boundary data stands in the way of.
  const decay = frame.low.value || frame.high.value ? discountRate : 0;

  const boundary = ({ far, near, value: held }: End): Boundary => {
    if (typeof held === 'number') return { type: 'dirichlet', value: inUnits(held, far) };
    if (held) {
      const at = (elapsed: number): number => {
        const x = far + ((near - far) * elapsed) / duration;
        return inUnits(held(x, elapsed), x);
      };
      return { type: 'dirichlet', value: at };
    }
    if (far > FLOOR || !contract.market.local) return REFLECTING;
    // Local volatility can drive the spot to zero, and there it stays.
    const atZero = inUnits(value.at(far, 'price'), far);
    return { type: 'dirichlet', value: (elapsed) => atZero * Math.exp(-decay * elapsed) };
  };

  const features = agedFeatures(setting, span, value.features);
  const edges = sliceMesh(setting, span, frame, value.features, features);
  const { diffusion, drift } = coefficients(setting, frame, duration);
  const [left, right] = [boundary(frame.low), boundary(frame.high)];
  const space = spectralElements(
    { diffusion, drift, decay, initial: 0, left, right, duration },
    edges,
    { degree: resolution.degree },
  );
  const initial = space.project(
    (y) => {
      const x = frame.xAtFar(y);
      return inUnits(value.at(x, 'price'), x);
    },
    quadratureKnots(frame, value),
  );

  // Every step is the L-stable damper: so few are taken that the main stage would save nothing.
  const count = Math.round(steps * stiffnessOf(setting, frame, duration, decay));
  const { u } = integrate(
    { ...space.problem, initial },
    { scheme: ipsp4L, steps: count, dampingSteps: count },
  );
  const scale = Math.exp((decay - discountRate) * duration);
  return {
    at: valueOf(setting, frame, space.profile(u), scale),
    knots: edges.map((y) => frame.xAtNear(y)),
    features,
  };
}
