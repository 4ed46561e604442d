#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { createRequire } from 'node:module';
import { addGenerate } from './generate.js';
import { addInspect } from './inspect.js';
import { addPrice } from './price.js';
import { clearProgress } from './progress.js';
import { addReproduce } from './reproduce.js';
import { addSolve } from './solve.js';
import { addVerify } from './verify.js';

const UNUSABLE_INPUT = 2;

const { version } = createRequire(import.meta.url)('ipsp/package.json') as { version: string };
const program = new Command('ipsp')
  .description('Generate, verify and run damped Padé time steppers.')
  .version(version)
  .exitOverride();
for (const add of [addGenerate, addInspect, addVerify, addReproduce, addPrice, addSolve]) {
  add(program);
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
