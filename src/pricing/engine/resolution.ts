/** How finely one solve is made. All of it grows together, so two solves differ in every error. */
export interface Resolution {
  /** The error aimed at, as a share of the notional. */
  readonly error: number;
  /** Standard deviations from the spot to the end of the domain. */
  readonly reach: number;
  readonly degree: number;
  /** The widest element, in standard deviations. */
  readonly elementWidth: number;
  /** Time steps that carry nonsmooth data across a period. */
  readonly steps: number;
  /** The fewest slices in a period with moving ends. */
  readonly slices: number;
}

const HIGHEST_DEGREE = 16;

export function resolutionFor(digits: number): Resolution {
  const error = 10 ** -digits;
  const degree = Math.ceil(digits);
  return {
    error,
    // The Gaussian tail beyond is below the error.
    reach: Math.sqrt(-2 * Math.log(error)),
    degree: Math.min(degree, HIGHEST_DEGREE),
    elementWidth: 3.2 * Math.min(1, (HIGHEST_DEGREE / degree) ** 4),
    // On nonsmooth data, n steps of R(3,4) err by at most 0.004/n⁷.
    steps: Math.min(64, Math.max(5, Math.ceil((0.002 / error) ** (1 / 7)))),
    slices: 0.15 * error ** -0.2,
  };
}
