import { price, priceTwoAssets } from 'ipsp/pricing';
import { seriesPrice } from '../jumps/oracles.js';
import { hestonFormula, twoAssetFormula } from '../two-factor/oracles.js';
import { compare, figure, medianMs, report } from './measure.js';
import { quantlibTwoFactors } from './peers.js';

const TARGET = 1e-4;
// The error is the worst of three spots, so that no grid wins by a chance cancellation.
const SPOTS = [100, 95, 105];
const TERMS = { strike: 100, maturity: 1, rate: 0.03 };
const HESTON = {
  variance: 0.0225,
  longRunVariance: 0.0225,
  meanReversion: 2,
  volOfVol: 0.25,
  correlation: -0.5,
};

/** Our time is that of asking for the tolerance, error estimate and Greeks included. */
function race(problem, pricer, optionAt, exactOf, tolerances) {
  const exact = SPOTS.map((spot) => exactOf(optionAt(spot)));
  const [ours, ...finer] = tolerances.map((tolerance) => ({
    method: 'ipsp',
    setting: `tolerance ${tolerance}`,
    error: Math.max(
      ...SPOTS.map((spot, i) =>
        Math.abs(pricer(optionAt(spot), { tolerance }).price / exact[i] - 1),
      ),
    ),
    ms: medianMs((repeat) => pricer(optionAt(100 + 1e-7 * repeat), { tolerance }), 2),
  }));
  const peer = quantlibTwoFactors(problem, TARGET, JSON.stringify(SPOTS), JSON.stringify(exact));
  const [, theirs] = compare([ours, ...(peer ?? [])], TARGET);
  for (const { setting, ms, error } of finer) {
    const ratio = theirs ? `, ${figure(ms / theirs.ms)} of QuantLib's time` : '';
    report(`ipsp, ${setting}`, `${figure(ms)} ms${ratio}  (error ${error.toExponential(1)})`);
  }
}

export function heston() {
  const call = (spot) => ({ ...TERMS, payoff: 'call', spot, heston: HESTON });
  race('european', price, call, hestonFormula, [TARGET, 1e-6]);
}

export function hestonAmerican() {
  const put = (spot) => ({ ...TERMS, payoff: 'put', spot, heston: HESTON, exercise: 'american' });
  race('american', price, put, (option) => price(option, { tolerance: 1e-5 }).price, [TARGET]);
}

export function merton() {
  const jumps = { intensity: 0.4, mean: -0.5, deviation: 0.4 };
  const call = (spot) => ({ ...TERMS, payoff: 'call', spot, volatility: 0.15, jumps });
  race('merton', price, call, seriesPrice, [TARGET, 1e-8]);
  for (const [name, terms] of [
    ['An American put', { payoff: 'put', exercise: 'american' }],
    ['A barrier on 52 dates', { lowerBarrier: 80, monitoring: 52 }],
  ]) {
    const ms = medianMs((repeat) => price({ ...call(100 + 1e-7 * repeat), ...terms }), 2);
    report(`${name}, at the default tolerance`, `${figure(ms)} ms`);
  }
}

export function spread() {
  const assets = { volatilities: [0.15, 0.15], correlation: 0.5 };
  const call = (spot) => ({
    ...TERMS,
    ...assets,
    payoff: 'spread-call',
    strike: 0,
    spots: [spot, 100],
  });
  race('spread', priceTwoAssets, call, twoAssetFormula, [TARGET, 1e-6]);
}
