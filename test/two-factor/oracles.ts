// Prices by quadrature. They share no code with the engine.
import erfc from '@stdlib/math-base-special-erfc';

const normal = (x) => erfc(-x / Math.SQRT2) / 2;

const GAUSS = [
  [0.1834346424956498, 0.362683783378362],
  [0.525532409916329, 0.3137066458778873],
  [0.7966664774136267, 0.2223810344533745],
  [0.9602898564975363, 0.1012285362903763],
];

function gauss(f, a, b) {
  const [middle, half] = [(a + b) / 2, (b - a) / 2];
  return GAUSS.reduce(
    (sum, [x, w]) => sum + half * w * (f(middle - half * x) + f(middle + half * x)),
    0,
  );
}

function integral(f, a, b, error, whole = gauss(f, a, b), depth = 0) {
  const middle = (a + b) / 2;
  const [left, right] = [gauss(f, a, middle), gauss(f, middle, b)];
  if (depth > 30 || (depth > 1 && Math.abs(left + right - whole) < error)) return left + right;
  return (
    integral(f, a, middle, error, left, depth + 1) + integral(f, middle, b, error, right, depth + 1)
  );
}

const plus = ([a, b], [c, d]) => [a + c, b + d];
const minus = ([a, b], [c, d]) => [a - c, b - d];
const times = ([a, b], [c, d]) => [a * c - b * d, a * d + b * c];
const over = (z, [c, d]) => times(z, [c / (c * c + d * d), -d / (c * c + d * d)]);
const exp = ([a, b]) => [Math.exp(a) * Math.cos(b), Math.exp(a) * Math.sin(b)];
const log1p = ([a, b]) => [Math.log1p(a * (2 + a) + b * b) / 2, Math.atan2(b, 1 + a)];
const root = ([a, b]) => exp([Math.log(Math.hypot(a, b)) / 2, Math.atan2(b, a) / 2]);

/** ln E[(S/F)^(1/2 + iu)], in the form of Albrecher et al. (2007), which has no branch cut. */
function logCharacteristic(heston, maturity, u) {
  const { variance, longRunVariance, meanReversion, volOfVol, correlation } = heston;
  const beta = [meanReversion - (correlation * volOfVol) / 2, -correlation * volOfVol * u];
  const d = root(plus(times(beta, beta), [volOfVol ** 2 * (u * u + 0.25), 0]));
  const limit = over([-(u * u + 0.25), 0], plus(beta, d));
  const g = over(times(limit, [volOfVol ** 2, 0]), plus(beta, d));
  const decay = exp(times(d, [-maturity, 0]));
  const b = times(limit, over(minus([1, 0], decay), minus([1, 0], times(g, decay))));
  const ratio = log1p(over(times(g, minus([1, 0], decay)), minus([1, 0], g)));
  const a = minus(times(limit, [maturity, 0]), times(ratio, [2 / volOfVol ** 2, 0]));
  return plus(times(a, [meanReversion * longRunVariance, 0]), times(b, [variance, 0]));
}

/** A call, a put or a digital under Heston, by Lewis's (2000) integral. */
export function hestonFormula({ payoff, spot, strike, maturity, rate, dividendYield = 0, heston }) {
  const forward = spot * Math.exp((rate - dividendYield) * maturity);
  const isDigital = payoff.startsWith('digital');
  const term = (u) => {
    const power = exp(
      plus(logCharacteristic(heston, maturity, u), [0, u * Math.log(forward / strike)]),
    );
    return over(power, isDigital ? [0.5, u] : [u * u + 0.25, 0]);
  };
  let sum = 0;
  for (let [a, b] = [0, 1]; Math.hypot(...term(a)) * (1 + a) > 1e-14; [a, b] = [b, 1.5 * b]) {
    sum += integral((u) => term(u)[0], a, b, 1e-14);
  }
  const part = (sum * Math.sqrt(forward / strike)) / Math.PI;
  const values = {
    call: forward - strike * part,
    put: strike - strike * part,
    'digital-call': part,
    'digital-put': 1 - part,
  };
  return Math.exp(-rate * maturity) * values[payoff];
}

function blackCall(forward, strike, deviation) {
  if (strike <= 0 || deviation === 0) return Math.max(0, forward - strike);
  const d = Math.log(forward / strike) / deviation + deviation / 2;
  return forward * normal(d) - strike * normal(d - deviation);
}

/** A European on two assets. Given the second, each payoff is a sum of calls on the first. */
export function twoAssetFormula(option) {
  const { payoff, strike, maturity, rate, spots, volatilities, correlation } = option;
  const [underlying, side] = payoff.split('-');
  const { dividendYields = [0, 0], weights = underlying === 'basket' ? [0.5, 0.5] : [1, 1] } =
    option;
  const forwards = spots.map(
    (spot, i) => weights[i] * spot * Math.exp((rate - dividendYields[i]) * maturity),
  );
  const [s, t] = volatilities.map((volatility) => volatility * Math.sqrt(maturity));
  function given(z) {
    const second = forwards[1] * Math.exp(t * z - (t * t) / 2);
    const first = forwards[0] * Math.exp(correlation * s * z - (correlation * s) ** 2 / 2);
    const call = (level) => blackCall(first, level, s * Math.sqrt(1 - correlation ** 2));
    const larger = Math.max(second, strike);
    const [mean, paid] = {
      spread: () => [first - second, call(second + strike)],
      basket: () => [first + second, call(strike - second)],
      max: () => [second + call(second), larger - strike + call(larger)],
      min: () => [first - call(second), call(strike) - call(larger)],
    }[underlying]();
    return (
      ((side === 'call' ? paid : paid - mean + strike) * Math.exp((-z * z) / 2)) /
      Math.sqrt(2 * Math.PI)
    );
  }
  const reach = 9 + Math.max(s, t);
  const kink = (Math.log(Math.abs(strike) / forwards[1]) + (t * t) / 2) / t;
  const cuts = Array.from({ length: 41 }, (_, i) => reach * (i / 20 - 1));
  if (Math.abs(kink) < reach) cuts.push(kink);
  cuts.sort((a, b) => a - b);
  const error = 1e-14 * (forwards[0] + forwards[1]);
  const sum = cuts.slice(1).reduce((total, b, i) => total + integral(given, cuts[i], b, error), 0);
  return Math.exp(-rate * maturity) * sum;
}
