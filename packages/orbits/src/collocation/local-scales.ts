// A population can fall to 1e-30 on a cycle and recover, and how far it falls decides the period. Measured against
// its peak it would be lost in the rounding errors of other variables, so each interval has scales of its own.
import type { Mesh } from './mesh.ts';

/** For each interval, the scales of the state and the parameters. */
export type LocalScales = readonly Float64Array[];

/** A variable that keeps its sign is measured against at most this multiple of its size in the interval. */
const MOST_EXCESS = 1e4;
/** No local scale is below this part of the global one, so that its inverse times a Jacobian's entry stays finite. */
export const LEAST_SCALE: number = 1e-280;

export function localScalesOf(mesh: Mesh, u: Float64Array, scales: Float64Array): LocalScales {
  const { n, stride, intervals } = mesh;
  const { low, high } = mesh.span(u);
  const local: Float64Array[] = new Array(intervals).fill(scales);
  for (let i = 0; i < n; i++) {
    // A variable that is only rounding error round 0 may keep its sign by chance.
    const peak = Math.max(Math.abs(low[i]), Math.abs(high[i]));
    if (Math.sign(low[i]) !== Math.sign(high[i]) || peak * MOST_EXCESS < scales[i]) continue;
    for (let j = 0; j < intervals; j++) {
      const size = MOST_EXCESS * Math.max(Math.abs(u[j * stride + i]), Math.abs(u[((j + 1) % intervals) * stride + i]));
      if (size < scales[i]) local[j] = local[j].with(i, Math.max(size, LEAST_SCALE * scales[i]));
    }
  }
  return local;
}

/** Takes n rows, which are values in the scales `from`, to the scales `to`. */
export function changeScales(
  rows: Float64Array,
  at: number,
  n: number,
  columns: number,
  from: Float64Array,
  to: Float64Array,
): void {
  for (let i = 0; i < n && from !== to; i++) {
    for (let c = 0; c < columns; c++) rows[at + i * columns + c] *= from[i] / to[i];
  }
}
