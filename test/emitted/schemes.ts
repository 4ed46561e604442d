// One scheme of each kind, each written in every language, and what `integrate` makes of one problem.
import { integrate, tridiagonal } from 'ipsp';
import { writeSchemes } from 'ipsp/generator';
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const fixture = (name) => JSON.parse(readFileSync(`test/generator/fixtures/${name}`, 'utf8'));

const SCHEMES = {
  ipsp2: { m: 2 },
  ipsp3L: { m: 3, damper: 'subdiagonal' },
  gauss4: { pade: [2, 2] },
  euler: { pade: [0, 1], nodes: 'radau:1' },
  best16: { best: 16 },
  best48: { best: 48 },
  onePole: { best: 18, onePole: true },
  restricted5: { restricted: 5 },
  doublePair: { poles: ['-3+2i', '-3+2i', '-2-sqrt(2)'], damper: { restricted: 4 } },
  coefficients: { numerator: [1, '-1/3'], denominator: [1, '2/3', '1/6'] },
  trBdf2: { tableau: 'trbdf2' },
  sdirk3: { tableau: fixture('sdirk3.json') },
  lobattoB: {
    tableau: {
      A: [
        ['1/6', '-1/6'],
        ['1/6', '1/3'],
        ['1/6', '5/6'],
      ],
      b: ['1/6', '2/3', '1/6'],
    },
  },
  expokit: { table: fixture('expokit-chbv.json') },
};

export const NAMES = Object.keys(SCHEMES);
// Debian's packages install for Debian's own interpreter.
export const PYTHON = process.env.PYTHON ?? '/usr/bin/python3';

export const folder = mkdtempSync(join(tmpdir(), 'ipsp-emitted-'));
process.on('exit', () => rmSync(folder, { recursive: true }));
cpSync('test/emitted/drivers', folder, { recursive: true });
for (const [name, scheme] of Object.entries(SCHEMES)) {
  for (const format of ['python', 'c', 'matlab', 'mjs', 'cjs']) {
    writeSchemes(folder, [{ ...scheme, name }], { format, standalone: format.endsWith('js') });
  }
}

/** Runs a program in the folder, and returns what it prints. */
export function run(command, args, options = {}) {
  const result = spawnSync(command, args, {
    cwd: folder,
    encoding: 'utf8',
    timeout: 300_000,
    ...options,
  });
  assert.equal(
    result.status,
    0,
    `${command} ${args.join(' ')}\n${result.error ?? ''}${result.stdout}${result.stderr}`,
  );
  return result.stdout;
}

// Drift dominates some rows, so that the solvers must exchange them.
const SIZE = 12;
const list = (length, entry) => Array.from({ length }, (_, i) => entry(i));
export const A = {
  lower: list(SIZE - 1, (i) => (i % 4 === 1 ? -900 : -20 - i)),
  diagonal: list(SIZE, (i) => (i % 4 === 2 ? 1000 : 50 + i)),
  upper: list(SIZE - 1, (i) => (i % 4 === 1 ? -1 : -25)),
};
export const mass = {
  lower: list(SIZE - 1, () => 0.1),
  diagonal: list(SIZE, (i) => 1 + i / 20),
  upper: list(SIZE - 1, () => 0.2),
};
export const initial = list(SIZE, (i) => +(i > 3 && i < 9));
export const [DURATION, STEPS] = [0.5, 8];
export const forcing = (t, f) => f.forEach((_, i) => (f[i] = Math.cos(3 * t + i)));
const reaction = (t, u, g) => u.forEach((x, i) => (g[i] = x * (1 - x) + t));

const rows = [...Object.values(A), ...Object.values(mass), initial];
writeFileSync(
  join(folder, 'problem.txt'),
  rows.map((row) => list(SIZE, (i) => row[i] ?? 0).join(' ')).join('\n'),
);

const FEATURES = {
  plain: {},
  forcing: { forcing },
  mass: { forcing, mass: tridiagonal(mass) },
  reaction: { forcing, mass: tridiagonal(mass), reaction },
};

/** Each line is "NAME FEATURE HOW" and a state, which must be that of `integrate`. */
export async function assertAgreement(output, linesPerScheme) {
  const lines = output.trim().split('\n');
  assert.equal(lines.length, linesPerScheme * NAMES.length);
  for (const line of lines) {
    const [name, feature, how, ...values] = line.trim().split(/\s+/);
    const { default: scheme } = await import(join(folder, `${name}.mjs`));
    const problem = { operator: tridiagonal(A), initial, duration: DURATION, ...FEATURES[feature] };
    const { u } = integrate(problem, { scheme, steps: STEPS });
    const miss = Math.max(...u.map((x, i) => Math.abs(x - Number(values[i]))));
    assert(miss < 1e-12, `${name} with ${feature}, ${how}: off by ${miss}`);
  }
}

/** The three lines of a module's header. */
export function exampleIn(file) {
  const lines = readFileSync(join(folder, file), 'utf8').split('\n');
  const start = lines.findIndex((line) => line.endsWith('Example:')) + 1;
  return lines
    .slice(start, start + 3)
    .map((line) => line.replace(/^ ?(\/\/|[*%])? */, ''))
    .join('\n');
}
