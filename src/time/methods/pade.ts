import { pade3_4, pade7_8, type CascadeTable } from '../../../generated/cascadeTables.js';
import { cascadeStep } from './cascade.js';
import type { Stage } from './scheme.js';

/*
 * The steps that a tolerance is met with. Both are L-stable, so each is its own damper and safe
 * under any drift.
 */

/** R(n − 1, n), of order 2n − 1, for an even n. */
export interface PadeStage extends Stage {
  readonly order: number;
  /** How much one step magnifies round-off. */
  readonly amplification: number;
}

function stageOf(table: CascadeTable): PadeStage {
  return { ...table, prepare: (system, k) => cascadeStep(table, system, k) };
}

/** R(3,4). Seven nodes make it exact for polynomials of degree 6, so moving ends cost little order. */
export const GENERAL_STAGE = /* @__PURE__ */ stageOf(pade3_4);

/** R(7,8), which follows an oscillation with steps twenty times as long. */
export const HIGH_ORDER_STAGE = /* @__PURE__ */ stageOf(pade7_8);

/** The coefficients of its numerator and its denominator, in ascending powers of z. */
export function polynomialsOf({ order }: PadeStage): number[][] {
  return [-1, 1].map((sign) => {
    const degree = (order + sign) / 2;
    const coefficients = [1];
    for (let j = 0; j < degree; j++) {
      coefficients.push((coefficients[j] * sign * (degree - j)) / ((order - j) * (j + 1)));
    }
    return coefficients;
  });
}
