import { dense, integrate } from 'ipsp';
import { integrateInParallel } from 'ipsp/parallel';
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { best16, best48, trBdf2 } from '../../generated/index.js';
import { generate, inspect } from '../../generator/index.js';
import { reals } from '../../generator/mathjs.js';
import { load, oneStep } from '../generated/scalar.js';

const fixture = (name) => JSON.parse(readFileSync(`test/generator/fixtures/${name}`, 'utf8'));
const real = reals(60);
const LAMBDAS = [0, ...Array.from({ length: 400 }, (_, j) => 10 ** (j / 40 - 3))];
const worst = (error) => Math.max(...LAMBDAS.map((lambda) => Math.abs(error(lambda))));

describe('a best approximation', () => {
  it.each(fixture('best.json'))('matches the reference to 25 digits at degree $degree', (known) => {
    const { main } = inspect({ best: known.degree, nodes: 'gauss:1' }).stages;
    const numbers = (terms) =>
      terms.flatMap(({ pole, weight }) => [pole.re, pole.im, weight.re, weight.im]);
    const expected = [known.error, ...numbers(known.terms)];
    const misses = [main.exactConstant, ...numbers(main.terms)].map((x, j) =>
      real(x).div(expected[j]).sub(1).abs().toNumber(),
    );
    expect(Math.max(...misses)).toBeLessThan(1e-25);
    expect([main.uniformError, main.alternations, main.order]).toEqual([
      Number(known.error),
      2 * known.degree + 2,
      0,
    ]);
  });

  it('has the errors that Pusa (2016) prints at degrees 16 and 48', () => {
    expect(best16.main.uniformError / 2.124853710495224e-16).toBeCloseTo(1, 14);
    expect(best48.main.uniformError / 2.258038182743983e-47).toBeCloseTo(1, 14);
  });

  it.each([best16, best48])('takes a decay chain to 1e-14 in one step of $name', (scheme) => {
    const rates = [0.7, 1e9, 30, 1e-6, 4e3, 2, 0];
    const rows = rates.map((rate, i) =>
      rates.map((other, j) => (j === i ? rate : j === i - 1 ? -other : 0)),
    );
    const problem = {
      operator: dense(rows),
      initial: rates.map((_, i) => +(i === 0)),
      duration: 1,
    };
    const { u } = integrate(problem, { scheme, steps: 1 });
    const product = (list) => list.reduce((all, x) => all.mul(x), real(1));
    const bateman = (n) => {
      const chain = rates.slice(0, n + 1).map(real);
      const terms = chain.map((a) =>
        a
          .neg()
          .exp()
          .div(product(chain.filter((b) => b !== a).map((b) => b.sub(a)))),
      );
      return terms.reduce((a, b) => a.add(b)).mul(product(chain.slice(0, -1)));
    };
    u.forEach((value, n) => expect(bateman(n).sub(value).abs().toNumber()).toBeLessThan(1e-14));
  });

  it.each([{ best: 5 }, { best: 8 }, { best: 12, onePole: true }])(
    'attains the certified errors of r and of its forcing weights: %j',
    (specification) => {
      const { main } = load(generate(specification).source);
      const ratio =
        worst((lambda) => oneStep(main, { lambda }) - Math.exp(-lambda)) / main.uniformError;
      // u′ + λu = t² from 0, by the series where the closed form cancels.
      const exact = (x) =>
        x < 0.01
          ? 1 / 3 - x / 12 + x ** 2 / 60 - x ** 3 / 360
          : (x * x - 2 * x - 2 * Math.expm1(-x)) / x ** 3;
      const forced = (lambda) =>
        (1 + lambda) * (oneStep(main, { lambda, initial: 0, f: (t) => t * t }) - exact(lambda));
      for (const share of [ratio, worst(forced) / main.forcingErrors[2]]) {
        expect(share).toBeGreaterThan(0.85);
        expect(share).toBeLessThan(1.0001);
      }
    },
  );

  it('needs one real factorisation and 18 solves for 1e-8 with one pole', () => {
    const scheme = load(generate({ best: 18, onePole: true, nodes: 'gauss:1' }).source);
    const { u, stats } = integrate(
      { operator: dense([[3]]), initial: [1], duration: 1 },
      { scheme, steps: 1 },
    );
    expect(stats).toEqual({ steps: 1, factorisations: 1, solves: 18 });
    expect(Math.abs(u[0] - Math.exp(-3))).toBeLessThan(1e-8);
  });
});

