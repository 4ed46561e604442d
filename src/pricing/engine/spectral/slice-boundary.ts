import type { Boundary } from '../../../space/pde.js';
import { FLOOR } from '../cone.js';
import type { End, Frame } from './frame.js';
import { discountRate, driftFor, inUnits, volatilityAt, type Setting } from '../setting.js';
import type { Value } from '../value.js';

const REFLECTING: Boundary = { type: 'neumann', value: 0 };

/**
 * In a stretching frame, diffusion and discounting vary by a share ε(t) about the means that the
 * solve takes. That displaces the solution by (∫ε)(aW″ + ρW), which vanishes at the end of the slice
 * but must be met by the boundary data during it. Returns aW″ + ρW, from the equation with W_τ = 0.
 */
function stretchResponse(setting: Setting, x: number, value: Value): number {
  const price = value.at(x, 'price');
  const exposure = value.at(x, 'delta') * setting.contract.spot * Math.exp(x);
  const slope = setting.inShares ? exposure - price : exposure;
  const drift = driftFor(setting, volatilityAt(setting, x));
  return inUnits(setting, 2 * discountRate(setting) * price - drift * slope, x);
}

/** The condition at one end of a slice, whose equation discounts at the rate `decay`. */
export function boundaryAt(
  setting: Setting,
  frame: Frame,
  { far, near, value: held }: End,
  value: Value,
  duration: number,
  decay: number,
): Boundary {
  if (held === undefined) {
    if (far > FLOOR || !setting.contract.market.local) return REFLECTING;
    // Local volatility can drive the spot to zero, and there it stays.
    const atZero = inUnits(setting, value.at(far, 'price'), far);
    return { type: 'dirichlet', value: (elapsed) => atZero * Math.exp(-decay * elapsed) };
  }
  if (typeof held === 'number' && near === far && !frame.growth) {
    return { type: 'dirichlet', value: inUnits(setting, held, far) };
  }
  const inward = 1e-12 * (far === frame.low.far ? 1 : -1);
  const bow =
    frame.growth && frame.growth * duration * stretchResponse(setting, far + inward, value);
  const at = (clock: number): number => {
    const tick = clock / duration;
    const share = frame.timeAt(tick);
    const x = far + (near - far) * share;
    const amount = typeof held === 'number' ? held : held(x, share * duration);
    return inUnits(setting, amount, x) + (bow * tick * (tick - 1)) / 2;
  };
  return { type: 'dirichlet', value: at };
}
