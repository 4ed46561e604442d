import { IpspError } from '../errors.js';
import type { Outcome } from '../io/book/write.js';
import { price, type Option, type PriceSettings } from '../pricing/index.js';

export interface Task {
  readonly options: readonly Option[];
  readonly settings: PriceSettings;
}

function outcomeOf(option: Option, settings: PriceSettings): Outcome {
  try {
    return price(option, settings);
  } catch (error) {
    if (error instanceof IpspError) return { error: error.message, field: error.field };
    // One row that trips the pricer must not cost the rest of the book.
    return { error: `an internal error stopped this row (${String(error)}); please report it.` };
  }
}

export default function priceAll({ options, settings }: Task): Outcome[] {
  return options.map((option) => outcomeOf(option, settings));
}
