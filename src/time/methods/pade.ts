import { pade3_4Lobatto7 } from '../../../generated/pade3_4Lobatto7.js';
import { pade7_8 } from '../../../generated/pade7_8.js';

/*
 * The steps that a tolerance is met with. Both are L-stable, so each is its own damper and safe
 * under any drift.
 */

/** R(3,4). Seven nodes make it exact for polynomials of degree 6, so moving ends cost little order. */
export const GENERAL_STAGE = /* @__PURE__ */ (() => pade3_4Lobatto7.main)();

/** R(7,8), which follows an oscillation with steps twenty times as long. */
export const HIGH_ORDER_STAGE = /* @__PURE__ */ (() => pade7_8.main)();
