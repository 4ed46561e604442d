import { Option, type Command } from 'commander';
import { clearProgress, showProgress } from './progress.js';
import {
  addSchemeOptions,
  checkedSpecification,
  integerOrText,
  type SchemeFlags,
} from './scheme-options.js';

type Flags = SchemeFlags & { readonly digits: string; readonly html?: string };

async function run(m: string | undefined, flags: Flags): Promise<void> {
  const specification = await checkedSpecification(m, flags);
  const { inspect } = await import('../../generator/inspect/record.js');
  const inspection = inspect(specification, {
    digits: integerOrText(flags.digits),
    onProgress: showProgress,
  });
  clearProgress();
  if (flags.json) {
    console.log(JSON.stringify(inspection, undefined, 2));
  } else if (flags.latex) {
    const { latexOf } = await import('../../generator/inspect/latex.js');
    process.stdout.write(latexOf(inspection));
  } else if (flags.html !== undefined) {
    const { describe } = await import('../../generator/inspect/description.js');
    const { certificatePage } = await import('../report/certificate-page.js');
    const { writeOutput } = await import('./output.js');
    await writeOutput('--html', flags.html, certificatePage(inspection, describe(inspection)));
    console.log(flags.html);
  } else {
    const { summaryOf } = await import('../../generator/inspect/summary.js');
    console.log(summaryOf(inspection));
  }
}

export function define(command: Command): void {
  command.argument('[m]', 'IPSP(m), for m from 1 to 32');
  addSchemeOptions(command)
    .option('--digits <count>', 'correct significant digits, up to 1000', '40')
    .addOption(new Option('--json', 'print the record as JSON').conflicts(['latex', 'html']))
    .addOption(new Option('--latex', 'print a LaTeX document').conflicts('html'))
    .option('--html <file>', 'write a page with the stability region and other plots')
    .action(run);
}
