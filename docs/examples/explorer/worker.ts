import { IpspError } from 'ipsp';
import { compare, type Comparison } from './model/compare.js';
import type { Settings } from './model/settings.js';

const PROGRESS_INTERVAL_MS = 100;

export type Reply =
  | { kind: 'progress'; percent: number }
  | { kind: 'done'; comparison: Comparison }
  | { kind: 'failed'; message: string; field?: string };

const reply = (message: Reply): void => postMessage(message);

onmessage = ({ data: settings }: MessageEvent<Settings>) => {
  let reported = performance.now();
  function report(fraction: number): void {
    if (performance.now() - reported < PROGRESS_INTERVAL_MS) return;
    reported = performance.now();
    reply({ kind: 'progress', percent: Math.floor(100 * fraction) });
  }
  try {
    reply({ kind: 'done', comparison: compare(settings, report) });
  } catch (error) {
    if (!(error instanceof IpspError)) throw error;
    // An error loses its own properties on the way out of a worker.
    reply({ kind: 'failed', message: error.message, field: error.field });
  }
};
