// The best uniform approximation on z ≥ 0, which depletion codes call CRAM.
import { uniformApproximation } from '../exact/approximation.js';
import { shortened } from '../mathjs.js';
import { remez } from '../numeric/uniform/remez.js';
import type { Context, Member } from './family.js';

export function best(degree: number, { precision, report }: Context): Member {
  const [p, q] = remez(degree, precision, report).map((part) =>
    part.map((c) => shortened(c, precision + degree)),
  );
  return {
    r: uniformApproximation(p, q),
    label: `best (${degree},${degree})`,
    citation:
      'Cody, Meinardus and Varga (1969), Chebyshev rational approximations to exp(−x) in [0, +∞) and applications to heat-conduction problems',
    isLevelled: true,
  };
}
