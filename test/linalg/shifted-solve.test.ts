import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ipsp3 } from '../../generated/index.js';
import { banded, dense, integrate, sparse, tridiagonal } from '../../src/index.js';
import { MatrixSystem } from '../../src/linalg/matrix-system.js';
import { distance, driftDiffusion, largest, refusal, square, times } from '../time/oracles.js';

const entry = fc.oneof(
  fc.constant(0),
  fc.integer({ min: -400, max: 400 }).map((n) => n / 97),
);
const numbers = (length) => fc.array(entry, { minLength: length, maxLength: length });
const cases = fc.integer({ min: 1, max: 12 }).chain((size) =>
  fc.record({
    size: fc.constant(size),
    below: fc.constantFrom(0, 1, 1, 1, 3, 12),
    above: fc.constantFrom(0, 1, 1, 1, 2, 12),
    massWidth: fc.constantFrom(undefined, 0, 1),
    pole: fc.constantFrom([-1.37, 0], [-3.1, -1.7], [0.43, -2.2]),
    entries: numbers(size * size),
    vectors: fc.array(numbers(size), { minLength: 4, maxLength: 4 }),
  }),
);

function asSparse(rows) {
  const triplets = rows
    .flatMap((row, i) => row.map((value, j) => [i, j, value]))
    .filter(([, , value]) => value);
  const [r, c, values] = [0, 1, 2].map((part) => triplets.map((triplet) => triplet[part]));
  return sparse({ size: rows.length, rows: r, columns: c, values });
}

test('a shifted solve recovers a known solution, whatever the band, the mass or the pivoting', () => {
  const property = ({ size, below, above, massWidth, pole: [re, im], entries, vectors }) => {
    const [xRe, anyIm, v, old] = vectors;
    const xIm = anyIm.map((value) => (im ? value : 0));
    const a = square(size, (i, j) =>
      i - j <= below && j - i <= above ? entries[i * size + j] : 0,
    );
    const m = square(size, (i, j) =>
      i === j ? 1 + (massWidth === undefined ? 0 : i / 7) : Math.abs(i - j) <= massWidth ? 0.2 : 0,
    );
    const [k, weightRe, weightIm] = [0.9, 1.5, im && -0.7];
    const [aRe, aIm, mRe, mIm, mv] = [
      times(a, xRe),
      times(a, xIm),
      times(m, xRe),
      times(m, xIm),
      times(m, v),
    ];
    const loadRe = Float64Array.from(
      mv,
      (s, i) => k * aRe[i] - re * mRe[i] + im * mIm[i] - weightRe * s,
    );
    const loadIm = Float64Array.from(
      mv,
      (s, i) => k * aIm[i] - re * mIm[i] - im * mRe[i] - weightIm * s,
    );
    const system = new MatrixSystem(asSparse(a), massWidth === undefined ? undefined : asSparse(m));
    const out = Float64Array.from(old);
    system.factor(k, re, im)(
      out,
      -1,
      Float64Array.from(v),
      weightRe,
      weightIm,
      loadRe,
      im ? loadIm : undefined,
    );
    expect(
      distance(
        out,
        xRe.map((x, i) => x - old[i]),
      ),
    ).toBeLessThan(1e-8);
  };
  fc.assert(fc.property(cases, property), { numRuns: 1500 });
});

test('a tridiagonal matrix whose first pivots vanish is pivoted', () => {
  const operator = tridiagonal({ lower: [1, 1, 1], diagonal: [-1, -1, -1, -1], upper: [1, 1, 1] });
  const x = Float64Array.of(2, 4, 6, 3);
  new MatrixSystem(operator).factor(1, -1, 0)(x, 0, x, 1, 0);
  expect([...x]).toEqual([1, 2, 3, 4]);
});

test('a fine mesh keeps its slowest mode to eleven digits, though the diagonal is 1e10', () => {
  const n = 2 ** 17;
  const initial = Float64Array.from({ length: n - 1 }, (_, i) => Math.sin((Math.PI * (i + 1)) / n));
  const operator = tridiagonal(driftDiffusion(n - 1));
  const { u } = integrate({ operator, initial, duration: 0.05 }, { scheme: ipsp3, steps: 16 });
  const exact = Math.exp(-0.05 * (2 * n * Math.sin(Math.PI / (2 * n))) ** 2);
  expect(Math.abs(u[n / 2 - 1] - exact)).toBeLessThan(1e-11);
});

