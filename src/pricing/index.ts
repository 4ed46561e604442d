export type {
  DatedOption,
  DayCount,
  Option,
  PayoffName,
  PriceResult,
  PriceSettings,
  Quote,
  RateCurve,
  SpotPoint,
  TermStructure,
  VolatilityGrid,
} from './contract/option.js';
export {
  impliedVolatility,
  type ImpliedSettings,
  type ImpliedVolatility,
} from './accuracy/implied-volatility.js';
export { price } from './price.js';
