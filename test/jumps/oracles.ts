// Prices under Merton's jumps from the normal distribution alone, sharing no code with the solver.
import { formulaPrice, gaussPanels, integral, payoffAt, pieces } from '../pricing/formulas.js';

const meanFactor = ({ mean, deviation }) => Math.exp(mean + deviation ** 2 / 2);

/** The yield at which the spot would drift as it does between jumps. */
const yieldBetween = ({ dividendYield = 0, jumps }) =>
  dividendYield + jumps.intensity * (meanFactor(jumps) - 1);

/** The chance of each number of jumps in `time`, and the normal law of ln(S/S₀) given that number. */
function mixture(option, time) {
  const { rate, volatility, jumps } = option;
  const expected = jumps.intensity * time;
  const most = expected * Math.max(1, meanFactor(jumps));
  const laws = [];
  for (let n = 0, log = -expected; n < most + 10 * Math.sqrt(most) + 14; n++) {
    const centre = (rate - yieldBetween(option) - volatility ** 2 / 2) * time + n * jumps.mean;
    const variance = volatility ** 2 * time + n * jumps.deviation ** 2;
    laws.push({ chance: Math.exp(log), centre, variance });
    log += Math.log(expected / (n + 1));
  }
  return laws;
}

/** Merton's (1976) series. */
export function seriesPrice(option) {
  const { rate, maturity } = option;
  const plain = { ...option, lowerBarrier: undefined, upperBarrier: undefined, rebate: 0 };
  return mixture(option, maturity).reduce((sum, { chance, centre, variance }) => {
    const spot = option.spot * Math.exp(centre + variance / 2);
    const volatility = Math.sqrt(variance / maturity);
    const given = { ...plain, spot, volatility, dividendYield: rate };
    return spot > 1e-290 && spot < 1e290 ? sum + chance * formulaPrice(given) : sum;
  }, 0);
}

function densityOf(option, time) {
  const laws = mixture(option, time).filter(({ chance }) => chance > 1e-17);
  return (x) =>
    laws.reduce(
      (sum, { chance, centre, variance }) =>
        sum +
        (chance * Math.exp(-((x - centre) ** 2) / variance / 2)) /
          Math.sqrt(2 * Math.PI * variance),
      0,
    );
}

/** A double knock-out with no rebate, monitored on equally spaced dates, by quadrature of the density. */
export function monitoredPrice(option) {
  const { spot, rate, volatility, maturity, monitoring, lowerBarrier, upperBarrier } = option;
  const step = maturity / monitoring;
  const kinks = pieces(option).flatMap((piece) => piece.slice(0, 2));
  const ends = [
    lowerBarrier,
    ...kinks.filter((k) => k > lowerBarrier && k < upperBarrier),
    upperBarrier,
  ].map((level) => Math.log(level / spot));
  const nodes = ends
    .slice(1)
    .flatMap((to, i) =>
      gaussPanels(ends[i], to, Math.ceil((to - ends[i]) / (volatility * Math.sqrt(step)))),
    );
  const density = densityOf(option, step);
  const rowAt = (x) => nodes.map(([y, w]) => Math.exp(-rate * step) * w * density(y - x));
  const dot = (row, values) => row.reduce((sum, entry, j) => sum + entry * values[j], 0);
  const rows = nodes.map(([x]) => rowAt(x));
  let values = nodes.map(([x]) => payoffAt(option, spot * Math.exp(x)));
  for (let n = 1; n < monitoring; n++) values = rows.map((row) => dot(row, values));
  return dot(rowAt(0), values);
}

/**
 * A knock-out whose jumps all lead away from its one barrier. The spot then meets the barrier
 * exactly, at a time whose density is Kendall's (1957): the distance over t, times that of ln S there.
 */
export function creepingPrice(option) {
  const { spot, rate, maturity, rebate = 0 } = option;
  const barrier = option.lowerBarrier ?? option.upperBarrier;
  const distance = Math.log(barrier / spot);
  // t = T·sin²φ takes the roots out of both ends.
  const lost = (angle) => {
    const [time, left] = [Math.sin(angle), Math.cos(angle)].map((root) => maturity * root ** 2);
    const chance = (Math.abs(distance) / time) * densityOf(option, time)(distance);
    const rest = seriesPrice({ ...option, spot: barrier, maturity: left });
    return maturity * Math.sin(2 * angle) * chance * Math.exp(-rate * time) * (rest - rebate);
  };
  return seriesPrice(option) - integral(lost, 0, Math.PI / 2, 1e-12);
}

/** A double knock-out that every jump leaves. The first ends it, as a higher rate would. */
export function jumpedOutPrice(option) {
  const { rate, jumps, rebate = 0 } = option;
  const higher = rate + jumps.intensity;
  const killed = { ...option, rate: higher, dividendYield: yieldBetween(option) + jumps.intensity };
  const noTouch = formulaPrice({ ...killed, payoff: 'digital-call', strike: 0, rebate: 0 });
  const touch = formulaPrice({ ...killed, payoff: 'digital-call', strike: 0, cash: 0, rebate: 1 });
  const byJump = (jumps.intensity / higher) * (1 - noTouch - touch);
  return formulaPrice(killed) + rebate * byJump;
}

/** A perpetual put whose jumps all go up. It is a power of S, as in McKean (1965), with another exponent. */
export function perpetualPut(option) {
  const { spot, strike, rate, volatility, jumps } = option;
  const drift = rate - yieldBetween(option) - volatility ** 2 / 2;
  const excess = (p) =>
    drift * p +
    (volatility * p) ** 2 / 2 -
    rate +
    jumps.intensity * Math.expm1(p * jumps.mean + (p * jumps.deviation) ** 2 / 2);
  let [low, high] = [-1, 0];
  while (excess(low) < 0) low *= 2;
  for (let halvings = 0; halvings < 100; halvings++) {
    const middle = (low + high) / 2;
    if (excess(middle) > 0) low = middle;
    else high = middle;
  }
  const boundary = (strike * low) / (low - 1);
  return {
    boundary,
    price: spot < boundary ? strike - spot : (strike - boundary) * (spot / boundary) ** low,
  };
}
