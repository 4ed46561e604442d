import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder } from './run.js';

const BOOK = 'payoff,strike,spot,maturity,rate,volatility\ncall,100,100,1,0.05,0.2\n';
const FILES = {
  'book.csv': BOOK,
  'A.mtx': '%%MatrixMarket matrix array real general\n1 1\n1\n',
  'u.csv': '1\n',
  'escape.json': '{"domain": \u001b[2J}',
};
const SOLVE = 'ipsp solve --matrix A.mtx --initial u.csv --duration 1';

/** Runs a script in a folder with the files above. */
function shell(script) {
  const cwd = scratchFolder();
  for (const [name, text] of Object.entries(FILES)) writeFileSync(join(cwd, name), text);
  const env = { ...process.env, NODE: process.execPath, MAIN: resolve('dist/src/cli/main.js') };
  const start = 'set -o pipefail; ipsp() { "$NODE" "$MAIN" "$@"; };';
  const result = spawnSync('bash', ['-c', start + script], { cwd, env, encoding: 'utf8' });
  return { ...result, read: (name) => readFileSync(join(cwd, name), 'utf8') };
}

test.each([
  'ln -s book.csv p.html; ipsp price book.csv --html p.html',
  'ln book.csv p.html; ipsp price book.csv --html p.html',
  'ipsp price book.csv >> book.csv',
  'ipsp price - --html book.csv < book.csv',
  `ln -s . here; ${SOLVE} --out here/u.csv`,
])('an input is not overwritten by `%s`', (script) => {
  const { status, stderr, read } = shell(script);
  expect([status, stderr]).toEqual([2, expect.stringMatching(/that is (an|the) input/)]);
  expect([read('book.csv'), read('u.csv')]).toEqual([BOOK, FILES['u.csv']]);
});

test('a closed pipe is no failure, and the page is still written', () => {
  const { status, stderr, read } = shell('ipsp price book.csv --html p.html | true');
  expect([status, stderr, read('p.html')]).toEqual([0, '', expect.stringContaining('10.450583')]);
});

test('a closed pipe ends a book that has no end', () => {
  const [header, row] = BOOK.split('\n');
  const script = `(echo ${header}; yes ${row}) | ipsp price - | head -1; exit \${PIPESTATUS[1]}`;
  expect(shell(script)).toMatchObject({ status: 0, stderr: '' });
});

test.runIf(existsSync('/dev/full')).each(['ipsp price book.csv', SOLVE, 'ipsp --help'])(
  'a full device is a message and status 2 for `%s`',
  (command) => {
    const { status, stderr } = shell(`${command} > /dev/full`);
    expect([status, stderr]).toEqual([2, expect.stringContaining('the device is full')]);
    expect(stderr).not.toMatch(/^ +at /m);
  },
);

test('a disk that fills during the last write is noticed', () => {
  const script = `printf %1020s > out; ulimit -f 1; ${SOLVE} >> out`;
  expect(shell(script)).toMatchObject({ status: 2, stderr: expect.stringContaining('too large') });
});

test.each(['ipsp solve escape.json', "ipsp price $'--\\e[2J'", "ipsp price $'\\e[2J.csv'"])(
  'no escape byte comes from `%s`',
  (script) => {
    const { status, stderr } = shell(script);
    expect([status, stderr]).toEqual([2, expect.stringMatching(/not valid JSON|\[2J/)]);
    expect(stderr).not.toContain('\u001b');
  },
);

test('--decimal settles a number in a flag', () => {
  const { stdout } = shell(`${SOLVE},250 --decimal comma`);
  expect(Number(stdout.split('\n')[1])).toBeCloseTo(Math.exp(-1.25), 7);
});
