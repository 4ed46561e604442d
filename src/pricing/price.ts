import { checkedTolerance, knownFields, oneOf } from '../checks.js';
import { IpspError } from '../errors.js';
import { deterministicQuote } from './engine/deterministic.js';
import { contractOf } from './contract/checks.js';
import { isNeverNegative, type Contract } from './contract/contract.js';
import { amount, listOf } from './contract/fields.js';
import type {
  DatedOption as Option,
  PriceResult,
  PriceSettings,
  Quote,
} from './contract/option.js';
import { afterAnyHit, solveQuotes, totalDeviation } from './engine/portfolio.js';
import { refine } from './accuracy/refinement.js';
import { sensitivities } from './accuracy/sensitivities.js';

const CURVE_POINTS = 201;
const CURVE_DEVIATIONS = 3;
// In ln S: a curve of a very long contract stops here, and one without volatility still spans this.
const WIDEST_CURVE = 1.5;
const DETERMINISTIC_CURVE = 0.5;
// A standard deviation below this is lost in the rounding of the spot.
const NO_DEVIATION = 1e-13;
// Beyond this, the spots within reach overflow.
const MOST_DEVIATION = 20;

/** The optional results that the settings ask for, and that are therefore there. */
type Requested<Settings> = Required<
  Pick<
    PriceResult,
    | (Settings extends { greeks: 'all' } ? 'vega' | 'rho' : never)
    | (Settings extends { curve: true | readonly number[] } ? 'curve' : never)
  >
>;

function isDeterministic(contract: Contract): boolean {
  return contract.spot === 0 || totalDeviation(contract) < NO_DEVIATION;
}

/** The quote alone; a payoff that is never negative has no negative price, round-off or not. */
function published(contract: Contract, { price, delta, gamma, theta }: Quote): Quote {
  if (!Number.isFinite(price + delta + gamma + theta)) {
    const message = 'The value overflows; give smaller amounts, rates, volatility or maturity.';
    throw new IpspError('non-finite', message);
  }
  return { price: price < 0 && isNeverNegative(contract) ? 0 : price, delta, gamma, theta };
}

function curveSpots(contract: Contract, curve: true | readonly number[]): number[] {
  if (curve !== true) {
    return listOf('curve', curve, 'true, or a list of spots').map((spot, i) =>
      amount(`curve[${i}]`, spot),
    );
  }
  const reach =
    Math.min(WIDEST_CURVE, CURVE_DEVIATIONS * totalDeviation(contract)) || DETERMINISTIC_CURVE;
  const centre = contract.spot || contract.notional;
  const position = (i: number): number => reach * ((2 * i) / (CURVE_POINTS - 1) - 1);
  return Array.from({ length: CURVE_POINTS }, (_, i) => centre * Math.exp(position(i)));
}

/** The quotes at other spots, from one solve that spans them. */
function curveOf(contract: Contract, spots: number[], tolerance: number) {
  const positive = spots.filter((spot) => spot > 0);
  const centred = { ...contract, spot: contract.spot || (positive[0] ?? 0) };
  const xs = positive.map((spot) => Math.log(spot / centred.spot));
  const solved =
    xs.length > 0 && !isDeterministic(centred) ? refine(centred, xs, tolerance) : undefined;
  let next = 0;
  const curve = spots.map((spot) => {
    const quote = solved && spot > 0 ? solved.quotes[next++] : deterministicQuote(contract, spot);
    return { spot, ...published(contract, quote) };
  });
  return { curve, converged: solved?.converged ?? true };
}

function priceOf(contract: Contract, tolerance: number, withSensitivities: boolean): PriceResult {
  if (isDeterministic(contract)) {
    const quote = published(contract, deterministicQuote(contract, contract.spot));
    const again = (shifted: Contract): number => deterministicQuote(shifted, shifted.spot).price;
    const more = withSensitivities && sensitivities(contract, again, Number.EPSILON);
    return { ...quote, ...more, errorEstimate: 0, converged: true };
  }
  const { quotes, errorEstimate, converged, resolution } = refine(contract, [0], tolerance);
  const again = (shifted: Contract): number => solveQuotes(shifted, [0], resolution)[0].price;
  const more = withSensitivities && sensitivities(contract, again, resolution.error);
  return { ...published(contract, quotes[0]), ...more, errorEstimate, converged };
}

/**
 * Prices an option under Black–Scholes or local volatility, by solving its PDE to a tolerance.
 * When the tolerance is out of reach, `converged` is false and `errorEstimate` tells what was reached.
 */
export function price<const Settings extends PriceSettings = object>(
  option: Option,
  settings?: Settings,
): PriceResult & Requested<Settings>;
export function price(option: Option, settings: PriceSettings = {}): PriceResult {
  const contract = contractOf(option);
  const deviation = totalDeviation(contract);
  if (deviation > MOST_DEVIATION) {
    const message = `volatility × √maturity is ${deviation}; give at most ${MOST_DEVIATION}.`;
    throw new IpspError('limit-exceeded', message, 'volatility');
  }
  knownFields('The settings', settings, ['tolerance', 'greeks', 'curve']);
  const { tolerance = contract.exerciseWindow ? 1e-6 : 1e-8, greeks = 'basic', curve } = settings;
  checkedTolerance('tolerance', tolerance);
  const withSensitivities = oneOf('greeks', greeks, ['basic', 'all']) === 'all';
  const spots = curve ? curveSpots(contract, curve) : undefined;
  const result = priceOf(afterAnyHit(contract), tolerance, withSensitivities);
  if (!spots) return result;
  const along = curveOf(contract, spots, tolerance);
  return { ...result, curve: along.curve, converged: result.converged && along.converged };
}
