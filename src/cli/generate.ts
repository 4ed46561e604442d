import { Option, type Command } from 'commander';
import { clearProgress, showProgress } from './progress.js';
import { addSchemeOptions, checkedSpecification, type SchemeFlags } from './scheme-options.js';

type Flags = SchemeFlags & { readonly format: 'ts' | 'js'; readonly out: string };

async function run(orders: string[], flags: Flags): Promise<void> {
  const requests = orders.length > 0 ? orders : [undefined];
  const specifications = await Promise.all(requests.map((m) => checkedSpecification(m, flags)));
  showProgress('loading the generator');
  const { writeSchemes } = await import('../../generator/folder.js');
  const options = { format: flags.format, onProgress: showProgress };
  const { written, warnings } = writeSchemes(flags.out, specifications, options);
  clearProgress();
  console.log(written.join('\n'));
  for (const warning of warnings) console.error(`ipsp: ${warning}`);
}

export function define(command: Command): void {
  command.argument('[m...]', 'IPSP(m), of order 2m, for m from 1 to 32');
  addSchemeOptions(command)
    .addOption(
      new Option('--format <format>', 'js comes with declarations')
        .choices(['ts', 'js'])
        .default('ts'),
    )
    .option('--out <dir>', 'the folder of the modules and their index', 'generated')
    .action(run);
}
