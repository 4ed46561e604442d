// The name and the command line of a checked specification.
import type { Nodes, Specification, StageSpecification } from './specification.js';

const capitalised = (word: string) => word[0].toUpperCase() + word.slice(1);

function nodesName(nodes: Nodes | undefined): string {
  if (nodes === undefined) return '';
  return typeof nodes === 'string' ? capitalised(nodes.replace(':', '')) : `Nodes${nodes.length}`;
}

function stageName(stage: Specification): string {
  const { m, pade, poles, numerator = [], denominator = [] } = stage;
  if (m !== undefined) return `ipsp${m}`;
  if (pade) return `pade${pade.join('_')}`;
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

function stageFlags(prefix: string, stage: StageSpecification): string[] {
  const { pade, numerator, denominator, poles, numeratorDegree, nodes } = stage;
  const flags = { pade, numerator, denominator, poles, 'numerator-degree': numeratorDegree, nodes };
  return Object.entries(flags)
    .filter(([, value]) => value !== undefined)
    .map(([flag, value]) => `--${prefix}${flag} ${value}`);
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
