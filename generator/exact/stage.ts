// From a checked specification to the exact functions and nodes of its stages.
import type { Specification, StageSpecification } from '../request/specification.js';
import { approximationOf, type Approximation } from './approximation.js';
import { nodesOf, quadratureOrder, type NodeSet } from './nodes.js';

export interface ExactStage {
  readonly r: Approximation;
  readonly nodes: NodeSet;
  /** The order with forcing. */
  readonly order: number;
}

export interface Stages<T> {
  readonly damping?: T;
  readonly main: T;
}

export type Role = keyof Stages<unknown>;

export function mapStages<T, U>(stages: Stages<T>, map: (stage: T, role: Role) => U): Stages<U> {
  const { damping, main } = stages;
  return { ...(damping && { damping: map(damping, 'damping') }), main: map(main, 'main') };
}

/** Given (10), Proposition 1 holds up to the order of r or of the quadrature, whichever is less. */
function exactStage(r: Approximation, nodes: NodeSet): ExactStage {
  return { r, nodes, order: Math.min(r.order, quadratureOrder(nodes)) };
}

/** A damper acts a fixed number of times, so it may have one order less than the main stage. */
function namedDamper(name: 'positive' | 'subdiagonal', order: number): StageSpecification {
  const m = Math.ceil(order / 2);
  return { pade: name === 'positive' ? [0, Math.max(order - 1, 1)] : [m - 1, m] };
}

export function exactStages(specification: Specification): Stages<ExactStage> {
  const { m, nodes = 'gauss', damper = m ? 'positive' : 'none' } = specification;
  const r = approximationOf(m ? { pade: [m, m] } : specification);
  const main = exactStage(r, nodesOf(nodes, r.order));
  if (damper === 'none') return { main };
  const stage = typeof damper === 'string' ? namedDamper(damper, r.order) : damper;
  const damped = approximationOf(stage, 'damper.');
  const dampingNodes = stage.nodes ? nodesOf(stage.nodes, damped.order, 'damper.') : main.nodes;
  return { damping: exactStage(damped, dampingNodes), main };
}
