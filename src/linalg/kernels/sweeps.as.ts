// AssemblyScript: the complex sweeps of tridiagonal-sweeps.ts, with one complex number in each f64x2.
// Arguments of the type usize are addresses. `npm run generate` compiles this into binary.ts.

function real(reals: usize, index: i32): v128 {
  return v128.load64_splat(reals + (index << 3));
}

function swapped(x: v128): v128 {
  return v128.shuffle<f64>(x, x, 1, 0);
}

/**
 * known − x·coupling/pivot, where the pivot's reciprocal is (re, re) and (−im, im). Only one
 * multiplication and two subtractions wait for x, which is what bounds the speed.
 */
function reduced(known: v128, x: v128, coupling: v128, re: v128, im: v128): v128 {
  const direct = f64x2.sub(known, f64x2.mul(x, f64x2.mul(coupling, re)));
  return f64x2.sub(direct, f64x2.mul(swapped(x), f64x2.mul(coupling, im)));
}

function forward(
  rhs: v128,
  x: v128,
  coupling: v128,
  reciprocals: usize,
  i: i32,
  signs: v128,
): v128 {
  const re = real(reciprocals, 2 * i);
  const im = f64x2.mul(real(reciprocals, 2 * i + 1), signs);
  return reduced(f64x2.add(f64x2.mul(rhs, re), f64x2.mul(swapped(rhs), im)), x, coupling, re, im);
}

function backward(
  work: usize,
  x: v128,
  coupling: v128,
  reciprocals: usize,
  i: i32,
  signs: v128,
): v128 {
  const im = f64x2.mul(real(reciprocals, 2 * i + 1), signs);
  return reduced(v128.load(work + (i << 4)), x, coupling, real(reciprocals, 2 * i), im);
}

/** (−1, 1), made from an argument: as a constant it would be built again at each use. */
function signsFrom(positive: f64): v128 {
  return f64x2(-positive / positive, positive / positive);
}

function flushed(x: v128, negligible: f64): v128 {
  return v128.andnot(x, f64x2.lt(f64x2.abs(x), f64x2.splat(negligible)));
}

function loadAt(re: usize, im: usize, i: i32): v128 {
  return v128.load64_lane(im + (i << 3), v128.load64_zero(re + (i << 3)), 1);
}

function accumulate(out: usize, i: i32, keep: f64, added: f64): void {
  store<f64>(out + (i << 3), keep * load<f64>(out + (i << 3)) + added);
}

/** `loadRe` is 0 without a load. */
export function inwards(
  size: i32,
  bands: usize,
  reciprocals: usize,
  work: usize,
  negligible: f64,
  from: i32,
  v: usize,
  weightRe: f64,
  weightIm: f64,
  loadRe: usize,
  loadIm: usize,
): void {
  const weight = f64x2(weightRe, weightIm);
  const signs = signsFrom(negligible);
  let top = v128.load(work + ((from - 1) << 4));
  let bottom = v128.load(work + ((size - 1) << 4));
  for (let i = from, j = size - 2; i < size >> 1; i++, j--) {
    let a = f64x2.mul(weight, real(v, i));
    let b = f64x2.mul(weight, real(v, j));
    if (loadRe) {
      a = f64x2.add(a, loadAt(loadRe, loadIm, i));
      b = f64x2.add(b, loadAt(loadRe, loadIm, j));
    }
    top = forward(a, top, real(bands, 3 * i - 1), reciprocals, i, signs);
    bottom = forward(b, bottom, real(bands, 3 * j + 1), reciprocals, j, signs);
    v128.store(work + (i << 4), top);
    v128.store(work + (j << 4), bottom);
    if ((i & 31) === 0) {
      top = flushed(top, negligible);
      bottom = flushed(bottom, negligible);
    }
  }
}

export function outwards(
  size: i32,
  bands: usize,
  reciprocals: usize,
  work: usize,
  negligible: f64,
  out: usize,
  keep: f64,
  scale: f64,
): void {
  const middle = size >> 1;
  let top = v128.load(work + (middle << 4));
  let bottom = top;
  const signs = signsFrom(negligible);
  accumulate(out, middle, keep, scale * f64x2.extract_lane(top, 0));
  for (let i = middle - 1, j = middle + 1; i >= 0; i--, j++) {
    top = backward(work, top, real(bands, 3 * i + 1), reciprocals, i, signs);
    accumulate(out, i, keep, scale * f64x2.extract_lane(top, 0));
    if (j === size) break;
    bottom = backward(work, bottom, real(bands, 3 * j - 1), reciprocals, j, signs);
    accumulate(out, j, keep, scale * f64x2.extract_lane(bottom, 0));
    if ((i & 31) === 0) {
      top = flushed(top, negligible);
      bottom = flushed(bottom, negligible);
    }
  }
}
