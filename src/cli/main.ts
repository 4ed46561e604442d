#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { createRequire } from 'node:module';
import { clearProgress } from './progress.js';

const UNUSABLE_INPUT = 2;
const COMMANDS = [
  ['generate', 'Derive schemes and write each as a stepper module.', () => import('./generate.js')],
  [
    'inspect',
    'Show the formulas, constants and certificate of a scheme.',
    () => import('./inspect.js'),
  ],
  [
    'verify',
    'Check the paper, a generated module or a table of poles against a derivation.',
    () => import('./verify.js'),
  ],
  [
    'reproduce',
    'Recompute the tables and figures of the three papers, and compare.',
    () => import('./reproduce.js'),
  ],
  ['price', 'Price a book of options, or one option from flags.', () => import('./price.js')],
  [
    'solve',
    "Solve a 1-D PDE from a problem file, or M u' + A u = f from matrices.",
    () => import('./solve.js'),
  ],
] as const;

const { version } = createRequire(import.meta.url)('ipsp/package.json') as { version: string };
const program = new Command('ipsp')
  .description('Generate, verify and run damped Padé time steppers.')
  .version(version)
  .exitOverride();
for (const [name, description, load] of COMMANDS) {
  const command = program.command(name).description(description);
  // Only a command that is asked for is loaded, which keeps `--help` quick.
  if (process.argv.includes(name)) (await load()).define(command);
}

// A reader such as `head` may close the pipe early; that is no failure.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code === 'EPIPE') process.exit();
  throw error;
});

try {
  await program.parseAsync();
} catch (error) {
  clearProgress();
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : UNUSABLE_INPUT;
  } else if (error instanceof Error && ['IpspError', 'GeneratorError'].includes(error.name)) {
    console.error(`ipsp: ${error.message}`);
    process.exitCode = UNUSABLE_INPUT;
  } else {
    throw error;
  }
}
