// Rounding the coefficients of Q splits a repeated pole into a cluster. This puts it together again.
import * as poly from '../exact/polynomial.js';
import { degree, type Polynomial } from '../exact/polynomial.js';
import { repeatedFactor } from '../exact/signs.js';
import { Uncertain } from '../exact/uncertain.js';
import { reals, toFraction, type Reals } from '../mathjs.js';
import { Complex, valueAt } from './complex.js';
import { derivative, factorOf, type RealPolynomial } from './real-polynomial.js';
import { seedsOf } from './seeds.js';

/** Roots this close, relative to their size, are tried as one. */
const WIDTHS = [0.5, 0.1, 0.02, 1e-3, 1e-5];
/** A merged coefficient may move by this many times the widest relative radius. */
const SLACK = 8;
const NEWTON_STEPS = 14;

function clustersOf(roots: readonly Complex[], width: number): Complex[][] {
  const isNear = (a: Complex) => (b: Complex) => a.sub(b).size().lte(a.size().mul(width));
  return roots.reduce<Complex[][]>((clusters, root) => {
    const joined = clusters.filter((cluster) => cluster.some(isNear(root)));
    return [...clusters.filter((cluster) => !joined.includes(cluster)), [...joined.flat(), root]];
  }, []);
}

/** A root of multiplicity n is a simple root of the derivative of order n − 1. */
function centreOf(q: RealPolynomial, cluster: readonly Complex[], real: Reals): Complex {
  const p = cluster.slice(1).reduce(derivative, q);
  const slope = derivative(p);
  let z = cluster.reduce((sum, root) => sum.add(root)).scale(real(1).div(cluster.length));
  for (let step = 0; step < NEWTON_STEPS; step++) z = z.sub(valueAt(p, z).div(valueAt(slope, z)));
  return z.im.abs().lte(z.size().mul(1e-30)) ? new Complex(z.re) : z;
}

function rebuilt(q: Polynomial, clusters: readonly Complex[][], real: Reals): Polynomial {
  return clusters.reduce<Polynomial>(
    (product, cluster) => {
      const centre = centreOf(q.map(real), cluster, real);
      if (!centre.size().isFinite() || centre.im.gt(0)) return product;
      const factor = factorOf(centre).map(toFraction);
      return cluster.reduce((p) => poly.multiply(p, factor), product);
    },
    [q[0]],
  );
}

/** The polynomial with the fewest distinct roots that the digits of q allow. q(0) must not be 0. */
export function withClustersMerged(q: Uncertain, precision: number): Uncertain {
  const { value, radius } = q;
  if (q.isExact || degree(value) < 2) return q;
  const real = reals(precision + 10);
  const shares = radius.flatMap((r, j) => (value[j]?.n ? real(r.div(value[j].abs())) : []));
  const share = toFraction(
    shares
      .reduce((a, b) => (a.gt(b) ? a : b), real(0))
      .toSD(2)
      .mul(SLACK),
  );
  const distinct = degree(value) - degree(repeatedFactor(value));
  const roots = seedsOf(value.map(real));
  for (const width of WIDTHS) {
    const clusters = clustersOf(roots, width);
    if (clusters.length >= distinct) break;
    const merged = rebuilt(value, clusters, real);
    const moves = poly.subtract(merged, value).map((c) => c.abs());
    const isAllowed = moves.every(
      (move, j) => j < value.length && move.lte(value[j].abs().mul(share)),
    );
    if (isAllowed) return new Uncertain(merged, poly.add(radius, moves));
  }
  return q;
}
