import type { Pde, Profile } from 'ipsp';

/** A value with its first and second derivatives. */
export type Jet = readonly [number, number, number];
export type Interval = readonly [number, number];

/** A PDE in x, with what it takes to plot its solution and to judge it. */
export interface Experiment {
  readonly pde: Pde;
  readonly domain: Interval;
  /** The part of the domain that is plotted. */
  readonly view: Interval;
  /** Where x lies on the horizontal axis. */
  position(x: number): number;
  /** The solution at x, with its derivatives along that axis. */
  read(profile: Profile, x: number): Jet;
  /** The same, by other means. */
  reference(xs: number[]): Jet[];
  readonly names: { axis: string; quantities: readonly string[]; reference: string };
}
