// The long part of the mixed sweep: tsx test/pricing/long-sweep.ts [first seed] [multiple of the counts]
import * as checks from './promise.js';

const [firstSeed = 1000, multiple = 1] = process.argv.slice(2).map(Number);
const sweeps = [
  ['the lattice, from 1e-3 to 1e-6', 70, (seed) => checks.agreesWithLattice(seed, 32, 1e-6)],
  ['the lattice, from 1e-3 to 1e-8', 10, (seed) => checks.agreesWithLattice(seed, 64, 1e-8)],
  ["the lattice's Greeks", 25, (seed) => checks.hasLatticeGreeks(seed, 16)],
  ['extreme markets', 80, checks.holdsInExtremes],
  ['American ≥ window ≥ Bermudan ≥ European', 30, checks.gainsFromMoreExercise],
  ['in + out', 40, checks.addsInAndOut],
  ['put–call symmetry', 40, checks.hasPutCallSymmetry],
  ['continuity', 15, checks.isContinuous],
  ['curves', 20, checks.hasTrueCurve],
];

let seed = firstSeed;
for (const [name, count, check] of sweeps) {
  const start = performance.now();
  let failures = 0;
  for (const end = seed + count * multiple; seed < end; seed++) {
    try {
      check(seed);
    } catch (error) {
      console.error(`  seed ${seed}: ${error.message}`);
      failures++;
      process.exitCode = 1;
    }
  }
  console.log(
    `${name}: ${failures} of ${count * multiple} failed (${Math.round((performance.now() - start) / 1000)} s)`,
  );
}
