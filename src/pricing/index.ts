export type {
  DatedOption,
  DayCount,
  HestonOption,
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
export type { Heston } from './contract/heston.js';
export type { Jumps } from './contract/jumps.js';
export type { TwoAssetOption } from './contract/two-assets.js';
export { priceTwoAssets, type TwoAssetResult } from './two-assets.js';
export { price } from './price.js';
