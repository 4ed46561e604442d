// Type checks, JavaScript and the index, all through ts-morph.
import { Project, ts, type SourceFile } from 'ts-morph';
import { GeneratorError } from '../errors.js';
import { render } from './templates.js';

/** A file's name inside its folder, and its contents. */
export interface GeneratedFile {
  readonly name: string;
  readonly text: string;
}

/** TypeScript, or JavaScript with declarations. */
export type Format = 'ts' | 'js';

let project: Project | undefined;

/** The strictest settings and the smallest library, since a module may land in any app. */
function withSource<T>(name: string, text: string, use: (file: SourceFile) => T): T {
  project ??= new Project({
    useInMemoryFileSystem: true,
    compilerOptions: {
      target: ts.ScriptTarget.ES2022,
      module: ts.ModuleKind.ES2022,
      lib: ['lib.es5.d.ts'],
      types: [],
      newLine: ts.NewLineKind.LineFeed,
      skipLibCheck: true,
      declaration: true,
      strict: true,
      exactOptionalPropertyTypes: true,
      noUncheckedIndexedAccess: true,
      noUnusedLocals: true,
      noUnusedParameters: true,
    },
  });
  const file = project.createSourceFile(name, text);
  try {
    return use(file);
  } finally {
    project.removeSourceFile(file);
  }
}

function filesOf(file: SourceFile, format: Format): GeneratedFile[] {
  if (format === 'ts') return [{ name: file.getBaseName(), text: file.getFullText() }];
  // The compiler drops a leading comment from declarations, and the header marks a file as ours.
  const [header] = /^(?:\/\/.*\n)+/.exec(file.getFullText())!;
  return file
    .getEmitOutput()
    .getOutputFiles()
    .map((output) => ({
      name: output.getFilePath().slice(1),
      text: (output.getText().startsWith(header) ? '' : header) + output.getText(),
    }));
}

/** The files of one module, once its source has passed the type check. */
export function compileModule(name: string, source: string, format: Format): GeneratedFile[] {
  return withSource(`${name}.ts`, source, (file) => {
    const [fault] = file.getPreEmitDiagnostics();
    if (!fault) return filesOf(file, format);
    const reason = ts.flattenDiagnosticMessageText(fault.compilerObject.messageText, ' ');
    const message = `The module does not compile under the name "${name}" (${reason}); give a name that JavaScript and the module do not use already.`;
    throw new GeneratorError('invalid-input', message, 'name');
  });
}

export function compileIndex(names: readonly string[], format: Format): GeneratedFile[] {
  // Padded, so that ipsp2 comes before ipsp10 in every locale.
  const key = (name: string) => name.replace(/\d+/g, (digits) => digits.padStart(9, '0'));
  const sorted = [...new Set(names)].sort().sort((a, b) => +(key(a) > key(b)) - +(key(a) < key(b)));
  return withSource('index.ts', render('index.ts', {}), (file) => {
    const exports = sorted.map((name) => `export { ${name} } from './${name}.js';`);
    file.insertText(file.getEnd(), `\n${exports.join('\n')}\n`);
    return filesOf(file, format);
  });
}
