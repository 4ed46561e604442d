import type { Command } from 'commander';
import { join } from 'node:path';
import { clearProgress, showProgress } from './progress.js';

interface Options {
  out?: string;
  json?: boolean;
}

const STUDY_HELP = `
Studies (a paper's name selects all of its studies):
  wade   wade-butterfly, wade-digital, wade-call, wade-heat
  shen   shen-put, shen-galerkin
  fusai  fusai-diffusion, fusai-convection
  work   error against work for IPSP(1) to IPSP(5)

Exits with 1 if a computed value disagrees with the printed one.`;

async function reproduce(names: string[], { out, json }: Options): Promise<void> {
  const { runStudy, selectStudies } = await import('../studies/index.js');
  const { studyText } = await import('../report/study-text.js');
  const { tally } = await import('../report/study-tables.js');
  const results = selectStudies(names).map((study, i, { length }) => {
    showProgress(`[${i + 1}/${length}] ${study.title}`);
    const result = runStudy(study);
    clearProgress();
    if (!json) console.log(`${studyText(result)}\n`);
    return result;
  });
  const agrees = results.every(({ checks, agreements }) => agreements === checks);
  console.log(json ? JSON.stringify({ agrees, studies: results }) : tally(results));
  if (!agrees) process.exitCode = 1;
  if (out === undefined) return;

  showProgress('Drawing the report');
  const { studiesPage } = await import('../report/study-page.js');
  const { writeFileAtomically } = await import('../io/write-file.js');
  const path = join(out, 'report.html');
  writeFileAtomically(path, studiesPage(results));
  clearProgress();
  console.error(`Wrote ${path}`);
}

export function define(command: Command): void {
  command
    .argument('[studies...]', 'the studies or papers to run; all by default')
    .option('--out <dir>', 'also write report.html, with the figures, into this folder')
    .option('--json', 'print the results as JSON')
    .addHelpText('after', STUDY_HELP)
    .action(reproduce);
}
