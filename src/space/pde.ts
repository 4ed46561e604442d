import type { Problem } from '../time/problem.js';

/** A constant, or a function of x. */
export type Coefficient = number | ((x: number) => number);

/** A constant, or a function of t. */
export type BoundaryValue = number | ((t: number) => number);

/** u = value, u_x = value, or alpha·u + beta·u_x = value. At both ends u_x is d/dx, not d/dn. */
export type Boundary =
  | { readonly type: 'dirichlet' | 'neumann'; readonly value: BoundaryValue }
  | {
      readonly type: 'robin';
      readonly alpha: number;
      readonly beta: number;
      readonly value: BoundaryValue;
    };

/** u_t = a(x) u_xx + b(x) u_x − c(x) u + f(x, t) + g(x, t, u), between the ends of a mesh. */
export interface Pde {
  /** a(x) ≥ 0. */
  readonly diffusion: Coefficient;
  /** b(x); zero by default. */
  readonly drift?: Coefficient;
  /** c(x); zero by default. */
  readonly decay?: Coefficient;
  /** f(x, t); zero by default. */
  readonly source?: (x: number, t: number) => number;
  /** g(x, t, u); zero by default. */
  readonly reaction?: (x: number, t: number, u: number) => number;
  /** u(x, 0). */
  readonly initial: Coefficient;
  /** Where the initial data has a kink or a jump. */
  readonly breakpoints?: readonly number[];
  /** The condition at the first node of the mesh. */
  readonly left: Boundary;
  /** The condition at the last node of the mesh. */
  readonly right: Boundary;
  /** The final time. */
  readonly duration: number;
}

/** A discrete solution as a function of x: its value, or its first or second derivative. */
export type Profile = (x: number, derivative?: 0 | 1 | 2) => number;

/** A PDE made discrete in space. */
export interface Discretisation {
  /** What `integrate` takes. Spread it to add events or output times. */
  readonly problem: Problem;
  /** The position of each unknown. */
  readonly nodes: Float64Array;
  /** The state `u` at time `t` (the duration by default), as a function of x. */
  profile(u: ArrayLike<number>, t?: number): Profile;
  /** The state for a function with the given kinks and jumps, made as the initial state is. */
  project(f: (x: number) => number, breakpoints?: readonly number[]): Float64Array;
}

/** What flows in through an end, or an end that is joined to the other. */
type OpenEnd =
  { readonly type: 'flux'; readonly value: BoundaryValue } | { readonly type: 'periodic' };

/** capacity·u_t = x⁻ᵍ (xᵍ conductivity·u_x)_x, plus the right side of a `Pde`. */
export interface ConservativePde extends Omit<Pde, 'diffusion' | 'left' | 'right'> {
  /** Positive; 1 by default. It may jump at a breakpoint. */
  readonly capacity?: Coefficient;
  /** Zero by default. It may jump at a breakpoint, where conductivity·u_x is continuous. */
  readonly conductivity?: Coefficient;
  /** g is 0, 1 or 2; `slab` by default. */
  readonly geometry?: 'slab' | 'cylinder' | 'sphere';
  /** Zero by default, when there is a conductivity. */
  readonly diffusion?: Coefficient;
  /** The centre of a cylinder or a sphere needs none. */
  readonly left?: Boundary | OpenEnd;
  /** The condition at the last node of the mesh. */
  readonly right: Boundary | OpenEnd | undefined;
}
