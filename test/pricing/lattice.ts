// A second opinion on any contract. It shares no code with the engine, and none of its devices: one
// fixed mesh from S = 0, variable-step BDF2, and textbook policy iteration.
import erfc from '@stdlib/math-base-special-erfc';
import { pieces } from './formulas.js';

function during(given, time) {
  if (Array.isArray(given)) return given.find(({ until }) => until >= time).value;
  return (given.ofTime ?? given).call?.(null, time) ?? given;
}

function through(points, s, isFlatBeyond) {
  if (isFlatBeyond) s = Math.max(points[0].spot, Math.min(points.at(-1).spot, s));
  const i = Math.max(
    1,
    points.findLastIndex((point, j) => point.spot <= s && j < points.length - 1) + 1,
  );
  const [a, b] = [points[i - 1], points[i]];
  return a.value + ((b.value - a.value) * (s - a.spot)) / (b.spot - a.spot);
}

function onGrid({ spots, times, values }) {
  const rows = values.map((row) => times.map((time, j) => ({ spot: time, value: row[j] })));
  let section = { time: NaN };
  return (s, time) => {
    if (time !== section.time) {
      section = {
        time,
        points: spots.map((spot, i) => ({ spot, value: through(rows[i], time, true) })),
      };
    }
    return through(section.points, s, true);
  };
}

/** The record as plain functions and lists. */
function readOption(option) {
  const {
    payoff,
    volatility,
    maturity,
    exercise = 'european',
    monitoring,
    dividends = [],
  } = option;
  const named = Array.isArray(payoff) ? undefined : pieces(option);
  const points = volatility[0]?.spot !== undefined && volatility;
  const local = points ? (s) => through(points, s, true) : volatility.call && volatility;
  const surface = volatility.surface?.spots ? onGrid(volatility.surface) : volatility.surface;
  const window = exercise === 'american' ? { from: 0 } : exercise.from !== undefined && exercise;
  const watched = monitoring?.length
    ? monitoring
    : Array.from({ length: monitoring ?? 0 }, (_, i) => (maturity * (i + 1)) / monitoring);
  const exerciseTimes = window
    ? [window.from, window.until ?? maturity]
    : Array.isArray(exercise)
      ? exercise
      : [];
  const changes = [option.rate, option.dividendYield, !points && volatility].flatMap((curve) =>
    Array.isArray(curve) ? curve.map(({ until }) => until).filter((time) => time < maturity) : [],
  );
  const snapped = (time) => (Math.abs(time - maturity) < 1e-12 ? maturity : time);
  const times = [
    0,
    maturity,
    ...watched,
    ...exerciseTimes,
    ...changes,
    ...(volatility.surface?.times ?? []),
    ...dividends.map(({ time }) => time),
  ];
  return {
    pays(s) {
      if (!named) return through(payoff, s, false);
      const piece = named.find(([from, to]) => s >= from && s < to);
      return piece ? piece[2] + piece[3] * s : 0;
    },
    kinks: named ? named.flatMap((piece) => piece.slice(0, 2)) : payoff.map(({ spot }) => spot),
    volatilityKinks: points ? points.map(({ spot }) => spot) : (volatility.surface?.spots ?? []),
    sigma: (s, time) => (surface ? surface(s, time) : local ? local(s) : during(volatility, time)),
    isHit: (s) => s <= (option.lowerBarrier ?? -1) || s >= (option.upperBarrier ?? Infinity),
    isWatched: (time) => !monitoring || watched.some((each) => snapped(each) === time),
    isAmerican: (time) => window && time >= exerciseTimes[0] && time <= exerciseTimes[1],
    isExerciseDate: (time) => exerciseTimes.some((each) => snapped(each) === time),
    dates: [...new Set(times.map(snapped))].sort((a, b) => b - a),
  };
}

