import { finiteNumber, finiteVector } from '../checks.js';
import { IpspError } from '../errors.js';
import type { Matrix } from '../linalg/matrix.js';
import type { Forcing, Problem, Reaction } from '../time/problem.js';
import { pooledDoubles } from '../pool.js';
import { checkedBreakpoints, checkedFunction, valueAt, type CheckedPde } from './checked-pde.js';
import { LEFT_DATUM, RIGHT_DATUM, type Combination, type FixedEnds } from './ends.js';
import type { Discretisation, Profile } from './pde.js';
import type { Projection } from './meshes/projection.js';
import { Triplets } from './triplets.js';

/** What is left for a method to say once its rows are written. */
export interface Method {
  readonly project: Projection;
  /** The solution as a function of x, from its values at all the points. */
  readonly profile: (values: Float64Array) => Profile;
  /** Adds a nonlinear term, made from the values at all the points, to the rate of each unknown. */
  readonly correction?: (values: Float64Array, rates: Float64Array) => void;
  readonly longestStep?: number;
}

/**
 * Turns a method's a·u_xx + b·u_x, written row by row on its points, into a problem. It removes
 * the fixed ends, and adds all that methods share: boundary data, decay, source and reaction.
 */
export class Assembly {
  /** The points that are unknowns. */
  readonly nodes: Float64Array;
  /** The index of the first of them among the points. */
  readonly offset: number;
  private readonly pde: CheckedPde;
  private readonly points: Float64Array;
  private readonly ends: FixedEnds;
  private readonly operator: Triplets;
  private mass?: Triplets;
  /** For each boundary datum, its weight in the few rows that feel it. */
  private readonly loads = [LEFT_DATUM, RIGHT_DATUM].map((datum) => ({
    datum,
    rows: [] as number[],
    weights: [] as number[],
  }));

  constructor(pde: CheckedPde, points: Float64Array, ends: FixedEnds = {}, entriesPerRow = 4) {
    this.pde = pde;
    this.points = points;
    this.ends = ends;
    this.offset = ends.left ? 1 : 0;
    this.nodes = points.subarray(this.offset, points.length - (ends.right ? 1 : 0));
    this.operator = new Triplets(this.nodes.length, entriesPerRow);
  }

  /** Adds weight · (the value at j, a point or a boundary datum) to the rate at the unknown point i. */
  add(i: number, j: number, weight: number): void {
    if (!Number.isFinite(weight)) {
      const message = `The operator overflows at x = ${this.points[i]}; rescale x or the coefficients.`;
      throw new IpspError('non-finite', message, 'mesh');
    }
    const fixed = this.fixedEnd(j);
    if (fixed) {
      this.addCombination(i, weight, fixed);
    } else if (j >= 0) {
      this.operator.add(i - this.offset, j - this.offset, -weight);
    } else {
      const load = this.loads[j === LEFT_DATUM ? 0 : 1];
      load.rows.push(i - this.offset);
      load.weights.push(weight);
    }
  }

  addCombination(i: number, factor: number, combination: Combination): void {
    for (const [j, weight] of combination) this.add(i, j, factor * weight);
  }

  /**
   * Adds to the mass matrix, which is the identity if this is never called. A fixed end's share
   * goes to the diagonal: an O(h³) change, which spares us the time derivative of boundary data.
   */
  addMass(i: number, j: number, weight: number): void {
    this.mass ??= new Triplets(this.nodes.length, 2);
    this.mass.add(i - this.offset, (this.fixedEnd(j) ? i : j) - this.offset, weight);
  }

