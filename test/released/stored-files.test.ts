// The files in fixtures/ were made by the release 4eb074a, with their results. Never edit them.
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { describe, expect, test } from 'vitest';
import { dense, integrate } from '../../src/index.js';
import { ipsp, scratchFolder } from '../cli/run.js';
import { distance, largest } from '../time/oracles.js';

const FIXTURES = resolve('test/released/fixtures');
const text = (path) => readFileSync(join(FIXTURES, path), 'utf8');
const stored = (path) => JSON.parse(text(path));
const run = (command) => ipsp(command.split(' '), { cwd: FIXTURES });

describe.each(Object.entries(stored('modules.result.json')))('the module %s', (path, result) => {
  test('gives the same answer', async () => {
    const problem = {
      operator: dense([
        [2, -1],
        [-0.5, 30],
      ]),
      mass: dense([
        [2, 0.5],
        [0.5, 1],
      ]),
      initial: [1, -1],
      forcing: (t, f) => (f[0] = Math.cos(3 * t)),
      duration: 1,
    };
    const { default: scheme } = await import(join(FIXTURES, path));
    const { u, stats } = integrate(problem, { scheme, steps: 10 });
    expect(distance(u, result.u)).toBeLessThan(1e-13);
    expect(stats).toEqual(result.stats);
  });

  test('verifies', () => {
    expect(run(`verify ${path}`)).toMatchObject({ status: 0, stderr: '' });
  });
});

test.each(['ts/ownPoles.ts', 'js/ipsp4.js'])('an edited digit in %s is caught', (path) => {
  const cwd = scratchFolder();
  cpSync(FIXTURES, cwd, { recursive: true });
  const edited = text(path).replace(
    /(MAIN_WEIGHT_1\w* = -?\d+\.\d{5})(\d)/,
    (_, head, digit) => head + ((Number(digit) + 1) % 10),
  );
  writeFileSync(join(cwd, path), edited);
  const { status, stdout } = ipsp(['verify', path], { cwd });
  expect([status, stdout]).toEqual([1, expect.stringContaining('MAIN_WEIGHT_1')]);
});

test('a stored folder takes a new module, and keeps its own in the index', () => {
  const cwd = scratchFolder();
  cpSync(FIXTURES, cwd, { recursive: true });
  expect(ipsp(['generate', '1', '--out', 'ts'], { cwd }).status).toBe(0);
  const index = readFileSync(join(cwd, 'ts/index.ts'), 'utf8');
  for (const name of ['ipsp1', 'ipsp2', 'ipsp3L', 'ownPoles']) expect(index).toContain(name);
});

const MATRICES = ['matrix A.mtx', 'mass M.mtx', 'initial u0.csv', 'forcing f.json']
  .map((flag) => `--${flag.replace(' ', ' matrices/')}`)
  .join(' ');

test.each([
  ['problems/rod.json', 'problems/rod.result.json'],
  ['problems/every-term.json', 'problems/every-term.result.json'],
  ['problems/fixed-mesh.json', 'problems/fixed-mesh.result.json'],
  [`${MATRICES} --duration 0.5`, 'matrices/result.json'],
])('solve %s gives the same answer in the same fields', (input, path) => {
  const then = stored(path);
  const now = JSON.parse(run(`solve ${input} --json`).stdout);
  expect(Object.keys(now)).toEqual(expect.arrayContaining(Object.keys(then)));
  expect(now).toMatchObject({
    converged: true,
    errorCovers: then.errorCovers,
    tolerance: then.tolerance,
    outputs: then.outputs.map(({ time }) => ({ time })),
  });
  expect([now.x, now.discretisation?.method]).toEqual([then.x, then.discretisation?.method]);
  [then, ...then.outputs].forEach(({ u }, i) => {
    const allowed = (then.errorEstimate + then.tolerance) * largest(u);
    expect(distance([now, ...now.outputs][i].u, u)).toBeLessThanOrEqual(allowed);
  });
});

const GREEKS = ['delta', 'gamma', 'theta', 'vega', 'rho'];

test.each(['books/book.csv', 'books/book.json'])('%s keeps its columns and values', (path) => {
  const rows = JSON.parse(run(`price ${path} --format json --greeks all`).stdout);
  const before = stored(`${path}.result.json`);
  expect(rows.map(Object.keys)).toEqual(before.map(Object.keys));
  before.forEach((then, i) => {
    // What the manual promises of the price and of the Greeks, once for each of the two results.
    const [price, greek] = then.exercise === 'american' ? [2e-6, 2e-3] : [2e-8, 2e-5];
    for (const [key, value] of Object.entries(then)) {
      const gap = Math.abs(rows[i][key] - value);
      if (key === 'price') expect(gap).toBeLessThanOrEqual(price * Math.max(value, 1));
      else if (GREEKS.includes(key)) expect(gap).toBeLessThanOrEqual(greek * Math.abs(value));
      else if (key !== 'errorEstimate' && key !== 'error') expect(rows[i][key]).toEqual(value);
    }
  });
});

test('a book priced to CSV keeps its header and its exit status', () => {
  const { status, stdout } = run('price books/book.csv --greeks all');
  const [header] = text('books/book.csv.result.csv').split('\n');
  expect([status, stdout.split('\n')[0]]).toEqual([1, header]);
});
