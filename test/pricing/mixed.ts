// Seeded contracts that mix every feature of the record.

/** Mulberry32. */
function generator(seed) {
  let state = Math.imul(seed, 0x9e3779b1);
  return () => {
    state = (state + 0x6d2b79f5) | 0;
    let t = Math.imul(state ^ (state >>> 15), 1 | state);
    t = (t + Math.imul(t ^ (t >>> 7), 61 | t)) ^ t;
    return ((t ^ (t >>> 14)) >>> 0) / 2 ** 32;
  };
}

export function draws(seed) {
  const random = generator(seed);
  const uniform = (from, to) => from + (to - from) * random();
  const logUniform = (from, to) => Math.exp(uniform(Math.log(from), Math.log(to)));
  const pick = (...choices) => choices[Math.floor(random() * choices.length)];
  return { random, uniform, logUniform, pick };
}

/** Contracts from this seed on have jumps. */
export const WITH_JUMPS = 1e6;

/** With `isExtreme`, the market also goes where a fixed mesh, such as the oracle's, cannot follow. */
export function mixedContract(seed, isExtreme = false) {
  const { random, uniform, logUniform, pick } = draws(seed);
  const chance = (share) => random() < share;

  const maturity = isExtreme ? logUniform(1e-3, 30) : logUniform(0.05, 8);
  // With jumps, a volatility far below the drift is refused.
  const lowest = seed < WITH_JUMPS ? 0.002 : 0.02;
  const sigma = isExtreme ? logUniform(lowest, 2) : logUniform(0.1, 1.1);
  const spread = Math.min(0.7, sigma * Math.sqrt(maturity));
  const spot = pick(100, 100, 1.3, 4500);
  const rate = pick(0, uniform(-0.03, 0.01), uniform(0, 0.12), uniform(0, 0.12), uniform(0, 0.06));
  const dividendYield = pick(0, 0, uniform(-0.04, 0.02), uniform(0, 0.1));
  const drift = isExtreme ? pick(0, 0.5, 1) * (rate - dividendYield) * maturity : 0;
  const level = (from, to) => spot * Math.exp(drift + spread * uniform(from, to));
  const times = (count) =>
    Array.from(
      { length: count },
      () => maturity * pick(random(), random(), random() ** 4, 1 - random() ** 4),
    ).sort((a, b) => a - b);
  const steps = (value) =>
    [...times(pick(1, 2, 5)), maturity].map((until) => ({ until, value: value() }));
  const wave = (mean, height) => {
    const [pace, phase] = [uniform(1, 8) / maturity, uniform(0, 6)];
    return (time) => mean + height * Math.sin(pace * time + phase);
  };
  const curve = (mean) =>
    chance(0.7) ? mean : chance(0.6) ? steps(() => mean + uniform(-0.04, 0.04)) : wave(mean, 0.03);
  const localVolatility = () => {
    const [centre, power, width] = [level(-1, 1), uniform(0.1, 0.6), spread * logUniform(0.03, 1)];
    return pick(
      (s) => sigma * (s / spot) ** -power,
      (s) => sigma * (1 - 0.4 * Math.tanh(Math.log(s / centre) / width)),
      (s) => sigma * (1 + Math.exp(-((Math.log(s / centre) / width) ** 2))),
      [level(-2, -1), level(-0.5, 0.5), level(1, 2)].map((at) => ({
        spot: at,
        value: sigma * uniform(0.6, 1.5),
      })),
    );
  };

  const strike = level(-1.5, 1.5);
  const option = { spot, maturity, strike, rate: curve(rate), dividendYield: curve(dividendYield) };
  option.volatility = chance(0.6)
    ? sigma
    : pick(
        steps(() => sigma * uniform(0.4, 1.5)),
        { ofTime: wave(sigma, sigma / 2) },
        localVolatility(),
        localVolatility(),
      );
  option.payoff = chance(0.7)
    ? pick('put', 'put', 'call')
    : pick('digital-call', 'digital-put', 'asset-call', 'asset-put', 'butterfly', 'own');
  if (option.payoff === 'butterfly') option.wing = strike * spread * uniform(0.1, 1);
  if (option.payoff === 'own') {
    const spots = [level(-2, -1), level(-1, 0), level(0, 1), level(1, 2)];
    option.payoff = spots.map((at) => ({ spot: at, value: strike * spread * uniform(-0.2, 1) }));
  }
  const [from, until] = times(2);
  option.exercise = pick(
    'european',
    times(pick(1, 3, 8)),
    pick({ from }, { from, until }),
    'american',
    'american',
    'american',
  );
  if (chance(0.4)) {
    const share = spread * pick(0.02, 0.1, 0.1, 0.5);
    option.dividends = times(pick(1, 1, 2, 4)).map((time) => ({
      time,
      amount: spot * share * random(),
    }));
  }
  if (chance(0.45)) {
    const sides = pick('lower', 'upper', 'both');
    const gap = () =>
      (isExtreme && chance(0.15) ? logUniform(1e-4, 0.1) : uniform(0.1, 2)) * spread;
    if (sides !== 'upper')
      option.lowerBarrier = spot * Math.exp(Math.min(0, drift) * pick(0, 1) - gap());
    if (sides !== 'lower')
      option.upperBarrier = spot * Math.exp(Math.max(0, drift) * pick(0, 1) + gap());
    option.knock = pick('out', 'out', 'in');
    option.rebate =
      pick(0, 0, spread * uniform(0, 0.5)) *
      (String(option.payoff).startsWith('digital') ? 1 : strike);
    if (chance(0.35)) option.monitoring = pick(1, 4, 12, times(3));
  }
  if (chance(0.2)) {
    const shares = times(pick(1, 3)).map((time) => ({
      time,
      fraction: spread * pick(0.05, 0.4) * random(),
    }));
    option.dividends = [...(option.dividends ?? []), ...shares];
  }
  // A surface holds the mesh still, and takes seconds to follow the extreme drifts.
  if (chance(0.12) && sigma > 0.02) {
    const [centre, drifting] = [level(-1, 1), wave(0, spread)];
    const [spots, dates] = [[level(-2, -1), level(-0.5, 0.5), level(1, 2)], times(pick(2, 4))];
    const surface = pick(
      (s, time) => sigma * (1 - 0.4 * Math.tanh((Math.log(s / centre) - drifting(time)) / spread)),
      { spots, times: dates, values: spots.map(() => dates.map(() => sigma * uniform(0.6, 1.5))) },
    );
    option.volatility = { surface };
  }
  if (seed >= WITH_JUMPS) {
    const size = spread * (isExtreme ? logUniform(0.1, 2) : logUniform(0.2, 1));
    option.jumps = {
      intensity: Math.min(100, logUniform(0.05, isExtreme ? 10 : 3) / maturity),
      mean: size * uniform(-1.5, 0.7),
      deviation: size * pick(0, logUniform(0.01, 0.3), uniform(0.3, 1), uniform(0.3, 1)),
    };
  }
  return option;
}
