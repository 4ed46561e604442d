import { finiteNumber, knownFields } from '../../checks.js';
import { badField } from '../../errors.js';
import type { LocalVolatility, Market } from './contract.js';
import { between, listOf, spotPoints } from './fields.js';
import type { Option, SpotPoint, TermStructure } from './option.js';

const MOST_RATE = 2;
const MOST_VOLATILITY = 5;
const AS_A_FRACTION = ' (5% is 0.05)';

function termStructure(
  field: string,
  given: number | TermStructure,
  maturity: number,
  least: number,
  most: number,
): TermStructure {
  if (!Array.isArray(given)) {
    return [{ until: Infinity, value: between(field, given, least, most, AS_A_FRACTION) }];
  }
  const pieces = listOf(field, given as TermStructure, 'a list of { until, value }');
  let reached = 0;
  pieces.forEach((piece, i) => {
    knownFields(`${field}[${i}]`, piece, ['until', 'value']);
    between(`${field}[${i}].value`, piece.value, least, most, AS_A_FRACTION);
    if (finiteNumber(`${field}[${i}].until`, piece.until) <= reached) {
      throw badField(`${field}[${i}].until`, piece.until, `give a time after ${reached}`);
    }
    reached = piece.until;
  });
  if (pieces.length === 0 || reached < maturity * (1 - 1e-9)) {
    throw badField(
      field,
      given,
      `it ends at ${reached}, so extend it to the maturity, ${maturity}`,
    );
  }
  return pieces.map((piece) => (piece.until === reached ? { ...piece, until: Infinity } : piece));
}

function interpolated(given: readonly SpotPoint[]): LocalVolatility {
  const points = spotPoints('volatility', given, 1);
  points.forEach(({ value }, i) => between(`volatility[${i}].value`, value, 1e-4, MOST_VOLATILITY));
  const at = (spot: number): number => {
    const next = points.findIndex((point) => point.spot > spot);
    if (next <= 0) return points[next < 0 ? points.length - 1 : 0].value;
    const [left, right] = [points[next - 1], points[next]];
    return (
      left.value + ((right.value - left.value) * (spot - left.spot)) / (right.spot - left.spot)
    );
  };
  return { at, kinks: points.map(({ spot }) => spot) };
}

function localVolatility({ volatility }: Option): LocalVolatility | undefined {
  if (Array.isArray(volatility) && 'spot' in Object(volatility[0])) return interpolated(volatility);
  if (typeof volatility !== 'function') return undefined;
  const at = (spot: number): number => {
    const value = volatility(spot);
    if (value > 0 && value < Infinity) return value;
    throw badField('volatility', value, `that is at the spot ${spot}; return a positive number`);
  };
  return { at, kinks: [] };
}

export function marketOf(option: Option, maturity: number): Market {
  const local = localVolatility(option);
  const given = local ? option.spot && local.at(option.spot) : option.volatility;
  const volatility = termStructure('volatility', given as number, maturity, 0, MOST_VOLATILITY);
  const zero = volatility.findIndex(({ value }) => value === 0);
  if (zero >= 0 && volatility.some(({ value }) => value > 0)) {
    throw badField(`volatility[${zero}].value`, 0, 'give a positive number, however small');
  }
  const { rate, dividendYield = 0 } = option;
  return {
    rate: termStructure('rate', rate, maturity, -MOST_RATE, MOST_RATE),
    dividendYield: termStructure('dividendYield', dividendYield, maturity, -MOST_RATE, MOST_RATE),
    volatility,
    local,
  };
}
