// The step plan: every name, constant and loop of a module, ready for the templates.
import { CITATION, type Derivation, type DerivedStage } from '../derive.js';
import type { Role } from '../exact/stage.js';
import { factsOf, polynomialText } from '../notation.js';
import type { Parts } from '../numeric/complex.js';
import type { Term } from '../numeric/partial-fractions.js';

export const FORMAT_VERSION = 1;

/** More samples than this in one loop would not stay in registers. */
const NODES_PER_PASS = 8;
const COMMENT_WIDTH = 96;

function literal(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(literal).join(', ')}]`;
  if (typeof value !== 'object' || !value)
    return typeof value === 'string' ? `'${value}'` : `${value}`;
  const fields = Object.entries(value).map(([key, entry]) => `${key}: ${literal(entry)}`);
  return `{ ${fields.join(', ')} }`;
}

/** A list on one line, or one entry to a line if it is long. */
function list(values: readonly unknown[], indent: string): string {
  if (literal(values).length <= 70) return literal(values);
  return `[\n${values.map((value) => `${indent}  ${literal(value)},\n`).join('')}${indent}]`;
}

function wrapped(label: string, text: string): string[] {
  const lines = [label];
  for (const piece of text.split(text.includes(' z') ? / (?=[+-] )/ : ' ')) {
    const fits = lines.at(-1)!.length + piece.length < COMMENT_WIDTH;
    if (!fits && lines.at(-1) !== label) lines.push(' '.repeat(label.length));
    lines[lines.length - 1] += ` ${piece}`;
  }
  return lines;
}

const loadName = (pair: boolean, count: number) => `${pair ? 'complex' : 'real'}Load${count}`;

/** One function that forms k Σ gᵢ fᵢ from `count` samples. */
function loadPlan(pair: boolean, count: number) {
  const nodes = Array.from({ length: count }, (_, index) => ({ index, number: index + 1 }));
  const passes = nodes
    .filter(({ index }) => index % NODES_PER_PASS === 0)
    .map(({ index }) => ({
      assign: index === 0 ? ' =' : '! +=',
      nodes: nodes.slice(index, index + NODES_PER_PASS),
    }));
  return { name: loadName(pair, count), pair, nodes, passes };
}

function solvePlan(prefix: string, term: Term<Parts<number>>, j: number) {
  const pair = term.pole.im !== 0;
  return {
    ...term,
    number: j + 1,
    pair,
    load: loadName(pair, term.forcing.length),
    weightName: `${prefix}_WEIGHT_${j + 1}`,
    forcingName: `${prefix}_FORCING_${j + 1}`,
  };
}

function stagePlan(role: Role, { exact, doubles, certificate }: DerivedStage) {
  const prefix = role.toUpperCase();
  const [numerator, denominator] = [exact.r.numerator, exact.r.denominator].map((p) =>
    p.map((c) => c.toFraction()),
  );
  const terms = doubles.terms.map((term, j) => ({
    ...solvePlan(prefix, term, j),
    poleName: `${prefix}_POLE_${j + 1}`,
    keepName: j === 0 ? `${prefix}_AT_INFINITY` : '1',
  }));
  // A pair's conjugate solve is folded in by doubling, which is exact.
  const doubled = ({ re, im }: Parts<number>, pair: boolean) =>
    pair ? { re: 2 * re, im: 2 * im } : { re, im };
  const sections = (doubles.cascade ?? []).map((section, j) => ({
    ...solvePlan(`${prefix}_CASCADE`, section, j),
    weight: doubled(section.weight, section.pole.im !== 0),
    keep: section.keep,
    solve: terms.findIndex(({ pole }) => literal(pole) === literal(section.pole)) + 1,
    keepName: `${prefix}_CASCADE_KEEP_${j + 1}`,
  }));
  const facts = [
    ['P(z)', polynomialText(numerator)],
    ['Q(z)', polynomialText(denominator)],
    ...factsOf(certificate, doubles.nodes.length),
  ];
  const { constant, ...exported } = certificate;
  return {
    role,
    title: role === 'main' ? 'Main' : 'Damping',
    prefix,
    label: certificate.label,
    form: certificate.form,
    facts: facts.flatMap(([label, text]) => wrapped(label.padEnd(13), text)),
    numerator: list(numerator, '  '),
    denominator: list(denominator, '  '),
    certificate: Object.entries(exported).map(([key, value]) => `${key}: ${literal(value)}`),
    nodes: list(doubles.nodes, ''),
    nodeCount: doubles.nodes.length,
    constant,
    terms,
    sections,
    hasPairs: certificate.solves.complex > 0,
  };
}

/** On nonsmooth data, each damping step restores as many orders as its r(z) loses powers of z at ∞. */
function dampingStepsFor(order: number, { exact: { r } }: DerivedStage): number {
  const powers = r.denominator.length - r.numerator.length;
  return powers > 0 ? Math.max(2, Math.ceil(order / powers)) : 2;
}

export function planOf({ name, command, order, specification, stages }: Derivation): object {
  const plans = Object.entries(stages).map(([role, stage]) => stagePlan(role as Role, stage));
  const loads = plans.flatMap(({ terms, nodeCount }) =>
    terms.map((t) => loadPlan(t.pair, nodeCount)),
  );
  return {
    formatVersion: FORMAT_VERSION,
    name,
    command,
    order,
    specification: literal(specification),
    citation: CITATION,
    citationLines: wrapped('After', `${CITATION}.`),
    dampingSteps: stages.damping && dampingStepsFor(order, stages.damping),
    stages: plans,
    loads: [...new Map(loads.map((load) => [load.name, load])).values()],
  };
}
