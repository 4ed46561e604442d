/** A pencil from [row, column, a, m] entries; the mass is the identity where none has an m. */
export function pencilOf(size, entries) {
  const identityMass = entries.every((entry) => entry.length === 3);
  const rows = Array.from({ length: size }, (_, i) => new Map([[i, [0, identityMass ? 1 : 0]]]));
  for (const [i, j, a, m = 0] of entries) {
    const [oldA, oldM] = rows[i].get(j) ?? [0, 0];
    rows[i].set(j, [oldA + a, oldM + m]);
  }
  const sorted = rows.flatMap((row) => [...row].sort(([a], [b]) => a - b));
  const rowStart = new Int32Array(size + 1);
  rows.forEach((row, i) => (rowStart[i + 1] = rowStart[i] + row.size));
  return {
    size,
    rowStart,
    columns: Int32Array.from(sorted, ([j]) => j),
    operator: Float64Array.from(sorted, ([, [a]]) => a),
    mass: Float64Array.from(sorted, ([, [, m]]) => m),
  };
}

/** The stencil [before, centre, after] along each axis of a grid; the Laplacian by default. */
export function grid(sides, [before, centre, after] = [-1, 2, -1]) {
  const size = sides.reduce((product, side) => product * side);
  const entries = [];
  let step = 1;
  for (const side of sides) {
    for (let i = 0; i < size; i++) {
      const along = Math.floor(i / step) % side;
      entries.push([i, i, centre]);
      if (along > 0) entries.push([i, i - step, before]);
      if (along < side - 1) entries.push([i, i + step, after]);
    }
    step *= side;
  }
  return pencilOf(size, entries);
}

/** max |b − (kA − cM)x| over max (|kA − cM||x| + |b|), for the x that `solve` finds. */
export function backwardError(pencil, solve, k, poleRe, poleIm) {
  const { size, rowStart, columns, operator, mass } = pencil;
  const bRe = Float64Array.from({ length: size }, (_, i) => Math.sin(i + 1));
  const bIm = bRe.map((_, i) => (poleIm === 0 ? 0 : Math.cos(3 * i)));
  const [re, im] = [bRe.slice(), bIm.slice()];
  solve(re, im);
  let [residual, scale] = [0, 0];
  for (let i = 0; i < size; i++) {
    let [restRe, restIm, sum] = [bRe[i], bIm[i], Math.hypot(bRe[i], bIm[i])];
    for (let entry = rowStart[i]; entry < rowStart[i + 1]; entry++) {
      const j = columns[entry];
      const [aRe, aIm] = [k * operator[entry] - poleRe * mass[entry], -poleIm * mass[entry]];
      restRe -= aRe * re[j] - aIm * im[j];
      restIm -= aRe * im[j] + aIm * re[j];
      sum += Math.hypot(aRe, aIm) * Math.hypot(re[j], im[j]);
    }
    residual = Math.max(residual, Math.hypot(restRe, restIm));
    scale = Math.max(scale, sum);
  }
  return residual / scale;
}
