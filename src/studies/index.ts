import { badField } from '../errors.js';
import { benchop } from './benchop.js';
import { fusaiConvection, fusaiDiffusion } from './fusai/studies.js';
import { shenGalerkin } from './shen/galerkin.js';
import { shenPut } from './shen/put.js';
import type { Study } from './study.js';
import { wadeCall } from './wade/call.js';
import { wadeHeat } from './wade/heat.js';
import { wadeButterfly, wadeDigital } from './wade/options.js';
import { work } from './work.js';

export { runStudy, type Study } from './study.js';
export { digitalCallValue } from './wade/options.js';

export const STUDIES: readonly Study[] = [
  ...[wadeButterfly, wadeDigital, wadeCall, wadeHeat],
  ...[shenPut, shenGalerkin, fusaiDiffusion, fusaiConvection, work, benchop],
];

function paperOf({ name }: Study): string {
  return name.split('-')[0];
}

/** The studies with the given names, or of the given papers; all of them when none is given. */
export function selectStudies(names: readonly string[]): Study[] {
  const known = new Set(STUDIES.flatMap((study) => [paperOf(study), study.name]));
  for (const name of names) {
    if (!known.has(name)) throw badField('The study', name, `give one of ${[...known].join(', ')}`);
  }
  return STUDIES.filter(
    (study) => names.length === 0 || names.includes(study.name) || names.includes(paperOf(study)),
  );
}
