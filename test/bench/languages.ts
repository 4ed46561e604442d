// The digital call in the user's own language: an emitted module beside that language's solvers.
import { integrate } from 'ipsp';
import { writeSchemes } from 'ipsp/generator';
import { execFileSync } from 'node:child_process';
import { compare } from './measure.js';
import { cvode, scipy, vectorFile } from './peers.js';
import { DIGITAL_RATE, digitalBands, digitalProblem } from './problems.js';

const INTERVALS = 1e4;
const FOLDER = 'out/bench';
const DRIVERS = 'test/bench/languages';

/** Writes the module, and the problem with its solution. Each driver takes the fewest steps that do. */
function prepare(format) {
  writeSchemes(FOLDER, [{ pade: [4, 6], nodes: 'gauss:4', name: 'scheme' }], { format });
  const bands = digitalBands(INTERVALS);
  const reference = integrate(digitalProblem(bands), { tolerance: 1e-11 }).u;
  return vectorFile('digital', [...Object.values(bands), reference]);
}

/** A driver prints one line of JSON for each run. */
function runsOf(command, args, env = {}) {
  const output = execFileSync(command, args.map(String), {
    encoding: 'utf8',
    env: { ...process.env, ...env },
  });
  return output
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
}

export function python() {
  const file = prepare('python');
  const interpreter = process.env.PYTHON ?? '/usr/bin/python3';
  const runs = runsOf(interpreter, [`${DRIVERS}/digital.py`, file, DIGITAL_RATE], {
    PYTHONPATH: FOLDER,
  });
  compare([...runs, ...scipy('digital', file, DIGITAL_RATE)], 1e-8);
}

export function c() {
  const file = prepare('c');
  const program = `${FOLDER}/digital`;
  execFileSync('cc', [
    '-O3',
    '-march=native',
    `-I${FOLDER}`,
    `${DRIVERS}/digital.c`,
    '-o',
    program,
    '-lm',
  ]);
  const args = [file, INTERVALS - 1, DIGITAL_RATE];
  compare([...runsOf(program, args), ...(cvode(...args) ?? [])], 1e-8);
}

export function matlab() {
  const call = `digital('${prepare('matlab')}', ${DIGITAL_RATE})`;
  const flags = [
    '--no-gui',
    '--no-window-system',
    '--quiet',
    '--norc',
    '-p',
    FOLDER,
    '-p',
    DRIVERS,
  ];
  compare(runsOf('octave', [...flags, '--eval', call]), 1e-8);
}
