// The price promise under jumps, on one seeded contract. Each check throws when it is broken.
import assert from 'node:assert';
import { price } from '../../src/pricing/index.js';
import { allowance } from '../pricing/formulas.js';
import { draws } from '../pricing/mixed.js';
import {
  creepingPrice,
  jumpedOutPrice,
  monitoredPrice,
  perpetualPut,
  seriesPrice,
} from './oracles.js';

const NAMES = [
  'call',
  'put',
  'digital-call',
  'digital-put',
  'asset-call',
  'asset-put',
  'butterfly',
];

/** With `isHard`: from an hour to 30 years, almost no volatility, and jumps from rare to many. */
function european({ uniform, logUniform, pick }, isHard) {
  const maturity = isHard ? logUniform(pick(1e-4, 0.1), 30) : logUniform(0.05, 5);
  const volatility = isHard ? logUniform(pick(0.003, 0.05), 1) : logUniform(0.08, 0.6);
  const count = isHard ? logUniform(pick(1e-5, 0.05), pick(5, 100)) : logUniform(0.02, 5);
  const size = logUniform(0.02, isHard ? 1.5 : 0.6) / Math.max(1, count) ** 0.4;
  const mean = size * pick(uniform(-1.5, 0.7), uniform(-1.5, 0.7), 0);
  const deviation =
    size * (mean ? pick(0, logUniform(1e-3, 0.1), uniform(0.1, 1), uniform(0.1, 1)) : 1);
  // Beside a barrier, a compensator that drifts by many deviations makes a solve take minutes.
  const most = isHard ? 300 : (5 * volatility) / size / Math.sqrt(maturity);
  const intensity = Math.min(most, count / maturity);
  const spot = pick(100, 1.3, 4500);
  const spread = Math.min(1, volatility * Math.sqrt(maturity));
  const strike = spot * Math.exp(pick(0, 0, 1, 2) * mean + pick(spread, size) * uniform(-2.5, 2.5));
  const payoff = pick(...NAMES);
  return {
    ...{ payoff, spot, strike, maturity, volatility, jumps: { intensity, mean, deviation } },
    ...{ rate: uniform(-0.02, 0.12), dividendYield: pick(0, uniform(-0.02, 0.08)) },
    ...(payoff === 'butterfly' && { wing: strike * logUniform(0.01, 0.6) }),
  };
}

/** `byObstacle` gives the rate as a function, which sends a continuous barrier to the obstacle solve. */
function keepsPromise(option, exact, tolerance, byObstacle = false) {
  const result = price(byObstacle ? { ...option, rate: () => option.rate } : option, { tolerance });
  const error = Math.abs(result.price - exact);
  const told = `${result.price} ± ${result.errorEstimate} for ${exact}, at ${tolerance}: ${JSON.stringify(option)}`;
  // The oracles are good to about 1e-12.
  assert(error <= result.errorEstimate + allowance(option, exact, 2e-11), `wrong: ${told}`);
  assert(result.converged, `not converged: ${told}`);
  return error / allowance(option, exact, tolerance);
}

function byBothSolvers(option, exact, { pick }) {
  return Math.max(
    keepsPromise(option, exact, pick(1e-4, 1e-6, 1e-8, 1e-8)),
    keepsPromise(option, exact, pick(1e-3, 1e-4, 1e-5, 1e-6), true),
  );
}

/* Each returns the error as a share of what the tolerance allows. */

export function agreesWithSeries(seed) {
  const random = draws(seed);
  const option = european(random, true);
  return keepsPromise(option, seriesPrice(option), random.pick(1e-3, 1e-5, 1e-8, 1e-8, 1e-10));
}

/** Over one standard deviation, or as much in the market, a Greek errs by under 1000 allowances. */
export function hasSeriesGreeks(seed) {
  const option = european(draws(seed), false);
  const result = price(option, { greeks: 'all' });
  assert(result.converged, 'not converged');
  const { spot, volatility, maturity } = option;
  const deviation = Math.min(1, volatility * Math.sqrt(maturity));
  const slope = (f, field, step) => (given) => {
    const at = (n) => f({ ...given, [field]: given[field] + n * step });
    return (8 * (at(1) - at(-1)) - at(2) + at(-2)) / (12 * step);
  };
  const delta = slope(seriesPrice, 'spot', 2e-3 * spot * deviation);
  const greeks = {
    delta: [delta, 50 * spot * deviation],
    gamma: [slope(delta, 'spot', 2e-3 * spot * deviation), (spot * deviation) ** 2],
    theta: [slope((given) => -seriesPrice(given), 'maturity', 1e-3 * maturity), maturity / 2],
    vega: [slope(seriesPrice, 'volatility', 1e-3 * volatility), deviation / Math.sqrt(maturity)],
    rho: [slope(seriesPrice, 'rate', (1e-3 * deviation) / maturity), deviation / maturity],
  };
  const shares = Object.entries(greeks).map(([name, [exact, move]]) => {
    const share =
      (Math.abs(result[name] - exact(option)) * move) / allowance(option, result.price, 1e-5);
    assert(share <= 1, `${name} is ${result[name]}, not ${exact(option)}`);
    return share;
  });
  return Math.max(...shares);
}

