// What a user asks for. This room loads no package, so a refusal is immediate.

/**
 * A number such as "1/12", "0.25", "1e-3" or "1 - sqrt(2)/2". A JavaScript number is read as the
 * decimal that it prints as.
 */
export type Exact = string | number;

/** A family of quadrature nodes on [0, 1]. Radau nodes include 1; Lobatto nodes include 0 and 1. */
export type NodeFamily = 'gauss' | 'radau' | 'lobatto';

/** A family with the fewest nodes that keep the order, a family with a count, or the nodes. */
export type Nodes = NodeFamily | `${NodeFamily}:${number}` | readonly Exact[];

/** A Runge–Kutta method. Short rows end in zeros; `c` is the row sums by default. */
export interface Tableau {
  readonly A: readonly (readonly Exact[])[];
  readonly b: readonly Exact[];
  readonly c?: readonly Exact[];
}

/** A real number, [re, im] or { re, im }. */
export type ExactComplex =
  Exact | readonly [Exact, Exact] | { readonly re?: Exact; readonly im?: Exact };

/** How a table differs from r(z) = r(∞) + Σ w/(z − c) ≈ exp(−z). */
export interface Convention {
  /** 'plus' for a table of exp(+z). */
  readonly sign: 'minus' | 'plus';
  /** Whether the weights of a pair include the 2 that stands for the conjugate. */
  readonly doubled: boolean;
  /** Whether the weights have the opposite sign, as in Σ w/(c − z). */
  readonly negated?: boolean;
  /** 'product' is r(∞) Π(1 + 2 Re[w/(z − c)]); 'reciprocal' is r(∞) + Σ w/(1 + bz), with b as `pole`. */
  readonly form?: 'sum' | 'product' | 'reciprocal';
}

/** A published table. What it leaves open of its convention is found by trial. */
export interface Table extends Partial<Convention> {
  /** r(∞). By default it is 0 if that gives r(0) = 1 to three digits, and otherwise what does. */
  readonly constant?: Exact;
  /** Either pole of each pair, or both. */
  readonly terms: readonly {
    readonly pole: ExactComplex;
    readonly weight: ExactComplex;
    readonly power?: number;
  }[];
}

/** One stage: one way to get its function r, and its nodes. */
export interface StageSpecification {
  /** The degrees [n, m] of the Padé approximant R(n,m) of exp(−z). */
  readonly pade?: readonly [number, number];
  /** Coefficients in ascending powers of z. */
  readonly numerator?: readonly Exact[];
  /** Coefficients in ascending powers of z. */
  readonly denominator?: readonly Exact[];
  /** Poles, which may repeat; a complex one brings its conjugate. The numerator is derived. */
  readonly poles?: readonly Exact[];
  /** With `poles`: the degree of the numerator; by default the number of poles. */
  readonly numeratorDegree?: number;
  /** N: the best uniform approximation of type (N,N) on z ≥ 0, known as CRAM. */
  readonly best?: number;
  /** With `best`: a near-best one with a single real pole, repeated N times. */
  readonly onePole?: boolean;
  /** S: Nørsett's L-stable approximant of order S, with one S-fold real pole. */
  readonly restricted?: number;
  /** A Runge–Kutta method, which brings its own nodes. */
  readonly tableau?: Tableau | 'trbdf2';
  /** Poles and weights, taken as given. */
  readonly table?: Table;
  /** Gauss nodes by default; a damper takes the nodes of the main stage. */
  readonly nodes?: Nodes;
}

/** A scheme: `m` for IPSP(m), or a main stage of your own; and its damper. */
export interface Specification extends StageSpecification {
  /** IPSP(m): the main stage R(m,m), damped by R(0,2m−1) unless `damper` says otherwise. */
  readonly m?: number;
  /** 'positive' by default with `m`, otherwise 'none'. */
  readonly damper?: 'positive' | 'subdiagonal' | 'none' | StageSpecification;
  /** The name of the export and of the file. */
  readonly name?: string;
}

/** The largest requests that the generator accepts. */
export const limits = {
  /** m of IPSP(m). */
  m: 32,
  /** The degrees of numerator and denominator, added. */
  degree: 64,
  /** N of a best approximation, and the degree of a table. */
  best: 48,
  /** Stages of a tableau. */
  stages: 32,
  /** Nodes in a stage. */
  nodes: 64,
  /** Digits that `inspect` gives. */
  digits: 1000,
  /** Digits in one list of exact numbers, or in one entry of a table or tableau, with exponents written out. */
  listDigits: 400,
} as const;
