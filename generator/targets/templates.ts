import Handlebars from 'handlebars';
import { readdirSync, readFileSync } from 'node:fs';

type Folder = 'typescript' | 'python' | 'c' | 'matlab' | 'latex';

// The templates yield source text, not HTML. Users' text reaches them only as checked names and numbers.
const OPTIONS = { noEscape: true, strict: true };
const engines = new Map<Folder, typeof Handlebars>();

/** Each template of a folder may include the others, by its name up to the first dot. */
function engineFor(folder: Folder): typeof Handlebars {
  const engine = Handlebars.create();
  const url = new URL(`../../templates/${folder}/`, import.meta.url);
  for (const file of readdirSync(url)) {
    const source = readFileSync(new URL(file, url), 'utf8').replaceAll('\r\n', '\n');
    engine.registerPartial(file.split('.')[0], engine.compile(source, OPTIONS));
  }
  return engine;
}

export function render(folder: Folder, name: string, view: object): string {
  if (!engines.has(folder)) engines.set(folder, engineFor(folder));
  return engines.get(folder)!.partials[name](view);
}
