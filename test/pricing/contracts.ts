// Seeded contracts over the whole promised range.
import fc from 'fast-check';

const uniform = (from, to) =>
  fc.noBias(fc.integer({ min: 0, max: 1e9 })).map((i) => from + ((to - from) * i) / 1e9);
const logUniform = (from, to) => uniform(Math.log(from), Math.log(to)).map(Math.exp);
const pick = (...choices) => fc.noBias(fc.constantFrom(...choices));
const HOUR = 1 / 8760;

export const europeans = fc
  .record({
    payoff: pick(
      'call',
      'put',
      'digital-call',
      'digital-put',
      'asset-call',
      'asset-put',
      'butterfly',
    ),
    spot: logUniform(0.01, 1e4),
    maturity: fc.oneof(logUniform(HOUR, 30), logUniform(0.1, 30)),
    rate: uniform(-0.05, 0.2),
    dividendYield: fc.oneof(pick(0), uniform(-0.02, 0.1)),
    volatility: fc.oneof(logUniform(0.001, 2), logUniform(0.05, 2)),
    deviations: uniform(-4, 4),
    wingShare: logUniform(0.002, 0.9),
  })
  .map(({ deviations, wingShare, ...option }) => {
    const { spot, maturity, rate, dividendYield, volatility } = option;
    const spread = Math.min(1, volatility * Math.sqrt(maturity));
    const strike = spot * Math.exp((rate - dividendYield) * maturity + deviations * spread);
    return {
      ...option,
      strike,
      ...(option.payoff === 'butterfly' && { wing: strike * wingShare }),
    };
  });

/** How far a barrier lies: a hair away, some deviations away, or about where the drift leads. */
const distances = fc.oneof(
  logUniform(1e-6, 1e-3).map((gap) => () => gap),
  uniform(0.05, 3).map((z) => (deviation) => z * Math.min(2, deviation)),
  fc.tuple(pick(0.5, 1, 1), uniform(-2, 2)).map(
    ([share, z]) =>
      (deviation, travel) =>
        Math.abs(share * Math.abs(travel) + z * Math.min(2, deviation)),
  ),
);

export const barriers = fc
  .tuple(
    europeans,
    pick('lower', 'upper', 'both'),
    distances,
    distances,
    pick('out', 'in'),
    pick(0, 0, 0.03),
  )
  .map(([option, sides, down, up, knock, rebateShare]) => {
    const { spot, maturity, rate, dividendYield, volatility, payoff, strike } = option;
    const scales = [volatility * Math.sqrt(maturity), (rate - dividendYield) * maturity];
    return {
      ...option,
      knock,
      rebate: rebateShare * (payoff.startsWith('digital') ? 1 : strike),
      ...(sides !== 'upper' && { lowerBarrier: spot * Math.exp(-down(...scales)) }),
      ...(sides !== 'lower' && { upperBarrier: spot * Math.exp(up(...scales)) }),
    };
  });

/** The drift per date is bounded only to keep the oracle's quadrature small. */
export const monitoredBarriers = fc
  .tuple(barriers, pick(1, 2, 5, 12, 20))
  .map(([option, monitoring]) => ({ ...option, knock: 'out', monitoring }))
  .filter((o) => Math.abs(o.rate - o.dividendYield) * Math.sqrt(o.maturity) < 15 * o.volatility);

export const withOneDividend = fc
  .tuple(europeans, fc.oneof(uniform(0.02, 0.98), logUniform(1e-4, 0.1)), logUniform(1e-3, 0.9))
  .map(([option, when, share]) => ({
    ...option,
    strike: option.strike * (1 - share),
    ...(option.wing && { wing: option.wing * (1 - share) }),
    dividends: [{ time: when * option.maturity, amount: share * option.spot }],
  }));

export const withOneExerciseDate = fc
  .tuple(europeans, uniform(0.02, 0.98))
  .map(([option, when]) => ({ ...option, exercise: [when * option.maturity] }));
