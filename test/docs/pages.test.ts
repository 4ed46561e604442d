import { execFile } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join, resolve } from 'node:path';
import { promisify } from 'node:util';
import ts from 'typescript';
import { afterAll, describe, expect, test } from 'vitest';
import { blocksOf, OTHER_LANGUAGES, PAGES, read } from './blocks.js';

// An app with the package installed, in which each page gets an empty folder.
const app = mkdtempSync(join(tmpdir(), 'ipsp-docs-'));
afterAll(() => rmSync(app, { recursive: true }));
const bin = join(app, 'node_modules/.bin');
mkdirSync(bin, { recursive: true });
symlinkSync(resolve('.'), join(app, 'node_modules/ipsp'));
symlinkSync(resolve('dist/src/cli/main.js'), join(bin, 'ipsp'));
writeFileSync(join(app, 'package.json'), '{ "type": "module" }');

const entries = Object.values(JSON.parse(read('package.json')).exports).flatMap(
  ({ types }) => types ?? [],
);

async function runBlock({ language, file, code }, cwd) {
  const options = { cwd, env: { ...process.env, PATH: bin + delimiter + process.env.PATH } };
  if (file) return writeFileSync(join(cwd, file), code);
  if (language === 'sh') {
    // A command that installs the project cannot run inside its tests; CI runs it as written.
    if (code.startsWith('npm '))
      return code
        .trim()
        .split('\n')
        .forEach((line) => expect(read('.ci/run')).toContain(line.replace(/ +#.*/, '')));
    return promisify(execFile)('bash', ['-euo', 'pipefail', '-c', code], options);
  }
  if (language !== 'ts' && language !== 'js')
    return expect(['text', ...OTHER_LANGUAGES]).toContain(language);
  writeFileSync(join(cwd, 'block.js'), ts.transpile(code, { target: 'esnext', module: 'esnext' }));
  const { stdout } = await promisify(execFile)(process.execPath, ['block.js'], options);
  // A comment of the form `// → text` shows what its line prints.
  for (const [, shown] of code.matchAll(/\/\/ → (.*)/g)) expect(stdout).toContain(shown);
}

describe.concurrent('the manual', () => {
  test.each(PAGES.filter((page) => blocksOf(page).length > 0))(
    'every code block of %s runs',
    async (page) => {
      const folder = mkdtempSync(join(app, 'page-'));
      for (const block of blocksOf(page)) await runBlock(block, folder);
    },
  );
});

test('every TypeScript block, and every entry point, passes a strict type check', () => {
  const blocks = PAGES.flatMap(blocksOf).filter(({ language }) => language === 'ts');
  const files = blocks.map(({ code }, i) => {
    writeFileSync(join(app, `block${i}.ts`), code);
    return join(app, `block${i}.ts`);
  });
  const settings = {
    strict: true,
    module: 'nodenext',
    target: 'es2022',
    types: [],
  };
  const program = ts.createProgram(
    [...files, ...entries.map((entry) => resolve(entry))],
    ts.convertCompilerOptionsFromJson(settings, app).options,
  );
  const faults = ts.getPreEmitDiagnostics(program);
  expect(
    faults.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, ' ')),
  ).toEqual([]);
});

test('every link leads to a file', () => {
  const links = PAGES.flatMap((page) =>
    Array.from(read(page).matchAll(/\]\(([^)#:]+)[)#]/g), ([, path]) => join(dirname(page), path)),
  );
  expect(links.length).toBeGreaterThan(20);
  expect(links.filter((path) => !existsSync(path))).toEqual([]);
});

test('every link to a section finds its heading', () => {
  const sectionsOf = (page) =>
    Array.from(read(page).matchAll(/^#+ (.*)/gm), ([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\p{L}\d -]/gu, '')
        .replaceAll(' ', '-'),
    );
  const links = PAGES.flatMap((page) =>
    Array.from(read(page).matchAll(/\]\(([^)#:]*)#([^)]+)\)/g), ([, path, section]) => [
      path ? join(dirname(page), path) : page,
      section,
    ]),
  );
  expect(links.length).toBeGreaterThan(20);
  expect(links.filter(([page, section]) => !sectionsOf(page).includes(section))).toEqual([]);
});

test('every export has a doc comment', () => {
  const program = ts.createProgram(entries, {
    module: ts.ModuleKind.NodeNext,
    types: [],
    noLib: true,
  });
  const checker = program.getTypeChecker();
  const exports = entries.flatMap((entry) =>
    checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(entry))),
  );
  const declared = (symbol) =>
    symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
  expect(exports.length).toBeGreaterThan(50);
  expect(
    exports
      .filter((symbol) => declared(symbol).getDocumentationComment(checker).length === 0)
      .map(({ name }) => name),
  ).toEqual([]);
});
