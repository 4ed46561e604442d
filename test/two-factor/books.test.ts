import { expect, test } from 'vitest';
import { ipsp } from '../cli/run.js';

const HESTON =
  'variance:0.0225 longRunVariance:0.0225 meanReversion:2 volOfVol:0.25 correlation:-0.5';
const [CALL, UNDER_HESTON, SPREAD] = [7.48509, 7.37983, 5.97853].map((x) => expect.closeTo(x, 3));

const priced = (lines, ...flags) =>
  ipsp(['price', '-', '--tolerance', '1e-4', ...flags], { input: lines.join('\n') }).stdout;

test('one book mixes the models, and a flag fills only the rows that can use it', () => {
  const book = [
    'payoff,strike,maturity,heston,spots,volatilities,correlation',
    'call,100,1,,,,',
    `call,100,1,${HESTON},,,`,
    'spread-call,0,1,,100 100,15% 15%,0.5',
  ];
  const flags = ['--spot', '100', '--rate', '3%', '--volatility', '0.15'];
  expect(JSON.parse(priced(book, ...flags, '--format', 'json'))).toMatchObject([
    { price: CALL },
    { price: UNDER_HESTON, varianceDelta: expect.closeTo(54.25, 1) },
    { price: SPREAD, deltas: [expect.closeTo(0.53, 2), expect.closeTo(-0.47, 2)] },
  ]);
  expect(priced(book, ...flags)).toMatch(
    /theta,varianceDelta,deltas,gammas,crossGamma,errorEstimate/,
  );
});

test('flags alone describe two assets', () => {
  const flags =
    '--payoff spread-call --strike 0 --maturity 1 --rate 3% --spots 100,100 --volatilities 0.15,0.15 --correlation 0.5 --format json';
  expect(JSON.parse(ipsp(['price', ...flags.split(' ')]).stdout)).toMatchObject([
    { price: SPREAD },
  ]);
});

test('in a book of one asset, columns with these names stay the user’s own', () => {
  const book = [
    'payoff,strike,spot,maturity,rate,volatility,heston,correlation,weights,weight',
    'call,100,100,1,0.03,0.15,7.38,0.3,2,1',
  ];
  const [header, row] = priced(book).split('\n');
  expect(header).toBe(`${book[0]},price,delta,gamma,theta,errorEstimate,converged,error`);
  expect(row).toContain(',7.38,0.3,2,1,7.485');
});
