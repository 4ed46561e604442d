import { crankNicolson, implicitEuler } from '../../../generated/index.js';
import { tridiagonal, type Matrix } from '../../linalg/matrix.js';
import {
  finiteDifferences,
  finiteVolumes,
  type Discretisation,
  type Profile,
} from '../../space/index.js';
import { integrate } from '../../time/index.js';
import { MARKET, PUT, STEPS } from './problem.js';
import { solve } from '../solve.js';

export type Solver = (mesh: number[]) => Profile;

const byCrankNicolson = (space: Discretisation): Profile =>
  solve(space, { scheme: crankNicolson, steps: STEPS });
export const central: Solver = (mesh) => byCrankNicolson(finiteDifferences(PUT, mesh));
export const upwind: Solver = (mesh) =>
  byCrankNicolson(finiteDifferences(PUT, mesh, { stencil: 'upwind' }));
export const vanLeer: Solver = (mesh) =>
  byCrankNicolson(finiteVolumes(PUT, mesh, { flux: 'van-leer' }));

/** What Table 2.1 holds: central in the explicit half of each step, upwind in the implicit half. */
export const halfUpwind: Solver = (mesh) => {
  const explicit = finiteDifferences(PUT, mesh).problem;
  const implicit = finiteDifferences(PUT, mesh, { stencil: 'upwind' });
  const k = PUT.duration / STEPS;
  let u: Float64Array = Float64Array.from(explicit.initial);
  const product = new Float64Array(u.length);
  for (let n = 0; n < STEPS; n++) {
    const load = new Float64Array(u.length);
    explicit.forcing?.(n * k, load);
    (explicit.operator as Matrix).multiply(u, product);
    const secondHalf = {
      operator: implicit.problem.operator,
      initial: u.map((value, i) => value + (k / 2) * (load[i] - product[i])),
      forcing: (_: number, f: Float64Array) => implicit.problem.forcing?.((n + 1) * k, f),
      duration: k / 2,
    };
    u = integrate(secondHalf, { scheme: implicitEuler, steps: 1 }).u;
  }
  return implicit.profile(u);
};

/** Equations (3.6) and (3.10) on every node, with the limiter Ψ taken from the values `v`. */
function frozenOperator(v: Float64Array): Matrix {
  const { rate, volatility } = MARKET;
  const last = v.length - 1;
  // The face between i and i + 1 has the value v[i + 1] + share(i)·(v[i] − v[i + 1]).
  const share = (i: number): number => {
    const ratio = i + 2 > last ? 0 : (v[i + 2] - v[i + 1]) / (v[i + 1] - v[i]);
    return ratio > 0 ? 1 / (1 + 1 / ratio) : 0;
  };
  const [lower, upper] = [new Float64Array(last), new Float64Array(last)];
  const diagonal = new Float64Array(last + 1).fill(rate);
  for (let i = 1; i < last; i++) {
    const diffusion = (volatility * i) ** 2 / 2;
    lower[i - 1] = rate * i * share(i - 1) - diffusion;
    upper[i] = rate * i * (share(i) - 1) - diffusion;
    diagonal[i] -= lower[i - 1] + upper[i];
  }
  return tridiagonal({ lower, diagonal, upper });
}

/** What Table 3.1 holds: the limiter is frozen at the start of each step, which is first order. */
export const frozenVanLeer: Solver = (mesh) => {
  let u: Float64Array = Float64Array.from(mesh, (s) => Math.max(1 - s, 0));
  for (let n = 0; n < STEPS; n++) {
    const step = { operator: frozenOperator(u), initial: u, duration: PUT.duration / STEPS };
    u = integrate(step, { scheme: crankNicolson, steps: 1 }).u;
  }
  return finiteVolumes(PUT, mesh).profile(u.subarray(1, -1));
};
