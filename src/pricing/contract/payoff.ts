import { finiteNumber, oneOf } from '../../checks.js';
import { badField } from '../../errors.js';
import { amount, spotPoints } from './fields.js';
import type { OptionInYears as Option, PayoffName, SpotPoint } from './option.js';

/** The line constant + slope·S. */
export interface Line {
  readonly constant: number;
  readonly slope: number;
}

/** A line that holds from the spot `from` up to the next piece's. */
export interface Piece extends Line {
  readonly from: number;
}

/** Piecewise linear in the spot. The first piece starts at 0. */
export type Payoff = readonly Piece[];

interface Sizes {
  readonly strike: number;
  readonly wing: number;
  readonly cash: number;
}

const piece = (from: number, constant: number, slope = 0): Piece => ({ from, constant, slope });

const NAMED: Record<PayoffName, (sizes: Sizes) => Piece[]> = {
  call: ({ strike }) => [piece(0, 0), piece(strike, -strike, 1)],
  put: ({ strike }) => [piece(0, strike, -1), piece(strike, 0)],
  'digital-call': ({ strike, cash }) => [piece(0, 0), piece(strike, cash)],
  'digital-put': ({ strike, cash }) => [piece(0, cash), piece(strike, 0)],
  'asset-call': ({ strike }) => [piece(0, 0), piece(strike, 0, 1)],
  'asset-put': ({ strike }) => [piece(0, 0, 1), piece(strike, 0)],
  butterfly: ({ strike, wing }) => [
    piece(0, 0),
    piece(strike - wing, wing - strike, 1),
    piece(strike, wing + strike, -1),
    piece(strike + wing, 0),
  ],
};

export const PAYOFF_NAMES = /* @__PURE__ */ Object.keys(NAMED) as PayoffName[];

function throughPoints(points: readonly SpotPoint[]): Piece[] {
  const pieces: Piece[] = [];
  const last = points.length - 1;
  if (last === 0 || points[0].spot === points[1].spot) pieces.push(piece(0, points[0].value));
  for (let i = 0; i < last; i++) {
    const { spot, value } = points[i];
    if (points[i + 1].spot === spot) continue;
    const slope = (points[i + 1].value - value) / (points[i + 1].spot - spot);
    pieces.push(piece(pieces.length ? spot : 0, value - slope * spot, slope));
  }
  if (points[last].spot === points[last - 1]?.spot) {
    pieces.push(piece(points[last].spot, points[last].value));
  }
  return pieces;
}

const withoutEmptyPieces = (pieces: Piece[]): Payoff =>
  pieces.filter(({ from }, i) => from !== pieces[i + 1]?.from);

/** The payoff, and the amount against which the tolerance is measured. */
export function payoffOf(option: Option): { payoff: Payoff; notional: number } {
  const { payoff: given } = option;
  const name = Array.isArray(given) ? undefined : oneOf('payoff', given, PAYOFF_NAMES);
  const isDigital = name === 'digital-call' || name === 'digital-put';
  if (option.cash !== undefined && !isDigital) {
    throw badField('cash', option.cash, 'only a digital pays it, so leave it out');
  }
  if (option.wing !== undefined && name !== 'butterfly') {
    throw badField('wing', option.wing, 'only a butterfly has one, so leave it out');
  }
  if (name === undefined) {
    const points = spotPoints('payoff', given as readonly SpotPoint[], 2);
    if (points.length === 0) throw badField('payoff', given, 'give at least one point');
    const largest = Math.max(...points.map(({ value }) => Math.abs(value)));
    const notional = amount('strike', option.strike ?? (largest || Math.abs(option.rebate ?? 0)));
    return { payoff: withoutEmptyPieces(throughPoints(points)), notional };
  }
  const strike = amount('strike', option.strike);
  const cash = finiteNumber('cash', option.cash ?? 1);
  const wing = name === 'butterfly' ? amount('wing', option.wing) : 0;
  if (wing > strike) throw badField('wing', wing, `give at most the strike, ${strike}`);
  const payoff = withoutEmptyPieces(NAMED[name]({ strike, wing, cash }));
  return { payoff, notional: isDigital ? Math.abs(cash) : strike };
}

export function lineAt({ constant, slope }: Line, spot: number): number {
  return constant + slope * spot;
}

export function pieceAt(payoff: Payoff, spot: number): Piece {
  let i = payoff.length - 1;
  while (i > 0 && payoff[i].from > spot) i--;
  return payoff[i];
}

/** payoff − line. */
export function lessLine(payoff: Payoff, line: Line): Payoff {
  return payoff.map(({ from, constant, slope }) =>
    piece(from, constant - line.constant, slope - line.slope),
  );
}
