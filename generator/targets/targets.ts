import { c } from './c.js';
import { matlab } from './matlab.js';
import { python } from './python.js';
import type { Format, Target } from './target.js';
import { script } from './typescript.js';

export const TARGETS: Record<Format, Target> = {
  ts: script('ts'),
  js: script('js'),
  mjs: script('mjs'),
  cjs: script('cjs'),
  python,
  c,
  matlab,
};
