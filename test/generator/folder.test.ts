import { copyFileSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { generate, writeSchemes } from '../../generator/index.js';
import { scratchFolder } from '../cli/run.js';

const read = (...path) => readFileSync(join(...path), 'utf8');
const exported = (folder) => read(folder, 'index.ts').match(/(?<=export \{ )\w+/g);

it('writes the committed text again, however the request is spelt', () => {
  expect(generate({ damper: 'positive', m: 3 }).source).toBe(read('generated/ipsp3.ts'));
});

it('rebuilds the index from the generated modules alone', () => {
  const folder = scratchFolder();
  writeSchemes(folder, [{ m: 1, name: 'scheme10' }]);
  writeFileSync(join(folder, 'notes.ts'), 'export const notes = 1;');
  copyFileSync(join(folder, 'scheme10.ts'), join(folder, 'backup.ts'));
  writeSchemes(folder, [{ m: 1, name: 'scheme2' }]);
  expect(exported(folder)).toEqual(['scheme2', 'scheme10']);
  writeSchemes(folder, [{ m: 1 }], { format: 'js' });
  expect(exported(folder)).toEqual(['ipsp1', 'scheme2', 'scheme10']);
});

it('writes nothing when a file of the user is in the way, or when one scheme fails', () => {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'ipsp2.ts'), 'mine');
  expect(() => writeSchemes(folder, [{ m: 1 }, { m: 2 }])).toThrow(
    'was not written by the generator',
  );
  expect(() => writeSchemes(folder, [{ m: 1 }, { poles: [0] }])).toThrow('pole at 0');
  expect(() => writeSchemes(folder, [{ poles: [-1] }, { poles: [-2] }])).toThrow(
    'two different schemes',
  );
  expect(() => writeSchemes(join(folder, 'ipsp2.ts'), [{ m: 1 }])).toThrow('cannot be written');
  expect([readdirSync(folder), read(folder, 'ipsp2.ts')]).toEqual([['ipsp2.ts'], 'mine']);
});

it('leaves an index of the user as it is, and says so', () => {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'index.ts'), 'mine');
  const { written, warnings } = writeSchemes(folder, [{ m: 1 }]);
  expect([written, read(folder, 'index.ts')]).toEqual([[join(folder, 'ipsp1.ts')], 'mine']);
  expect(warnings).toEqual([expect.stringContaining('index.ts')]);
});
