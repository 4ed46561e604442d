// The flags that describe a scheme, shared by generate, inspect and verify.
import { Option, type Command } from 'commander';
import type {
  Convention,
  Specification,
  StageSpecification,
} from '../../generator/request/specification.js';
import { badField } from '../errors.js';
import { addInputFlags } from './input-options.js';

export type SchemeFlags = Readonly<Record<string, string | boolean | undefined>>;

const STAGE_FLAGS = [
  ['pade <n,m>', 'the Padé approximant R(n,m) of exp(-z), with n ≤ m'],
  ['best <N>', 'the best uniform approximation of type (N,N) on z ≥ 0 (CRAM), up to 48'],
  ['one-pole', 'with --best: a near-best one with a single real pole'],
  ['restricted <S>', 'Nørsett’s L-stable approximant of order S, with one real pole'],
  ['tableau <file>', 'a Runge–Kutta method as JSON { A, b, c? }, or trbdf2'],
  ['table <file>', 'a published table of poles and weights, in CSV or JSON'],
  ['numerator <list>', 'coefficients in ascending powers of z, such as 1,-1/2 or 1,1-sqrt(2)'],
  ['denominator <list>', 'the same for the denominator'],
  ['poles <list>', 'such as -4,-4,-3+3i; the numerator is derived'],
  ['numerator-degree <n>', 'with --poles (default: the number of poles)'],
  ['nodes <nodes>', 'gauss (default), radau or lobatto, with a count as in radau:3, or a list'],
];

/** The flags of one stage, and those that say how a table is written. */
export function addStageOptions(command: Command): Command {
  for (const [flag, description] of STAGE_FLAGS) command.option(`--${flag}`, description);
  const sign = 'the table approximates exp(-z) (minus) or exp(+z) (plus)';
  const form =
    'the table is a sum of w/(z - c), a product of 1 + 2 Re[w/(z - c)], or a sum of w/(1 + bz)';
  command
    .addOption(new Option('--sign <sign>', sign).choices(['minus', 'plus']))
    .option('--doubled', 'the table’s weights for a conjugate pair include its factor 2')
    .option('--negated', 'the table’s weights have the opposite sign')
    .addOption(new Option('--form <form>', form).choices(['sum', 'product', 'reciprocal']));
  return addInputFlags(command);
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

/** The convention of a table, as far as the flags state it. */
export const conventionOf = ({ sign, doubled, negated, form }: SchemeFlags): Partial<Convention> =>
  defined({ sign, doubled, negated, form }) as Partial<Convention>;

async function stageOf(flags: SchemeFlags, prefix = ''): Promise<StageSpecification> {
  const read = (name: string) =>
    flags[prefix ? prefix + name[0].toUpperCase() + name.slice(1) : name] as string | undefined;
  const list = (name: string) => read(name)?.split(',');
  const integer = (name: string) =>
    read(name) === undefined ? undefined : integerOrText(read(name)!);
  const [nodes, tableau, table] = [read('nodes'), read('tableau'), read('table')];
  const files = () => import('./scheme-files.js');
  return defined({
    pade: list('pade')?.map(integerOrText) as [number, number] | undefined,
    numerator: list('numerator'),
    denominator: list('denominator'),
    poles: list('poles'),
    numeratorDegree: integer('numeratorDegree'),
    best: integer('best'),
    onePole: read('onePole') === undefined ? undefined : true,
    restricted: integer('restricted'),
    tableau: tableau === undefined ? undefined : await (await files()).readTableau(tableau, flags),
    table:
      table === undefined
        ? undefined
        : { ...(await (await files()).readTable(table, flags)), ...conventionOf(flags) },
    nodes: /^[a-z][^(]*$/i.test(nodes ?? '') ? (nodes?.toLowerCase() as 'gauss') : list('nodes'),
  });
}

/** The generator checks the result. */
export async function specificationOf(flags: SchemeFlags): Promise<Specification> {
  const own = await stageOf(flags, 'damper');
  const hasOwn = Object.keys(own).length > 0;
  if (hasOwn && flags.damper !== undefined) {
    throw badField('--damper', flags.damper, 'leave it out when --damper-… flags give the damper');
  }
  return defined({
    ...(await stageOf(flags)),
    damper: hasOwn ? own : (flags.damper as 'none' | undefined),
    name: flags.name as string | undefined,
  });
}

/** An argument is the m of IPSP(m), or the name of a scheme. */
async function schemeNamed(argument: string): Promise<Specification> {
  if (!/^[a-z]/i.test(argument)) return { m: integerOrText(argument) };
  const { nameOf, specificationNamed } = await import('../../generator/request/naming.js');
  const { SHIPPED } = await import('../../generated/shipped.js');
  const isNamed = (scheme: Specification) =>
    nameOf(scheme).toLowerCase() === argument.toLowerCase();
  const scheme =
    (SHIPPED as readonly Specification[]).find(isNamed) ?? specificationNamed(argument);
  if (scheme) return scheme;
  throw badField(
    'The scheme',
    argument,
    'give the m of IPSP(m), or a name such as ipsp3L, best16 (CRAM), trBdf2 or pade2_3Radau',
  );
}

/** One for each argument, or one for the flags alone. A bad one is refused before any package is loaded. */
export async function checkedSpecifications(
  schemes: readonly string[],
  flags: SchemeFlags,
): Promise<Specification[]> {
  const [stray] = Object.keys(conventionOf(flags));
  if (stray && flags.table === undefined && flags.damperTable === undefined) {
    throw badField(`--${stray}`, flags[stray], 'it describes a table, so give --table');
  }
  const { checkSpecification } = await import('../../generator/request/check.js');
  const fromFlags = await specificationOf(flags);
  if (schemes.length === 0 && Object.keys(fromFlags).length === 0) {
    const remedy = 'give a name such as ipsp3L, or a flag such as --pade 4,6; --help lists them';
    throw badField('The scheme', undefined, remedy);
  }
  const named = schemes.length > 0 ? await Promise.all(schemes.map(schemeNamed)) : [{}];
  return named.map((scheme) => checkSpecification({ ...scheme, ...fromFlags }));
}
