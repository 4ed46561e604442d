// The two ways to a quote's volatility: from a guess for a call or a put, and by a scan for the rest.
import { badField, IpspError } from '../../errors.js';
import type { Contract } from '../contract/contract.js';
import type { PriceResult } from '../contract/option.js';
import { approximatePrice, exerciseHorizons } from './closed-forms.js';
import { rootBetween } from './root.js';

export interface Search {
  readonly quote: number;
  /** How near to the quote the price must come. */
  readonly slack: number;
  /** The largest volatility that can be priced. */
  readonly most: number;
  /** `isRough` allows a looser tolerance. */
  priceAt(volatility: number, isRough?: boolean): PriceResult;
}

export interface Found {
  readonly volatility: number;
  readonly result: PriceResult;
  /** How far the volatility would move if the quote were off by this much. */
  spread(error: number): number;
}

const MAX_PRICES = 40;
const LEAST_VOLATILITY = 1e-6;
const ROUND_OFF = 1e-15;
const SCAN = { from: 0.005, points: 28 };

const shown = (value: number, digits = 9): number => Number(value.toPrecision(digits));

/** The price as the volatility grows without bound: the spot is then near 0, or else huge. */
function upperBound(contract: Contract, isCall: boolean, strike: number): number {
  const worth = exerciseHorizons(contract).map(({ interest, income }) =>
    isCall ? contract.spot * Math.exp(-income) : strike * Math.exp(-interest),
  );
  return Math.max(...worth);
}

/** Returns the lower bound, which is the price without volatility since the payoff is convex. */
function checkBounds({ quote, priceAt }: Search, upper: number): number {
  const lower = priceAt(0).price;
  if (quote >= upper) {
    throw badField(
      'quote',
      quote,
      `no volatility gives it, as the no-arbitrage upper bound is ${shown(upper)}`,
    );
  }
  if (Math.abs(quote - lower) <= 10 * ROUND_OFF * upper) {
    throw badField(
      'quote',
      quote,
      `that is the no-arbitrage lower bound, ${shown(lower)}, so it fixes no volatility`,
    );
  }
  if (quote > lower) return lower;
  throw badField(
    'quote',
    quote,
    `no volatility gives it, as the no-arbitrage lower bound is ${shown(lower)}`,
  );
}

/**
 * The secant method on the volatility that a closed form would imply from the solver's price. That is
 * nearly the volatility itself, so the function is nearly straight even where the price is not.
 */
export function searchFromGuess(
  search: Search,
  contract: Contract,
  isCall: boolean,
  strike: number,
): Found {
  const { quote, slack, most, priceAt } = search;
  const upper = upperBound(contract, isCall, strike);
  const lower = checkBounds(search, upper);
  const approximate = approximatePrice(contract, isCall, strike);
  const floor = approximate(LEAST_VOLATILITY);
  /** Time values are matched, so that a closed form with another lower bound still has an answer. */
  function guess(price: number): number {
    if (price <= lower) return 0;
    const excess = (volatility: number): number =>
      approximate(volatility) - floor - (price - lower);
    return rootBetween(excess, LEAST_VOLATILITY, 4 * most, ROUND_OFF * upper + 1e-5 * slack);
  }

  const target = guess(quote);
  let [low, high] = [0, Infinity];
  let [volatility, slope, stride] = [Math.min(target, most), 1, 0.02];
  let previous: { volatility: number; price: number; implied: number } | undefined;
  for (let count = 1; ; count++) {
    const result = priceAt(volatility);
    const { price, errorEstimate } = result;
    if (Math.abs(price - quote) <= slack || count === MAX_PRICES || high - low < 1e-12 * low) {
      const spread = (error: number): number =>
        slope * Math.max(guess(quote + error) - target, target - guess(quote - error));
      return { volatility, result, spread };
    }
    if (price < quote && volatility === most) {
      const remedy = `that needs a volatility above the limit of ${shown(most, 3)}, at which the price is ${shown(price)}`;
      throw badField('quote', quote, remedy, 'limit-exceeded');
    }
    if (price < quote) low = volatility;
    else high = volatility;

    let next: number;
    if (price - lower <= Math.min(slack, errorEstimate) + ROUND_OFF * upper) {
      // Exercise at once is best here, which says only that the volatility is higher.
      next = volatility * (1 + (stride *= 2));
    } else {
      const implied = guess(price);
      if (!previous) slope = volatility / implied;
      else if (Math.abs(price - previous.price) > 3 * slack) {
        const secant = (volatility - previous.volatility) / (implied - previous.implied);
        if (secant > 0 && secant < Infinity) slope = secant;
      }
      previous = { volatility, price, implied };
      next = volatility + slope * (target - implied);
    }
    // Bisection takes over from a secant that leaves the bracket or crawls.
    const isUseful = next > low && next < high && (count < 8 || count % 2 === 0);
    volatility = Math.min(most, isUseful ? next : high < Infinity ? (low + high) / 2 : 2 * low);
  }
}

/** Whether the prices move this way anywhere, by more than their errors. */
function moves(scan: readonly PriceResult[], sign: 1 | -1): boolean {
  let least = Infinity;
  return scan.some(({ price, errorEstimate }) => {
    const error = errorEstimate + 1e-12 * Math.abs(price);
    least = Math.min(least, sign * price + error);
    return sign * price - error > least;
  });
}

/** Barriers, digitals and other payoffs need not gain from volatility, so the whole range is priced first. */
export function searchByScan({ quote, slack, most, priceAt }: Search): Found {
  const grid = Array.from({ length: SCAN.points }, (_, i) =>
    Math.min(most, SCAN.from * (most / SCAN.from) ** (i / (SCAN.points - 1))),
  );
  const scan = grid.map((volatility) => priceAt(volatility, true));
  const prices = scan.map(({ price }) => price);
  const crossings = [...grid.keys()].filter(
    (i) => i > 0 && prices[i - 1] < quote !== prices[i] < quote,
  );
  const range = `from ${shown(Math.min(...prices), 6)} to ${shown(Math.max(...prices), 6)}`;
  const scanned = `for volatilities from ${SCAN.from} to ${shown(most, 3)}`;
  const [rises, falls] = [moves(scan, 1), moves(scan, -1)];
  if (rises && falls) {
    const between = (i: number): string =>
      `between ${shown(grid[i - 1], 2)} and ${shown(grid[i], 2)}`;
    const met =
      crossings.length > 0
        ? `it meets the quote ${crossings.map(between).join(', and ')}`
        : `it ranges ${range}`;
    const message = `This contract's price is not monotone in volatility, so a quote does not imply one; ${met}.`;
    throw new IpspError('invalid-input', message, 'quote');
  }
  if (!rises && !falls)
    throw badField('quote', quote, `the price is ${shown(prices[0], 6)} whatever the volatility`);
  if (crossings.length === 0)
    throw badField('quote', quote, `the price's bounds are ${range}, ${scanned}`);

  // The rough prices may put the crossing one interval off.
  const [from, to] = [grid[Math.max(0, crossings[0] - 2)], grid[crossings.at(-1)! + 1] ?? most];
  const volatility = rootBetween((at) => priceAt(at).price - quote, from, to, slack);
  const result = priceAt(volatility);
  const vega = (result.price - priceAt(0.99 * volatility).price) / (0.01 * volatility);
  return { volatility, result, spread: (error) => Math.min(most, error / Math.abs(vega)) || 0 };
}
