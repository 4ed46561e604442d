// AssemblyScript: `recur` of product.ts. Rows are taken two entries at a time, one in each lane.

export function recur(
  size: i32,
  rowStart: usize,
  columns: usize,
  values: usize,
  inverseMasses: usize,
  own: f64,
  slope: f64,
  out: usize,
  v: usize,
): void {
  let p: usize = 0;
  for (let at: usize = 0; at < (<usize>size) << 3; at += 8) {
    const end = (<usize>load<i32>(rowStart + (at >> 1), 4)) << 2;
    let pair = f64x2.splat(0);
    for (; p + 4 < end; p += 8) {
      const first = v128.load64_zero(v + ((<usize>load<i32>(columns + p)) << 3));
      const both = v128.load64_lane(v + ((<usize>load<i32>(columns + p, 4)) << 3), first, 1);
      pair = f64x2.add(pair, f64x2.mul(v128.load(values + (p << 1)), both));
    }
    let sum = f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
    if (p < end) {
      sum += load<f64>(values + (p << 1)) * load<f64>(v + ((<usize>load<i32>(columns + p)) << 3));
      p += 4;
    }
    if (inverseMasses) sum *= load<f64>(inverseMasses + at);
    store<f64>(out + at, own * load<f64>(v + at) - load<f64>(out + at) - slope * sum);
  }
}
