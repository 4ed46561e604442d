// A plain finite-difference pricer in ln S, as a second opinion on contracts that have no formula.
import { payoffAt } from './formulas.js';

const during = (given, time) =>
  Array.isArray(given) ? given.find(({ until }) => until > time).value : given;

/** Solves min(Tv − rhs, v − floor) = 0 for a tridiagonal T, by policy iteration. */
function solveAbove(rows, rhs, floor, isExercised) {
  const n = rhs.length;
  const [v, ratio] = [new Float64Array(n), new Float64Array(n)];
  for (let changed = true, rounds = 0; changed && rounds < n; rounds++) {
    for (let i = 0; i < n; i++) {
      const [l, d, u] = isExercised[i] ? [0, 1, 0] : rows[i];
      const pivot = d - (i ? l * ratio[i - 1] : 0);
      ratio[i] = u / pivot;
      v[i] = ((isExercised[i] ? floor[i] : rhs[i]) - (i ? l * v[i - 1] : 0)) / pivot;
    }
    for (let i = n - 2; i >= 0; i--) v[i] -= ratio[i] * v[i + 1];
    changed = false;
    for (let i = 1; floor && i < n - 1; i++) {
      const residual = rows[i][0] * v[i - 1] + rows[i][1] * v[i] + rows[i][2] * v[i + 1] - rhs[i];
      const exercise = isExercised[i] ? residual > -1e-12 : v[i] < floor[i] - 1e-12;
      changed ||= exercise !== isExercised[i];
      isExercised[i] = exercise;
    }
  }
  return v;
}

/** The spot and the barriers must be whole multiples of `h` apart in ln S; dates, of `maturity / steps`. */
export function latticePrice(option, { h, reach, steps }) {
  const { spot, maturity, exercise, monitoring, dividends = [], rebate = 0, knock } = option;
  const half = Math.round(reach / h);
  const spots = Array.from({ length: 2 * half + 1 }, (_, i) => spot * Math.exp((i - half) * h));
  const payoff = spots.map((s) => payoffAt(option, s));
  const beyond = (s, slack) =>
    s <= (option.lowerBarrier ?? 0) * (1 + slack) ||
    s * (1 + slack) >= (option.upperBarrier ?? Infinity);
  // A node on a monitored barrier is half in and half out.
  const hit = spots.map((s) =>
    monitoring ? (beyond(s, 1e-9) + beyond(s, -1e-9)) / 2 : +beyond(s, 1e-9),
  );
  const isAmerican = exercise === 'american';
  const k = maturity / steps;
  const isAt = (time, n) => Math.abs(time - n * k) < k / 2;
  const larger = (v) => v.map((value, i) => Math.max(value, payoff[i]));
  const mixed = (v, after) => v.map((value, i) => value + hit[i] * (after[i] - value));
  const dropped = (v, amount) =>
    spots.map((s) => {
      const at = Math.max(0, Math.log(Math.max(s - amount, 1e-300) / spots[0]) / h);
      return v[Math.floor(at)] + (at % 1) * (v[Math.floor(at) + 1] - v[Math.floor(at)]);
    });

  function implicitStep(v, time, floor, pinned, policy) {
    const rate = during(option.rate, time);
    const carry = rate - during(option.dividendYield ?? 0, time);
    const rhs = Array.from(v);
    const rows = spots.map((s, i) => {
      if (pinned && hit[i]) rhs[i] = pinned[i];
      if (i === 0 || i === 2 * half || (pinned && hit[i])) return [0, 1, 0];
      const sigma = option.volatility.call ? option.volatility(s) : during(option.volatility, time);
      const [a, b] = [(k * sigma ** 2) / 2 / h ** 2, (k * (carry - sigma ** 2 / 2)) / 2 / h];
      return [b - a, 1 + 2 * a + k * rate, -a - b];
    });
    return solveAbove(rows, rhs, floor, policy);
  }

  const rebates = spots.map(() => rebate);
  const policy = spots.map(() => false);
  let [live, waiting] = [payoff, rebates];
  for (let n = steps; ; n--) {
    if (Array.isArray(exercise) && exercise.some((time) => isAt(time, n))) live = larger(live);
    if (!monitoring || (n > 0 && n % (steps / monitoring) === 0)) {
      if (knock === 'in') waiting = mixed(waiting, live);
      else live = mixed(live, monitoring && isAmerican ? larger(rebates) : rebates);
    }
    for (const { amount } of dividends.filter(({ time }) => isAt(time, n))) {
      [live, waiting] = [dropped(live, amount), dropped(waiting, amount)];
    }
    if (isAmerican) live = larger(live);
    if (n === 0) return (knock === 'in' ? waiting : live)[half];
    const pinned = monitoring || knock === 'in' ? undefined : rebates;
    live = implicitStep(live, (n - 0.5) * k, isAmerican && payoff, pinned, policy);
    if (knock === 'in')
      waiting = implicitStep(waiting, (n - 0.5) * k, undefined, !monitoring && live, []);
  }
}

/** Implicit Euler is of first order, and central differences of second: one extrapolation serves both. */
export function extrapolatedLatticePrice(option, { h, reach, steps }) {
  const coarse = latticePrice(option, { h, reach, steps });
  return (4 * latticePrice(option, { h: h / 2, reach, steps: 4 * steps }) - coarse) / 3;
}
