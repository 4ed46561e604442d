import * as Plot from '@observablehq/plot';
import { namedValues, type SolvedPde } from '../io/solution.js';
import { figure, sideBySide, type Html } from './page.js';
import { lineChart, PALETTE, plotMarks, type Series } from './plot.js';

const MOST_PLOTTED_POINTS = 2000;
/** Along each side of a map; more cells make a heavy page and no better picture. */
const MOST_CELLS = 100;
const MOST_MAPS = 4;

const short = (value: number): number => Number(value.toPrecision(4));

/** The points in order of x. Of a long line, the lowest and highest point of each stretch remain. */
function thinned(name: string, x: ArrayLike<number>, y: Float64Array): Series {
  const order = Array.from(y.keys()).sort((i, j) => x[i] - x[j]);
  const stride = Math.ceil(y.length / MOST_PLOTTED_POINTS);
  const kept: number[] = [];
  for (let start = 0; start < order.length; start += stride) {
    const stretch = order.slice(start, start + stride);
    const lowest = stretch.reduce((i, j) => (y[j] < y[i] ? j : i));
    const highest = stretch.reduce((i, j) => (y[j] > y[i] ? j : i));
    kept.push(...stretch.filter((i) => i === lowest || i === highest));
  }
  const style = y.length <= 20 ? 'markers' : 'line';
  return { name, x: kept.map((i) => x[i]), y: kept.map((i) => y[i]), style };
}

/** At most `most` of the items, evenly spread and with the last among them. */
function spread<Item>(items: readonly Item[], most: number): Item[] {
  const count = Math.min(items.length, most);
  return Array.from(
    { length: count },
    (_, i) =>
      items[
        items.length - 1 - Math.round(((count - 1 - i) * (items.length - 1)) / (count - 1 || 1))
      ],
  );
}

export function stateChart(u: Float64Array): Html {
  const series = [
    thinned(
      'u',
      u.map((_, i) => i + 1),
      u,
    ),
  ];
  return figure(
    lineChart({ x: { label: 'row' }, y: { label: 'u' }, series }),
    'The state at the final time.',
  );
}

function curves({ x, outputs }: SolvedPde, j: number): Html {
  const shown = spread<SolvedPde['outputs'][number]>(outputs, PALETTE.length);
  const series = shown.map((output) =>
    thinned(`t = ${Number(output.time.toPrecision(6))}`, x, namedValues(output)[j][1]),
  );
  const [label] = namedValues(outputs[0])[j];
  const some =
    shown.length === outputs.length
      ? 'each output time'
      : `${shown.length} of the ${outputs.length} output times`;
  return figure(
    lineChart({ x: { label: 'x' }, y: { label }, series }),
    `${label} at ${shown.length === 1 ? series[0].name : some}.`,
  );
}

/** Each position with the stretch that is nearer to it than to any other. */
function cellsAlong(positions: ArrayLike<number>): { index: number; low: number; high: number }[] {
  const kept = spread(
    Array.from(positions, (_, i) => i),
    MOST_CELLS,
  );
  const between = (k: number, other: number): number =>
    (positions[kept[k]] + positions[kept[other] ?? kept[k]]) / 2;
  return kept.map((index, k) => ({ index, low: between(k, k - 1), high: between(k, k + 1) }));
}

/** Colours from dark to light, with a key of the lowest, middle and highest value. */
function colourMap(
  label: string,
  upward: string,
  values: number[],
  mark: (fill: number[]) => Plot.Markish,
): Html {
  const [low, high] = [
    values.reduce((a, b) => Math.min(a, b)),
    values.reduce((a, b) => Math.max(a, b)),
  ];
  const color = {
    type: 'linear',
    scheme: 'viridis',
    domain: [low, high > low ? high : low + 1],
  } as const;
  const scale = Plot.scale({ color });
  const levels =
    high > low ? [0, 0.25, 0.5, 0.75, 1].map((share) => low + share * (high - low)) : [low];
  return plotMarks(
    {
      ariaLabel: `${label} over x and ${upward}`,
      x: { label: 'x' },
      y: { label: upward },
      color,
      marks: [mark(values)],
    },
    levels.map((level) => ({
      name: `${Math.abs(level) < 1e-4 * (high - low) ? 0 : short(level)}`,
      colour: scale.apply(level),
    })),
  );
}

function gridMap(
  label: string,
  upward: string,
  xs: ArrayLike<number>,
  ys: ArrayLike<number>,
  valueAt: (i: number, j: number) => number,
): Html {
  const cells = cellsAlong(ys).flatMap((row) => cellsAlong(xs).map((column) => ({ row, column })));
  const values = cells.map(({ row, column }) => valueAt(column.index, row.index));
  const edges = (key: 'row' | 'column', end: 'low' | 'high'): number[] =>
    cells.map((cell) => cell[key][end]);
  return colourMap(label, upward, values, (fill) =>
    Plot.rect(cells, {
      x1: edges('column', 'low'),
      x2: edges('column', 'high'),
      y1: edges('row', 'low'),
      y2: edges('row', 'high'),
      fill,
      shapeRendering: 'crispEdges',
    }),
  );
}

function heatMaps({ x, y, outputs }: SolvedPde, j: number): Html[] {
  const side = Math.sqrt(x.length);
  const isGrid =
    side > 1 &&
    Number.isInteger(side) &&
    x.every((at, i) => at === x[i % side] && y![i] === y![i - (i % side)]);
  return spread<SolvedPde['outputs'][number]>(outputs, MOST_MAPS).map((output) => {
    const [label, values] = namedValues(output)[j];
    const chart = isGrid
      ? gridMap(
          label,
          'y',
          x.subarray(0, side),
          y!.filter((_, i) => i % side === 0),
          (column, row) => values[row * side + column],
        )
      : colourMap(label, 'y', [...values], (fill) => Plot.dot(fill, { x, y, fill, r: 6 }));
    return figure(chart, `${label} at t = ${Number(output.time.toPrecision(6))}.`);
  });
}

/** For each unknown: its curves and its map of space and time, or its heat maps on a rectangle. */
export function pdeCharts(solved: SolvedPde, history?: SolvedPde): Html[] {
  return namedValues(solved.outputs[0]).map(([label], j) => {
    if (solved.y) return sideBySide(...heatMaps(solved, j));
    if (!history) return curves(solved, j);
    const { x, outputs } = history;
    const map = gridMap(
      label,
      't',
      x,
      outputs.map(({ time }) => time),
      (column, row) => namedValues(outputs[row])[j][1][column],
    );
    return sideBySide(curves(solved, j), figure(map, `${label} over space and time.`));
  });
}
