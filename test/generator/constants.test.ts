import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import * as schemes from '../../generated/index.js';
import { inspect } from '../../generator/index.js';
import { reals } from '../../generator/mathjs.js';
import { collocate, exactStep } from '../generated/collocation.js';

const reference = JSON.parse(readFileSync('test/generator/fixtures/coefficients.json', 'utf8'));
const real = reals(320);

const numbersOf = ({ nodes, terms }) => [
  ...nodes,
  ...terms.flatMap((t) => [t.pole, t.weight, ...t.forcing]).flatMap(({ re, im }) => [re, im]),
];

/** The exact value of a double, or of the one that lies `offset` doubles further from zero. */
function exactly(x, offset = 0n) {
  const bits = new BigUint64Array(Float64Array.of(Math.abs(x)).buffer)[0] + offset;
  const significand = real(String((bits & (2n ** 52n - 1n)) + 2n ** 52n));
  return significand.mul(real(2).pow(Number(bits >> 52n) - 1075)).mul(Math.sign(x));
}

describe.each([1, 2, 3, 4])('IPSP(%i)', (m) => {
  const { order, stages } = inspect({ m });

  it('matches the reference coefficients to 38 digits', () => {
    expect(order).toBe(reference[m].order);
    for (const role of ['damping', 'main']) {
      const { numerator, denominator, constant, ...decimals } = reference[m].stages[role];
      expect(stages[role]).toMatchObject({ numerator, denominator, constant });
      const [ours, theirs] = [numbersOf(stages[role]), numbersOf(decimals)];
      expect(ours).toHaveLength(theirs.length);
      const isClose = (x, j) => real(ours[j]).sub(x).abs().lte(real(x).abs().mul('1e-38'));
      expect(theirs.filter((x, j) => !isClose(x, j))).toEqual([]);
    }
  });

  it('holds in its module the doubles nearest to the reference', () => {
    for (const role of ['damping', 'main']) {
      const exact = numbersOf(reference[m].stages[role]);
      const isNearest = (x, j) => {
        const error = (offset) => exactly(x, offset).sub(exact[j]).abs();
        return x === 0
          ? real(exact[j]).isZero()
          : error(0n).lt(error(1n)) && error(0n).lt(error(-1n));
      };
      expect(numbersOf(schemes[`ipsp${m}`][role]).filter((x, j) => !isNearest(x, j))).toEqual([]);
    }
  });
});

it.each([1, 7, 300])('rounds correctly to %i digits', (digits) => {
  const { nodes, terms } = inspect({ pade: [2, 2] }, { digits }).stages.main;
  const root = real(3).sqrt();
  const expected = [real(3).sub(root).div(6), real(-3), root.neg(), root.mul(6)];
  const found = [nodes[0], terms[0].pole.re, terms[0].pole.im, terms[0].weight.im];
  expect(found).toEqual(expected.map((x) => x.toSD(digits).toString()));
});

it('gives a constant that vanishes as 0, and not as noise', () => {
  // 1/(1 + z + z²/2) = −i/(z + 1 − i) + i/(z + 1 + i).
  const [{ pole, weight }] = inspect({ pade: [0, 2] }).stages.main.terms;
  expect([pole, weight]).toEqual([
    { re: '-1', im: '-1' },
    { re: '0', im: '1' },
  ]);
});

it('separates poles that doubles cannot', () => {
  const poles = ['-3.000000000000000000000000000001', '-3'];
  expect(inspect({ poles }).stages.main.terms.map(({ pole }) => pole.re)).toEqual(poles);
});

it('writes closed forms whose values are those of the partial fractions', () => {
  const valueOf = (text) =>
    new Function(`return ${text.replace(/(\d*)√(\d+)/, (_, b, d) => `${b || 1}*${d}**0.5`)}`)();
  const at2 = (coefficients) => coefficients.reduce((sum, c, j) => sum + valueOf(c) * 2 ** j, 0);
  const designs = [
    { m: 3 },
    { pade: [2, 3], nodes: 'radau' },
    { pade: [1, 2], nodes: 'radau' },
    { pade: [4, 4], nodes: 'lobatto' },
  ];
  for (const stage of designs.flatMap((design) => Object.values(inspect(design).stages))) {
    expect(stage.closedForms).toHaveLength(stage.nodes.length);
    stage.closedForms.forEach(({ node, factor, coefficients }, i) => {
      const expected = exactStep(
        stage,
        2,
        0,
        stage.nodes.map((_, j) => +(i === j)),
      ).toNumber();
      expect(valueOf(node)).toBeCloseTo(Number(stage.nodes[i]), 14);
      expect((valueOf(factor) * at2(coefficients)) / at2(stage.denominator)).toBeCloseTo(
        expected,
        14,
      );
    });
  }
});

describe('to 35 digits', () => {
  const expectCollocation = (stage) => {
    const samples = stage.nodes.map((_, i) => Math.sin(i + 1));
    for (const lambda of [0.25, 3, 500]) {
      const expected = collocate(stage.nodes, lambda, 1, samples);
      expect(exactStep(stage, lambda, 1, samples).sub(expected).abs().toNumber()).toBeLessThan(
        1e-35,
      );
    }
  };

  it.each([2, 5, 9])('R(m,m) with Gauss nodes is Gauss collocation, m = %i', (m) => {
    expectCollocation(inspect({ pade: [m, m] }, { digits: 50 }).stages.main);
  });

  it.each([1, 2, 3, 6])('R(m−1,m) with Radau nodes is Radau IIA, m = %i', (m) => {
    const { main } = inspect({ pade: [m - 1, m], nodes: 'radau' }, { digits: 50 }).stages;
    expect([main.nodes.length, main.nodes.at(-1), main.order]).toEqual([m, '1', 2 * m - 1]);
    expectCollocation(main);
  });

  it.each([1, 3])('R(m,m) with Lobatto nodes is Lobatto IIIA, m = %i', (m) => {
    expectCollocation(inspect({ pade: [m, m], nodes: 'lobatto' }, { digits: 50 }).stages.main);
  });
});
