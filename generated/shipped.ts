// The schemes of `ipsp/schemes`. This is the one file here that is written by hand:
// `npm run generate` makes the others from it.

export const SHIPPED = [
  ...[1, 2, 3, 4, 5, 6, 7, 8].flatMap((m) => [{ m }, { m, damper: 'subdiagonal' as const }]),
  { pade: [0, 1], nodes: 'radau:1', name: 'implicitEuler' },
  { pade: [1, 1], nodes: 'lobatto:2', name: 'crankNicolson' },
  { pade: [3, 4], nodes: 'lobatto:7' },
  { tableau: 'trbdf2' },
  { best: 16 },
  { best: 48 },
] as const;

/** The steps in cascadeTables.ts, which only the runtime uses. */
export const INTERNAL = [
  { name: 'pade3_4', specification: { pade: [3, 4], nodes: 'lobatto:7' }, isForced: true },
  { name: 'pade7_8', specification: { pade: [7, 8], nodes: 'gauss:8' }, isForced: true },
  // Early exercise writes out its two stages, and needs only their pole.
  { name: 'trBdf2', specification: { tableau: 'trbdf2' }, isForced: false },
  // One real factorisation serves all of its solves, which suits two factors.
  { name: 'onePole8', specification: { restricted: 8, nodes: 'radau:1' }, isForced: false },
  // exp(−z) to round-off in one step, which gives the mean of a value after a normal jump.
  { name: 'best16', specification: { best: 16 }, isForced: false },
] as const;

/** The stages of the Radau IIA methods in radauTables.ts, which the runtime uses on nonlinear problems. */
export const RADAU_STAGES = [3, 5, 7];
