// Prices from the normal distribution alone, sharing no code with the solver.
import erfc from '@stdlib/math-base-special-erfc';

function logTail(z) {
  if (z < 30) return Math.log(erfc(z / Math.SQRT2) / 2);
  const w = 1 / (z * z);
  const series = 1 - w * (1 - 3 * w * (1 - 5 * w * (1 - 7 * w * (1 - 9 * w))));
  return -(z * z) / 2 - Math.log((z * Math.sqrt(2 * Math.PI)) / series);
}

/** exp(logWeight) · P(a < Z < b), where the weight may overflow and the chance underflow. */
function weightedChance(logWeight, a, b) {
  if (!(a < b)) return 0;
  if (a + b < 0) return weightedChance(logWeight, -b, -a);
  return Math.exp(logWeight + logTail(a)) - Math.exp(logWeight + logTail(b));
}

/** [from, to, constant, slope] for each linear piece that pays. */
export function pieces({ payoff, strike: k, wing, cash = 1 }) {
  return {
    call: [[k, Infinity, -k, 1]],
    put: [[0, k, k, -1]],
    'digital-call': [[k, Infinity, cash, 0]],
    'digital-put': [[0, k, cash, 0]],
    'asset-call': [[k, Infinity, 0, 1]],
    'asset-put': [[0, k, 0, 1]],
    butterfly: [
      [k - wing, k, wing - k, 1],
      [k, k + wing, k + wing, -1],
    ],
  }[payoff];
}

export function payoffAt(option, spot) {
  const piece = pieces(option).find(([from, to]) => spot >= from && spot < to);
  return piece ? piece[2] + piece[3] * spot : 0;
}

/** The undiscounted mean of the pieces over paths that stay between the barriers, by images. */
function survivingMean(option, paying, time) {
  const { spot, rate, dividendYield = 0, volatility, lowerBarrier, upperBarrier } = option;
  const low = Math.log((lowerBarrier ?? 0) / spot);
  const high = Math.log((upperBarrier ?? Infinity) / spot);
  const deviation = volatility * Math.sqrt(time);
  const images = [[0, 1]];
  if (high - low < Infinity) {
    const count = Math.ceil((6 * deviation) / (high - low)) + 2;
    if (count > 100) return 0;
    for (let n = -count; n <= count; n++) {
      if (n !== 0) images.push([2 * n * (high - low), 1]);
      images.push([2 * low + 2 * n * (high - low), -1]);
    }
  } else if (low > -Infinity || high < Infinity) {
    images.push([2 * (low > -Infinity ? low : high), -1]);
  }
  const chance = (drift, from, to) => {
    const z = (x, image) => (x - image - drift * time) / deviation;
    const [a, b] = [Math.max(low, Math.log(from / spot)), Math.min(high, Math.log(to / spot))];
    const term = ([image, sign]) =>
      sign * weightedChance((drift * image) / volatility ** 2, z(a, image), z(b, image));
    return images.reduce((sum, image) => sum + term(image), 0);
  };
  const carry = rate - dividendYield;
  const forward = spot * Math.exp(carry * time);
  return paying.reduce(
    (sum, [from, to, constant, slope]) =>
      sum +
      constant * chance(carry - volatility ** 2 / 2, from, to) +
      slope * forward * chance(carry + volatility ** 2 / 2, from, to),
    0,
  );
}

const GAUSS = [
  [0.1834346424956498, 0.362683783378362],
  [0.525532409916329, 0.3137066458778873],
  [0.7966664774136267, 0.2223810344533745],
  [0.9602898564975363, 0.1012285362903763],
].flatMap(([x, w]) => [
  [-x, w],
  [x, w],
]);

/** [x, weight] of the 8-point Gauss rule on each of `count` equal panels. */
export function gaussPanels(from, to, count) {
  const half = (to - from) / count / 2;
  const panel = (_, i) => GAUSS.map(([x, w]) => [from + half * (2 * i + 1 + x), half * w]);
  return Array.from({ length: count }, panel).flat();
}

export function integral(f, from, to, tolerance = 1e-13, depth = 0) {
  const [one, two] = [1, 2].map((n) =>
    gaussPanels(from, to, n).reduce((s, [x, w]) => s + w * f(x), 0),
  );
  if (depth >= 5 && (Math.abs(one - two) < tolerance || depth > 24)) return two;
  const middle = (from + to) / 2;
  return (
    integral(f, from, middle, tolerance, depth + 1) + integral(f, middle, to, tolerance, depth + 1)
  );
}

/** Any European payoff, with or without continuous barriers and a rebate. */
export function formulaPrice(option) {
  const { rate, maturity, knock, rebate = 0 } = option;
  const discount = Math.exp(-rate * maturity);
  const survival = (time) => survivingMean(option, [[0, Infinity, 1, 0]], time);
  const surviving = discount * survivingMean(option, pieces(option), maturity);
  if (knock === 'in') {
    const plain = { ...option, lowerBarrier: undefined, upperBarrier: undefined };
    const whole = discount * survivingMean(plain, pieces(option), maturity);
    return whole - surviving + rebate * discount * survival(maturity);
  }
  if (rebate === 0) return surviving;
  // E[exp(−rτ); τ ≤ T], by parts, in the logarithm of time.
  const early = (s) => Math.exp(s - rate * Math.exp(s)) * (1 - survival(Math.exp(s)));
  const interest = rate * integral(early, Math.log(maturity) - 32, Math.log(maturity));
  return surviving + rebate * (discount * (1 - survival(maturity)) + interest);
}

