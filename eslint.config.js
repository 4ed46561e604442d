import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import typescript from 'typescript-eslint';

const folders = [
  ...['generator', 'generated', 'linalg', 'time', 'space', 'pricing'],
  ...['studies', 'report', 'io', 'parallel', 'cli'],
];

/** Lets `files` import only the named folders and, unless `portable`, packages and Node. */
function layer(files, allowed, { portable = false, typesFrom = [] } = {}) {
  const forbidden = folders.filter((folder) => ![...allowed, ...typesFrom].includes(folder));
  const importOf = (names) => `^(\\.\\./)+(src/)?(${names.join('|')})/`;
  const patterns = [{ regex: importOf(forbidden), message: 'See docs/architecture.md.' }];
  if (typesFrom.length > 0) patterns.push({ regex: importOf(typesFrom), allowTypeImports: true });
  if (portable) patterns.push({ regex: '^[^.]', message: 'This code must run in a browser.' });
  if (files.startsWith('generator')) patterns.push({ regex: '^(\\.\\./)+src/' });
  return { files: [files], rules: { 'no-restricted-imports': ['error', { patterns }] } };
}

const portable = true;
const runtime = ['generated', 'linalg', 'time', 'space', 'pricing'];
const services = [...runtime, 'report', 'io', 'parallel'];

export default defineConfig(
  { ignores: ['**/dist/', 'out/', 'test/**/fixtures/'] },
  js.configs.recommended,
  typescript.configs.recommended,
  { rules: { 'no-undef': 'off' } },
  {
    files: ['{src,generator}/**/*.ts'],
    rules: {
      '@typescript-eslint/explicit-module-boundary-types': 'error',
      'max-lines': ['error', 400],
    },
  },
  layer('generator/**', ['generator']),
  layer('generated/**', [], { portable }),
  layer('src/linalg/**', ['linalg'], { portable }),
  layer('src/time/**', ['time', 'linalg', 'generated'], { portable }),
  layer('src/space/**', ['space', 'linalg'], { portable, typesFrom: ['time'] }),
  layer('src/pricing/**', ['pricing', 'space', 'time', 'generated'], { portable }),
  layer('src/studies/**', [...runtime, 'studies']),
  layer('src/{report,io,parallel}/**', services, { typesFrom: ['studies'] }),
);
