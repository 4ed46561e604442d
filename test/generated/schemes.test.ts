import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import * as schemes from '../../generated/index.js';
import { collocate } from './collocation.js';
import { oneStep, scalarSystem } from './scalar.js';

const stages = Object.values(schemes).flatMap((scheme) => [scheme.damping ?? [], scheme.main].flat());
const orders = [1, 2, 3, 4, 5, 6, 7, 8];
const f = (t) => Math.cos(3 * t) + t;

describe('the committed schemes', () => {
  it.each(orders)('IPSP(%i) has Gauss collocation as its main stage', (m) => {
    const { main } = schemes[`ipsp${m}`];
    for (const lambda of [0, 0.3, 4, 100, 1e6]) {
      const expected = collocate(main.nodes, lambda, 0.7, main.nodes.map(f)).toNumber();
      expect(Math.abs(oneStep(main, { lambda, initial: 0.7, f }) - expected)).toBeLessThan(1e-14);
    }
  });

  it.each([1, 2, 3, 4])('IPSP(%i) converges at order 2m, with either damper', (m) => {
    // u = exp(4t) + exp(−t) solves u′ + u = 5 exp(4t).
    const forcing = (t, out) => (out[0] = 5 * Math.exp(4 * t));
    for (const scheme of [schemes[`ipsp${m}`], schemes[`ipsp${m}L`]]) {
      const error = (steps) => {
        const [v, k] = [Float64Array.of(2), 2 / steps];
        const [damp, main] = [scheme.damping, scheme.main].map((s) => s.prepare(scalarSystem(1), k));
        for (let n = 0; n < steps; n++) (n < 2 ? damp : main)(v, n * k, forcing);
        return Math.abs(v[0] - Math.exp(8) - Math.exp(-2));
      };
      expect(Math.abs(Math.log2(error(12) / error(24)) - 2 * m)).toBeLessThan(0.2);
    }
  });

  it('include implicit Euler and Crank–Nicolson', () => {
    const step = { lambda: 3, k: 0.5, t: 2, f };
    const euler = (1 + 0.5 * f(2.5)) / 2.5;
    const trapezoid = (0.25 + 0.25 * (f(2) + f(2.5))) / 1.75;
    expect(oneStep(schemes.implicitEuler.main, step)).toBeCloseTo(euler, 14);
    expect(oneStep(schemes.crankNicolson.main, step)).toBeCloseTo(trapezoid, 14);
  });

  it('give the same step in both forms, within their certified round-off', () => {
    const lambdas = fc.double({ min: 0, max: 1e3, noNaN: true });
    fc.assert(
      fc.property(fc.constantFrom(...stages), lambdas, (stage, lambda) => {
        const [sum, cascade] = ['sum', 'cascade'].map((form) => oneStep(stage, { lambda, f: Math.cos, form }));
        const bound = 2 * Number.EPSILON * (stage.amplification.sum + stage.amplification.cascade);
        expect(Math.abs(sum - cascade)).toBeLessThan(bound);
      }),
      { numRuns: 500 },
    );
  });

  it.each(['cascade', 'sum'])('factor each pole once, and solve once for each term, in the %s', (form) => {
    for (const stage of stages) {
      const [factored, solved] = [[], []];
      const factor = (k, re, im) => {
        factored.push({ re, im });
        return (...args) => solved.push({ re, im, loads: args.slice(5).filter(Boolean).length });
      };
      const step = stage.prepare({ size: 1, factor }, 0.1, form);
      step(new Float64Array(1), 0, () => {});
      const poles = stage.terms.map(({ pole }) => pole);
      const expected = poles.map((pole) => ({ ...pole, loads: pole.im === 0 ? 1 : 2 }));
      expect(factored).toEqual(stage.terms.filter(({ power = 1 }) => power === 1).map(({ pole }) => pole));
      expect(stage.factorisations.real + stage.factorisations.complex).toBe(factored.length);
      expect(solved.toSorted((a, b) => a.re - b.re)).toEqual(expected.sort((a, b) => a.re - b.re));
      expect(stage.solves.real + stage.solves.complex).toBe(poles.length);
      step(new Float64Array(1), 0);
      expect(solved.slice(poles.length).map(({ loads }) => loads)).toEqual(poles.map(() => 0));
    }
  });

  it('reuse their sample buffers, and hand them over zeroed', () => {
    const step = schemes.ipsp3.main.prepare(scalarSystem(1), 0.1);
    const [buffers, arrivals] = [new Set(), []];
    const forcing = (t, out) => {
      buffers.add(out);
      arrivals.push(out[0]);
      out[0] = 5;
    };
    for (const t of [0, 0.1]) step(Float64Array.of(1), t, forcing);
    expect([buffers.size, arrivals]).toEqual([3, [0, 0, 0, 0, 0, 0]]);
  });

  it('refuse a bad step, form or state', () => {
    const { prepare } = schemes.ipsp2.main;
    expect(() => prepare(scalarSystem(1), NaN)).toThrow('k is NaN');
    expect(() => prepare(scalarSystem(1), 1, 'product')).toThrow('form is product');
    expect(() => prepare(scalarSystem(1), 1)(new Float64Array(2), 0)).toThrow('v has 2 entries');
  });
});
