// The text that a module of format 1 must have. Stored modules are compared with it for good, so it
// keeps its own wording and shares only the derivation with the modules of today.
import type { Derivation, DerivedStage } from '../derive.js';
import { parseFraction, reals } from '../mathjs.js';
import type { Parts } from '../numeric/complex.js';
import type { Term } from '../numeric/partial-fractions.js';
import { render } from '../targets/templates.js';

const FIELDS = [
  ...['label', 'nodeFamily', 'order', 'rationalOrder', 'errorConstant', 'exactConstant'],
  ...['stability', 'bounded', 'positive', 'monotone', 'amplification', 'form', 'solves'],
] as (keyof DerivedStage['certificate'])[];

function wrapped([label, text]: string[]): string[] {
  const lines = [label.padEnd(13)];
  text.split(text.includes(' z') ? / (?=[+-] )/ : ' ').forEach((piece, j) => {
    if (j > 0 && lines.at(-1)!.length + piece.length >= 96) lines.push(' '.repeat(13));
    lines[lines.length - 1] += ` ${piece}`;
  });
  return lines;
}

function polynomial(coefficients: readonly string[]): string {
  const terms = coefficients.map((text, j) => {
    const [size, power] = [text.replace('-', ''), j === 1 ? 'z' : `z^${j}`];
    if (j === 0 || text === '0') return j === 0 ? text : '';
    return ` ${size === text ? '+' : '-'} ${size === '1' ? power : `${size} ${power}`}`;
  });
  return terms.join('');
}

function facts(stage: DerivedStage['certificate'], count: number): string[][] {
  const { amplification, solves, rationalOrder, stability, nodeFamily } = stage;
  const not = (holds: boolean) => (holds ? '' : 'not ');
  const short = (x: number) => (x < 1e4 ? String(x) : x.toExponential(1));
  const equals = (x: string) => (x.length <= 20 ? `= ${x}` : `≈ ${reals(5)(parseFraction(x))}`);
  const cascade = amplification.cascade ? `${short(amplification.cascade)} in the` : 'there is no';
  const family = { gauss: 'Gauss', radau: 'Radau', lobatto: 'Lobatto', custom: 'given' };
  const nodes = `${count} ${family[nodeFamily]} node${count > 1 ? 's' : ''}`;
  const verdict = stability.aStable
    ? `A-stable${stability.lStable ? ' and' : ', not'} L-stable`
    : `not A-stable; ${stage.bounded ? `stable for |arg z| ≤ ${stability.angle}°` : '|r| exceeds 1 even on the positive axis'}`;
  return [
    ['order', `${rationalOrder} for r, ${stage.order} with forcing at ${nodes}`],
    ['error', `r(z) - exp(-z) ${equals(stage.errorConstant)} z^${rationalOrder + 1} + …`],
    ['stability', verdict],
    ['at infinity', `r ${equals(stage.exactConstant)}`],
    ['for z ≥ 0', `${not(stage.positive)}positive, ${not(stage.monotone)}monotone`],
    ['round-off', `amplified ${short(amplification.sum)} times in the sum; ${cascade} cascade`],
    ['default form', stage.form],
    ['solves', `${solves.real} real and ${solves.complex} complex per step, each factored once`],
  ];
}

function load(pair: boolean, count: number) {
  const nodes = Array.from({ length: count }, (_, index) => ({ index, number: index + 1 }));
  const passes = nodes
    .filter(({ index }) => index % 8 === 0)
    .map(({ index }) => ({ assign: index ? '! +=' : ' =', nodes: nodes.slice(index, index + 8) }));
  return { name: `${pair ? 'complex' : 'real'}Load${count}`, pair, nodes, passes };
}

function solve(prefix: string, term: Term<Parts<number>>, number: number) {
  const pair = term.pole.im !== 0;
  return {
    ...term,
    number,
    pair,
    load: load(pair, term.forcing.length).name,
    poleName: `${prefix}_POLE_${number}`,
    weightName: `${prefix}_WEIGHT_${number}`,
    forcingName: `${prefix}_FORCING_${number}`,
  };
}

/** Format 1 had no cascade where a pair of zeros needs two real poles, and so always ran the sum. */
function asCertified({ doubles: { cascade }, certificate }: DerivedStage) {
  if (!cascade.some(({ inner }) => inner)) return { cascade, certificate };
  const amplification = { sum: certificate.amplification.sum };
  return { cascade: [], certificate: { ...certificate, amplification, form: 'sum' as const } };
}

function stageView(role: string, stage: DerivedStage) {
  const { exact, doubles } = stage;
  const { cascade, certificate } = asCertified(stage);
  const prefix = role.toUpperCase();
  const [p, q] = [exact.r.numerator, exact.r.denominator].map((c) => c.map((x) => x.toFraction()));
  const terms = doubles.terms.map((term, j) => ({
    ...solve(prefix, term, j + 1),
    keepName: j === 0 ? `${prefix}_AT_INFINITY` : '1',
  }));
  const sections = cascade.map(({ pole, weight, forcing, keep }, j) => {
    const copies = pole.im === 0 ? 1 : 2;
    return {
      ...solve(`${prefix}_CASCADE`, { pole, weight, forcing }, j + 1),
      weight: { re: copies * weight.re, im: copies * weight.im },
      keep,
      solve: terms.findIndex((term) => term.pole.re === pole.re && term.pole.im === pole.im) + 1,
      keepName: `${prefix}_CASCADE_KEEP_${j + 1}`,
    };
  });
  const lines = [
    ['P(z)', polynomial(p)],
    ['Q(z)', polynomial(q)],
    ...facts(certificate, doubles.nodes.length),
  ];
  return {
    ...certificate,
    role,
    title: role === 'main' ? 'Main' : 'Damping',
    prefix,
    facts: lines.flatMap(wrapped),
    numerator: JSON.stringify(p),
    denominator: JSON.stringify(q),
    certificate: FIELDS.map((key) => `${key}: ${JSON.stringify(certificate[key])}`),
    nodes: JSON.stringify(doubles.nodes),
    terms,
    sections,
    hasPairs: certificate.solves.complex > 0,
  };
}

export function formatOneSource(derivation: Derivation): string {
  const { name, command, order, specification, stages } = derivation;
  const views = Object.entries(stages).map(([role, stage]) => stageView(role, stage));
  const loads = views.flatMap(({ terms }) => terms.map((t) => load(t.pair, t.forcing.length)));
  const damper = stages.damping?.exact.r;
  const decay = damper ? damper.denominator.length - damper.numerator.length : 0;
  return render('typescript', 'format-1', {
    name,
    command,
    order,
    specification: JSON.stringify(specification),
    dampingSteps: damper && (decay > 0 ? Math.max(2, Math.ceil(order / decay)) : 2),
    stages: views,
    loads: [...new Map(loads.map((each) => [each.name, each])).values()],
  });
}
