// Compiles and runs what the generator emits. It needs Debian's packages; see docs/languages.md.
import assert from 'node:assert/strict';
import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import { test } from 'node:test';
import { verifyModule } from '../../generator/verify/module.js';
import {
  A,
  assertAgreement,
  DURATION,
  exampleIn,
  folder,
  forcing,
  initial,
  mass,
  NAMES,
  PYTHON,
  run,
  STEPS,
} from './schemes.js';

const files = (extension) => NAMES.map((name) => `${name}.${extension}`);
const faults = (file) => verifyModule(file, readFileSync(join(folder, file), 'utf8')).comparisons;
const STRICT = ['-Wall', '-Wextra', '-pedantic', '-Wshadow', '-Wconversion', '-Werror'];
const SANITIZERS = ['-g', '-fsanitize=address,undefined', '-fno-sanitize-recover=all'];
const OCTAVE = ['--no-gui', '--quiet', '--norc', '--eval'];

test('Python agrees with integrate, for each kind of matrix and through each interface', async () => {
  await assertAgreement(run(PYTHON, ['-W', 'error', 'agreement.py', ...NAMES]), 14);
});

test('Python refuses bad input, and meets tolerances in solve_ivp', () => {
  run(PYTHON, ['-W', 'error', '-m', 'unittest', 'behaviour']);
});

test('Python passes black, flake8 and mypy', () => {
  run('black', ['--check', '--diff', ...files('py')]);
  run('flake8', ['--max-line-length', '88', ...files('py')]);
  run('mypy', ['--strict', '--ignore-missing-imports', '--allow-subclassing-any', ...files('py')]);
});

for (const [compiler, flags] of [
  ['cc', ['-std=c99']],
  ['c++', ['-std=c++11', '-x', 'c++']],
]) {
  test(`C agrees with integrate under ${compiler} and the sanitizers, and returns its failures`, async () => {
    const outputs = NAMES.map((name) => {
      const macros = [`-DNAME=${name}`, `-DMACRO=${name.toUpperCase()}`, '-include', `${name}.h`];
      run(compiler, [
        ...flags,
        ...STRICT,
        ...SANITIZERS,
        ...macros,
        'agreement.c',
        '-o',
        'agreement',
        '-lm',
      ]);
      return run('./agreement', []);
    });
    await assertAgreement(outputs.join(''), 5);
  });
}

test('all the C headers go into one optimised program, in two files', () => {
  const includes = files('h')
    .map((file) => `#include "${file}"\n`)
    .join('');
  writeFileSync(join(folder, 'other.c'), includes);
  writeFileSync(
    join(folder, 'example.c'),
    `${includes}int main(void) {\n${exampleIn('ipsp3L.h')}\nreturn status;\n}\n`,
  );
  run('cc', ['-std=c99', '-O2', ...STRICT, 'example.c', 'other.c', '-o', 'example']);
  run('./example', []);
});

test('MATLAB agrees with integrate in Octave, and names its errors', async () => {
  await assertAgreement(run('octave', [...OCTAVE, `agreement ${NAMES.join(' ')}`]), 7);
});

test('standalone JavaScript agrees with integrate, as an ES module and as CommonJS', async () => {
  const require = createRequire(join(folder, 'app.cjs'));
  const lines = [];
  for (const name of NAMES) {
    for (const module of [await import(join(folder, `${name}.mjs`)), require(`./${name}.cjs`)]) {
      const solve = (...rest) =>
        module.integrateTridiagonal(A, initial, DURATION, STEPS, ...rest).join(' ');
      lines.push(
        `${name} plain alone ${solve()}`,
        `${name} forcing alone ${solve(forcing)}`,
        `${name} mass alone ${solve(forcing, { mass })}`,
      );
    }
  }
  await assertAgreement(lines.join('\n'), 6);
  assert.deepEqual(Object.keys(require(join(folder, 'index.cjs'))).sort(), NAMES.toSorted());
});

test('the example of each header runs', () => {
  run(PYTHON, ['-c', exampleIn('best16.py')]);
  run('octave', [...OCTAVE, exampleIn('best16.m')]);
  run(process.execPath, ['--input-type=module', '-e', exampleIn('best16.mjs')]);
  run(process.execPath, ['-e', exampleIn('best16.cjs')]);
});

test('every file verifies', () => {
  for (const name of NAMES) {
    // One derivation of this degree is enough.
    const extensions = name === 'best48' ? ['py'] : ['py', 'h', 'm', 'mjs', 'cjs'];
    for (const extension of extensions) assert.deepEqual(faults(`${name}.${extension}`), [], name);
  }
});

test('a file still verifies after its formatter has run with other settings', () => {
  copyFileSync(join(folder, 'sdirk3.h'), join(folder, 'formatted.h'));
  copyFileSync(join(folder, 'sdirk3.py'), join(folder, 'formatted.py'));
  run('clang-format', ['-i', '--style={BasedOnStyle: Google, SortIncludes: false}', 'formatted.h']);
  run('black', ['--line-length', '120', '--skip-magic-trailing-comma', 'formatted.py']);
  assert.deepEqual([faults('formatted.h'), faults('formatted.py')], [[], []]);
});

test('PETSc on one rank and on two agrees with the exact solution', () => {
  run(process.execPath, [
    resolve('dist/src/cli/main.js'),
    'generate',
    'best18OnePole',
    '--format',
    'python',
    '--out',
    '.',
  ]);
  const PETSC_DIR =
    process.env.PETSC_DIR ??
    run('bash', ['-c', 'ls -d /usr/lib/petscdir/*/*real | head -1']).trim();
  const loopback =
    '--allow-run-as-root --oversubscribe --mca btl self,vader --mca oob_tcp_if_include lo'.split(
      ' ',
    );
  for (const ranks of [1, 2]) {
    const args = [
      ...loopback,
      '-n',
      `${ranks}`,
      PYTHON,
      resolve('docs/examples/petsc/heat_3d.py'),
      '-n',
      '23',
    ];
    const output = run('mpirun', args, { env: { ...process.env, PETSC_DIR, PYTHONPATH: folder } });
    assert.match(output, new RegExp(`on ${ranks} rank`));
    // The certificate's bound, for a symmetric operator.
    assert(Number(/error (\S+)/.exec(output)[1]) < 7.7e-9, output);
  }
});

await import('./manual.js');
await import('./designs.js');
