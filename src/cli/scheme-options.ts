// The flags that describe a scheme, shared by generate, inspect and verify.
import { Option, type Command } from 'commander';
import type { Specification, StageSpecification } from '../../generator/request/specification.js';
import { badField } from '../errors.js';

export type SchemeFlags = Readonly<Record<string, string | boolean | undefined>>;

const STAGE_FLAGS = [
  ['pade <n,m>', 'the Padé approximant R(n,m) of exp(-z), with n ≤ m'],
  ['numerator <list>', 'exact coefficients in ascending powers of z, such as 1,-1/2'],
  ['denominator <list>', 'the same for the denominator'],
  ['poles <list>', 'distinct real poles, such as -1,-2.5; the numerator is derived'],
  ['numerator-degree <n>', 'with --poles (default: the number of poles)'],
  ['nodes <nodes>', 'gauss (default), radau or lobatto, with a count as in radau:3, or a list'],
];

export function addStageOptions(command: Command): Command {
  for (const [flag, description] of STAGE_FLAGS) command.option(`--${flag}`, description);
  return command;
}

export function addSchemeOptions(command: Command): Command {
  for (const [flag] of STAGE_FLAGS) command.addOption(new Option(`--damper-${flag}`).hideHelp());
  const own = 'or a stage of your own through --damper-pade, --damper-poles, --damper-nodes, …';
  return addStageOptions(command)
    .option('--damper <kind>', `positive (default with m), subdiagonal or none; ${own}`)
    .option('--name <name>', 'the name of the export and of the file');
}

/** Text that is not a plain integer stays text, so that the refusal quotes it as it was typed. */
export function integerOrText(text: string): number {
  return (/^\s*[+-]?\d+\s*$/.test(text) ? Number(text) : text) as number;
}

const defined = <T extends object>(fields: T) =>
  Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined)) as T;

function stageOf(flags: SchemeFlags, prefix = ''): StageSpecification {
  const read = (name: string) =>
    flags[prefix ? prefix + name[0].toUpperCase() + name.slice(1) : name] as string | undefined;
  const list = (name: string) => read(name)?.split(',');
  const [nodes, degree] = [read('nodes'), read('numeratorDegree')];
  return defined({
    pade: list('pade')?.map(integerOrText) as [number, number] | undefined,
    numerator: list('numerator'),
    denominator: list('denominator'),
    poles: list('poles'),
    numeratorDegree: degree === undefined ? undefined : integerOrText(degree),
    nodes: /^[a-z]/i.test(nodes ?? '') ? (nodes?.toLowerCase() as 'gauss') : list('nodes'),
  });
}

/** The generator checks the result. */
export function specificationOf(m: string | undefined, flags: SchemeFlags): Specification {
  const own = stageOf(flags, 'damper');
  const hasOwn = Object.keys(own).length > 0;
  if (hasOwn && flags.damper !== undefined) {
    throw badField('--damper', flags.damper, 'leave it out when --damper-… flags give the damper');
  }
  return defined({
    m: m === undefined ? undefined : integerOrText(m),
    ...stageOf(flags),
    damper: hasOwn ? own : (flags.damper as 'none' | undefined),
    name: flags.name as string | undefined,
  });
}

/** Refuses a bad request before the packages of the generator are loaded. */
export async function checkedSpecification(
  m: string | undefined,
  flags: SchemeFlags,
): Promise<Specification> {
  const { checkSpecification } = await import('../../generator/request/specification.js');
  return checkSpecification(specificationOf(m, flags));
}
