import { valueAt } from '../../space/checked-pde.js';
import { gaussRule } from '../../space/bases/legendre.js';
import type { PdeProblem } from './read.js';

const COARSEST_ELEMENTS = 4;
/** The data is examined on this many cells, at the nodes of a Gauss rule in each. */
const FINEST_CELLS = 4096;
const RULE_NODES = 8;
/** The refinement that follows does the rest, once the data is seen at all. */
const ROUGHLY = 1e-4;
const ROUND_OFF = 1e-12;
const SOURCE_TIMES = [0, 0.13, 0.37, 0.71, 1];
const THINNEST_LAYER = 1e-7;

type Data = (x: number) => number;

function integral(f: Data, from: number, to: number): number {
  const { nodes, weights } = gaussRule(RULE_NODES);
  const half = (to - from) / 2;
  let sum = 0;
  for (let i = 0; i < RULE_NODES; i++) sum += weights[i] * f(from + half * (nodes[i] + 1));
  return half * sum;
}

/**
 * The edges inside (0, 1) of elements on which one Gauss rule integrates f as many small ones do.
 * Without them, two coarse runs could both step over a narrow peak, and agree.
 */
function resolvingEdges(f: Data, cells: number, tolerance: number): number[] {
  const upTo = new Float64Array(cells + 1);
  let size = 0;
  for (let i = 0; i < cells; i++) {
    const cell = integral(f, i / cells, (i + 1) / cells);
    upTo[i + 1] = upTo[i] + cell;
    size += Math.abs(cell);
  }
  const split = (low: number, high: number): number[] => {
    const error = Math.abs(integral(f, low / cells, high / cells) - (upTo[high] - upTo[low]));
    if (high - low < 2 || !(error > tolerance * size)) return [];
    const middle = (low + high) >> 1;
    return [...split(low, middle), middle / cells, ...split(middle, high)];
  };
  return split(0, cells);
}

function dataOf({ pde }: PdeProblem): Data[] {
  const { initial, diffusion, drift, decay, source, duration } = pde;
  const sources = source
    ? SOURCE_TIMES.map(
        (at): Data =>
          (x) =>
            source(x, at * duration),
      )
    : [];
  return [initial, diffusion, drift, decay, ...sources].filter((f) => typeof f === 'function');
}

/** The shortest time from the start, or a switch, to an output. */
function shortestAge({ times, switchTimes }: PdeProblem): number {
  const age = (time: number): number => time - (switchTimes.findLast((at) => at < time) ?? 0);
  return Math.min(...times.filter((time) => time > 0).map(age));
}

/** The width of the layer that a jump at x has spread to, or that the drift presses against an end. */
function layerWidth(problem: PdeProblem, x: number, isEnd: boolean): number {
  const { diffusion, drift = 0, decay = 0 } = problem.pde;
  const a = valueAt(diffusion, x);
  const spread = Math.sqrt(a * Math.min(shortestAge(problem), 1 / Math.abs(valueAt(decay, x))));
  return 4 * Math.min(spread, isEnd ? a / Math.abs(valueAt(drift, x)) : Infinity);
}

/** Edges at the breakpoints, and more of them where the data or a layer needs them. */
export function firstMesh(problem: PdeProblem, tolerance: number): number[] {
  const [from, to] = problem.domain;
  const length = to - from;
  const corners = [from, ...problem.pde.breakpoints, to];
  const data = dataOf(problem);
  const edges = new Set(corners);
  for (let piece = 1; piece < corners.length; piece++) {
    const [low, high] = [corners[piece - 1], corners[piece]];
    const width = high - low;
    // Every edge halves an interval, so edges wanted for different reasons coincide or keep apart.
    const halvings = (count: number): number =>
      2 ** Math.max(0, Math.ceil(Math.log2((count * width) / length)));
    const elements = halvings(COARSEST_ELEMENTS);
    const shares = Array.from({ length: elements - 1 }, (_, i) => (i + 1) / elements);
    for (const f of data) {
      const local: Data = (share) => f(low + share * width);
      const cells = halvings(FINEST_CELLS);
      shares.push(...resolvingEdges(local, cells, Math.max(tolerance, ROUND_OFF)));
      // Swings to both sides cancel in an integral, but not in that of the square.
      shares.push(...resolvingEdges((share) => local(share) ** 2, cells, ROUGHLY));
    }
    for (const side of [0, 1]) {
      const isEnd = corners[piece - 1 + side] === problem.domain[side];
      for (let share = 1 / 2; share * width > THINNEST_LAYER * length; share /= 2) {
        const at = Math.abs(side - share);
        if (!(2 * share * width > layerWidth(problem, low + at * width, isEnd))) break;
        shares.push(at);
      }
    }
    for (const share of shares) edges.add(low + share * width);
  }
  return [...edges].sort((a, b) => a - b);
}
