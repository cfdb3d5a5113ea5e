import { copyOf, tabulate, zeros } from './allocate.ts';
import { kernelsFor } from './kernels/index.ts';

/** The spacing of numbers near 1. */
export const EPSILON: number = Number.EPSILON;

export function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

export function weightedDot(weights: Float64Array, a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < weights.length; i++) sum += weights[i] * a[i] * b[i];
  return sum;
}

export function weightedNorm(weights: Float64Array, a: Float64Array): number {
  return Math.sqrt(weightedDot(weights, a, a));
}

export function weightedDistance(weights: Float64Array, a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < weights.length; i++) sum += weights[i] * (a[i] - b[i]) * (a[i] - b[i]);
  return Math.sqrt(sum);
}

/** y += factor · x */
export function addScaled(y: Float64Array, factor: number, x: Float64Array): Float64Array {
  for (let i = 0; i < y.length; i++) y[i] += factor * x[i];
  return y;
}

/** x *= factor */
export function rescale(x: Float64Array, factor: number): Float64Array {
  for (let i = 0; i < x.length; i++) x[i] *= factor;
  return x;
}

/** In place. */
export function toUnitLength(x: Float64Array): Float64Array {
  return rescale(x, 1 / Math.sqrt(dot(x, x)));
}

/** Rotates entries `first + k·stride` with those `gap` further on, for k below `count`. */
export function rotate(
  m: Float64Array,
  first: number,
  gap: number,
  stride: number,
  count: number,
  c: number,
  s: number,
): void {
  for (let k = 0, i = first; k < count; k++, i += stride) {
    const x = m[i];
    const y = m[i + gap];
    m[i] = c * x + s * y;
    m[i + gap] = c * y - s * x;
  }
}

/** A new vector a + factor · b. */
export function combine(a: Float64Array, factor: number, b: Float64Array): Float64Array {
  const out = zeros(a.length);
  for (let i = 0; i < out.length; i++) out[i] = a[i] + factor * b[i];
  return out;
}

/** A new vector of the entrywise products. */
export function product(a: Float64Array, b: Float64Array): Float64Array {
  const out = zeros(a.length);
  for (let i = 0; i < out.length; i++) out[i] = a[i] * b[i];
  return out;
}

/** A new vector of length 1 in the direction of `x`. */
export function normalised(weights: Float64Array, x: Float64Array): Float64Array {
  return rescale(copyOf(x), 1 / weightedNorm(weights, x));
}

export function unitVector(length: number, index: number): Float64Array {
  const unit = zeros(length);
  unit[index] = 1;
  return unit;
}

/** A new vector of the given length: `x`, cut short or filled up with zeros. */
export function resized(x: Float64Array, length: number): Float64Array {
  const out = zeros(length);
  out.set(x.length > length ? x.subarray(0, length) : x);
  return out;
}

/** The largest absolute entry; NaN if there is a NaN. */
export function maxAbs(x: Float64Array): number {
  let largest = 0;
  for (let i = 0; i < x.length; i++) largest = Math.max(largest, Math.abs(x[i]));
  return largest;
}

export function allFinite(x: Float64Array): boolean {
  return Number.isFinite(maxAbs(x));
}

/** A fixed vector with no symmetry, to start iterations that must not begin orthogonal to their answer. */
export function genericVector(length: number, seed: number = 0): Float64Array {
  const golden = (Math.sqrt(5) - 1) / 2;
  return tabulate(length, (i) => (((i + 1 + seed) ** 2 * golden) % 1) - 0.4);
}

/** out = a · b, for n × n matrices stored by rows. `out` is neither of the two. */
export function multiply(a: Float64Array, b: Float64Array, n: number, out: Float64Array): Float64Array {
  kernelsFor(n * n).multiply(a, b, n, out);
  return out;
}
