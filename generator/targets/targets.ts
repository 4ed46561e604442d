import type { Format, Target } from './target.js';
import { script } from './typescript.js';

export const TARGETS = {
  ts: script('ts'),
  js: script('js'),
  mjs: script('mjs'),
  cjs: script('cjs'),
} as Record<Format, Target>;
