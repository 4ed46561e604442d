// One description of a scheme for people, shared by the summary, the LaTeX and the page.
import type { ClosedForm } from '../exact/closed-forms.js';
import { accuracyOf, adviceOf, factsOf, polynomialText, type Fact } from '../notation.js';
import type { Parts } from '../numeric/complex.js';
import type { InspectedStage, Inspection } from './record.js';

type Constant = Parts<string> & { readonly symbol: string };

interface StageDescription {
  readonly heading: string;
  readonly stage: InspectedStage;
  /** Left and right sides. */
  readonly formulas: readonly Fact[];
  readonly facts: readonly Fact[];
  /** With symbols such as "tau_1", "c_2" and "w_1,2". */
  readonly constants: readonly Constant[];
}

export interface Description {
  /** "of order 4", or "with a uniform error of 2.1e-16". */
  readonly accuracy: string;
  /** How to use the scheme, and what the symbols beyond the usual ones mean. */
  readonly notes: readonly string[];
  readonly stages: readonly StageDescription[];
}

export function closedFormText({ factor, coefficients }: Omit<ClosedForm, 'node'>): string {
  const bracket = polynomialText(coefficients);
  if (bracket === '1') return `${factor.includes('/') ? `(${factor})` : factor} / Q(z)`;
  return `${factor === '1' ? '' : `${factor} `}(${bracket}) / Q(z)`;
}

const vector = (name: string, values: readonly string[] = []): Constant[] =>
  values.map((re, i) => ({ symbol: `${name}${i + 1}`, re, im: '0' }));

const matrix = (name: string, rows: readonly (readonly string[])[] = []) =>
  rows.flatMap((row, i) => vector(`${name}_${i + 1},`, row));

function constantsOf({
  nodes,
  terms,
  forcingConstants,
  tableau,
  orderConditions,
}: InspectedStage): Constant[] {
  const residues = terms.flatMap(({ pole, weight, forcing, power }, j) => [
    { symbol: `c_${j + 1}`, ...pole },
    ...(power ? [{ symbol: `p_${j + 1}`, re: String(power), im: '0' }] : []),
    { symbol: `w_${j + 1}`, ...weight },
    ...forcing.map((w, i) => ({ symbol: `w_${i + 1},${j + 1}`, ...w })),
  ]);
  return [
    ...(orderConditions ? [{ symbol: 'gamma', re: orderConditions.gamma, im: '0' }] : []),
    ...vector('tau_', nodes),
    ...residues,
    ...vector('d_', forcingConstants),
    ...matrix('a', tableau?.A),
    ...vector('b_', tableau?.b),
    ...(tableau?.eigenvalues ?? []).map((value, j) => ({ symbol: `lambda_${j + 1}`, ...value })),
    ...matrix('T', tableau?.T),
    ...matrix('S', tableau?.inverseT),
    ...vector('e_', tableau?.errorWeights),
  ];
}

function formulasOf({
  numerator,
  denominator,
  closedForms = [],
  orderConditions,
}: InspectedStage): Fact[] {
  const formulas: Fact[] = [
    ['P(z)', polynomialText(numerator)],
    ['Q(z)', polynomialText(denominator)],
  ];
  closedForms.forEach((form, i) =>
    formulas.push([`tau_${i + 1}`, form.node], [`P_${i + 1}(z)`, closedFormText(form)]),
  );
  if (!orderConditions) return formulas;
  const inGamma = orderConditions.numerator.map((c, j) =>
    j === 0 ? '1' : `(${polynomialText(c, 'gamma')})`,
  );
  return [
    ['P(z)', polynomialText(inGamma)],
    ['Q(z)', `(1 + gamma z)^${inGamma.length}`],
    ['0', polynomialText(orderConditions.condition, 'gamma')],
    ...formulas,
  ];
}

function notesOf({ order, dampingSteps, stages }: Inspection): string[] {
  const any = (has: (stage: InspectedStage) => unknown) => Object.values(stages).some(has);
  return [
    adviceOf(order, dampingSteps),
    any(({ terms }) => terms.some(({ power }) => power)) &&
      'Where p_j is listed, the term has that power of z - c_j.',
    any(({ forcingConstants }) => forcingConstants) && 'Each P_i has the constant d_i as well.',
    any(({ tableau }) => tableau) &&
      'As a Runge–Kutta method, a stage has the matrix a, the weights b and the nodes tau.',
    any(({ tableau }) => tableau?.T) &&
      'The inverse of a has the eigenvalues lambda_j, and T, whose inverse is S, makes it block diagonal. The e_i weigh the stages in an embedded error estimate.',
  ].filter((note) => typeof note === 'string');
}

export function describe(inspection: Inspection): Description {
  const stages = Object.entries(inspection.stages).map(([role, stage]) => ({
    heading: `${role === 'main' ? 'Main' : 'Damping'} stage: ${stage.label}`,
    stage,
    formulas: formulasOf(stage),
    facts: factsOf(stage, stage.nodes.length, stage.tableau),
    constants: constantsOf(stage),
  }));
  return {
    accuracy: accuracyOf(inspection.order, inspection.stages.main),
    notes: notesOf(inspection),
    stages,
  };
}
