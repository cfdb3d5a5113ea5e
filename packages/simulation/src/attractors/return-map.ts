// The derivative of the return map, by differences, in the scales of a lap.
import {
  addScaled,
  type Complex,
  copyOf,
  DenseSystem,
  dot,
  eigenvalues,
  maxAbs,
  rescale,
  tabulate,
  unitVector,
} from '@bautin/linalg';
import type { Flow } from './flow.ts';
import { type Lap, returnsOf } from './lap.ts';
import { unevenness } from './nudge.ts';

/** The difference, in scales, is the root of a lap's accuracy, which balances its error with curvature; and at most this. */
const MOST_DIFFERENCE = 1e-3;
/**
 * Each pass beside the start can fold the map, so a lap of m passes bends m² times as much or more, and its difference
 * is divided by m. Beyond this m, the error of the laps would show in the derivative.
 */
const MOST_PASSES = 8;
/** A disturbance of every variable that shrinks to the first part, and to the second in its last turn, leaves no room for a multiplier near 1. */
const VANISHED = 0.03;
const CONTRACTING = 0.5;
/** At least; and up to half the laps that the whole derivative would take. */
const POWER_ITERATIONS = 4;
/** A variable that a move would take past 0 is divided by this instead. */
const MOST_SHRINKAGE = 10;
/** The two one-sided derivatives may differ by this much, or this part of the smaller. */
const MOST_BEND = 0.5;
const MOST_DIRECTIONS = 20;
/** A vector lies in the span of a basis if it leaves it by less than this. */
const SPANNED = 1e-2;

/** The start of the lap, moved by `factor · direction` in scales. A variable of one sign keeps it. */
export function moved({ start, scales, trace }: Lap, factor: number, direction: Float64Array): Float64Array {
  return tabulate(scales.length, (i) => {
    const value = start[i] + factor * direction[i] * scales[i];
    const side = trace.extent.max[i] > 0 ? 1 : -1;
    return trace.extent.keepsSign(i) && value * side < 0 ? start[i] / MOST_SHRINKAGE : value;
  });
}

/** The derivative along a direction. */
function imageOf(flow: Flow, lap: Lap, direction: Float64Array): Float64Array | undefined {
  const passes = Math.min(MOST_PASSES, lap.earlier.length + 1);
  const difference = Math.min(MOST_DIFFERENCE, Math.sqrt(lap.accuracy)) / passes;
  const end = returnsOf(flow, lap, flow.runFrom(moved(lap, difference, direction), lap.tolerance)).pop();
  return end && tabulate(direction.length, (i) => (end.x[i] - lap.end.x[i]) / (difference * lap.scales[i]));
}

function awayFromZero({ start }: Lap, i: number): number {
  return start[i] < 0 ? -1 : 1;
}

function disturbanceOf(lap: Lap, seed: number = 0): Float64Array {
  return tabulate(lap.scales.length, (i) => awayFromZero(lap, i) * unevenness(i * (seed + 1) + seed));
}

/** By power iteration: the last factor of growth, its direction, and whether the disturbance has all but gone. */
export function growthOn(flow: Flow, lap: Lap): { factor: number; direction: Float64Array; vanishes: boolean } {
  let direction = disturbanceOf(lap);
  let factor = 0;
  const most = Math.max(POWER_ITERATIONS, Math.min(direction.length, MOST_DIRECTIONS) >> 1);
  for (let count = 0, left = 1; count < most; count++) {
    const image = imageOf(flow, lap, direction);
    if (!image) return { factor: Infinity, direction, vanishes: false };
    factor = maxAbs(image);
    left *= factor;
    // A first disturbance can have next to nothing of a growing mode, so its image must shrink too.
    if (left < VANISHED && (count > 0 ? factor < CONTRACTING : factor === 0))
      return { factor, direction, vanishes: true };
    direction = rescale(image, 1 / factor);
    if (count > 0 && left * factor ** (most - 1 - count) > VANISHED) break;
  }
  return { factor, direction, vanishes: false };
}

/** Whether the differences to the two sides agree. Over many turns the map can fold within one, and hide its growth. */
export function isLinearAlong(flow: Flow, lap: Lap, direction: Float64Array): boolean {
  const [ahead, behind] = [1, -1].map((sign) => imageOf(flow, lap, rescale(copyOf(direction), sign)));
  if (!ahead || !behind) return false;
  const size = Math.max(1, Math.min(maxAbs(ahead), maxAbs(behind)));
  return maxAbs(addScaled(ahead, 1, behind)) < MOST_BEND * size;
}

/** The derivative A within a subspace, and 0 across it. */
export interface Linearisation {
  /** Orthonormal, in scales. */
  readonly basis: readonly Float64Array[];
  readonly matrix: Float64Array;
  readonly scales: Float64Array;
  /** The multiplier of largest modulus. */
  readonly leading: Complex;
}

/** What is left of a vector across the basis. */
function across(basis: readonly Float64Array[], vector: Float64Array): Float64Array {
  return basis.reduce((rest, each) => addScaled(rest, -dot(rest, each), each), copyOf(vector));
}

/**
 * Each direction costs a lap. A small model has one for each variable. A large one has those of Arnoldi's method, begun
 * again until a new disturbance dies away across the basis, since one sequence cannot part multipliers that are close.
 */
export function linearise(flow: Flow, lap: Lap): Linearisation | undefined {
  const n = lap.scales.length;
  const isLarge = n > MOST_DIRECTIONS;
  const basis: Float64Array[] = [];
  const images: Float64Array[] = [];
  for (let k = 0, isWhole = false; k < Math.min(n, MOST_DIRECTIONS) && !isWhole; k++) {
    const next = isLarge && k > 0 ? across(basis, images[k - 1]) : undefined;
    const isNew = !next || maxAbs(next) < SPANNED * maxAbs(basis[k - 1]);
    const fresh = isLarge ? across(basis, disturbanceOf(lap, k)) : rescale(unitVector(n, k), awayFromZero(lap, k));
    const direction = isNew ? fresh : next;
    const image = imageOf(flow, lap, rescale(direction, 1 / maxAbs(direction)));
    if (!image) return undefined;
    isWhole = isLarge && isNew && maxAbs(across(basis, image)) < VANISHED;
    const length = Math.sqrt(dot(direction, direction));
    basis.push(rescale(direction, 1 / length));
    images.push(rescale(image, 1 / length));
  }
  const m = basis.length;
  const matrix = tabulate(m * m, (e) => dot(basis[Math.floor(e / m)], images[e % m]));
  const leading = eigenvalues(matrix, m)?.values.reduce((a, b) =>
    Math.hypot(b.re, b.im) > Math.hypot(a.re, a.im) ? b : a,
  );
  return leading && { basis, matrix, scales: lap.scales, leading };
}

/** The change over many turns, by implicit Euler on the drift r of one: ((1 + 1/turns)·I − A)·Δ = r. Its limit is Newton's step. */
export function changeOver(turns: number, { basis, matrix, scales }: Linearisation, drift: Float64Array): Float64Array {
  const m = basis.length;
  const system = new DenseSystem(m);
  for (let e = 0; e < m * m; e++) system.matrix[e] = -matrix[e];
  for (let i = 0; i < m; i++) system.matrix[i * (m + 1)] += 1 + 1 / turns;
  system.factor();
  const scaled = tabulate(scales.length, (i) => drift[i] / scales[i]);
  const within = system.solve(tabulate(m, (k) => dot(basis[k], scaled)));
  const change = basis.reduce((sum, each, k) => addScaled(sum, within[k], each), across(basis, scaled));
  return tabulate(scales.length, (i) => change[i] * scales[i]);
}
