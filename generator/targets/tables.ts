// Python, C and MATLAB hold the cascade as a table, which one loop runs.
import type { Point } from '../numeric/maximum.js';
import type { Plan, StagePlan } from '../plan/plan.js';

/** How a language writes numbers. `isPair` is false where the pole, and so the number, is real. */
export interface Literals {
  real(x: number): string;
  complex(z: Point, isPair: boolean): string;
}

/** "2.0" and "1e21": a floating-point literal in each of the three. */
export const float = (x: number): string =>
  String(x)
    .replace('e+', 'e')
    .replace(/^-?\d+$/, '$&.0');

function stageTable({ role, nodes, poles, cascade }: StagePlan, { real, complex }: Literals) {
  return {
    role,
    constantName: role.toUpperCase(),
    nodes: nodes.map(real),
    poles: poles.map((pole) => complex(pole, pole.im !== 0)),
    cascade: cascade.map(({ pole, inner, keep, weight, forcing }, j) => {
      const literal = (z: Point) => complex(z, poles[pole].im !== 0);
      return {
        pole,
        number: pole + 1,
        position: j + 1,
        inner,
        keep: real(keep),
        weight: literal(weight),
        forcing: forcing.map(literal),
      };
    }),
  };
}

export function tableView(plan: Plan, literals: Literals): object {
  return {
    ...plan,
    macro: plan.name.toUpperCase(),
    isDamped: plan.stages.length > 1,
    stages: plan.stages.map((stage) => stageTable(stage, literals)),
  };
}
