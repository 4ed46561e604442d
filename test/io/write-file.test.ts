import { execFileSync } from 'node:child_process';
import * as fs from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { writeFileAtomically } from '../../src/io/write-file.js';
import { scratchFolder } from '../cli/run.js';
import { saved } from './files.js';

const read = (path) => fs.readFileSync(path, 'utf8');

test.each([0o600, 0o664, 0o755])('a file keeps its mode %i, and nothing is left behind', (mode) => {
  const path = saved('old', 'x'.repeat(250));
  fs.chmodSync(path, mode);
  writeFileAtomically(path, 'new');
  expect([read(path), fs.statSync(path).mode & 0o777]).toEqual(['new', mode]);
  expect(fs.readdirSync(dirname(path))).toHaveLength(1);
});

test('links stay, and their target is written whether or not it exists', () => {
  const at = join.bind(null, scratchFolder());
  fs.mkdirSync(at('deep/room'), { recursive: true });
  fs.symlinkSync('deep/room', at('door'));
  fs.symlinkSync('door/../target', at('second'));
  fs.symlinkSync(at('second'), at('first'));
  for (const text of ['made', 'replaced']) {
    writeFileAtomically(at('first'), text);
    expect(read(at('deep/target'))).toBe(text);
  }
  expect(fs.readlinkSync(at('first'))).toBe(at('second'));
});

test('a loop of links is an error', () => {
  const path = join(scratchFolder(), 'loop');
  fs.symlinkSync(path, path);
  expect(() => writeFileAtomically(path, '')).toThrow('ELOOP');
});

test('a FIFO is written into', () => {
  const path = join(scratchFolder(), 'fifo');
  execFileSync('mkfifo', [path]);
  const reader = fs.openSync(path, fs.constants.O_RDONLY | fs.constants.O_NONBLOCK);
  writeFileAtomically(path, 'through');
  expect([read(reader), fs.statSync(path).isFIFO()]).toEqual(['through', true]);
  fs.closeSync(reader);
});
