import { IpspError } from '../../errors.js';
import type { Interval } from '../../formula/intervals.js';
import { smoothPieces, type Piece } from '../../linalg/smooth-pieces.js';
import { maxNorm, scattered } from '../../linalg/vector.js';
import { isHeld, U, uses } from '../../space/elements/equation.js';
import type { Axis } from '../../space/elements/grid.js';
import { intervalOf } from '../../space/meshes/mesh.js';
import type { Compiled } from '../compile.js';
import { linesFor, placeOn, reader, termsOf, UNKNOWN_SHIFTS } from '../sampling.js';
import { thinnestElement } from './subdivide.js';

/** On an interval and on a rectangle. */
const COARSEST_ELEMENTS = [4, 2];
/** A formula's features are found from its bounds; a function's, only from samples. */
const [FORMULA_SAMPLES, FUNCTION_SAMPLES] = [64, 16_384];
const MOST_PIECES = 20_000;
const ROUND_OFF = 1e-12;
// A looser fit would not close in on a pole.
const LOOSEST_FIT = 1e-2;
// As shares of the domain: where pieces end on a singularity, and how far its grading is dropped.
const SINGULAR = 1e-11;
const LEFT_TO_REFINEMENT = 2 ** -6;
const THINNEST_LAYER = 1e-7;
// Just below 0, so that a logarithm counts as a pole.
const LEAST_POWER = -0.15;

/** Drops the pieces that only close in on a singular point. The solution may be smooth there. */
function withoutSingularGrading(
  pieces: Piece[],
  length: number,
  onSingularity: (at: number) => void,
): number[] {
  const dropped = new Set<number>();
  const edges = [pieces[0].from, ...pieces.map(({ to }) => to)];
  edges.forEach((centre, i) => {
    for (const side of [-1, 1]) {
      const distance = (steps: number): number => Math.abs(edges[i + side * steps] - centre);
      if (
        dropped.has(centre) ||
        !(distance(1) < SINGULAR * length && distance(4) < 64 * distance(1))
      )
        continue;
      onSingularity(centre);
      for (let steps = 1; distance(steps) < LEFT_TO_REFINEMENT * length; steps++) {
        if (!(distance(steps + 1) > 1.4 * distance(steps))) break;
        dropped.add(edges[i + side * steps]);
      }
    }
  });
  return edges.filter((edge, i) => i === 0 || i === edges.length - 1 || !dropped.has(edge));
}

/** The p with which f grows as distance⁻ᵖ on the way to a place: 0 for a logarithm, and less if it is bounded. */
function powerAt(f: (at: number) => number, at: number, domain: Interval): number {
  const powers = domain.map((end) => {
    const [near, middle, far] = [1e-9, 1e-7, 1e-5].map((share) => f(at + share * (end - at)));
    const growth = Math.abs(near - middle) / (Math.abs(middle - far) + 2e-9 * Math.abs(near));
    return Math.log(growth || 0) / Math.log(100);
  });
  return Math.max(...powers);
}

/** Whether x is an end that is held, or the centre of a ball. The solution feels a pole there one power less. */
function isShielded({ domain, equations }: Compiled, axis: number, x: number): boolean {
  const [from, to] = domain[axis];
  const side = [from, to].findIndex((end) => Math.abs(x - end) < SINGULAR * (to - from));
  const conditions = equations.map((equation) => equation.conditions[2 * axis + side]);
  return side >= 0 && conditions.every((one) => isHeld(one) || one.type === 'none');
}

