import { copyOf, zeros } from './allocate.ts';
import { addScaled, dot, rescale, toUnitLength } from './vectors.ts';

/** A new vector: the n × n matrix times the first n entries of x. */
export function apply(matrix: Float64Array, n: number, x: Float64Array): Float64Array {
  const out = zeros(n);
  for (let i = 0; i < n; i++) for (let j = 0; j < n; j++) out[i] += matrix[i * n + j] * x[j];
  return out;
}

/** New vectors, by Gram-Schmidt done twice. Each keeps its side of those before it. */
export function orthonormalised(vectors: readonly Float64Array[]): Float64Array[] {
  const done: Float64Array[] = [];
  for (const vector of vectors) {
    const next = copyOf(vector);
    for (const earlier of [...done, ...done]) addScaled(next, -dot(earlier, next), earlier);
    done.push(toUnitLength(next));
  }
  return done;
}

/** The matrix whose eigenvalues are those of `matrix` outside the invariant subspace that `basis` spans. */
export function deflated(matrix: Float64Array, n: number, basis: readonly Float64Array[]): Float64Array {
  const a = copyOf(matrix);
  const vectors = basis.map((vector) => copyOf(vector));
  vectors.forEach((vector, k) => {
    // The reflection I − v·vᵀ that takes the rest of this vector to axis k.
    const v = copyOf(vector).fill(0, 0, k);
    v[k] += (v[k] < 0 ? -1 : 1) * Math.sqrt(dot(v, v));
    rescale(v, Math.sqrt(2 / dot(v, v)));
    for (const later of vectors) addScaled(later, -dot(v, later), v);
    for (let i = 0; i < n; i++) addScaled(a.subarray(i * n, (i + 1) * n), -dot(v, a.subarray(i * n)), v);
    const combined = zeros(n);
    for (let i = 0; i < n; i++) addScaled(combined, v[i], a.subarray(i * n));
    for (let i = 0; i < n; i++) addScaled(a.subarray(i * n, (i + 1) * n), -v[i], combined);
  });
  return a.filter((_, e) => e % n >= basis.length && e >= basis.length * n);
}
