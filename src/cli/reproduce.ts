import type { Command } from 'commander';
import { join } from 'node:path';
import { print, writeOutput } from './output.js';
import { clearProgress, printable, showProgress } from './progress.js';

interface Options {
  out?: string;
  json?: boolean;
}

const STUDY_HELP = `
Studies (a paper's name selects all of its studies):
  wade     wade-butterfly, wade-digital, wade-call, wade-heat
  shen     shen-put, shen-galerkin
  fusai    fusai-diffusion, fusai-convection
  work     error against work for IPSP(1) to IPSP(5)
  benchop  the BENCHOP problems, each with its error and time

Exits with 1 if a computed value disagrees with the printed one.`;

async function reproduce(names: string[], { out, json }: Options): Promise<void> {
  const { runStudy, selectStudies } = await import('../studies/index.js');
  const { studyText } = await import('../report/study-text.js');
  const { tally } = await import('../report/study-tables.js');
  const studies = selectStudies(names);
  const results = [];
  for (const [i, study] of studies.entries()) {
    showProgress(`[${i + 1}/${studies.length}] ${study.title}`);
    results.push(runStudy(study));
    clearProgress();
    if (!json) await print(`${studyText(results[i])}\n\n`);
  }
  const agrees = results.every(({ checks, agreements }) => agreements === checks);
  await print(`${json ? JSON.stringify({ agrees, studies: results }) : tally(results)}\n`);
  if (!agrees) process.exitCode = 1;
  if (out === undefined) return;

  showProgress('Drawing the report');
  const { studiesPage } = await import('../report/study-page.js');
  const path = join(out, 'report.html');
  await writeOutput('--out', path, studiesPage(results));
  clearProgress();
  console.error(printable(`Wrote ${path}`));
}

export function define(command: Command): void {
  command
    .argument('[studies...]', 'the studies or papers to run; all by default')
    .option('--out <dir>', 'also write report.html, with the figures, into this folder')
    .option('--json', 'print the results as JSON')
    .addHelpText('after', STUDY_HELP)
    .action(reproduce);
}
