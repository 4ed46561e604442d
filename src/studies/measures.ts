import type { Claim, Curve } from './study.js';

export function totalVariation(values: readonly number[]): number {
  return values.reduce((sum, value, i) => sum + (i > 0 ? Math.abs(value - values[i - 1]) : 0), 0);
}

/** The most negative value, or zero. */
export function undershoot(values: readonly number[]): number {
  return values.reduce((least, value) => Math.min(least, value), 0);
}

/** Zero for an oscillation so small that round-off could have made it. */
export function withoutRoundOff(value: number): number {
  return Math.abs(value) < 1e-10 ? 0 : value;
}

export function largestError(values: readonly number[], exact: readonly number[]): number {
  return values.reduce((most, value, i) => Math.max(most, Math.abs(value - exact[i])), 0);
}

export function meanError(values: readonly number[], exact: readonly number[]): number {
  return values.reduce((sum, value, i) => sum + Math.abs(value - exact[i]), 0) / values.length;
}

/** The order between the last two of some errors, whose resolution doubles from one to the next. */
export function finalOrder(errors: readonly number[]): number {
  return Math.log2(errors[errors.length - 2] / errors[errors.length - 1]);
}

export function brief(value: number): string {
  if (value === 0) return '0';
  return Math.abs(value) < 0.01 ? value.toExponential(1) : value.toPrecision(3);
}

export const ORDER_TOLERANCE = 0.2;

export function orderClaim(subject: string, order: number, errors: readonly number[]): Claim {
  const observed = finalOrder(errors);
  return {
    statement: `${subject} has order ${order}`,
    measured: `order ${observed.toFixed(2)}`,
    agrees: Math.abs(observed - order) <= ORDER_TOLERANCE,
  };
}

export function errorCurve(
  name: string,
  x: readonly number[],
  y: readonly number[],
  order?: number,
): Curve {
  return { name, x, y, style: 'markers', order };
}

/** The part of a curve from `from` to `to`. */
export function within(curve: Curve, from: number, to: number): Curve {
  const inside = (_: number, i: number): boolean => curve.x[i] >= from && curve.x[i] <= to;
  return { ...curve, x: curve.x.filter(inside), y: curve.y.filter(inside) };
}

/** Central differences at the inner nodes of a uniform mesh, which is how the papers take Greeks. */
export function centralDifferences(
  values: readonly number[],
  spacing: number,
  derivative: 1 | 2,
): number[] {
  return values
    .slice(1, -1)
    .map((value, i) =>
      derivative === 1
        ? (values[i + 2] - values[i]) / (2 * spacing)
        : (values[i + 2] - 2 * value + values[i]) / spacing ** 2,
    );
}
