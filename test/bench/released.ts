import { execSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';

const COMMIT = '4eb074a';
const FOLDER = resolve('out/bench', COMMIT);

/** An entry point of the last release, built from git on first use: `released('pricing')`. */
export function released(entry = '.') {
  if (!existsSync(`${FOLDER}/dist/templates`)) {
    const unpack = `mkdir -p "${FOLDER}" && git archive ${COMMIT} | tar -x -C "${FOLDER}"`;
    execSync(`${unpack} && npm --prefix "${FOLDER}" run --silent build`, { stdio: 'inherit' });
  }
  return import(pathToFileURL(`${FOLDER}/dist/src/${entry}/index.js`).href);
}
