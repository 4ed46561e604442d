export type {
  Option,
  PayoffName,
  PriceResult,
  PriceSettings,
  Quote,
  SpotPoint,
  TermStructure,
} from './option.js';
export { price } from './price.js';
