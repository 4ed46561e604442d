// Whole commands on files of quotes, which are prices at known volatilities rounded to a cent.
import { price } from 'ipsp/pricing';
import { spawnSync } from 'node:child_process';
import { figure, report } from './measure.js';

/** Strikes within two deviations, a week to two years; an American's share pays every quarter. */
function quotes(count, exercise, withDividends) {
  const spread = (i, step) => (i * step) % 1;
  const rows = [];
  for (let i = 0; rows.length < count; i++) {
    const maturity = 0.02 + 2 * spread(i, Math.SQRT2) ** 2;
    const volatility = 0.1 + 0.5 * spread(i, Math.sqrt(3));
    const strike =
      100 * Math.exp((4 * spread(i, Math.sqrt(5)) - 2) * volatility * Math.sqrt(maturity));
    const times = withDividends ? Array.from({ length: 9 }, (_, k) => 0.1 + k / 4) : [];
    const dividends = times
      .filter((time) => time < maturity)
      .map((time) => ({ time, amount: 0.5 }));
    const option = {
      payoff: i % 2 ? 'put' : 'call',
      strike,
      spot: 100,
      maturity,
      rate: 0.04,
      exercise,
      dividends,
    };
    const quote = Number(price({ ...option, volatility }, { tolerance: 1e-4 }).price.toFixed(2));
    if (quote > price({ ...option, volatility: 0 }).price + 0.01) rows.push({ ...option, quote });
  }
  return rows.map((row) => JSON.stringify(row)).join('\n');
}

export function implied() {
  for (const [label, ...book] of [
    ['10 000 European quotes', 10_000, 'european', false],
    ['1000 American quotes', 1000, 'american', false],
    ['The same, quarterly dividends', 1000, 'american', true],
  ]) {
    const input = quotes(...book);
    const command = [
      'dist/src/cli/main.js',
      'price',
      '-',
      '--implied',
      'quote',
      '--format',
      'json',
    ];
    const start = performance.now();
    const { stdout } = spawnSync(process.execPath, command, { input, maxBuffer: 2 ** 28 });
    const seconds = (performance.now() - start) / 1000;
    const failed = JSON.parse(stdout).filter(({ converged }) => !converged).length;
    report(label, `${figure(seconds)} s, ${failed} failed`);
  }
}
