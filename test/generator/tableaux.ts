// Runge–Kutta methods as their papers print them, with their classical and stage orders.
import { readFileSync } from 'node:fs';

const stifflyAccurate = (A) => ({ A, b: A.at(-1) });
const rows = (text) =>
  text
    .trim()
    .split('\n')
    .map((line) => line.trim().split(' '));
const crouzeix = '(cos(pi/18)/sqrt(3)+1/2)';
const kennedy = '1767732205903/4055673282236';

export const IMPLICIT = [
  {
    name: 'Alexander (1977)',
    orders: [3, 1],
    tableau: JSON.parse(readFileSync('test/generator/fixtures/sdirk3.json', 'utf8')),
  },
  { name: 'TR-BDF2', orders: [2, 2], tableau: 'trbdf2' },
  {
    name: 'Hairer and Wanner’s SDIRK4',
    orders: [4, 1],
    tableau: stifflyAccurate(
      rows(`1/4
      1/2 1/4
      17/50 -1/25 1/4
      371/1360 -137/2720 15/544 1/4
      25/24 -49/48 125/16 -85/12 1/4`),
    ),
  },
  {
    name: 'Kennedy and Carpenter (2003), in long fractions',
    orders: [3, 2],
    tableau: stifflyAccurate(
      rows(`0
      ${kennedy} ${kennedy}
      2746238789719/10658868560708 -640167445237/6845629431997 ${kennedy}
      1471266399579/7840856788654 -4482444167858/7529755066697 11266239266428/11593286722821 ${kennedy}`),
    ),
  },
  {
    name: 'Crouzeix (1975)',
    orders: [4, 1],
    tableau: {
      A: rows(`${crouzeix}
        1/2-${crouzeix} ${crouzeix}
        2*${crouzeix} 1-4*${crouzeix} ${crouzeix}`),
      b: [`1/(6*(2*${crouzeix}-1)^2)`, `1-1/(3*(2*${crouzeix}-1)^2)`, `1/(6*(2*${crouzeix}-1)^2)`],
    },
  },
  {
    name: 'Gauss',
    orders: [4, 2],
    tableau: { A: rows('1/4 1/4-√3/6\n1/4+√3/6 1/4'), b: [0.5, 0.5] },
  },
  {
    name: 'Lobatto IIIC',
    orders: [4, 2],
    tableau: stifflyAccurate(rows('1/6 -1/3 1/6\n1/6 5/12 -1/12\n1/6 2/3 1/6')),
  },
  {
    name: 'Lobatto IIIB, whose last sample enters undamped',
    orders: [4, 1],
    tableau: { A: rows('1/6 -1/6\n1/6 1/3\n1/6 5/6'), b: ['1/6', '2/3', '1/6'] },
  },
  {
    name: 'Lobatto IIIB, whose nodes are not its row sums',
    orders: [2, 0],
    tableau: { A: [[0.5], [0.5]], b: [0.5, 0.5], c: [0, 1] },
  },
  {
    name: 'Kraaijevanger and Spijker (1989), whose r loses a pole',
    orders: [1, 1],
    tableau: { A: [[0.5], [-0.5, 2]], b: [-0.5, 1.5] },
  },
  {
    name: 'a method whose r has a zero at the pole that it loses',
    orders: [1, 1],
    tableau: { A: rows('0 0 1/2\n1/2 0 1\n1/2 1/2 1/2'), b: [0.5, 1, -0.5] },
  },
  {
    name: 'a method whose r loses a double pole',
    orders: [1, 1],
    tableau: { A: rows('1\n1/2 1/2\n1/4 1/4 1/2'), b: ['1/4', '1/4', '1/2'] },
  },
  {
    name: 'a method with an unused stage',
    orders: [2, 1],
    tableau: { A: [[0.5], [1, 3]], b: [1, 0] },
  },
];

export const EXPLICIT = [
  {
    name: 'Kutta (1901)',
    orders: [4, 1],
    tableau: { A: rows('0\n1/2\n0 1/2\n0 0 1'), b: ['1/6', '1/3', '1/3', '1/6'] },
  },
  {
    name: 'Dormand and Prince (1980)',
    orders: [5, 1],
    tableau: stifflyAccurate(
      rows(`0
      1/5
      3/40 9/40
      44/45 -56/15 32/9
      19372/6561 -25360/2187 64448/6561 -212/729
      9017/3168 -355/33 46732/5247 49/176 -5103/18656
      35/384 0 500/1113 125/192 -2187/6784 11/84 0`),
    ),
  },
  // Its r has order 3, but Σ bc² = 1/2.
  {
    name: 'a method whose r overstates it',
    orders: [2, 1],
    tableau: { A: rows('0\n1\n0 1'), b: ['1/2', '1/3', '1/6'] },
  },
];
