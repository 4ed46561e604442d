// The driver: specification → exact functions → solution of (10) → constants → certificate.
import { certify, type Certificate } from './certificate/certificate.js';
import { proveSolution, solveForcingSystem, type ForcingSolution } from './exact/forcing-system.js';
import { exactStages, mapStages, type ExactStage, type Stages } from './exact/stage.js';
import { commandOf, nameOf } from './request/naming.js';
import { constantsOf, type Constants } from './numeric/constants.js';
import { toDoubles, type Doubles } from './numeric/rounding.js';
import { checkSpecification, type Specification } from './request/specification.js';

/** Receives a short description of each task as it starts. */
export type Progress = (task: string) => void;

export interface DerivedStage {
  readonly exact: ExactStage;
  readonly solution: ForcingSolution;
  readonly constants: Constants;
  readonly doubles: Doubles;
  readonly certificate: Certificate;
}

export interface Derivation {
  readonly specification: Specification;
  readonly name: string;
  readonly command: string;
  readonly order: number;
  readonly stages: Stages<DerivedStage>;
}

export const CITATION =
  'Wade, Khaliq, Yousuf and Vigo-Aguiar (2005), Higher order smoothing schemes for inhomogeneous parabolic problems with applications to nonsmooth payoff in option pricing';

function deriveStage(exact: ExactStage, digits: number, report: Progress): DerivedStage {
  report('solving system (10)');
  const solution = solveForcingSystem(exact.r, exact.nodes.polynomial);
  proveSolution(solution, exact.r, exact.nodes.polynomial);
  const constants = constantsOf(exact, solution, digits, report);
  const doubles = toDoubles(constants);
  report('certificate');
  return { exact, solution, constants, doubles, certificate: certify(exact, doubles) };
}

/** The constants have at least `digits` correct digits, and always enough to round to doubles. */
export function derive(request: Specification, digits = 0, onProgress?: Progress): Derivation {
  const specification = checkSpecification(request);
  const name = nameOf(specification);
  const exact = exactStages(specification);
  const stages = mapStages(exact, (stage, role) =>
    deriveStage(stage, digits, (task) => onProgress?.(`${name}, ${role} stage: ${task}`)),
  );
  // A damper acts a fixed number of times, so its local error is what counts.
  const order = Math.min(exact.main.order, (exact.damping?.order ?? Infinity) + 1);
  return { specification, name, command: commandOf(specification), order, stages };
}
