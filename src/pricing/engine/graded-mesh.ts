import { IpspError } from '../../errors.js';
import type { Range } from './cone.js';

const MOST_ELEMENTS = 4000;
const SAMPLES_PER_ELEMENT = 3;
// Thinner than this share of the width wanted, an element costs more in round-off than it gains.
const SLIVER = 1e-3;

/** A range of elements at most `width` wide. Beyond it, each is about e^growth times the last. */
export interface Refinement extends Range {
  readonly width: number;
  readonly growth: number;
}

function widthNear({ low, high, width, growth }: Refinement, x: number): number {
  return width + growth * Math.max(0, low - x, x - high);
}

/** Appends edges up to `to`, equally spaced in ∫ dx / width. */
function fill(edges: number[], to: number, widthAt: (x: number) => number): void {
  const samples = [edges[edges.length - 1]];
  let x = samples[0];
  let length = 0;
  while (x < to) {
    const stride = widthAt(x + widthAt(x) / (2 * SAMPLES_PER_ELEMENT)) / SAMPLES_PER_ELEMENT;
    length += Math.min(1, (to - x) / stride);
    samples.push((x += stride));
    if (edges.length + length / SAMPLES_PER_ELEMENT > MOST_ELEMENTS) {
      const message = `This option needs over ${MOST_ELEMENTS} elements; give a volatility that varies less, or fewer points.`;
      throw new IpspError('limit-exceeded', message, 'volatility');
    }
  }
  const count = Math.ceil(length / SAMPLES_PER_ELEMENT - 0.15);
  for (let e = 1; e < count; e++) {
    const position = (length * e) / count;
    const i = Math.floor(position);
    edges.push(samples[i] + (position - i) * (samples[i + 1] - samples[i]));
  }
  edges.push(to);
}

/** Element edges on [0, length], through `wanted` where there is room, and graded to the refinements. */
export function gradedEdges(
  length: number,
  wanted: number[],
  refinements: readonly Refinement[],
  widest: (x: number) => number,
): number[] {
  const widthAt = (x: number): number => {
    let width = widest(Math.min(x, length));
    for (const refinement of refinements) width = Math.min(width, widthNear(refinement, x));
    return width;
  };
  const edges = [0];
  for (const x of wanted.sort((a, b) => a - b)) {
    const room = Math.min(x - edges[edges.length - 1], length - x);
    if (room > 0 && room > SLIVER * widthAt(x)) fill(edges, x, widthAt);
  }
  fill(edges, length, widthAt);
  return edges;
}