export function agreesWhenMonitored(seed) {
  const random = draws(seed);
  const { uniform, pick } = random;
  const plain = european(random, false);
  const gap = () => uniform(0.05, pick(2, 8)) * plain.volatility * Math.sqrt(plain.maturity);
  const option = {
    ...plain,
    lowerBarrier: plain.spot * Math.exp(-gap()),
    upperBarrier: plain.spot * Math.exp(gap()),
    monitoring: pick(1, 2, 5, 12),
  };
  return keepsPromise(option, monitoredPrice(option), pick(1e-4, 1e-6, 1e-8));
}

export function creepsToBarrier(seed) {
  const random = draws(seed);
  const { uniform, logUniform, pick } = random;
  const plain = european(random, false);
  const { spot, strike, payoff, volatility, maturity, jumps } = plain;
  const mean = jumps.mean || 0.1;
  const level =
    spot * Math.exp(-Math.sign(mean) * logUniform(0.02, 3) * volatility * Math.sqrt(maturity));
  const option = {
    ...plain,
    // Nine deviations from zero, no jump goes the other way.
    jumps: { ...jumps, mean, deviation: pick(0, 1, uniform(0, 1)) * Math.abs(mean / 9) },
    [mean > 0 ? 'lowerBarrier' : 'upperBarrier']: level,
    rebate: pick(0, 0.05) * (payoff.startsWith('digital') ? 1 : strike),
  };
  return byBothSolvers(option, creepingPrice(option), random);
}

export function jumpsOverBarrier(seed) {
  const random = draws(seed);
  const { uniform, logUniform, pick } = random;
  const plain = european(random, false);
  const { spot, strike, payoff, volatility, maturity, jumps } = plain;
  const [down, up] = [0, 1].map(() =>
    Math.min(0.5, logUniform(0.1, 3) * volatility * Math.sqrt(maturity)),
  );
  const deviation = pick(0, uniform(0, 0.05));
  const mean = pick(-1, -1, 1) * (down + up + 9 * deviation) * uniform(1, 1.3);
  const option = {
    ...plain,
    jumps: { intensity: Math.min(jumps.intensity, 1 / maturity), mean, deviation },
    lowerBarrier: spot * Math.exp(-down),
    upperBarrier: spot * Math.exp(up),
    rebate: pick(0, 0.05) * (payoff.startsWith('digital') ? 1 : strike),
  };
  return byBothSolvers(option, jumpedOutPrice(option), random);
}

/** A barrier about one jump away has no formula. The two solvers share only the domain there. */
export function agreesAcrossSolvers(seed) {
  const random = draws(seed);
  const { uniform, pick } = random;
  const plain = european(random, false);
  const { spot, strike, payoff, volatility, maturity, jumps } = plain;
  const step = (jumps.mean || jumps.deviation) * pick(1, 1, 2, uniform(0, 1));
  const distance = step + volatility * Math.sqrt(maturity) * uniform(-1, 1);
  const option = {
    ...plain,
    [distance < 0 ? 'lowerBarrier' : 'upperBarrier']: spot * Math.exp(distance),
    knock: pick('out', 'in'),
    rebate: pick(0, 0.05) * (payoff.startsWith('digital') ? 1 : strike),
  };
  return byBothSolvers(option, price(option, { tolerance: 1e-11 }).price, random);
}

/** After 20 factors e of discounting, the maturity no longer matters. */
export function nearsPerpetualPut(seed) {
  const { uniform, logUniform, pick } = draws(seed);
  const [rate, mean] = [uniform(0.3, 0.6), logUniform(0.05, 0.4)];
  const market = {
    ...{ payoff: 'put', exercise: 'american', strike: 100, rate, maturity: 20 / rate },
    volatility: uniform(0.4, 0.8),
    jumps: { intensity: logUniform(0.05, 1), mean, deviation: (pick(0, 1) * mean) / 9 },
  };
  const gap = pick(-1, 1, 1, 1) * logUniform(0.03, 0.5);
  const option = { ...market, spot: perpetualPut(market).boundary * Math.exp(gap) };
  return keepsPromise(option, perpetualPut(option).price, pick(1e-4, 1e-5));
}
