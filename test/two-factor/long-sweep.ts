// npx tsx test/two-factor/long-sweep.ts [first seed] [multiple]. Fails on any wrong claim.
import { SWEEPS, trial } from './sweeps.js';

const [first = 1000, multiple = 1] = process.argv.slice(2).map(Number);
// How many of each sweep, in its order, and the finest tolerance: together about a minute.
const PLAN = [
  [50, 1e-6],
  [10, 1e-5],
  [15, 1e-4],
  [4, 1e-3],
  [15, 1e-5],
  [10, 1e-4],
  [4, 1e-4],
  [3, 1e-3],
];

Object.keys(SWEEPS).forEach((name, i) => {
  const [count, finest] = [PLAN[i][0] * multiple, PLAN[i][1]];
  let [converged, worst] = [0, 0];
  for (let seed = first; seed < first + count; seed++) {
    const found = trial(name, seed, finest);
    if (found.result.converged) converged++;
    worst = Math.max(worst, found.error / found.result.errorEstimate || 0);
    if (!found.isWrong) continue;
    console.error(`Wrong at seed ${seed}: ${JSON.stringify(found)}`);
    process.exitCode = 1;
  }
  console.log(
    `${name}: ${converged} of ${count} converged; the worst error is ${worst.toFixed(2)} of its estimate`,
  );
  if (converged < count / 2) process.exitCode = 1;
});
