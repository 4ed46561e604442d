// Rewrites generated/, or with --check fails when it differs from what the generator writes now.
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { writeSchemes, type Specification } from '../generator/index.js';

const COMMITTED: Specification[] = [
  ...[1, 2, 3, 4, 5, 6, 7, 8].flatMap((m) => [{ m }, { m, damper: 'subdiagonal' as const }]),
  { pade: [0, 1], nodes: 'radau:1', name: 'implicitEuler' },
  { pade: [1, 1], nodes: 'lobatto:2', name: 'crankNicolson' },
  { pade: [3, 4], nodes: 'lobatto:7' },
];

function contentsOf(folder: string): Map<string, string> {
  const entries = readdirSync(folder, { withFileTypes: true });
  const read = (name: string) => readFileSync(join(folder, name), 'utf8');
  return new Map(entries.map((entry) => [entry.name, entry.isFile() ? read(entry.name) : '']));
}

function check(fresh: string): void {
  const [expected, found] = [contentsOf(fresh), contentsOf('generated')];
  for (const name of new Set([...expected.keys(), ...found.keys()])) {
    if (expected.get(name) === found.get(name)) continue;
    const fault = !found.has(name) ? 'is missing' : expected.has(name) ? 'has drifted' : 'is stray';
    console.error(`generated/${name} ${fault}; run \`npm run generate\`.`);
    process.exitCode = 1;
  }
}

function replace(fresh: string): void {
  cpSync(fresh, 'generated', { recursive: true });
  const wanted = readdirSync(fresh);
  for (const name of readdirSync('generated')) {
    if (!wanted.includes(name)) rmSync(join('generated', name), { recursive: true });
  }
}

const fresh = mkdtempSync(join(tmpdir(), 'ipsp-generated-'));
try {
  writeSchemes(fresh, COMMITTED);
  (process.argv.includes('--check') ? check : replace)(fresh);
} finally {
  rmSync(fresh, { recursive: true });
}
