// The orders of a Runge–Kutta method (Butcher, 1963). A condition holds if it does within the radii.
import { factorial } from './polynomial.js';
import { abs, total, type Whole, type WholeTableau } from './runge-kutta.js';

type Vector = readonly Whole[];

/** A rooted tree: its vertices, its density γ, and what it contributes to its parent's weights. */
interface Tree {
  readonly size: number;
  readonly density: bigint;
  readonly branch: Vector;
}

/** There are 3047 trees up to this size. Higher orders come from the simplifying assumptions. */
const MAX_TREE_SIZE = 11;

const whole = (value: bigint): Whole => ({ value, radius: 0n });

const times = (x: Whole, y: Whole): Whole => ({
  value: x.value * y.value,
  radius: abs(x.value) * y.radius + x.radius * (abs(y.value) + y.radius),
});

const each = (x: Vector, y: Vector) => x.map((entry, i) => times(entry, y[i]));
const dot = (x: Vector, y: Vector) => total(each(x, y));
const equal = (x: Whole, y: Whole) => abs(x.value - y.value) <= x.radius + y.radius;

const powers = (c: Vector, n: number): Vector =>
  n ? each(c, powers(c, n - 1)) : c.map(() => whole(1n));

/** The largest n ≤ most for which the conditions 1 … n all hold. */
function reach(most: number, holds: (n: number) => boolean): number {
  let n = 0;
  while (n < most && holds(n + 1)) n++;
  return n;
}

/** Whether γ · bᵀv = 1, for weights v of a tree of that size. */
const integrates = ({ b, scale }: WholeTableau, v: Vector, density: bigint, size: number) =>
  equal(times(dot(b, v), whole(density)), whole(scale ** BigInt(size)));

export const hasRowSums = ({ A, c }: WholeTableau): boolean =>
  A.every((row, i) => equal(total(row), c[i]));

/** Each choice of subtrees, from the first `count` trees, with that many vertices in all. */
function* forests(
  trees: readonly Tree[],
  count: number,
  vertices: number,
  chosen: Tree,
): Generator<Tree> {
  if (vertices === 0) return yield chosen;
  for (let j = 0; j < count && trees[j].size <= vertices; j++) {
    const { size, density, branch } = trees[j];
    const grown = {
      ...chosen,
      density: chosen.density * density,
      branch: each(chosen.branch, branch),
    };
    yield* forests(trees, j + 1, vertices - size, grown);
  }
}

function orderByTrees(tableau: WholeTableau, most: number): number {
  const { A, c } = tableau;
  // Where c is not the row sums, time is a leaf of its own kind.
  const trees: Tree[] = hasRowSums(tableau) ? [] : [{ size: 1, density: 1n, branch: c }];
  return reach(most, (size) => {
    const root = { size, density: BigInt(size), branch: powers(c, 0) };
    for (const { density, branch } of forests(trees, trees.length, size - 1, root)) {
      if (!integrates(tableau, branch, density, size)) return false;
      trees.push({ size, density, branch: A.map((row) => dot(row, branch)) });
    }
    return true;
  });
}

/** How far Butcher's simplifying assumptions B, C and D hold. */
function assumptions(tableau: WholeTableau, most: number): number[] {
  const { A, b, c, scale } = tableau;
  const byCount = (x: Whole, n: number) => times(x, whole(BigInt(n)));
  const rowsHold = (n: number) => {
    const [lower, upper] = [powers(c, n - 1), powers(c, n)];
    return A.every((row, i) => equal(byCount(dot(row, lower), n), upper[i]));
  };
  const columnsHold = (n: number) => {
    const [lower, upper] = [each(b, powers(c, n - 1)), each(b, powers(c, n))];
    const left = (j: number) =>
      total([
        byCount(
          dot(
            lower,
            A.map((row) => row[j]),
          ),
          n,
        ),
        upper[j],
      ]);
    return b.every((weight, j) => equal(left(j), times(weight, whole(scale ** BigInt(n)))));
  };
  const quadratureHolds = (n: number) => integrates(tableau, powers(c, n - 1), BigInt(n), n);
  return [quadratureHolds, rowsHold, columnsHold].map((holds) => reach(most, holds));
}

/** On u′ + Au = f(t) only bᵀAʲcˡ = l!/(j + l + 1)! must hold. */
function linearOrderOf(tableau: WholeTableau, most: number): number {
  let vectors: Vector[] = [];
  return reach(most, (size) => {
    vectors = [
      ...vectors.map((v) => tableau.A.map((row) => dot(row, v))),
      powers(tableau.c, size - 1),
    ];
    return vectors.every((v, l) => integrates(tableau, v, factorial(size) / factorial(l), size));
  });
}

/** `most` is the order of the stability function, which no other order exceeds. */
export function ordersOf(
  tableau: WholeTableau,
  most: number,
): Record<'order' | 'stageOrder' | 'linearOrder', number> {
  const linearOrder = linearOrderOf(tableau, most);
  const [quadrature, rows, columns] = assumptions(tableau, linearOrder);
  const byTrees = orderByTrees(tableau, Math.min(linearOrder, MAX_TREE_SIZE));
  const assumed = Math.min(quadrature, rows + columns + 1, 2 * rows + 2);
  const order = byTrees === MAX_TREE_SIZE ? Math.max(byTrees, assumed) : byTrees;
  return { order, stageOrder: Math.min(quadrature, rows), linearOrder };
}