  finish({ project, profile, correction, longestStep }: Method): Discretisation {
    const { pde, points, nodes } = this;
    this.addDecay();
    const mass = this.mass?.toMatrix();
    const operator = this.operator.toMatrix();
    operator.rowSum = withoutRoundOff;
    const problem: Problem = {
      operator,
      mass,
      initial: project(pde.initial, pde.breakpoints),
      forcing: this.forcing(mass),
      reaction: this.reaction(mass, correction),
      // A limiter is not smooth enough for Newton's method, and a limit keeps it explicit.
      longestStep: longestStep ?? (correction && Infinity),
      duration: pde.duration,
    };
    const expand = expansion(pde, this.ends);
    let positions: Float64Array | undefined;
    return {
      problem,
      get nodes() {
        return (positions ??= nodes.slice());
      },
      profile(u, t = pde.duration) {
        const values = pooledDoubles(points.length);
        expand(finiteVector('u', u, nodes.length), finiteNumber('t', t), values);
        return profile(values);
      },
      project: (f, breakpoints) =>
        project(checkedFunction('f', f), checkedBreakpoints(breakpoints)),
    };
  }

  private fixedEnd(j: number): Combination | undefined {
    if (j === 0) return this.ends.left;
    return j === this.points.length - 1 ? this.ends.right : undefined;
  }

  private addDecay(): void {
    const { decay } = this.pde;
    if (decay === 0) return;
    const rate = (j: number): number => valueAt(decay, this.nodes[j]);
    if (this.mass) this.mass.forEach((i, j, mass) => this.operator.add(i, j, mass * rate(j)));
    else for (let i = 0; i < this.nodes.length; i++) this.operator.add(i, i, rate(i));
  }

  private forcing(mass: Matrix | undefined): Forcing | undefined {
    const { nodes } = this;
    const { source, left, right } = this.pde;
    const loads = this.loads
      .map(({ datum, rows, weights }) => ({
        rows,
        weights,
        value: (datum === LEFT_DATUM ? left : right).value,
      }))
      .filter(({ value }) => value !== 0);
    if (!source && loads.length === 0) return undefined;
    const applyMass = inPlace(mass);
    return (t, f) => {
      if (source) {
        for (let i = 0; i < nodes.length; i++) f[i] = source(nodes[i], t);
        applyMass?.(f);
      }
      for (const { rows, weights, value } of loads) {
        const datum = valueAt(value, t);
        for (let k = 0; k < rows.length; k++) f[rows[k]] += weights[k] * datum;
      }
    };
  }

  private reaction(mass: Matrix | undefined, correct: Method['correction']): Reaction | undefined {
    const { nodes } = this;
    const { reaction } = this.pde;
    if (!reaction && !correct) return undefined;
    const applyMass = inPlace(mass);
    const values = pooledDoubles(this.points.length);
    const expand = expansion(this.pde, this.ends);
    return (t, u, g) => {
      if (reaction) {
        for (let i = 0; i < nodes.length; i++) g[i] = reaction(nodes[i], t, u[i]);
        applyMass?.(g);
      }
      if (correct) {
        expand(u, t, values);
        correct(values, g);
      }
    };
  }
}

/*
 * The user's functions may integrate this same problem. So no buffer of the problem's holds
 * anything while one of them runs.
 */
function inPlace(matrix: Matrix | undefined): ((v: Float64Array) => void) | undefined {
  if (!matrix) return undefined;
  const copy = pooledDoubles(matrix.size);
  return (v) => {
    copy.set(v);
    matrix.multiply(copy, v);
  };
}

/** Derivatives of a constant vanish, so a row sum as small as round-off is zero. */
function withoutRoundOff(_: number, stored: number, magnitude: number): number {
  return Math.abs(stored) <= 8 * Number.EPSILON * magnitude ? 0 : stored;
}

/** A function that writes the values at all the points, given the state at time t. */
function expansion(
  pde: CheckedPde,
  { left, right }: FixedEnds,
): (u: Float64Array, t: number, values: Float64Array) => void {
  return (u, t, values) => {
    const leftDatum = left || right ? valueAt(pde.left.value, t) : 0;
    const rightDatum = left || right ? valueAt(pde.right.value, t) : 0;
    const evaluate = (end: Combination): number => {
      let sum = 0;
      for (const [j, weight] of end)
        sum += weight * (j >= 0 ? values[j] : j === LEFT_DATUM ? leftDatum : rightDatum);
      return sum;
    };
    values.set(u, left ? 1 : 0);
    if (left) values[0] = evaluate(left);
    if (right) values[values.length - 1] = evaluate(right);
  };
}
