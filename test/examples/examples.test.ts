import { execFile } from 'node:child_process';
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { afterAll, describe, expect, test } from 'vitest';

// The tests run together, so they share one folder rather than each owning one.
const scratch = mkdtempSync(join(tmpdir(), 'ipsp-examples-'));
afterAll(() => rmSync(scratch, { recursive: true }));

/** Runs a script, and returns the figures that follow a label in what it printed. */
async function run(...args) {
  const { stdout } = await promisify(execFile)(process.execPath, ['--import', 'tsx', ...args]);
  return (label) => {
    const line = stdout.split('\n').find((text) => text.startsWith(`${label} `));
    expect(line, `${label} in\n${stdout}`).toBeDefined();
    return line.slice(label.length).trim().split(/\s+/).map(Number);
  };
}

describe.concurrent('the examples', () => {
  test('a build script generates a scheme of the stated order', async () => {
    const folder = join(scratch, 'schemes');
    const figures = await run('docs/examples/build-script.ts', folder);
    expect(readdirSync(folder)).toEqual(['index.d.ts', 'index.js', 'radau5.d.ts', 'radau5.js']);
    expect(figures('stated order')).toEqual([5]);
    expect(figures('observed order')[0]).toBeCloseTo(5, 1);
  });

  test('the digital call converges at first order undamped, and at fourth damped', async () => {
    const figures = await run('docs/examples/digital-call.ts', 'generated/ipsp2.ts');
    const [, , undampedOrder, damped, , dampedOrder] = figures('16');
    expect(Math.abs(undampedOrder - 1)).toBeLessThan(0.2);
    expect(Math.abs(dampedOrder - 4)).toBeLessThan(0.2);
    expect(damped).toBeCloseTo(0.53232475, 8);
  });

  test('the copied module is the generated one, as `npm run generate` leaves it', () => {
    const copy = readFileSync('docs/examples/own-solver/generated/ipsp2.ts', 'utf8');
    expect(copy).toBe(readFileSync('generated/ipsp2.ts', 'utf8'));
  });

  test('the app with its own solver runs where the package is not installed', async () => {
    cpSync('docs/examples/own-solver', join(scratch, 'app'), { recursive: true });
    const figures = await run(join(scratch, 'app/main.ts'));
    expect(figures('Fourier series')[0]).toBeCloseTo(0.47448746, 8);
    expect(figures('midpoint')[0]).toBeCloseTo(0.47448746, 7);
  });

  test('the forced heat equation converges at fourth order', async () => {
    const figures = await run('docs/examples/forced-heat.ts');
    const [coarse, fine] = ['128', '256'].map((steps) => figures(steps)[0] - Math.cos(10));
    expect(Math.log2(coarse / fine)).toBeCloseTo(4, 1);
    expect(Math.abs(fine)).toBeLessThan(2e-9);
  });

  test('the barrier option’s Greeks match the formula', async () => {
    const figures = await run('docs/examples/barrier-greeks.ts');
    for (const name of ['price', 'delta', 'gamma', 'theta', 'vega', 'rho']) {
      const [solved, formula] = figures(name);
      expect(formula, name).not.toBe(0);
      expect(solved, name).toBeCloseTo(formula, 6);
    }
  });

  test('the hot square is within its estimate, and that within the tolerance', async () => {
    const figures = await run('docs/examples/heat-2d.ts');
    expect(figures('centre')[0]).toBeCloseTo(figures('sine series')[0], 8);
    expect(figures('largest error')[0]).toBeLessThan(figures('error estimate')[0]);
    expect(figures('error estimate')[0]).toBeLessThan(1e-8);
  });

  test('the README’s picture is what its script draws', async () => {
    const figures = await run('docs/examples/gamma-figure.ts', join(scratch, 'gamma.svg'));
    expect(figures('Crank–Nicolson')[0]).toBeGreaterThan(0.1);
    expect(figures('IPSP(2)')[0]).toBeLessThan(1e-5);
    const picture = readFileSync('docs/gamma.svg', 'utf8');
    expect(readFileSync(join(scratch, 'gamma.svg'), 'utf8'), 'run `npm run figure`').toBe(picture);
    expect(picture.length).toBeLessThan(40_000);
  });
});
