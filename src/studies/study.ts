/** How close a computed value must be. `digits` means that it rounds to the printed one. */
export type Tolerance = { readonly absolute: number } | { readonly relative: number } | 'digits';

export interface ComparisonRow {
  readonly at: number;
  /** As text, since the number of digits matters. */
  readonly printed: string;
  readonly computed: number;
  /** What another reading of the paper gives. */
  readonly alternative?: number;
  readonly agrees: boolean;
}

/** One printed column beside our own. */
export interface Comparison {
  readonly title: string;
  /** What changes from row to row. */
  readonly parameter: string;
  readonly tolerance: Tolerance;
  /** The other reading, such as a misprint taken literally, in a few words. */
  readonly alternative?: string;
  readonly rows: readonly ComparisonRow[];
}

/** A statement that comes without a printed number, and the measurement that tests it. */
export interface Claim {
  readonly statement: string;
  readonly measured: string;
  readonly agrees: boolean;
}

/** Results with no printed counterpart. */
export interface Measurements {
  readonly title: string;
  readonly columns: readonly string[];
  readonly rows: readonly (readonly (string | number | null)[])[];
}

export interface Curve {
  readonly name: string;
  readonly x: readonly number[];
  readonly y: readonly number[];
  readonly style?: 'markers' | 'reference';
  /** The order of convergence that the curve should show. */
  readonly order?: number;
}

interface FigureAxis {
  readonly label: string;
  readonly log?: boolean;
  readonly domain?: readonly [number, number];
  readonly ticks?: readonly number[];
}

export interface Figure {
  readonly caption: string;
  readonly x: FigureAxis;
  readonly y: FigureAxis;
  readonly series: readonly Curve[];
}

export interface Findings {
  readonly setup: string;
  /** Misprints, and where we depart from the paper. */
  readonly notes: readonly string[];
  readonly comparisons: readonly Comparison[];
  readonly claims: readonly Claim[];
  readonly measurements: readonly Measurements[];
  readonly figures: readonly Figure[];
}

export interface Study {
  /** The paper, a hyphen and the experiment. */
  readonly name: string;
  readonly title: string;
  readonly run: () => Pick<Findings, 'setup'> & Partial<Findings>;
}

export interface StudyResult extends Findings {
  readonly name: string;
  readonly title: string;
  /** The number of printed values and claims, and of those that agree. */
  readonly checks: number;
  readonly agreements: number;
}

function allowance(printed: string, tolerance: Tolerance): number {
  if (tolerance === 'digits') {
    const [mantissa, exponent = 0] = printed.split('e');
    return 0.5 * 10 ** (Number(exponent) - (mantissa.split('.')[1]?.length ?? 0));
  }
  return 'absolute' in tolerance
    ? tolerance.absolute
    : tolerance.relative * Math.abs(Number(printed));
}

export function compare(column: {
  title: string;
  parameter: string;
  at: readonly number[];
  /** Separated by spaces. */
  printed: string;
  computed: readonly number[];
  tolerance: Tolerance;
  alternative?: { reading: string; values: readonly number[] };
}): Comparison {
  const { title, parameter, at, computed, tolerance, alternative } = column;
  const rows = column.printed.split(' ').map((printed, i) => ({
    at: at[i],
    printed,
    computed: computed[i],
    alternative: alternative?.values[i],
    agrees: Math.abs(computed[i] - Number(printed)) <= allowance(printed, tolerance),
  }));
  return { title, parameter, tolerance, alternative: alternative?.reading, rows };
}

export function runStudy({ name, title, run }: Study): StudyResult {
  const findings = {
    notes: [],
    comparisons: [],
    claims: [],
    measurements: [],
    figures: [],
    ...run(),
  };
  const verdicts = [...findings.comparisons.flatMap(({ rows }) => rows), ...findings.claims];
  const agreements = verdicts.filter(({ agrees }) => agrees).length;
  return { name, title, checks: verdicts.length, agreements, ...findings };
}
