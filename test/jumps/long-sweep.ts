// The long part of the sweep of jumps: tsx test/jumps/long-sweep.ts [first seed] [multiple of the counts]
import { WITH_JUMPS } from '../pricing/mixed.js';
import * as mixed from '../pricing/promise.js';
import { runSweeps } from '../pricing/run-sweeps.js';
import * as checks from './checks.js';

const withJumps =
  (check, ...settings) =>
  (seed) =>
    check(WITH_JUMPS + seed, ...settings);

runSweeps([
  ["Merton's series", 120, checks.agreesWithSeries],
  ["the series' Greeks", 20, checks.hasSeriesGreeks],
  ['monitored barriers', 25, checks.agreesWhenMonitored],
  ['barriers that no jump crosses', 12, checks.creepsToBarrier],
  ['barriers that every jump crosses', 12, checks.jumpsOverBarrier],
  ['barriers a jump away', 12, checks.agreesAcrossSolvers],
  ['the perpetual put', 4, checks.nearsPerpetualPut],
  ['the lattice', 6, withJumps(mixed.agreesWithLattice, 16, 1e-6)],
  ['extreme markets', 6, withJumps(mixed.holdsInExtremes)],
  ['in + out', 4, withJumps(mixed.addsInAndOut)],
  ['put–call symmetry', 5, withJumps(mixed.hasPutCallSymmetry)],
]);
