import { expect, test } from 'vitest';
import { readMeasurements } from '../../../src/io/arrays/measurements.js';
import { saved } from '../files.js';

test.each([
  '0,20.5\n1.5,-3',
  'T,time (s)\n20.5,0\n-3,1.5',
  'Oven 2\nt,T\ns,°C\n0,20.5\n\n1.5,-3\n',
  'Zeit;Wert;\r\n0;20,5;\r\n1,5;-3;\r\n',
  '# logger\n 0.0   20.5\n 1.5   -3.0\n',
])('measurements are read from %j', async (text) => {
  expect(await readMeasurements(saved(text))).toEqual([
    [0, 20.5],
    [1.5, -3],
  ]);
});

test('a long table is read whole', async () => {
  const points = Array.from({ length: 20_000 }, (_, i) => [i / 8, Math.sin(i)]);
  expect(await readMeasurements(saved(`t,v\n${points.join('\n')}`))).toEqual(points);
});

test.each([
  ['t,v\n0,NaN\n1,2', /line 2: the value is "NaN"/],
  ['t,v\nn/a,1\n1,2', /line 2: the time is "n\/a"/],
  ['0,1\n2,1\n1,1', /line 3: the time is 1; .*sort/],
  ['0,1,2\n1,2,3', /line 1: give two columns/],
  ['0,1\n1,', /line 2: the value is ""/],
  ['t,v\n', /no numbers/],
])('%j is refused', async (text, message) => {
  await expect(readMeasurements(saved(text))).rejects.toThrow(message);
});
