/** Runs each [name, count, check] on seeds of its own. The arguments are [first seed] [multiple of the counts]. */
export function runSweeps(sweeps) {
  const [firstSeed = 1000, multiple = 1] = process.argv.slice(2).map(Number);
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
    const seconds = Math.round((performance.now() - start) / 1000);
    console.log(`${name}: ${failures} of ${count * multiple} failed (${seconds} s)`);
  }
}