/** Nodes that are dense near the spot, and fall on every kink and barrier, also a dividend higher. */
function meshOf(option, terms, level) {
  const { spot, maturity, dividends = [], lowerBarrier, upperBarrier } = option;
  const highest = Math.max(
    ...[0, 0.3, 0.6, 1].flatMap((t) => [1, 1.5].map((s) => terms.sigma(s * spot, t * maturity))),
  );
  const { intensity = 0, mean = 0, deviation: ofJump = 0 } = option.jumps ?? {};
  const deviation = Math.sqrt((highest ** 2 + intensity * (mean ** 2 + ofJump ** 2)) * maturity);
  const [offset, width] = [spot * Math.exp(-2 - 2 * deviation), Math.min(deviation, 1)];
  const toY = (s) => Math.asinh(Math.log((s + offset) / (spot + offset)) / width);
  const fromY = (y) => (spot + offset) * Math.exp(width * Math.sinh(y)) - offset;
  const top = spot * Math.exp(9 * deviation + 0.2 * maturity + 4 * Math.abs(mean) + 8 * ofJump);
  const rough = [0, ...terms.kinks, lowerBarrier ?? 0, upperBarrier ?? 0];
  const raised = dividends.flatMap(({ amount = 0, fraction = 0 }) =>
    rough.map((s) => (s + amount) / (1 - fraction)),
  );
  const anchors = [...new Set([spot, top, ...rough, ...raised, ...terms.volatilityKinks])]
    .filter((s) => s <= top)
    .sort((a, b) => a - b);
  return Float64Array.from([
    0,
    ...anchors.slice(1).flatMap((end, a) => {
      const [from, to] = [toY(anchors[a]), toY(end)];
      const count = level * Math.ceil((to - from) / 0.12);
      return Array.from({ length: count }, (_, i) =>
        i + 1 === count ? end : fromY(from + ((to - from) * (i + 1)) / count),
      );
    }),
  ]);
}

/** Solves min(Tv − rhs, v − floor) = 0 for a tridiagonal T. Where `pinned` is a number, v is that. */
function solveAbove([lower, diagonal, upper], rhs, floor, pinned, isExercised) {
  const n = rhs.length;
  const [v, ratio] = [new Float64Array(n), new Float64Array(n)];
  for (let changed = true, rounds = 0; changed && rounds < n; rounds++) {
    for (let i = 0; i < n; i++) {
      const given = pinned[i] === pinned[i] ? pinned[i] : floor && isExercised[i] ? floor[i] : NaN;
      const pivot = diagonal[i] - (i ? lower[i] * ratio[i - 1] : 0);
      ratio[i] = given === given ? 0 : upper[i] / pivot;
      v[i] = given === given ? given : (rhs[i] - (i ? lower[i] * v[i - 1] : 0)) / pivot;
    }
    for (let i = n - 2; i >= 0; i--) v[i] -= ratio[i] * v[i + 1];
    changed = false;
    for (let i = 0; floor && i < n; i++) {
      if (pinned[i] === pinned[i]) continue;
      const waiting =
        (rhs[i] - (i ? lower[i] * v[i - 1] : 0) - (i < n - 1 ? upper[i] * v[i + 1] : 0)) /
        diagonal[i];
      const slack = 1e-14 * Math.abs(floor[i]) + 1e-30;
      const exercises = +(isExercised[i] ? waiting < floor[i] + slack : v[i] < floor[i] - slack);
      changed ||= exercises !== isExercised[i];
      isExercised[i] = exercises;
    }
  }
  return v;
}

/** The parabola through three neighbouring nodes that does not reach across a barrier or a kink. */
function interpolated(spots, values, breaks) {
  return (s) => {
    let [i, high] = [0, spots.length - 1];
    while (high - i > 1) {
      const middle = (i + high) >> 1;
      if (spots[middle] <= s) i = middle;
      else high = middle;
    }
    const first = i + 2 >= spots.length || breaks.includes(spots[i + 1]) ? i - 1 : i;
    const [a, b, c] = spots.subarray(first, first + 3);
    const [left, right] = [
      (values[first + 1] - values[first]) / (b - a),
      (values[first + 2] - values[first + 1]) / (c - b),
    ];
    return values[first] + (s - a) * (left + ((s - b) * (right - left)) / (c - a));
  };
}

/** The mean of the broken line through some values after a jump from each spot, as a sum over all nodes. */
function afterJump(spots, { mean, deviation }) {
  const n = spots.length;
  const rows = Array.from(spots, (s) => {
    const row = new Float64Array(n);
    if (s === 0) return row.fill(1, 0, 1);
    // The chance of landing above each node, and the mean of the spot there. The last line goes on.
    const tail = (shift) =>
      spots.map((to, j) =>
        j < n - 1
          ? erfc(((Math.log(to / s) - mean) / (deviation || 1e-300) - shift) / Math.SQRT2) / 2
          : 0,
      );
    const [chance, moment] = [tail(0), tail(deviation)];
    const forward = s * Math.exp(mean + deviation ** 2 / 2);
    for (let j = 0; j < n - 1; j++) {
      const within = chance[j] - chance[j + 1];
      const upper =
        (forward * (moment[j] - moment[j + 1]) - spots[j] * within) / (spots[j + 1] - spots[j]);
      row[j] += within - upper;
      row[j + 1] += upper;
    }
    return row;
  });
  const ends = rows.map((row) => [row.findIndex(Boolean), row.findLastIndex(Boolean)]);
  return (values) =>
    spots.map((_, i) => {
      const [row, [first, last]] = [rows[i], ends[i]];
      let sum = 0;
      for (let j = first; j <= last; j++) sum += row[j] * values[j];
      return sum;
    });
}

