/** A name without its case, width, spaces and punctuation. */
export function plainName(name: string): string {
  return name
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');
}

/** The fewest insertions, deletions, changes and swaps of neighbours that turn a into b. */
function editDistance(a: string, b: string): number {
  const costs = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    const row = (costs[i] = [i]);
    for (let j = 1; j <= b.length; j++) {
      const change = costs[i - 1][j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1);
      const swapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      const swap = swapped ? costs[i - 2][j - 2] + 1 : Infinity;
      row[j] = Math.min(change, swap, costs[i - 1][j] + 1, row[j - 1] + 1);
    }
  }
  return costs[a.length][b.length];
}

/** The known name of which `name` looks like a misspelling, if any. */
export function nearestName(name: string, known: readonly string[]): string | undefined {
  const plain = plainName(name);
  let nearest: string | undefined;
  let least = Infinity;
  for (const candidate of known) {
    const allowed = candidate.length < 6 ? 1 : candidate.length < 12 ? 2 : 3;
    if (Math.abs(plain.length - candidate.length) > allowed) continue;
    const distance = editDistance(plain, plainName(candidate));
    if (distance <= allowed && distance < least) [nearest, least] = [candidate, distance];
  }
  return nearest;
}
