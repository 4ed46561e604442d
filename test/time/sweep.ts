// The long sweep of hard linear systems against an exact exponential: `npm run sweep:systems [SEEDS]`.
import { KINDS, trial } from './hard-systems.js';

const seeds = Number(process.argv[2] ?? 400);
for (const kind of Object.keys(KINDS)) {
  let worst = 0;
  for (let seed = 0; seed < seeds; seed++) {
    const { converged, limit, error, errorEstimate } = trial(kind, seed);
    worst = Math.max(worst, error / errorEstimate || 0);
    if (converged && error <= errorEstimate) continue;
    console.error(
      `${kind}, seed ${seed}: error ${error}, estimate ${errorEstimate}, limit ${limit}`,
    );
    process.exitCode = 1;
  }
  console.log(`${kind}: ${seeds} systems; the worst error is ${worst.toFixed(2)} of its estimate.`);
}