/** Cuts the axis until every term is a polynomial on each piece. Two meshes could both miss a peak. */
function resolvingEdges(
  problem: Compiled,
  axis: number,
  breaks: Set<number>,
  poles: Map<number, number>,
): number[] {
  const [from, to] = problem.domain[axis];
  const read = reader(problem);
  const tolerance = Math.min(Math.max(problem.tolerance, ROUND_OFF), LOOSEST_FIT);
  let edges = [from, ...problem.breakpoints[axis], to];
  for (const term of problem.equations.flatMap(termsOf).filter((one) => uses(one, axis))) {
    const probes = problem.probes.get(term);
    const isLoad = problem.equations.some(({ initial, source, reaction }) =>
      [initial, source, reaction].includes(term),
    );
    const count = probes ? FORMULA_SAMPLES : FUNCTION_SAMPLES;
    const grid = Array.from(
      { length: count },
      (_, i) => from + ((to - from) * (i + scattered(i))) / count,
    );
    const everywhere = Float64Array.from([...grid, ...(probes?.along[axis] ?? [])]).sort();
    const sample = (place: Float64Array, places: Float64Array) =>
      (uses(term, U) ? UNKNOWN_SHIFTS : [0]).map((shift) => {
        const moved = place.slice();
        const f = (at: number): number => ((moved[axis] = at), read(term, moved, shift));
        return { f, places, values: places.map(f) };
      });
    const lines = linesFor(problem, term, axis).flatMap((place) => sample(place, everywhere));
    const spots = (probes?.points ?? []).flatMap((point) =>
      sample(point, Float64Array.of(point[axis])),
    );
    const largest = [...lines, ...spots].reduce(
      (most, { values }) => Math.max(most, maxNorm(values)),
      0,
    );

    for (const line of [...lines, ...spots]) {
      // Beside a pole, the largest sample says nothing of the term's size.
      const typical = line.values.map(Math.abs).sort()[line.values.length >> 1];
      const isPole =
        line.places === everywhere &&
        largest > 1e3 * typical &&
        maxNorm(line.values) === largest &&
        typical > 1e-14 * largest;
      const noise = 1e-3 * tolerance * (isPole ? 1e3 * typical : largest);
      // A spot concerns its own element alone.
      const first = line.places === everywhere ? 0 : intervalOf(edges, line.places[0]);
      const within = line.places === everywhere ? edges : edges.slice(first, first + 2);
      const pieces = smoothPieces({ ...line, noise }, within, tolerance, MOST_PIECES);
      if (!pieces || edges.length > MOST_PIECES) {
        const message = `${term.field} needs more than the limit of ${MOST_PIECES} elements; smooth it, or give a discretisation.`;
        throw new IpspError('limit-exceeded', message, term.field);
      }
      if (pieces.length < within.length) continue;
      const known = new Set(edges);
      for (const { from: edge, isBreak } of pieces)
        if (isBreak && !known.has(edge)) breaks.add(edge);
      const kept = withoutSingularGrading(pieces, to - from, (at) => {
        const power = isLoad ? powerAt(line.f, at, [from, to]) : -Infinity;
        if (power > (poles.get(at) ?? LEAST_POWER)) poles.set(at, power);
      });
      edges = [...new Set([...edges, ...kept])].sort((a, b) => a - b);
    }
  }
  return edges;
}

/** The shortest time from the start, or a switch, to an output. */
function shortestAge({ times, switchTimes }: Compiled): number {
  let [shortest, next] = [Infinity, 0];
  for (const time of times) {
    while (switchTimes[next] < time * (1 - 1e-12)) next++;
    if (time > 0) shortest = Math.min(shortest, time - (switchTimes[next - 1] ?? 0));
  }
  return shortest;
}

/** The width of the layer that a jump at a place spreads to, or that the drift presses against an end. */
function layerWidths(problem: Compiled, axis: number): (at: number, isEnd: boolean) => number {
  const [read, age] = [reader(problem), shortestAge(problem)];
  return (at, isEnd) => {
    const place = placeOn(problem, axis, at);
    const widths = problem.equations.map(({ capacity, conductivity, diffusion, drift, decay }) => {
      const spreading = read(conductivity, place) + read(diffusion, place);
      const spread = Math.sqrt(
        spreading * Math.min(age / read(capacity, place), 1 / Math.abs(read(decay, place))),
      );
      return (
        4 * Math.min(spread, isEnd ? spreading / Math.abs(read(drift[axis], place)) : Infinity) ||
        Infinity
      );
    });
    return Math.min(...widths);
  };
}

/** Edges at the breakpoints, and more of them where the data or a layer needs them. */
export function firstMesh(problem: Compiled): (Axis & { strongestPole: number })[] {
  return problem.domain.map(([from, to], axis) => {
    const breaks = new Set(problem.breakpoints[axis]);
    const poles = new Map<number, number>();
    const resolved = resolvingEdges(problem, axis, breaks, poles);
    const layerAt = layerWidths(problem, axis);
    const widest = (1.001 * (to - from)) / COARSEST_ELEMENTS[problem.domain.length - 1];
    const isTooWide = (low: number, high: number): boolean =>
      high - low > widest ||
      (high - low > THINNEST_LAYER * (to - from) &&
        [low, high].some((edge) => {
          const isEnd = edge === from || edge === to;
          return (isEnd || breaks.has(edge)) && high - low > layerAt((low + high) / 2, isEnd);
        }));
    const split = (low: number, high: number): number[] =>
      high - low > 2 * thinnestElement(from, to) && isTooWide(low, high)
        ? [...split(low, (low + high) / 2), ...split((low + high) / 2, high)]
        : [high];
    const edges = [from, ...resolved.slice(1).flatMap((high, i) => split(resolved[i], high))];
    const strongestPole = Math.max(
      ...[...poles].map(([at, power]) => power - Number(isShielded(problem, axis, at))),
    );
    return { edges: Float64Array.from(edges), breaks, poles: [...poles.keys()], strongestPole };
  });
}
