/*
 * A typed array with a buffer of its own costs about a microsecond, which is most of the time of a
 * small solve. So small arrays are cut from a shared buffer, as Node's Buffer does. Each part is
 * handed out once, zeroed. Never return one to a user, who may transfer its buffer.
 */
// Below the size at which the C allocator maps fresh pages for each request.
const SLAB_BYTES = 1 << 16;
const LARGEST_POOLED = SLAB_BYTES / 2;

let slab = new ArrayBuffer(0);
let used = 0;

function reserve(bytes: number): number {
  if (used + bytes > slab.byteLength) {
    slab = new ArrayBuffer(SLAB_BYTES);
    used = 0;
  }
  const offset = used;
  used += (bytes + 7) & ~7;
  return offset;
}

export function pooledDoubles(length: number): Float64Array {
  if (8 * length > LARGEST_POOLED) return new Float64Array(length);
  const offset = reserve(8 * length);
  return new Float64Array(slab, offset, length);
}

export function pooledIntegers(length: number): Int32Array {
  if (4 * length > LARGEST_POOLED) return new Int32Array(length);
  const offset = reserve(4 * length);
  return new Int32Array(slab, offset, length);
}