function latticeQuote(option, level, shift) {
  const { spot, maturity, dividends = [], rebate = 0, knock, monitoring } = option;
  const terms = readOption(option);
  const spots = meshOf(option, terms, level);
  const n = spots.length;
  const sides = (f, s) => [f(s * (1 - 1e-12)), f(s * (1 + 1e-12))];
  const sampled = (f) =>
    spots.map((s, i) => {
      const [left, right] = sides(f, s);
      return i && i < n - 1
        ? left + ((right - left) * (spots[i + 1] - s)) / (spots[i + 1] - spots[i - 1])
        : left;
    });
  const floor = spots.map((s) => Math.max(...sides(terms.pays, s)));
  const isDead = Array.from(spots, (s) => !monitoring && terms.isHit(s));
  // Just short of a barrier, an American can still take what the inner side pays.
  const inner = spots.map((s, i) =>
    isDead[i] && !isDead[i + 1] ? sides(terms.pays, s)[1] : sides(terms.pays, s)[0],
  );
  const breaks = [...terms.kinks, option.lowerBarrier, option.upperBarrier];
  const rows = [0, 1, 2].map(() => new Float64Array(n));
  const scale = String(option.payoff).startsWith('digital') ? 1 : spot;
  const free = new Float64Array(n).fill(NaN);

  const { intensity = 0, mean = 0, deviation = 0 } = option.jumps ?? {};
  const jumped = option.jumps && afterJump(spots, option.jumps);
  // A jump past a barrier gets the rebate, whatever an American takes just short of it.
  const landed = (values) =>
    values.map((value, i) => {
      if (!isDead[i] || knock === 'in') return value;
      const j = isDead[i + 1] === false ? i + 1 : isDead[i - 1] === false ? i - 1 : i;
      return (
        rebate +
        ((value - rebate) * Math.abs(spots[j] - spots[i])) / (spots[i + 1] - spots[i - 1] || 1)
      );
    });

  /** `solve(rhs)`, repeated from `values` until the jump term in the right-hand side has settled. */
  function withJumps(solve, rhs, values) {
    if (!jumped) return solve(rhs);
    for (let change = Infinity; change > 1e-10;) {
      const [last, term] = [values, jumped(landed(values))];
      values = solve(rhs.map((entry, i) => entry + intensity * term[i]));
      const ratio = intensity / rows[1][0];
      change =
        ratio *
        Math.max(
          ...values.map((value, i) => Math.abs(value - last[i]) / (Math.abs(value) + scale)),
        );
    }
    return values;
  }

  function setRows(time, weight) {
    const rate = during(option.rate, time) + shift.rate + intensity;
    const payout = during(option.dividendYield ?? 0, time);
    const carry = rate - payout - intensity * Math.exp(mean + deviation ** 2 / 2);
    rows[1][0] = weight + rate;
    for (let i = 1; i < n; i++) {
      const [s, a, b] = [spots[i], spots[i] - spots[i - 1], spots[i + 1] - spots[i]];
      const variance = Math.max(
        ((terms.sigma(s, time) + shift.volatility) * s) ** 2,
        carry * s * b,
        -carry * s * a,
      );
      rows[0][i] = i < n - 1 ? (carry * s * b - variance) / (a * (a + b)) : (carry * s) / a;
      rows[2][i] = i < n - 1 ? (-carry * s * a - variance) / (b * (a + b)) : 0;
      rows[1][i] = weight + rate - rows[0][i] - rows[2][i];
    }
  }

  let [live, waiting, theta] = [terms.pays, () => rebate, 0];
  for (const [d, date] of terms.dates.entries()) {
    const start = terms.dates[d + 1];
    const drop = dividends.reduce(
      (sum, { time, amount = 0 }) => sum + (time === date ? amount : 0),
      0,
    );
    const kept = dividends.reduce(
      (share, { time, fraction = 0 }) => share * (time === date ? 1 - fraction : 1),
      1,
    );
    const better = (f, may) => (may ? (s) => Math.max(f(s), terms.pays(s)) : f);
    const watch = (f, after, is) => (is ? (s) => (terms.isHit(s) ? after(s) : f(s)) : f);
    const [held, unhit] = [
      better(live, terms.isExerciseDate(date) || terms.isAmerican(date)),
      waiting,
    ];
    const paid = [
      watch(held, () => rebate, knock !== 'in' && terms.isWatched(date)),
      watch(unhit, held, terms.isWatched(date)),
    ];
    const isAmerican = terms.isAmerican((date + (start ?? 0)) / 2);
    live = better((s) => paid[0](Math.max(0, s * kept - drop)), isAmerican);
    waiting = (s) => paid[1](Math.max(0, s * kept - drop));
    if (start === undefined) break;

    let now = [sampled(live), knock === 'in' && sampled(waiting)];
    if (isAmerican) now[0] = now[0].map((value, i) => Math.max(value, floor[i]));
    let before = now;
    const policy = new Uint8Array(n);
    const knockedOut =
      knock === 'in'
        ? free
        : free.map((_, i) =>
            isDead[i] ? Math.max(rebate, isAmerican ? inner[i] : -Infinity) : NaN,
          );
    const steps = level * Math.ceil(3 + 9 * Math.sqrt((date - start) / maturity));
    const elapsed = (j) => (date - start) * (j / steps) ** 2;
    for (let j = 1; j <= steps; j++) {
      const k = elapsed(j) - elapsed(j - 1);
      const w = j > 2 ? k / (elapsed(j - 1) - elapsed(j - 2)) : 0;
      setRows(date - elapsed(j) * (1 - 1e-9) - (date - start) * 1e-12, (1 + 2 * w) / (1 + w) / k);
      const rhs = (f) =>
        now[f].map((value, i) => ((1 + w) * value - ((w * w) / (1 + w)) * before[f][i]) / k);
      const guess = (f) => now[f].map((value, i) => value + w * (value - before[f][i]));
      const next = withJumps(
        (b) => solveAbove(rows, b, isAmerican && floor, knockedOut, policy),
        rhs(0),
        guess(0),
      );
      const hit = knock === 'in' && free.map((_, i) => (isDead[i] ? next[i] : NaN));
      const [f, at] = [knock === 'in' ? 1 : 0, spots.indexOf(spot)];
      const history = ((1 + w) * now[f][at] - ((w * w) / (1 + w)) * before[f][at]) / k;
      const unhit = hit && withJumps((b) => solveAbove(rows, b, undefined, hit), rhs(1), guess(1));
      [before, now] = [now, [next, unhit]];
      theta = history - ((1 + 2 * w) / (1 + w) / k) * now[f][at];
    }
    [live, waiting] = now.map((values) => values && interpolated(spots, values, breaks));
    waiting ||= () => rebate;
  }
  const value = knock === 'in' ? waiting : live;
  const i = spots.indexOf(spot);
  const [a, b] = [spot - spots[i - 1], spots[i + 1] - spot];
  const [left, right] = [(value(spot) - value(spot - a)) / a, (value(spot + b) - value(spot)) / b];
  return {
    price: value(spot),
    delta: (left * b + right * a) / (a + b),
    gamma: (2 * (right - left)) / (a + b),
    theta,
  };
}

/**
 * Each quantity as `{ value, within }`, extrapolated from four meshes, of which the finest has about
 * 50 × `level` nodes. Vega and rho come from pricing again in a shifted market, and theta from the last steps.
 */
export function lattice(option, level, withGreeks = false) {
  const still = { rate: 0, volatility: 0 };
  const quotes = [level / 8, level / 4, level / 2, level].map((each) => {
    const quote = latticeQuote(option, each, still);
    if (!withGreeks) return quote;
    const slope = (field, by) => {
      const [up, down] = [by, -by].map(
        (step) => latticeQuote(option, each, { ...still, [field]: step }).price,
      );
      return (up - down) / (2 * by);
    };
    return { ...quote, vega: slope('volatility', 1e-4), rho: slope('rate', 1e-5) };
  });
  return Object.fromEntries(
    Object.keys(quotes[0]).map((name) => {
      const values = quotes.map((quote) => quote[name]);
      const [a, b, c] = [1, 2, 3].map((i) => values[i] + (values[i] - values[i - 1]) / 3);
      return [name, { value: c, within: 3 * Math.abs(c - b) + Math.abs(b - a) / 2 }];
    }),
  );
}