it.each([
  [2, 0.2928932188134525],
  [3, 0.435866521508459],
  [4, 0.5728160624821349],
  [5, 0.2780538411364523],
  [6, 0.3341423670680504],
  [8, 0.2343731596055836],
])('finds the L-stable γ of the restricted approximant of order %i', (restricted, gamma) => {
  const { main } = inspect({ restricted, nodes: 'gauss:1' }).stages;
  expect(Number(main.orderConditions.gamma)).toBeCloseTo(gamma, 15);
  expect(main).toMatchObject({
    rationalOrder: restricted,
    stability: { lStable: true },
    factorisations: { real: 1, complex: 0 },
  });
  expect(main.terms.map(({ power }) => power)).toEqual(main.terms.map((_, j) => j + 1));
});

it('runs best16 in parallel, and refuses a repeated pole there', async () => {
  const problem = { operator: dense([[3]]), initial: [1], duration: 1 };
  const { u } = await integrateInParallel(problem, { scheme: best16, steps: 1, threads: 2 });
  expect(u[0]).toBeCloseTo(Math.exp(-3), 12);
  await expect(integrateInParallel(problem, { scheme: trBdf2, steps: 1 })).rejects.toThrow(
    'repeated pole',
  );
  await expect(integrateInParallel(problem, { scheme: best48, steps: 1 })).rejects.toThrow(
    'loses too many digits',
  );
});

describe('a table', () => {
  it('makes a module with the error that it really has', () => {
    const { source, warnings } = generate({
      table: fixture('expokit-chbv.json'),
      nodes: 'gauss:2',
    });
    const { main } = load(source);
    expect(main.uniformError.toPrecision(2)).toBe('3.1e-12');
    expect(
      worst((lambda) => oneStep(main, { lambda }) - Math.exp(-lambda)) / main.uniformError,
    ).toBeCloseTo(1, 1);
    expect(warnings).toEqual([expect.stringContaining('--sign plus --doubled')]);
  });

  it.each([{ pade: [2, 2] }, { pade: [2, 3] }, { restricted: 3 }, { poles: ['-2+i', '-2+i'] }])(
    'of %j has its order, with no constant given',
    (specification) => {
      const { main } = inspect(specification, { digits: 14 }).stages;
      const terms = main.terms.map(({ pole, weight, power }) => ({ pole, weight, power }));
      const { order, stability, solves } = main;
      expect(inspect({ table: { terms } }).stages.main).toMatchObject({ order, stability, solves });
    },
  );
});

describe('numbers as people print them', () => {
  const twelfth = '0.0833333333333333';
  const [root, gamma] = ['0.414213562373095049', '0.292893218813452476'];

  it.each([
    [{ numerator: [1, -0.5, twelfth], denominator: [1, 0.5, twelfth] }, 2, '--pade 2,2'],
    [{ m: 2, nodes: [0.2113248654051871, 0.7886751345948129] }, 2, '--nodes gauss:2'],
    [
      {
        numerator: [1, '-0.414213562373095048'],
        denominator: [1, '0.585786437626904952', '0.085786437626904951'],
      },
      1,
      '--restricted 2',
    ],
  ])('keep their exact meaning where they had one, with a warning: %j', (request, order, near) => {
    expect(inspect(request)).toMatchObject({
      order,
      warnings: expect.arrayContaining([expect.stringContaining(near)]),
    });
  });

  it.each([
    {
      numerator: [1, `-${root}`],
      denominator: [1, '0.585786437626904952', '0.0857864376269049512'],
    },
    { poles: ['-3.41421356', '-3.41421356'] },
    { poles: [`-1/${gamma}`, '-2-sqrt(2)'], numeratorDegree: 1 },
    { numerator: [1, '1 - √2'], denominator: [1, '2-sqrt(2)', '(1-sqrt(2)/2)^2'] },
  ])('are certified to the digits given where they had none: %j', (request) => {
    const { main } = inspect(request).stages;
    expect(main).toMatchObject({
      order: 2,
      stability: { lStable: true },
      factorisations: { real: 1, complex: 0 },
    });
    expect(Number(main.terms[0].pole.re)).toBeCloseTo(-2 - Math.SQRT2, 7);
  });

  it.each([['-3+sqrt(3)*i'], ['-3 ± √3 j'], ['-3-i*3^(1/2)', '-3+2cos(pi/6)i']])(
    'may give a pair of poles as %s',
    (...poles) => {
      const nodes = ['1/2-sqrt(3)/6', '(3+√3)/6'];
      const [own, gauss] = [{ poles, nodes }, { pade: [2, 2] }].map(
        (s) => inspect(s, { digits: 60 }).stages.main,
      );
      expect(own).toMatchObject({ order: 4, stability: gauss.stability, terms: gauss.terms });
    },
  );
});
