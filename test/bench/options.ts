import { price } from 'ipsp/pricing';
import { readFileSync } from 'node:fs';
import { formulaPrice } from '../pricing/formulas.js';
import { compare, figure, median, medianMs, report, savePlot } from './measure.js';
import { quantlib } from './peers.js';
import { PUT } from './problems.js';

// The error is the worst of three puts, so that no grid wins by a chance cancellation.
const VOLATILITIES = [0.17, 0.2, 0.23];

const timeOf = (option, tolerance, seconds) =>
  medianMs(
    (repeat) =>
      price({ ...option, volatility: option.volatility * (1 + 1e-7 * repeat) }, { tolerance }),
    seconds,
  );

/** Our time is that of asking for the target as the tolerance, error estimate included. */
function comparePuts(exercise, target, tolerances) {
  const puts = VOLATILITIES.map((volatility) => ({ ...PUT, volatility, exercise }));
  const peer = quantlib(exercise, target, JSON.stringify(VOLATILITIES));
  const exact =
    peer?.exact ??
    puts.map((put) =>
      exercise === 'american' ? price(put, { tolerance: 1e-9 }).price : formulaPrice(put),
    );
  const ours = tolerances.map((tolerance) => ({
    method: 'ipsp',
    setting: `tolerance ${tolerance}`,
    tolerance,
    ms: timeOf(puts[1], tolerance, 1.5),
    error: Math.max(
      ...puts.map((put, i) => Math.abs(price(put, { tolerance }).price / exact[i] - 1)),
    ),
  }));
  compare([...ours.filter(({ tolerance }) => tolerance === target), ...(peer?.runs ?? [])], target);
  savePlot(`${exercise}-put`, [...ours, ...(peer?.runs ?? [])], 'relative error');
}

export const put = () => comparePuts('european', 1e-6, [1e-3, 1e-4, 1e-6, 1e-8, 1e-10]);

export const american = () => comparePuts('american', 1e-5, [1e-3, 1e-4, 1e-5, 1e-6, 1e-7]);

export function book() {
  const rows = JSON.parse(readFileSync('test/pricing/fixtures/contracts.json', 'utf8'));
  const medianOf = (isWanted) =>
    median(rows.filter(isWanted).map(({ option, tolerance }) => timeOf(option, tolerance, 0.3)));
  const simple = medianOf(({ kind }) =>
    ['european', 'extreme', 'barrier', 'double-barrier', 'rebate'].includes(kind),
  );
  report('European and continuous barrier', `${figure(simple)} ms at 1e-8`);
  const peer = quantlib('european', 1e-4, JSON.stringify(VOLATILITIES));
  if (peer)
    compare(
      [{ method: 'ipsp', setting: 'the median above', ms: simple, error: 1e-8 }, ...peer.runs],
      1e-4,
    );
  report(
    '52 monitoring dates',
    `${figure(medianOf(({ option }) => option.monitoring === 52))} ms at 1e-8`,
  );
  report('Bermudan', `${figure(medianOf(({ kind }) => kind === 'bermudan'))} ms at 1e-8`);
  report('One dividend', `${figure(medianOf(({ kind }) => kind === 'dividend'))} ms at 1e-8`);
  report('American', `${figure(medianOf(({ kind }) => kind === 'american'))} ms at 1e-6`);
  const americanPut = { ...PUT, exercise: 'american' };
  report('American put at the money', `${figure(timeOf(americanPut, 1e-6, 1))} ms at 1e-6`);
  report(
    'The same, up-and-out at 120',
    `${figure(timeOf({ ...americanPut, upperBarrier: 120 }, 1e-6, 1))} ms at 1e-6`,
  );
}
