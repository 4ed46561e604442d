// Compiles the AssemblyScript kernels into binary.ts, or with --check fails when that has drifted.
import asc from 'assemblyscript/asc';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';

const FOLDER = 'src/linalg/kernels';
const TARGET = `${FOLDER}/binary.ts`;

const { error, stderr, binary } = await asc.compileString(
  readdirSync(FOLDER)
    .filter((name) => name.endsWith('.as.ts'))
    .sort()
    .map((name) => readFileSync(`${FOLDER}/${name}`, 'utf8'))
    .join('\n'),
  {
    optimizeLevel: 3,
    shrinkLevel: 0,
    enable: ['simd'],
    runtime: 'stub',
    importMemory: true,
    noAssert: true,
  },
);
if (error) throw new Error(String(stderr));

// Hex keeps each byte whole, so in a gzipped bundle it is a quarter smaller than base64.
const text =
  '// Compiled from the .as.ts files by `npm run generate`. Do not edit.\n' +
  `export const HEX: string =\n  '${Buffer.from(binary).toString('hex')}';\n`;
if (!process.argv.includes('--check')) {
  writeFileSync(TARGET, text);
} else if (readFileSync(TARGET, 'utf8') !== text) {
  console.error(`${TARGET} has drifted; run \`npm run generate\`.`);
  process.exitCode = 1;
}
