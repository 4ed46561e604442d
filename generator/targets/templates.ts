import Handlebars from 'handlebars';
import { readFileSync } from 'node:fs';

const engine = Handlebars.create();
// The templates yield source text, not HTML. Users' text reaches them only as checked names and numbers.
const OPTIONS = { noEscape: true, strict: true };

function load(name: string): HandlebarsTemplateDelegate {
  const folder = name.endsWith('.tex') ? 'latex' : 'typescript';
  const source = readFileSync(
    new URL(`../../templates/${folder}/${name}.hbs`, import.meta.url),
    'utf8',
  );
  return engine.compile(source.replaceAll('\r\n', '\n'), OPTIONS);
}

const PARTIALS = ['header', 'types', 'loads', 'constants', 'step', 'stage'];
const templates = new Map<string, HandlebarsTemplateDelegate>();

export function render(
  name: 'module.ts' | 'format-1.ts' | 'index.ts' | 'scheme.tex',
  view: object,
): string {
  if (templates.size === 0) PARTIALS.forEach((p) => engine.registerPartial(p, load(`${p}.ts`)));
  if (!templates.has(name)) templates.set(name, load(name));
  return templates.get(name)!(view);
}
