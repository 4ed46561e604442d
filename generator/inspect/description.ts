// One description of a stage for people, shared by the summary, the LaTeX and the page.
import type { ClosedForm } from '../exact/closed-forms.js';
import { factsOf, polynomialText } from '../notation.js';
import type { Parts } from '../numeric/complex.js';
import type { InspectedStage, Inspection } from './record.js';

export interface Description {
  readonly heading: string;
  readonly stage: InspectedStage;
  /** Left and right sides. */
  readonly formulas: readonly (readonly [string, string])[];
  readonly facts: readonly (readonly [string, string])[];
  /** Nodes τᵢ, then for each pole cⱼ its residues wⱼ and wᵢⱼ, as "tau_1", "c_2", "w_1,2". */
  readonly constants: readonly (Parts<string> & { readonly symbol: string })[];
}

export function closedFormText({ factor, coefficients }: Omit<ClosedForm, 'node'>): string {
  const bracket = polynomialText(coefficients);
  if (bracket === '1') return `${factor.includes('/') ? `(${factor})` : factor} / Q(z)`;
  return `${factor === '1' ? '' : `${factor} `}(${bracket}) / Q(z)`;
}

function describeStage(role: string, stage: InspectedStage): Description {
  const closed = (stage.closedForms ?? []).flatMap((form, i) => [
    [`tau_${i + 1}`, form.node] as const,
    [`P_${i + 1}(z)`, closedFormText(form)] as const,
  ]);
  const residues = stage.terms.flatMap(({ pole, weight, forcing }, j) => [
    { symbol: `c_${j + 1}`, ...pole },
    { symbol: `w_${j + 1}`, ...weight },
    ...forcing.map((w, i) => ({ symbol: `w_${i + 1},${j + 1}`, ...w })),
  ]);
  const nodes = stage.nodes.map((re, i) => ({ symbol: `tau_${i + 1}`, re, im: '0' }));
  return {
    heading: `${role === 'main' ? 'Main' : 'Damping'} stage: ${stage.label}`,
    stage,
    formulas: [
      ['P(z)', polynomialText(stage.numerator)],
      ['Q(z)', polynomialText(stage.denominator)],
      ...closed,
    ],
    facts: factsOf(stage, stage.nodes.length),
    constants: [...nodes, ...residues],
  };
}

export function describe({ stages }: Inspection): Description[] {
  return Object.entries(stages).map(([role, stage]) => describeStage(role, stage));
}