/** One stop at `time`, where the value is `atStop(spot)` with the given kinks. */
function meanAtStop({ spot, rate, dividendYield = 0, volatility }, time, atStop, kinks = []) {
  const deviation = volatility * Math.sqrt(time);
  const centre = (rate - dividendYield) * time - deviation ** 2 / 2;
  const f = (z) => atStop(spot * Math.exp(centre + deviation * z)) * Math.exp(-(z * z) / 2);
  const cuts = kinks.map((kink) => (Math.log(kink / spot) - centre) / deviation);
  const ends = [-9, ...cuts.filter((z) => z > -9 && z < 9 + deviation), 9 + deviation].sort(
    (a, b) => a - b,
  );
  const total = ends.slice(1).reduce((sum, to, i) => sum + integral(f, ends[i], to, 1e-12), 0);
  return (Math.exp(-rate * time) * total) / Math.sqrt(2 * Math.PI);
}

/** A knock-out monitored on n equally spaced dates, by Gauss quadrature of the transition density. */
export function monitoredPrice(option) {
  const { spot, rate, dividendYield = 0, volatility, maturity, monitoring, rebate = 0 } = option;
  const step = maturity / monitoring;
  const deviation = volatility * Math.sqrt(step);
  const travel = (rate - dividendYield) * step - deviation ** 2 / 2;
  const far =
    monitoring * (Math.abs(travel) + deviation ** 2) + 8 * deviation * Math.sqrt(monitoring);
  const low = Math.max(-far, Math.log((option.lowerBarrier ?? 0) / spot));
  const high = Math.min(far, Math.log((option.upperBarrier ?? Infinity) / spot));
  const kinks = pieces(option).flatMap((piece) => piece.slice(0, 2).map((k) => Math.log(k / spot)));
  const ends = [low, ...kinks.filter((x) => x > low && x < high), Math.max(low, high)];
  const nodes = ends
    .slice(1)
    .flatMap((to, i) =>
      gaussPanels(ends[i], to, Math.ceil((to - ends[i]) / Math.min(deviation, 1))),
    );
  const stepBack = (values, x) => {
    const z = (y) => (y - x - travel) / deviation;
    let sum = 0;
    nodes.forEach(([y, w], j) => {
      if (Math.abs(z(y)) < 9 + deviation) sum += w * values[j] * Math.exp(-(z(y) ** 2) / 2);
    });
    const hit = 1 - weightedChance(0, z(low), z(high));
    return Math.exp(-rate * step) * (sum / deviation / Math.sqrt(2 * Math.PI) + rebate * hit);
  };
  let values = nodes.map(([x]) => payoffAt(option, spot * Math.exp(x)));
  for (let n = 1; n < monitoring; n++) {
    const later = values;
    values = nodes.map(([x]) => stepBack(later, x));
  }
  return stepBack(values, 0);
}

/** The error that `tolerance` allows. */
export function allowance(option, exact, tolerance) {
  const notional = String(option.payoff).startsWith('digital') ? (option.cash ?? 1) : option.strike;
  return tolerance * Math.max(Math.abs(exact), notional / 100);
}

const rest = (option, time) => (spot) =>
  spot > 0
    ? formulaPrice({ ...option, spot, maturity: option.maturity - time })
    : payoffAt(option, 0) * Math.exp(-option.rate * (option.maturity - time));

export function oneDividendPrice(option) {
  const [{ time, amount }] = option.dividends;
  return meanAtStop(option, time, (spot) => rest(option, time)(spot - amount), [amount]);
}

export function oneExerciseDatePrice(option) {
  const [time] = option.exercise;
  const holding = rest(option, time);
  const isExercised = (spot) => payoffAt(option, spot) > holding(spot);
  const kinks = pieces(option).flatMap((piece) => piece.slice(0, 2));
  const deviation = option.volatility * Math.sqrt(time);
  const centre = option.spot * Math.exp((option.rate - option.dividendYield) * time);
  const grid = Array.from(
    { length: 801 },
    (_, i) => centre * Math.exp((i / 400 - 1) * deviation * (9 + deviation)),
  );
  const beside = kinks
    .filter((k) => k > 0 && k < Infinity)
    .flatMap((k) => [k * (1 - 1e-12), k * (1 + 1e-12)]);
  const spots = [...grid, ...beside].sort((a, b) => a - b);
  spots.slice(1).forEach((high, i) => {
    let low = spots[i];
    if (isExercised(low) === isExercised(high)) return;
    for (let halvings = 0; halvings < 50; halvings++) {
      const middle = (low + high) / 2;
      if (isExercised(middle) === isExercised(low)) low = middle;
      else high = middle;
    }
    kinks.push(low);
  });
  return meanAtStop(option, time, (spot) => Math.max(payoffAt(option, spot), holding(spot)), kinks);
}
