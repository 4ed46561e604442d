import type { Certificate } from '../certificate/certificate.js';
import { CITATION, derive, type DerivedStage, type Progress } from '../derive.js';
import { closedFormsOf, type ClosedForm } from '../exact/closed-forms.js';
import { mapStages } from '../exact/stage.js';
import type { Parts } from '../numeric/complex.js';
import type { Term } from '../numeric/partial-fractions.js';
import { toDigits } from '../numeric/rounding.js';
import {
  integerBetween,
  knownFields,
  limits,
  type Specification,
} from '../request/specification.js';

/** A stage: its exact functions, its constants as correctly rounded decimals, and its certificate. */
export interface InspectedStage extends Certificate {
  /** The exact coefficients of P, in ascending powers of z. */
  readonly numerator: readonly string[];
  /** The exact coefficients of Q, in ascending powers of z. */
  readonly denominator: readonly string[];
  /** The τᵢ, ascending. */
  readonly nodes: readonly string[];
  /** The partial fractions: each real pole, then the pole of each pair with im < 0. */
  readonly terms: readonly Term[];
  /** The zeros of r, one of each pair. */
  readonly zeros: readonly Parts<string>[];
  /** One per node, if there are at most five and one square root expresses them all. */
  readonly closedForms?: readonly ClosedForm[];
}

/** What `ipsp inspect --json` prints. */
export interface Inspection {
  readonly formatVersion: 1;
  readonly name: string;
  readonly order: number;
  /** The command that generates the module. */
  readonly command: string;
  readonly specification: Specification;
  readonly citation: string;
  readonly stages: { readonly damping?: InspectedStage; readonly main: InspectedStage };
}

/** How to inspect a scheme. */
export interface InspectOptions {
  /** Significant digits of each decimal; 40 by default. */
  readonly digits?: number;
  /** Called as each task starts. */
  readonly onProgress?: Progress;
}

function inspectStage(stage: DerivedStage, digits: number): InspectedStage {
  const { nodes, terms, zeros } = toDigits(stage.constants, digits);
  const closedForms = closedFormsOf(stage.exact.nodes, stage.solution);
  return {
    ...stage.certificate,
    numerator: stage.exact.r.numerator.map((c) => c.toFraction()),
    denominator: stage.exact.r.denominator.map((c) => c.toFraction()),
    nodes,
    terms,
    zeros,
    ...(closedForms && { closedForms }),
  };
}

/** Derives a scheme and returns all that is known of it, as plain data. */
export function inspect(request: Specification, options: InspectOptions = {}): Inspection {
  knownFields('options', options, ['digits', 'onProgress']);
  const digits = integerBetween('digits', options.digits ?? 40, 1, limits.digits);
  const { name, order, command, specification, stages } = derive(
    request,
    digits,
    options.onProgress,
  );
  const records = mapStages(stages, (stage) => inspectStage(stage, digits));
  return {
    formatVersion: 1,
    name,
    order,
    command,
    specification,
    citation: CITATION,
    stages: records,
  };
}
