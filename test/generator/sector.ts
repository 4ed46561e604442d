// Runs what `design` proposes on a matrix whose eigenvalues fill the edges of the sector.
import assert from 'node:assert/strict';
import { design, generate } from '../../generator/index.js';
import { integrate, tridiagonal } from '../../src/index.js';
import { load } from '../generated/scalar.js';

/** A normal matrix of 2 × 2 blocks, each of which is a rotation and a decay. */
function errorOnEdge({ specification, steps }, angle) {
  const moduli = Array.from({ length: 1100 }, (_, j) => 10 ** (j / 100 - 3));
  const [re, im] = [Math.cos, Math.sin].map((part) =>
    moduli.map((s) => s * part((angle * Math.PI) / 180)),
  );
  const upper = im.flatMap((y) => [y, 0]).slice(0, -1);
  const operator = tridiagonal({
    lower: upper.map((y) => -y),
    diagonal: re.flatMap((x) => [x, x]),
    upper,
  });
  const problem = { operator, initial: re.flatMap(() => [1, 0]), duration: 1 };
  const { u, stats } = integrate(problem, { scheme: load(generate(specification).source), steps });
  const errors = re.map((x, j) =>
    Math.hypot(
      u[2 * j] - Math.exp(-x) * Math.cos(im[j]),
      u[2 * j + 1] - Math.exp(-x) * Math.sin(im[j]),
    ),
  );
  return { error: Math.max(...errors), stats };
}

/** Checks the cheapest way of each family, and returns the list. */
export function checkedDesigns(request) {
  const designs = design(request);
  assert(designs.every(({ solves }, j) => j === 0 || designs[j - 1].solves <= solves));
  const firstOfFamily = new Map(
    designs.toReversed().map((way) => [Object.keys(way.specification).join(), way]),
  );
  for (const way of firstOfFamily.values()) {
    const { command, steps, factorisations, solves, uniformError } = way;
    const { error, stats } = errorOnEdge(way, request.angle ?? 0);
    assert.deepEqual(stats, { steps, factorisations, solves }, command);
    assert(error <= uniformError && uniformError <= request.tolerance, `${command}: ${error}`);
    // The bound is attained, but for its allowance of some hundred roundings a step.
    assert(error > 0.9 * uniformError - 1e-13 * steps, `${command}: ${error}`);
  }
  return designs;
}
