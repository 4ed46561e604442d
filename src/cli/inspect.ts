import { Option, type Command } from 'commander';
import type { Derivation } from '../../generator/derive.js';
import type { Inspection } from '../../generator/inspect/record.js';
import { checkOutput, print, tell, writeOutput } from './output.js';
import { showProgress } from './progress.js';
import {
  addSchemeOptions,
  checkedSpecifications,
  integerOrText,
  type SchemeFlags,
} from './scheme-options.js';

type Flags = SchemeFlags & { readonly digits: string; readonly html?: string };

async function pageOf(inspection: Inspection, derivation: Derivation): Promise<string> {
  const { describe } = await import('../../generator/inspect/description.js');
  const { errorCurve } = await import('../../generator/inspect/error-curve.js');
  const { certificatePage } = await import('../report/certificate-page.js');
  const { stages, ...description } = describe(inspection);
  const curves = Object.values(derivation.stages).map(errorCurve);
  return certificatePage(
    { ...inspection, ...description },
    stages.map((stage, j) => ({ ...stage, errors: curves[j] })),
  );
}

async function run(scheme: string | undefined, flags: Flags): Promise<void> {
  const inputs = [flags.table, flags.tableau, flags.damperTable, flags.damperTableau];
  checkOutput('--html', flags.html, inputs as (string | undefined)[]);
  const [specification] = await checkedSpecifications(scheme === undefined ? [] : [scheme], flags);
  const { inspectFully } = await import('../../generator/inspect/record.js');
  const options = { digits: integerOrText(flags.digits), onProgress: showProgress };
  const [inspection, derivation] = inspectFully(specification, options);
  if (flags.json) {
    await print(`${JSON.stringify(inspection, undefined, 2)}\n`);
  } else if (flags.latex) {
    const { latexOf } = await import('../../generator/inspect/latex.js');
    await print(latexOf(inspection));
  } else if (flags.html !== undefined) {
    await writeOutput('--html', flags.html, await pageOf(inspection, derivation));
    await print(`${flags.html}\n`);
  } else {
    const { summaryOf } = await import('../../generator/inspect/summary.js');
    await print(`${summaryOf(inspection)}\n`);
  }
  inspection.warnings.forEach(tell);
}

export function define(command: Command): void {
  command.argument('[m]', 'IPSP(m), for m from 1 to 32; or a name such as ipsp3L');
  addSchemeOptions(command)
    .option('--digits <count>', 'correct significant digits, up to 1000', '40')
    .addOption(new Option('--json', 'print the record as JSON').conflicts(['latex', 'html']))
    .addOption(new Option('--latex', 'print a LaTeX document').conflicts('html'))
    .option('--html <file>', 'write a page with the stability region and other plots')
    .action(run);
}
