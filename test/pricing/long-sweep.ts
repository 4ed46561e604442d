// The long part of the mixed sweep: tsx test/pricing/long-sweep.ts [first seed] [multiple of the counts]
import * as checks from './promise.js';
import { runSweeps } from './run-sweeps.js';

runSweeps([
  ['the lattice, from 1e-3 to 1e-6', 70, (seed) => checks.agreesWithLattice(seed, 32, 1e-6)],
  ['the lattice, from 1e-3 to 1e-8', 10, (seed) => checks.agreesWithLattice(seed, 64, 1e-8)],
  ["the lattice's Greeks", 25, (seed) => checks.hasLatticeGreeks(seed, 16)],
  ['extreme markets', 80, checks.holdsInExtremes],
  ['American ≥ window ≥ Bermudan ≥ European', 30, checks.gainsFromMoreExercise],
  ['in + out', 40, checks.addsInAndOut],
  ['put–call symmetry', 40, checks.hasPutCallSymmetry],
  ['continuity', 15, checks.isContinuous],
  ['curves', 20, checks.hasTrueCurve],
]);
