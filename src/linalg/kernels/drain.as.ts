// AssemblyScript: `drain` of drain.ts, for a length that is a multiple of 16.

function anyOfEight(at: usize): v128 {
  return v128.or(
    v128.or(v128.load(at), v128.load(at, 16)),
    v128.or(v128.load(at, 32), v128.load(at, 48)),
  );
}

export function drain(values: usize, weights: usize, length: i32): f64 {
  const zero = f64x2.splat(0);
  let sum = zero;
  for (let block: usize = 0; block < (<usize>length) << 3; block += 128) {
    if (!v128.any_true(v128.or(anyOfEight(values + block), anyOfEight(values + block + 64))))
      continue;
    let part = zero;
    for (let at = block; at < block + 128; at += 16) {
      part = f64x2.add(part, f64x2.mul(v128.load(values + at), v128.load(weights + at)));
      v128.store(values + at, zero);
    }
    sum = f64x2.add(sum, part);
  }
  return f64x2.extract_lane(sum, 0) + f64x2.extract_lane(sum, 1);
}
