import { ipsp2 } from '../../../generated/index.js';
import { finiteDifferences, uniformMesh, type Pde } from '../../space/index.js';
import { ZERO_VALUE } from '../black-scholes.js';
import { solve } from '../solve.js';
import type { Study } from '../study.js';
import { dampingFigures } from './damping.js';

const VOLATILITY = 0.8;
const DOMAIN = [Math.log(0.4), Math.log(1.4)] as const;
// The nearest that a uniform mesh comes to the paper's Δx = 0.02.
const INTERVALS = 63;
const STEPS = 20;

/** Equation (37). */
function dimensionlessCall(rate: number): Pde {
  const c = (2 * rate) / VOLATILITY ** 2;
  return {
    diffusion: 1,
    drift: c - 1,
    decay: c,
    initial: (x) => Math.max(Math.expm1(x), 0),
    left: ZERO_VALUE,
    right: { type: 'dirichlet', value: (t) => 1.4 - Math.exp(-c * t) },
    duration: 5,
  };
}

export const wadeCall: Study = {
  name: 'wade-call',
  title: 'Wade et al.: dimensionless call',
  run() {
    const atTheStrike = (rate: number): number[] => {
      const space = finiteDifferences(dimensionlessCall(rate), uniformMesh(...DOMAIN, INTERVALS));
      const profiles = [0, 2].map((dampingSteps) =>
        solve(space, { scheme: ipsp2, steps: STEPS, dampingSteps }),
      );
      return [rate, ...([0, 2] as const).flatMap((k) => profiles.map((profile) => profile(0, k)))];
    };
    return {
      setup:
        'Equation (37) with c = 2r/σ², σ = 0.8 and r = 0.01, on x ∈ [ln 0.4, ln 1.4] up to t = 5, ' +
        'with Δx ≈ 0.02 and Δt = 0.25. The paper has figures and no table.',
      notes: [
        'The text has r = 0.065 and the figures r = 0.01; the table shows both. ' +
          'The k in the right boundary value 1.4 − exp(−kt) must be c.',
      ],
      measurements: [
        {
          title: 'At the strike, x = 0',
          columns: ['r', 'u, undamped', 'u, IPSP(2)', 'u″, undamped', 'u″, IPSP(2)'],
          rows: [0.01, 0.065].map(atTheStrike),
        },
      ],
      ...dampingFigures({
        pde: dimensionlessCall(0.01),
        domain: DOMAIN,
        intervals: INTERVALS,
        steps: STEPS,
        view: DOMAIN,
        variable: 'x = ln(S/E)',
        captions: ['u at t = 5 (Figures 12 and 13).', '∂u/∂x (Figures 14 and 15).', '∂²u/∂x².'],
      }),
    };
  },
};
