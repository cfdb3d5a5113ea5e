// The derivative of the return map, by differences, in the scales of a lap.
import { type Complex, DenseSystem, eigenvalues, maxAbs, rescale, tabulate, unitVector, zeros } from '@bautin/linalg';
import type { Flow } from './flow.ts';
import { type Lap, returnsOf } from './lap.ts';
import { unevenness } from './nudge.ts';

/** The difference, in scales: far above the error of a lap, and small enough for a linear response. */
const DIFFERENCE = 1e-3;
/** A disturbance of every variable that shrinks to this part leaves no room for a multiplier near 1. */
const VANISHED = 0.03;
const POWER_ITERATIONS = 4;

/** The start of the lap, moved by `factor · direction` in scales. A variable of one sign keeps it. */
export function moved({ start, scales, trace }: Lap, factor: number, direction: Float64Array): Float64Array {
  return tabulate(scales.length, (i) => {
    const value = start[i] + factor * direction[i] * scales[i];
    const side = trace.extent.max[i] > 0 ? 1 : -1;
    return trace.extent.keepsSign(i) && value * side < 0 ? start[i] / 10 : value;
  });
}

/** The derivative along a direction. */
function imageOf(flow: Flow, lap: Lap, direction: Float64Array): Float64Array | undefined {
  const end = returnsOf(flow, lap, flow.runFrom(moved(lap, DIFFERENCE, direction), lap.tolerance)).pop();
  return end && tabulate(direction.length, (i) => (end.x[i] - lap.end.x[i]) / (DIFFERENCE * lap.scales[i]));
}

function awayFromZero({ start }: Lap, i: number): number {
  return start[i] < 0 ? -1 : 1;
}

/** By power iteration: the last factor of growth, its direction, and whether the disturbance has all but gone. */
export function growthOn(flow: Flow, lap: Lap): { factor: number; direction: Float64Array; vanishes: boolean } {
  let direction = tabulate(lap.scales.length, (i) => awayFromZero(lap, i) * unevenness(i));
  let factor = 0;
  for (let count = 0, left = 1; count < POWER_ITERATIONS; count++) {
    const image = imageOf(flow, lap, direction);
    if (!image) return { factor: Infinity, direction, vanishes: false };
    factor = maxAbs(image);
    left *= factor;
    if (left < VANISHED) return { factor, direction, vanishes: true };
    direction = rescale(image, 1 / factor);
    if (count > 0 && left * factor ** (POWER_ITERATIONS - 1 - count) > VANISHED) break;
  }
  return { factor, direction, vanishes: false };
}

export interface Linearisation {
  readonly matrix: Float64Array;
  readonly scales: Float64Array;
  /** The multiplier of largest modulus. */
  readonly leading: Complex;
}

export function linearise(flow: Flow, lap: Lap): Linearisation | undefined {
  const n = lap.scales.length;
  const matrix = zeros(n * n);
  for (let j = 0; j < n; j++) {
    const sign = awayFromZero(lap, j);
    const column = imageOf(flow, lap, rescale(unitVector(n, j), sign));
    if (!column) return undefined;
    for (let i = 0; i < n; i++) matrix[i * n + j] = sign * column[i];
  }
  const leading = eigenvalues(matrix, n)?.values.reduce((a, b) =>
    Math.hypot(b.re, b.im) > Math.hypot(a.re, a.im) ? b : a,
  );
  return leading && { matrix, scales: lap.scales, leading };
}

/** The change over many turns, by implicit Euler on the drift r of one: ((1 + 1/turns)·I − A)·Δ = r. Its limit is Newton's step. */
export function changeOver(turns: number, { matrix, scales }: Linearisation, drift: Float64Array): Float64Array {
  const n = scales.length;
  const system = new DenseSystem(n);
  for (let e = 0; e < n * n; e++) system.matrix[e] = -matrix[e];
  for (let i = 0; i < n; i++) system.matrix[i * (n + 1)] += 1 + 1 / turns;
  system.factor();
  const change = system.solve(tabulate(n, (i) => drift[i] / scales[i]));
  return tabulate(n, (i) => change[i] * scales[i]);
}
