import { Assembly } from '../assembly.js';
import { valueAt, type CheckedPde } from '../checked-pde.js';
import type { Conservation } from '../conservative.js';
import { dirichletEnds, endsOf } from '../ends.js';
import { intervalOf } from '../meshes/mesh.js';
import type { Coefficient } from '../pde.js';
import type { Conductance } from './cell-balance.js';

/** Σ f(middle, low, high) over the parts of [from, to] between breakpoints. */
function integral(
  f: (x: number, low: number, high: number) => number,
  from: number,
  to: number,
  breakpoints: Float64Array,
): number {
  const first = breakpoints.length > 1 ? intervalOf(breakpoints, from) : 0;
  let [sum, low] = [0, from];
  for (let i = first; low < to; i++) {
    const high = Math.min(to, Math.max(low, breakpoints[i] ?? to));
    if (high > low) sum += f((low + high) / 2, low, high);
    low = high;
  }
  return sum;
}

/**
 * The balance over the cell around each node, in conservative form: what leaves one cell through a
 * face enters the next. Conductances are harmonic means, so layers may end anywhere.
 */
export function conservativeCells(
  pde: CheckedPde,
  { capacity, conductivity, geometry, isPeriodic }: Conservation,
  points: Float64Array,
  conductance: Conductance,
): Assembly {
  const { source, reaction, decay } = pde;
  const breakpoints = Float64Array.from(pde.breakpoints);
  const last = points.length - 1;
  const volumeOf = (low: number, high: number): number =>
    (high ** (geometry + 1) - low ** (geometry + 1)) / (geometry + 1);
  const weighted = (f: Coefficient, i: number): number => {
    const [low, high] = [Math.max(0, i - 1), Math.min(last, i + 1)].map(
      (j) => (points[i] + points[j]) / 2,
    );
    const own = integral((x, a, b) => valueAt(f, x) * volumeOf(a, b), low, high, breakpoints);
    return own + (isPeriodic && i === 0 ? weighted(f, last) : 0);
  };
  const [volumes, contents] = [1, capacity].map((f) => points.map((_, i) => weighted(f, i)));
  const perCapacity = new Map(Array.from(points, (x, i) => [x, volumes[i] / contents[i]]));
  const scaled: CheckedPde = {
    ...pde,
    decay: decay && ((x) => valueAt(decay, x) * perCapacity.get(x)!),
    source: source && ((x, t) => source(x, t) * perCapacity.get(x)!),
    reaction: reaction && ((x, t, u) => reaction(x, t, u) * perCapacity.get(x)!),
  };
  const assembly = new Assembly(
    scaled,
    points,
    isPeriodic ? { right: [[0, 1]] } : dirichletEnds(pde),
  );
  const ends = endsOf(pde);
  assembly.nodes.forEach((x, row) => {
    const i = row + assembly.offset;
    const [diffusion, drift] = [valueAt(pde.diffusion, x), valueAt(pde.drift, x)];
    const end = isPeriodic ? undefined : i === 0 ? ends[0] : i === last ? ends[1] : undefined;
    const entering = end ? Math.max(end.normal * drift, 0) : 0;
    // Each face, as the node that it is reached from and the one beyond it.
    const faces = [
      i > 0 ? [i, i - 1] : isPeriodic ? [last, last - 1] : [],
      i < last ? [i, i + 1] : [],
    ].filter(({ length }) => length);
    const width = faces.reduce(
      (sum, [from, to]) => sum + Math.abs(points[to] - points[from]) / 2,
      0,
    );
    const scale = perCapacity.get(x)! / width;
    for (const [from, to] of faces) {
      const [low, high] = [points[Math.min(from, to)], points[Math.max(from, to)]];
      const resistance = integral(
        (at, a, b) => (b - a) / valueAt(conductivity, at),
        low,
        high,
        breakpoints,
      );
      const [spacing, inflow] = [high - low, entering > 0 ? 0 : (to - from) * drift];
      const k = spacing / resistance;
      // The drift is fitted to all that spreads, and the conductivity's own part is then conservative.
      const carried = conductance(diffusion + k, inflow, spacing) - k / spacing;
      const gain = scale * carried + ((low + high) / 2) ** geometry / resistance / contents[i];
      assembly.add(i, to, gain);
      assembly.add(i, i, -gain);
    }
    if (!end) return;
    const conducted = (x ** geometry * valueAt(conductivity, x)) / contents[i];
    const flux = (end.normal * (conducted + scale * (diffusion + entering * width))) / end.beta;
    assembly.add(i, end.datum, flux);
    assembly.add(i, i, -flux * end.alpha);
  });
  return assembly;
}
