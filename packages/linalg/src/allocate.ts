// A typed array with a buffer of its own costs over a microsecond in V8, mostly in malloc and the collector's threads,
// and a view of an existing buffer 30 ns. So short vectors are cut from shared slabs, as Node does with Buffer. The
// collector frees a slab with its last vector. Give users a `slice`, since they may take or transfer its buffer.

const SLAB_BYTES = 65536;
const LONGEST_SHARED = 2048;

let slab = new ArrayBuffer(0);
let used = SLAB_BYTES;

/** A new vector of zeros. */
export function zeros(length: number): Float64Array {
  if (length > LONGEST_SHARED) return new Float64Array(length);
  if (used + 8 * length >= SLAB_BYTES) {
    slab = new ArrayBuffer(SLAB_BYTES);
    used = 0;
  }
  const vector = new Float64Array(slab, used, length);
  used += 8 * length;
  return vector;
}

export function copyOf(x: Float64Array): Float64Array {
  const copy = zeros(x.length);
  copy.set(x);
  return copy;
}

/** A new vector with these entries. */
export function tabulate(length: number, entry: (index: number) => number): Float64Array {
  const vector = zeros(length);
  for (let i = 0; i < length; i++) vector[i] = entry(i);
  return vector;
}
