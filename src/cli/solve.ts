import type { Command } from 'commander';
import { basename, extname } from 'node:path';
import { badField, IpspError } from '../errors.js';
import type { Solved } from '../io/solution.js';
import {
  addInputFlags,
  inputOptions,
  numberFlag,
  toleranceFlag,
  type InputFlags,
} from './input-options.js';
import { checkOutput, print, tell, writeOutput } from './output.js';
import { clearProgress, showProgress } from './progress.js';

const MATRIX_FLAGS = ['matrix', 'mass', 'initial', 'forcing', 'duration', 'column'] as const;
const DEFAULT_TOLERANCE = 1e-8;

interface Flags extends InputFlags, Partial<Record<(typeof MATRIX_FLAGS)[number], string>> {
  readonly out?: string;
  readonly json?: boolean;
}

/** A solution, with what its page says of the input. */
interface Outcome {
  readonly solved: Solved;
  page(): Promise<string>;
}

const pages = () => import('../report/solution-page.js');

let shown = '';
function progress(unknowns: number, fraction: number): void {
  const text = `Solving for ${unknowns} unknowns: ${Math.floor(100 * fraction)}%`;
  if (text !== shown) showProgress((shown = text));
}

async function solveFile(path: string, flags: Flags): Promise<Outcome> {
  const stray = MATRIX_FLAGS.find((flag) => flags[flag] !== undefined);
  if (stray)
    throw badField(
      `--${stray}`,
      flags[stray],
      'it is for matrices, so leave it or the problem file out',
    );
  const chosen = toleranceFlag(flags);
  const { withProblemFile } = await import('../io/problem/read.js');
  const { solvePde } = await import('../io/problem/solve.js');
  return withProblemFile(path, inputOptions(flags), (problem) => {
    const { file } = problem;
    const tolerance = chosen ?? file.tolerance ?? DEFAULT_TOLERANCE;
    const solved = { ...solvePde(problem, tolerance, progress), tolerance };
    const page = async (): Promise<string> => {
      const { describeProblem, solutionPage } = await pages();
      return solutionPage(file.title ?? basename(path), describeProblem(file), solved);
    };
    return { solved, page };
  });
}

async function solveMatrices(flags: Flags): Promise<Outcome> {
  const required = (flag: 'matrix' | 'initial' | 'duration'): string => {
    if (flags[flag] !== undefined) return flags[flag];
    throw badField(
      `--${flag}`,
      undefined,
      'give a problem file, or --matrix, --initial and --duration',
    );
  };
  const [matrixPath, initialPath] = [required('matrix'), required('initial')];
  const duration = numberFlag('--duration', required('duration'), flags);
  if (duration < 0) throw badField('--duration', duration, 'give a time of 0 or more');
  if (MATRIX_FLAGS.filter((flag) => flags[flag] === '-').length > 1) {
    throw new IpspError('invalid-input', 'Only one file can come from standard input.');
  }
  const tolerance = toleranceFlag(flags) ?? DEFAULT_TOLERANCE;
  const { readMatrix } = await import('../io/arrays/matrix.js');
  const { readVector } = await import('../io/arrays/vector.js');
  const { integrate } = await import('../time/integrate.js');

  const options = { ...inputOptions(flags), column: flags.column };
  showProgress('Reading');
  const operator = await readMatrix(matrixPath, options);
  const { size } = operator;
  const mass = flags.mass === undefined ? undefined : await readMatrix(flags.mass, options, size);
  const initial = await readVector(initialPath, size, options);
  const load =
    flags.forcing === undefined ? undefined : await readVector(flags.forcing, size, options);
  const solution = integrate(
    { operator, mass, initial, duration, forcing: load && ((_, f) => f.set(load)) },
    { tolerance, onProgress: (fraction) => progress(size, fraction) },
  );
  const solved = { ...solution, errorCovers: 'time', tolerance } as const;
  const inputs = MATRIX_FLAGS.flatMap((flag): [string, string][] =>
    flags[flag] ? [[flag, flags[flag]]] : [],
  );
  return {
    solved,
    page: async () => (await pages()).solutionPage(basename(matrixPath), inputs, solved),
  };
}

/** Settled before the work starts, so that none of it is lost. */
function outputFormat(path: string | undefined, flags: Flags): string {
  const { out, json } = flags;
  if (out === undefined) return json ? '.json' : '.csv';
  checkOutput('--out', out, [path, flags.matrix, flags.mass, flags.initial, flags.forcing]);
  const format = extname(out).toLowerCase();
  if ((json ? ['.json'] : ['.csv', '.json', '.html']).includes(format)) return format;
  throw badField(
    '--out',
    out,
    `give a name that ends in ${json ? '.json' : '.csv, .json or .html'}`,
  );
}

async function solve(path: string | undefined, flags: Flags): Promise<void> {
  const format = outputFormat(path, flags);
  const { solved, page } = await (path === undefined
    ? solveMatrices(flags)
    : solveFile(path, flags));
  clearProgress();
  const { solutionCsv, solutionJson, verdict } = await import('../io/solution.js');
  const text =
    format === '.html' ? await page() : (format === '.json' ? solutionJson : solutionCsv)(solved);
  if (flags.out === undefined) await print(text);
  else await writeOutput('--out', flags.out, text);
  if (format !== '.json' || !solved.converged) tell(verdict(solved));
  if (!solved.converged) process.exitCode = 1;
}

export function define(command: Command): void {
  command
    .argument('[problem]', 'a JSON problem file; - is standard input')
    .option('--matrix <file>', 'A, in Matrix Market format or as a full table')
    .option('--mass <file>', 'M, likewise (the identity)')
    .option('--initial <file>', 'u(0), as a column of numbers')
    .option('--forcing <file>', 'a constant f, as a column of numbers (zero)')
    .option('--duration <time>', 'the final time')
    .option(
      '--column <name>',
      'the header or position of the column to take from a table or a matrix',
    )
    .option('--tolerance <error>', 'on the maximum error, relative to the solution (1e-8)')
    .option('--out <file>', 'write .csv, .json or .html instead of printing CSV')
    .option('--json', 'print JSON');
  addInputFlags(command).action(solve);
}
