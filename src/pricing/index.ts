export type {
  Option,
  PayoffName,
  PriceResult,
  PriceSettings,
  Quote,
  SpotPoint,
  TermStructure,
} from './contract/option.js';
export { price } from './price.js';
