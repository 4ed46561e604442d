// A stage in exact arithmetic: what the families make, and the numerical work starts from.
import { ONE, ZERO, type Fraction } from '../mathjs.js';
import type { Approximation } from './approximation.js';
import type { ForcingSolution } from './forcing-system.js';
import type { NodeSet } from './nodes.js';
import * as poly from './polynomial.js';
import { degree, type Polynomial } from './polynomial.js';

/** A Runge–Kutta method, and the functions Pᵢ = direct[i] + weights[i]/(Q · cancelled) of its step. */
export interface RungeKutta {
  readonly A: readonly (readonly Fraction[])[];
  readonly b: readonly Fraction[];
  readonly c: readonly Fraction[];
  /** The classical order, on nonlinear problems. */
  readonly order: number;
  readonly stageOrder: number;
  /** The order on u′ + Au = f(t). */
  readonly linearOrder: number;
  readonly weights: readonly Polynomial[];
  readonly direct: readonly Fraction[];
  /** A factor of det(I + zA) that cancels in r, but not in every Pᵢ. */
  readonly cancelled: Polynomial;
  /** Whether r or a Pᵢ grows with z, so that solves alone cannot take the step. */
  readonly isExplicit: boolean;
}

export type ExactStage = {
  readonly r: Approximation;
  /** The order with forcing. */
  readonly order: number;
} & (
  | { readonly nodes: NodeSet; readonly solution: ForcingSolution; readonly method?: undefined }
  | { readonly method: RungeKutta; readonly nodes?: undefined; readonly solution?: undefined }
);

export interface Stages<T> {
  readonly damping?: T;
  readonly main: T;
}

export type Role = keyof Stages<unknown>;

export function mapStages<T, U>(stages: Stages<T>, map: (stage: T, role: Role) => U): Stages<U> {
  const { damping, main } = stages;
  return { ...(damping && { damping: map(damping, 'damping') }), main: map(main, 'main') };
}

/** Collocation has r(z) = Σ ω⁽ˢ⁻ʲ⁾(1)(−z)ʲ / Σ ω⁽ˢ⁻ʲ⁾(0)(−z)ʲ (Nørsett, 1975), and its Pᵢ solve (10). */
export function isCollocation({ r, nodes }: ExactStage): boolean {
  if (!nodes?.isExact || !r.isExact) return false;
  const derivatives = [nodes.polynomial];
  while (degree(derivatives[0]) > 0) derivatives.unshift(poly.derivative(derivatives[0]));
  const series = (t: Fraction) =>
    poly.trim(poly.reflect(derivatives.map((p) => poly.evaluate(p, t).div(derivatives[0][0]))));
  return poly.equal(series(ONE), r.numerator) && poly.equal(series(ZERO), r.denominator);
}
