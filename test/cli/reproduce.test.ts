import { parseHTML } from 'linkedom';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { STUDIES } from '../../src/studies/index.js';
import { ipsp, scratchFolder } from './run.js';

test('reproduce prints each value with its verdict, and writes one self-contained page', () => {
  const out = join(scratchFolder(), 'new');
  const { status, stdout } = ipsp(['reproduce', 'wade-heat', 'wade-call', '--out', out]);
  expect(status).toBe(0);
  expect(stdout).toMatch(/ 10 +2\.984e-6 +2\.93\d+e-6 +agrees/);
  expect(stdout).toMatch(/All \d+ printed values and statements agree/);
  const page = readFileSync(join(out, 'report.html'), 'utf8');
  expect(parseHTML(page).document.querySelectorAll('figure > svg')).toHaveLength(4);
  expect(page).not.toMatch(/<script|<link|src=|href="[^#]|NaN|undefined/);
});

test('reproduce --json prints the results and nothing else', () => {
  const { agrees, studies } = JSON.parse(ipsp(['reproduce', 'wade-call', '--json']).stdout);
  expect(agrees).toBe(true);
  expect(studies).toMatchObject([{ name: 'wade-call', checks: 2, agreements: 2 }]);
});

test('reproduce exits 1 and shows the row when a result is wrong', () => {
  // The payoff of this study is made with Math.expm1; without its kink, nothing oscillates.
  const fault = join(scratchFolder(), 'fault.mjs');
  writeFileSync(fault, 'Math.expm1 = (x) => 0.4 * (x - Math.log(0.4)) / Math.log(3.5);');
  const env = { ...process.env, NODE_OPTIONS: `--import ${pathToFileURL(fault)}` };
  const { status, stdout } = ipsp(['reproduce', 'wade-call'], { env });
  expect(status).toBe(1);
  expect(stdout).toMatch(/gamma oscillates.*DISAGREES/);
});

test('an unknown study exits 2, and both the message and the help list the known ones', () => {
  const { status, stdout, stderr } = ipsp(['reproduce', 'wade', 'table9']);
  expect([status, stdout]).toEqual([2, '']);
  const help = ipsp(['reproduce', '--help']).stdout;
  for (const { name } of STUDIES) {
    expect(stderr).toContain(name);
    expect(help).toContain(name);
  }
});
