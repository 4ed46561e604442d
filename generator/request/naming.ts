// The name and the command line of a checked specification.
import { isComplex } from './expression.js';
import type { Nodes, Specification, StageSpecification } from './specification.js';

const capitalised = (word: string) => word[0].toUpperCase() + word.slice(1);

function nodesName(nodes: Nodes | undefined): string {
  if (nodes === undefined) return '';
  return typeof nodes === 'string' ? capitalised(nodes.replace(':', '')) : `Nodes${nodes.length}`;
}

function stageName(stage: Specification): string {
  const {
    m,
    pade,
    poles,
    best,
    restricted,
    tableau,
    table,
    numerator = [],
    denominator = [],
  } = stage;
  if (m !== undefined) return `ipsp${m}`;
  if (pade) return `pade${pade.join('_')}`;
  if (best) return `best${best}${stage.onePole ? 'OnePole' : ''}`;
  if (restricted) return `restricted${restricted}`;
  if (tableau) return tableau === 'trbdf2' ? 'trBdf2' : `rungeKutta${tableau.b.length}`;
  if (table) return `table${table.terms.length}`;
  if (poles?.some((pole) => isComplex(String(pole)))) return `poles${poles.length}`;
  if (poles) return `realPoles${stage.numeratorDegree ?? poles.length}_${poles.length}`;
  return `rational${numerator.length - 1}_${denominator.length - 1}`;
}

function damperName(damper: Specification['damper']): string {
  if (typeof damper !== 'object') {
    return damper ? { positive: 'P', subdiagonal: 'L', none: 'Undamped' }[damper] : '';
  }
  return `Damped${capitalised(stageName(damper))}${nodesName(damper.nodes)}`;
}

export function nameOf(specification: Specification): string {
  const { name, nodes, damper } = specification;
  return name ?? stageName(specification) + nodesName(nodes) + damperName(damper);
}

/** A value as a shell reads it. A checked value holds no single quote. */
function argument(value: unknown): string {
  const text =
    typeof value === 'object' && !Array.isArray(value) ? JSON.stringify(value) : `${value}`;
  return /^[\w,./:+-]*$/.test(text) ? text : `'${text}'`;
}

function stageFlags(prefix: string, stage: StageSpecification): string[] {
  return Object.entries(stage)
    .filter(([field]) => !['m', 'damper', 'name'].includes(field))
    .map(([field, value]) => {
      const flag = `--${prefix}${field.replace(/[A-Z]/, '-$&').toLowerCase()}`;
      return value === true ? flag : `${flag} ${argument(value)}`;
    });
}

export function commandOf(specification: Specification): string {
  const { m, damper, name } = specification;
  return [
    'ipsp generate',
    m ?? [],
    stageFlags('', specification),
    typeof damper === 'object' ? stageFlags('damper-', damper) : [],
    typeof damper === 'string' ? `--damper ${damper}` : [],
    name ? `--name ${name}` : [],
  ]
    .flat()
    .join(' ');
}

const NAME =
  /^(?:ipsp(\d+)|pade(\d+)_(\d+)|best(\d+)(OnePole)?|restricted(\d+)|trBdf2)(?:(Gauss|Radau|Lobatto)(\d+)?)?(L|P|Undamped)?$/i;

/** The reverse of `nameOf`, for the names that say all about their scheme. */
export function specificationNamed(name: string): Specification | undefined {
  const match = NAME.exec(name);
  if (!match) return undefined;
  const [, m, n, d, best, onePole, restricted, family, count, damper] = match;
  const dampers = { l: 'subdiagonal', p: 'positive', undamped: 'none' } as const;
  return {
    ...(m && { m: +m }),
    ...(n && { pade: [+n, +d] }),
    ...(best && { best: +best, onePole: !!onePole }),
    ...(restricted && { restricted: +restricted }),
    ...(/^tr/i.test(name) && { tableau: 'trbdf2' }),
    ...(family && { nodes: (family.toLowerCase() + (count ? `:${count}` : '')) as Nodes }),
    ...(damper && { damper: dampers[damper.toLowerCase() as 'l'] }),
  };
}
