import { derive, type Progress } from './derive.js';
import { compileModule, type Format, type GeneratedFile } from './targets/compile.js';
import { planOf } from './plan/plan.js';
import { render } from './targets/templates.js';
import { refusal } from './errors.js';
import { cautionsOf } from './notation.js';
import { knownFields, type Specification } from './request/specification.js';

/** How to emit a module. */
export interface GenerateOptions {
  /** 'ts' by default; 'js' gives JavaScript with declarations. */
  readonly format?: Format;
  /** Called as each task starts. */
  readonly onProgress?: Progress;
}

/** A type-checked module, not yet written anywhere. */
export interface GeneratedModule {
  /** The name of the export. */
  readonly name: string;
  /** The text of NAME.ts or NAME.js. */
  readonly source: string;
  /** NAME.ts, or NAME.js and NAME.d.ts. */
  readonly files: readonly GeneratedFile[];
  /** A sentence for each stage that is unstable or loses many digits. */
  readonly warnings: readonly string[];
}

export function formatOf(options: GenerateOptions): Format {
  knownFields('options', options, ['format', 'onProgress']);
  const { format = 'ts' } = options;
  if (format !== 'ts' && format !== 'js') throw refusal('format', format, 'give ts or js');
  return format;
}

/** Derives a scheme and returns its module. Equal specifications give equal text. */
export function generate(
  specification: Specification,
  options: GenerateOptions = {},
): GeneratedModule {
  const format = formatOf(options);
  const derivation = derive(specification, 0, options.onProgress);
  const { name } = derivation;
  options.onProgress?.(`${name}: type check`);
  const files = compileModule(name, render('module.ts', planOf(derivation)), format);
  const source = files.find((file) => file.name === `${name}.${format}`)!.text;
  const warnings = Object.entries(derivation.stages).flatMap(([role, { certificate }]) =>
    cautionsOf(certificate).map((caution) => `The ${role} stage of ${name} ${caution}.`),
  );
  return { name, source, files, warnings };
}
