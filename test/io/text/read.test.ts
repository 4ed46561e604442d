import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { readText } from '../../../src/io/text/read.js';
import { saved } from '../files.js';

const text = 'name,cost\nZürich,5 €\n';
const utf16 = (string) => Buffer.from(string, 'utf16le');
const windows1252 = Buffer.from(text.replace('€', '\x80'), 'latin1');
const CHUNK = 2 ** 16;

test.each([
  ['UTF-8 with a mark', `\ufeff${text}`],
  ['UTF-16 with a mark', utf16(`\ufeff${text}`)],
  ['big-endian UTF-16', utf16(`\ufeff${text}`).swap16()],
  ['UTF-16 without a mark', utf16(text)],
  ['big-endian UTF-16 without a mark', utf16(text).swap16()],
  ['Windows-1252', windows1252],
  ['CRLF', text.replaceAll('\n', '\r\n')],
  ['CR', text.replaceAll('\n', '\r')],
  ['a DOS end mark', `${text}\x1a`],
  ['gzipped UTF-16', gzipSync(utf16(`\ufeff${text}`))],
])('%s reads as the clean text', async (_, contents) => {
  expect(await readText(saved(contents))).toBe(text);
});

test('a guessed code page is announced, and a named one is used', async () => {
  const notes = [];
  await readText(saved(windows1252), { onNote: (note) => notes.push(note) });
  expect(notes).toEqual([expect.stringMatching(/windows-1252.*--encoding/)]);
  expect(await readText(saved(Buffer.from([0xc4, 0xe0])), { encoding: 'cp1251' })).toBe('Да');
});

test('characters and line ends survive the edge of a chunk', async () => {
  const padding = 'x'.repeat(CHUNK - 1);
  expect(await readText(saved(`${padding}€`))).toBe(`${padding}€`);
  expect(await readText(saved(`${padding}\r\ny`))).toBe(`${padding}\ny`);
  expect(await readText(saved(Buffer.from(`${padding}ü!`, 'latin1')))).toBe(`${padding}ü!`);
});

test('a file that changes its encoding is refused at that line', async () => {
  const mixed = Buffer.concat([Buffer.from(`ü${'\n'.repeat(2 * CHUNK + 9)}`), windows1252]);
  await expect(readText(saved(mixed))).rejects.toThrow(`line ${2 * CHUNK + 11}: this is not valid`);
});

test('UTF-8 with a stray byte is refused at its line, not read as a code page', async () => {
  const stray = Buffer.concat([Buffer.from(text), Buffer.from([0x92])]);
  await expect(readText(saved(stray))).rejects.toThrow('line 3: this is not valid utf-8');
});

test.each([
  ['PK\x03\x04…', /workbook/],
  [Buffer.alloc(64), /binary/],
  [gzipSync(text).subarray(0, 20), /cut short/],
])('what is not text is named: %#', async (contents, message) => {
  await expect(readText(saved(contents))).rejects.toThrow(message);
});

test('the size limit holds before and after decompression', async () => {
  const large = ' '.repeat(2 ** 20 + 1);
  for (const contents of [large, gzipSync(large)]) {
    await expect(readText(saved(contents), { maxBytes: 2 ** 20 })).rejects.toThrow('limit of 1 MB');
  }
});

test('a missing file is a message', async () => {
  await expect(readText('absent.csv')).rejects.toThrow('absent.csv: cannot read it: there is no');
});
