import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';

const BUILD = 'out/bench';
const SOURCES = 'test/bench/peers';
// Debian's packages install for Debian's own interpreter.
const PYTHON = process.env.PYTHON ?? '/usr/bin/python3';
mkdirSync(BUILD, { recursive: true });

function skip(name, packages) {
  console.error(`Skipping ${name}. To install it: sudo apt-get install ${packages}`);
}

const output = (command, args) =>
  JSON.parse(execFileSync(command, args.map(String), { encoding: 'utf8', maxBuffer: 2 ** 26 }));

function compiled(name, libraries, packages) {
  return (...args) => {
    const program = `${BUILD}/${name}`;
    const flags = [
      '-O3',
      '-march=native',
      `${SOURCES}/${name}.c`,
      '-o',
      program,
      ...libraries,
      '-lm',
    ];
    return spawnSync('cc', flags).status === 0
      ? output(program, args)
      : skip(name, `gcc ${packages}`);
  };
}

function python(script, module, packages) {
  return (...args) =>
    spawnSync(PYTHON, ['-c', `import ${module}`]).status === 0
      ? output(PYTHON, [`${SOURCES}/${script}.py`, ...args])
      : skip(module, packages);
}

/** Each returns its driver's JSON, or undefined when the peer is not installed. */
export const zgttrs = compiled('zgttrs', ['-llapack'], 'liblapack-dev');
export const cvode = compiled('cvode', ['-lsundials_cvode'], 'libsundials-dev');
export const cvodeBrusselator = compiled(
  'cvode_brusselator',
  ['-lsundials_cvode'],
  'libsundials-dev',
);
export const scipy = python('scipy_runs', 'scipy', 'python3-scipy');
export const quantlibTwoFactors = python('quantlib_two_factors', 'QuantLib', 'quantlib-python');
export const quantlib = python('quantlib_runs', 'QuantLib', 'quantlib-python');

/** Saves vectors end to end as raw doubles, for a peer to read. */
export function vectorFile(name, vectors) {
  const path = `${BUILD}/${name}.bin`;
  writeFileSync(path, Float64Array.from(vectors.flatMap((vector) => [...vector])));
  return path;
}
