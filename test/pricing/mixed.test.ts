// The quick part of the mixed sweep; long-sweep.ts runs the same checks on other seeds.
import { test } from 'vitest';
import * as checks from './promise.js';

const seeds = (from, count) => Array.from({ length: count }, (_, i) => from + i);

test.each(seeds(0, 20))('mixed contract %d agrees with the lattice', (seed) =>
  checks.agreesWithLattice(seed, 16, 1e-6),
);
test.each(seeds(20, 4))("mixed contract %d has the lattice's Greeks", (seed) =>
  checks.hasLatticeGreeks(seed, 16),
);
test.each(seeds(30, 12))('extreme contract %d keeps its estimate', checks.holdsInExtremes);
test.each(seeds(50, 6))('mixed contract %d gains from more exercise', checks.gainsFromMoreExercise);
test.each(seeds(60, 6))(
  'mixed contract %d is its knock-in plus its knock-out',
  checks.addsInAndOut,
);
test.each(seeds(70, 6))('mixed contract %d has put–call symmetry', checks.hasPutCallSymmetry);
test.each(seeds(80, 3))('mixed contract %d is continuous in each number', checks.isContinuous);
test.each(seeds(91, 3))('mixed contract %d has a true curve', checks.hasTrueCurve);