test('the far tail of a solution falls to zero, and does not stay subnormal', () => {
  const initial = new Float64Array(20001);
  initial[10000] = 1;
  const operator = tridiagonal(driftDiffusion(20001));
  const { u } = integrate({ operator, initial, duration: 1e-7 }, { scheme: ipsp3, steps: 3 });
  expect(largest(u.subarray(0, 2000))).toBe(0);
  expect(u.reduce((sum, value) => sum + value)).toBeCloseTo(1, 12);
});

test('the four constructors agree, and sparse sums duplicates', () => {
  const rows = [
    [4, 1, 0],
    [2, 5, -1],
    [0, 3, 6],
  ];
  const matrices = [
    dense(rows),
    tridiagonal({ lower: [2, 3], diagonal: [4, 5, 6], upper: [1, -1] }),
    banded({ diagonal: [4, 5, 6], lower: [[2, 3], [0]], upper: [[1, -1]] }),
    sparse({
      size: 3,
      rows: [2, 0, 1, 1, 0, 2, 1, 1],
      columns: [2, 1, 1, 0, 0, 1, 2, 1],
      values: [6, 1, 2, 2, 4, 3, -1, 3],
    }),
  ];
  for (const matrix of matrices) {
    const out = new Float64Array(3);
    matrix.multiply([1, 10, 100], out);
    expect([...out]).toEqual(times(rows, [1, 10, 100]));
  }
});

test.each([
  [
    () => tridiagonal({ lower: [1, 1], diagonal: [1, 1], upper: [1] }),
    'size-mismatch',
    /lower has 2 entries; give 1/,
  ],
  [
    () => tridiagonal({ lower: [1], diagonal: [1, NaN], upper: [1] }),
    'non-finite',
    /diagonal\[1\] is NaN/,
  ],
  [() => tridiagonal({ lower: [], diagonal: [], upper: [] }), 'size-mismatch', /diagonal is empty/],
  [() => tridiagonal({ lower: [], diag: [1], upper: [] }), 'invalid-input', /unknown field "diag"/],
  [
    () =>
      banded({
        diagonal: [1, 1, 1],
        upper: [
          [1, 1],
          [1, 1],
        ],
      }),
    'size-mismatch',
    /upper\[1\] has 2/,
  ],
  [() => dense([[1, 2], [3]]), 'size-mismatch', /rows\[1\] has 1 entries; give 2/],
  [() => dense([['1']]), 'invalid-input', /rows\[0\]\[0\] is "1"/],
  [
    () => sparse({ size: 2, rows: [2], columns: [0], values: [1] }),
    'invalid-input',
    /rows\[0\] is 2; .* 0 to 1/,
  ],
  [
    () => sparse({ size: 2, rows: [0], columns: [0.5], values: [1] }),
    'invalid-input',
    /columns\[0\] is 0.5/,
  ],
  [
    () => sparse({ size: 1e9, rows: [], columns: [], values: [] }),
    'limit-exceeded',
    /size is 1000000000/,
  ],
])('a bad matrix is refused with its cause: %#', (make, code, message) => {
  expect(refusal(make)).toMatchObject({ code, message: expect.stringMatching(message) });
});

test('a row sum keeps the bits that plain addition would round away', () => {
  // An inner row sums to 1 + tiny, but tiny is lost if it is added to the diagonal first.
  const [size, tiny, large] = [9, 2 ** -30, 2 ** 24];
  const operator = tridiagonal({
    lower: [...Array(size - 2).fill(tiny), -large],
    diagonal: Array(size).fill(large + 1),
    upper: Array(size - 1).fill(-large),
  });
  const x = new Float64Array(size).fill(2).fill(2 + tiny, 1, size - 1);
  new MatrixSystem(operator).factor(1, -1, 0)(x, 0, x, 1, 0);
  expect(distance(x, Array(size).fill(1))).toBeLessThan(1e-14);
});
