import { Command } from 'commander';
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { commandOf } from '../../generator/request/naming.js';
import { checkSpecification } from '../../generator/request/check.js';
import { addSchemeOptions, checkedSpecifications } from '../../src/cli/scheme-options.js';
import { ipsp, scratchFolder } from './run.js';

describe('ipsp generate', () => {
  it('writes JavaScript that Node runs', () => {
    const cwd = scratchFolder();
    const command = 'generate --poles -1,-5/2 --nodes 0,1/3,1 --damper-pade 0,1 --name mine';
    expect(ipsp([...command.split(' '), '--format', 'js', '--out', '.'], { cwd }).status).toBe(0);
    expect(readdirSync(cwd)).toEqual(['index.d.ts', 'index.js', 'mine.d.ts', 'mine.js']);
    writeFileSync(join(cwd, 'package.json'), '{ "type": "module" }');
    const script = "import('./index.js').then(({ mine }) => console.log(mine.command))";
    const { stdout } = spawnSync(process.execPath, ['-e', script], { cwd, encoding: 'utf8' });
    expect(stdout).toBe(`ipsp ${command}\n`);
  });

  it.each([
    { m: 4, damper: 'subdiagonal', nodes: 'lobatto:6' },
    { best: 8, onePole: true, nodes: ['sqrt(1/2)', 1] },
    { poles: ['-3 ± √3 i'], damper: { restricted: 2 } },
    { tableau: { A: [[], ['1/2', 0.5]], b: [0.5, 0.5] }, damper: { tableau: 'trbdf2' } },
    { table: { terms: [{ pole: 1, weight: -1 }], sign: 'plus' } },
    { m: 1, damper: 'none', nodes: [1], name: 'plain' },
    { numerator: [1, '-1/3'], denominator: [1, '2/3'], damper: 'positive' },
    { pade: [1, 2], damper: { poles: [-1, -3e21], numeratorDegree: 1, nodes: 'radau' } },
  ])('reads the command in the header of %j as the same request', async (request) => {
    const specification = checkSpecification(request);
    const command = addSchemeOptions(new Command().argument('[m]'));
    command.parse(commandOf(specification).replaceAll("'", '').split(' '));
    expect(await checkedSpecifications(command.args, command.opts())).toEqual([specification]);
  });

  it('names flags, not fields, when no scheme is given', async () => {
    await expect(checkedSpecifications([], {})).rejects.toThrow(/is missing; .* --pade 4,6/);
  });

  it('refuses a request past the limit, and writes nothing', () => {
    const cwd = scratchFolder();
    const { status, stderr } = ipsp(['generate', '2', '33'], { cwd });
    expect([status, stderr]).toEqual([2, 'ipsp: m is 33; give an integer from 1 to 32.\n']);
    expect(readdirSync(cwd)).toEqual([]);
  });
});

describe('ipsp inspect', () => {
  it('prints the closed forms and the certificate', () => {
    const { stdout } = ipsp(['inspect', '2']);
    expect(stdout).toContain('1/2 (1 - √3/6 z) / Q(z)');
    expect(stdout).toContain('A-stable, not L-stable');
  });

  it('takes a name, and gives its damping steps', () => {
    const { command, dampingSteps } = JSON.parse(ipsp(['inspect', 'ipsp3L', '--json']).stdout);
    expect([command, dampingSteps]).toEqual(['ipsp generate 3 --damper subdiagonal', 6]);
  });

  it('prints JSON that verify accepts', () => {
    const { stdout } = ipsp(['inspect', '--pade', '2,3', '--digits', '25', '--json']);
    const { order, stages } = JSON.parse(stdout);
    expect([order, Object.keys(stages), stages.main.nodes[0]]).toEqual([
      5,
      ['main'],
      '0.1127016653792583114820735',
    ]);
    expect(ipsp(['verify', '-'], { input: stdout }).stdout).toMatch(/All \d+ items agree.\n$/);
  });
});

describe('ipsp verify', () => {
  it('confirms every digit that the paper prints', () => {
    const { status, stdout } = ipsp(['verify', '--json']);
    const { ok, comparisons } = JSON.parse(stdout);
    const digits = comparisons.flatMap((comparison) => comparison.digits?.right ?? []);
    expect([status, ok, comparisons.length, digits.length, Math.min(...digits)]).toEqual([
      0,
      true,
      38,
      12,
      12,
    ]);
  });

  it('names an edited constant, and does not run the file', () => {
    const cwd = scratchFolder();
    const source = readFileSync('generated/ipsp2.ts', 'utf8').replace('10.392304', '10.392305');
    writeFileSync(
      join(cwd, 'ipsp2.ts'),
      `${source}(await import('node:fs')).writeFileSync('ran', '');`,
    );
    const { status, stdout } = ipsp(['verify', 'ipsp2.ts'], { cwd });
    expect([status, existsSync(join(cwd, 'ran'))]).toEqual([1, false]);
    expect(stdout).toMatch(/MAIN_WEIGHT_1_IM \(line \d+\) +WRONG +10.392305\d+ +10.392304/);
  });

  it('reports EXPOKIT’s table as a CRAM 14, with its own error', () => {
    const flags = ['--sign', 'plus', '--doubled'];
    const { status, stdout } = ipsp([
      'verify',
      'test/generator/fixtures/expokit-chbv.json',
      ...flags,
    ]);
    expect(status).toBe(1);
    expect(stdout).toMatch(
      /CRAM 14[^]*Re c_1 +WRONG: 6 of 18[^]*uniform error on z ≥ 0 is 3.1e-12/,
    );
    // Its constant has no right digit.
    expect(stdout).not.toContain('at least');
  });

  it('says how many digits are right when only the last ones differ', () => {
    // R(2,2) has the pole −3 + √3 i and the weight −6 − 6√3 i: 1.7320508… and 10.3923048….
    const { stdout } = ipsp(['verify', '-'], { input: '-3+1.7320538i,-6-10.3923078i' });
    expect(stdout).toContain('2 of 4 items differ.\nEach of those has at least 6 right digits.');
  });

  it('counts the right digits of a table that a spreadsheet saved', () => {
    const cwd = scratchFolder();
    const table = '\ufeffpole;weight\r\n3 + 1,7320508i;6 − 10,392405i\r\n';
    writeFileSync(join(cwd, 'table.csv'), table, 'utf16le');
    const { status, stdout } = ipsp(['verify', 'table.csv', '--sign', 'plus'], { cwd });
    expect(status).toBe(1);
    expect(stdout).toMatch(/R\(2,2\)[^]*Im c_1 +8 of 8 digits[^]*Im w_1 +WRONG: \d of 8 digits/);
  });
});
