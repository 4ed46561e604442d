// The price promise on one seeded contract. Each check throws when it is broken.
import assert from 'node:assert';
import { price } from '../../src/pricing/index.js';
import { allowance } from './formulas.js';
import { lattice } from './lattice.js';
import { mixedContract } from './mixed.js';

const TOLERANCES = [1e-3, 1e-4, 1e-5, 1e-6, 1e-7, 1e-8];
const isAmerican = ({ exercise }) => exercise === 'american' || exercise.from !== undefined;

function converged(option, tolerance = 1e-5, more = {}) {
  const result = price(option, { tolerance, ...more });
  assert(result.converged, `not converged at ${tolerance}`);
  assert(
    result.errorEstimate <= allowance(option, result.price, tolerance),
    'a claim beyond its estimate',
  );
  return result;
}

const slackOf = (...results) => results.reduce((sum, { errorEstimate }) => sum + errorEstimate, 0);

function assertNear(what, actual, expected, within) {
  assert(
    Math.abs(actual - expected) <= within,
    `${what} is ${actual}, not ${expected} ± ${within}`,
  );
}

/** The lattice confirms the finest price, and that price then holds each looser one to its estimate. */
export function agreesWithLattice(seed, level, finestTolerance) {
  const option = mixedContract(seed);
  const results = TOLERANCES.filter((each) => each >= finestTolerance).map((each) =>
    converged(option, each),
  );
  const { value, within } = lattice(option, level).price;
  const finest = results.at(-1);
  assertNear('the price', finest.price, value, finest.errorEstimate + within);
  for (const result of results)
    assertNear('a looser price', result.price, finest.price, slackOf(result, finest));
}

/** Low and high volatilities and long lives are beyond the lattice, so only a finer solve is asked. */
export function holdsInExtremes(seed) {
  const option = mixedContract(seed, true);
  const [loose, tight] = [seed % 2 ? 1e-3 : 1e-4, 1e-6].map((tolerance) =>
    converged(option, tolerance),
  );
  assertNear('the looser price', loose.price, tight.price, slackOf(loose, tight));
}

/** Over one standard deviation, or as much in the market, a Greek errs by under 1000 allowances. */
export function hasLatticeGreeks(seed, level) {
  const option = mixedContract(seed);
  const { spot, maturity, rate } = option;
  const result = converged(option, 1e-6, { greeks: 'all' });
  const exact = lattice(option, level, true);
  const deviation = 0.1 * Math.sqrt(maturity);
  const moves = {
    delta: spot * deviation,
    gamma: (spot * deviation) ** 2,
    theta: maturity / 2,
    vega: 0.1,
    rho: deviation / maturity,
  };
  for (const [greek, move] of Object.entries(moves)) {
    // The lattice's bump would cross the kink at a zero rate.
    if (greek === 'rho' && rate === 0 && option.exercise !== 'european') continue;
    const allowed = (1000 * allowance(option, result.price, 1e-6)) / move;
    assertNear(greek, result[greek], exact[greek].value, exact[greek].within + allowed);
  }
}

export function gainsFromMoreExercise(seed) {
  const option = mixedContract(seed);
  const dates = [0.3, 0.55, 0.9].map((share) => share * option.maturity);
  const rights = ['european', dates, { from: dates[0], until: dates[2] }, 'american'];
  const results = rights.map((exercise) => converged({ ...option, exercise }));
  results.slice(1).forEach((more, i) => {
    assert(
      more.price >= results[i].price - slackOf(more, results[i]),
      `right ${i + 1} is worth less`,
    );
  });
}

/** In + out is the whole, and with early exercise at least the whole. */
export function addsInAndOut(seed) {
  const { lowerBarrier, upperBarrier, monitoring, ...rest } = mixedContract(seed);
  const whole = { ...rest, knock: 'out', rebate: 0 };
  const barrier = { lowerBarrier: lowerBarrier ?? 0.9 * whole.spot, upperBarrier, monitoring };
  const [plain, knockIn, knockOut] = [
    whole,
    { ...whole, ...barrier, knock: 'in' },
    { ...whole, ...barrier },
  ].map((option) => converged(option));
  const [excess, slack] = [
    knockIn.price + knockOut.price - plain.price,
    slackOf(plain, knockIn, knockOut),
  ];
  if (whole.exercise === 'european') assertNear('in + out − whole', excess, 0, slack);
  else if (typeof whole.payoff === 'string')
    assert(excess >= -slack, `in + out is ${excess} short`);
}

/** In units of the share, a put is a call with the spot and the strike, and the two rates, exchanged. */
export function hasPutCallSymmetry(seed) {
  const { spot, strike, maturity, rate, dividendYield, volatility, exercise, ...rest } =
    mixedContract(seed, seed % 3 === 0);
  const mirrored = (level) => level && (spot * strike) / level;
  const { lowerBarrier, upperBarrier, knock, monitoring, jumps } = rest;
  const shared = { maturity, exercise, knock, monitoring };
  const put = {
    ...shared,
    payoff: 'put',
    spot,
    strike,
    rate,
    dividendYield,
    volatility,
    lowerBarrier,
    upperBarrier,
    jumps,
  };
  if (volatility.surface) put.volatility = 0.3;
  if (volatility[0]?.spot) put.volatility = volatility[0].value;
  // A power law would let the mirrored spot reach infinity.
  if (volatility.call)
    put.volatility = (s) => volatility(spot * Math.exp(Math.tanh(Math.log(s / spot))));
  const call = {
    ...shared,
    payoff: 'call',
    spot: strike,
    strike: spot,
    rate: dividendYield,
    dividendYield: rate,
    volatility: volatility.call ? (s) => put.volatility(mirrored(s)) : put.volatility,
    lowerBarrier: mirrored(upperBarrier),
    upperBarrier: mirrored(lowerBarrier),
    jumps: jumps && {
      intensity: jumps.intensity * Math.exp(jumps.mean + jumps.deviation ** 2 / 2),
      mean: -jumps.mean - jumps.deviation ** 2,
      deviation: jumps.deviation,
    },
  };
  const [a, b] = [put, call].map((option) => converged(option, isAmerican(put) ? 1e-6 : 1e-7));
  assertNear('the mirrored call', b.price, a.price, slackOf(a, b));
}

/** A nudge to any number changes the meshes, and must not change the price by more than its estimate. */
export function isContinuous(seed) {
  const option = mixedContract(seed);
  const base = converged(option);
  for (const [field, value] of Object.entries(option)) {
    if (typeof value !== 'number' || field === 'monitoring' || (field === 'rebate' && value === 0))
      continue;
    // A longer life would outlast the term structures.
    const nudged = converged({
      ...option,
      [field]: field === 'maturity' ? value * (1 + 1e-13) : value + 1e-11 * (Math.abs(value) || 1),
    });
    assertNear(
      `the price with ${field} nudged`,
      nudged.price,
      base.price,
      slackOf(base, nudged) + allowance(option, base.price, 1e-7),
    );
  }
}

/** A curve comes from meshes that have no node on its spots, and must still keep the promise there. */
export function hasTrueCurve(seed) {
  const option = mixedContract(seed);
  const { curve } = converged(option, 1e-5, { curve: true });
  for (const { spot, price: value } of curve.filter((_, i) => i % 40 === seed % 40)) {
    const alone = converged({ ...option, spot }, 1e-6);
    assertNear(
      `the curve at ${spot}`,
      value,
      alone.price,
      alone.errorEstimate + allowance(option, value, 1e-5),
    );
  }
}
