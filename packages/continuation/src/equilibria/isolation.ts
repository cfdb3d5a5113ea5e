// Whether an equilibrium stands alone at its parameters, or lies on a curve or surface of equilibria.
// A zero eigenvalue does not tell: x' = −x³ has one too. So another equilibrium is sought on a small sphere about it.
import type { System } from '@bautin/equations';
import {
  combine,
  DenseSystem,
  dot,
  genericVector,
  maxAbs,
  product,
  rescale,
  resized,
  sumOverRow,
  toUnitLength,
  zeros,
} from '@bautin/linalg';
import { entriesAt, jacobiansOf } from '../jacobians/choice.ts';
import { jacobianAt } from '../jacobians/full-matrix.ts';

/** The sphere's radius, in parts of the sizes. Its fifth power is still far above `ROUNDING`. */
const RADIUS = 0.02;
/** A rate is 0 if it is below this part of the sum of its terms. */
const ROUNDING = 1e-14;
/** The Jacobian is regular if its inverse, with rows and columns scaled, is smaller than this. */
const REGULAR = 1e5;
/** On a curve of equilibria the residual soon falls quadratically, and at a double root by a quarter in each step. */
const MAX_STEPS = 60;
/** A step that leaves this part of the residual has stalled at a minimum that is no root. */
const STALLED = 0.95;
/** Each step factors a full matrix of twice this size, which takes a tenth of a second. */
export const MOST_VARIABLES = 300;

/** The sum of the terms of each rate, on the sphere too, since all derivatives may vanish at its centre. */
function rateSizes(system: System, places: readonly Float64Array[], sizes: Float64Array): Float64Array {
  const { layout } = jacobiansOf(system);
  const all = places.map((place) => entriesAt(system, place).map((entry) => (Number.isFinite(entry) ? entry : 0)));
  return sizes.map(
    (_, i) =>
      Math.max(...all.map((entries) => sumOverRow(layout, i, (e, j) => Math.abs(entries[e]) * (sizes[j] ?? 0)))) || 1,
  );
}

function isRegular(system: System, z: Float64Array, sizes: Float64Array, rates: Float64Array): boolean {
  const matrix = jacobiansOf(system).layout.bordered(0);
  if (!matrix.factor(entriesAt(system, z), [], sizes)) return false;
  const response = matrix.solve(resized(product(genericVector(sizes.length), rates), z.length));
  return sizes.every((size, i) => Math.abs(response[i]) < REGULAR * size);
}

/**
 * The Levenberg-Marquardt step d, normal to `radial`, that minimises |f + J d|² + μ²|d|². The augmented form
 *
 *     [ μI   J    0 ] [ r ]   [ −f ]
 *     [ Jᵀ  −μI   v ] [ d ] = [  0 ]
 *     [ 0    vᵀ   0 ] [ λ ]   [  0 ]
 *
 * does not square the condition of J.
 */
function stepOnSphere(
  entry: (i: number, j: number) => number,
  f: Float64Array,
  radial: Float64Array,
  damping: number,
): Float64Array | undefined {
  const n = f.length;
  const width = 2 * n + 1;
  const augmented = new DenseSystem(width);
  const mirror = (row: number, column: number, value: number): void => {
    augmented.matrix[row * width + column] = value;
    augmented.matrix[column * width + row] = value;
  };
  for (let i = 0; i < n; i++) {
    mirror(i, i, damping);
    mirror(n + i, n + i, -damping);
    mirror(n + i, 2 * n, radial[i]);
    for (let j = 0; j < n; j++) mirror(i, n + j, entry(i, j));
  }
  return augmented.factor() ? augmented.solve(rescale(resized(f, width), -1)).subarray(n, 2 * n) : undefined;
}

/** For the equilibrium `z`, whose variables have these `sizes`. One with too many variables to tell counts as isolated. */
export function isIsolated(system: System, z: Float64Array, sizes: Float64Array): boolean {
  const n = system.dimension;
  if (n > MOST_VARIABLES) return true;
  const placeAt = (radial: Float64Array): Float64Array => combine(z, RADIUS, resized(product(radial, sizes), z.length));
  // The equilibria may lie to one side only.
  const starts = [1, -1].map((sign) => toUnitLength(rescale(genericVector(n), sign)));
  const rates = rateSizes(system, [z, ...starts.map(placeAt)], sizes);
  if (isRegular(system, z, sizes, rates)) return true;

  const leadsToRoot = (start: Float64Array): boolean => {
    const f = zeros(n);
    for (let count = 0, radial = start, last = Infinity; count < MAX_STEPS; count++) {
      const place = placeAt(radial);
      system.rhs(place, f);
      const scaled = f.map((rate, i) => rate / rates[i]);
      if (maxAbs(scaled) <= ROUNDING) return true;
      const residual = Math.sqrt(dot(scaled, scaled));
      if (!(residual < STALLED * last)) return false;
      last = residual;
      const jacobian = jacobianAt(system, place);
      const entry = (i: number, j: number): number => (jacobian[i * z.length + j] * sizes[j]) / rates[i];
      // μ = |f| converges quadratically though J is singular (Yamashita and Fukushima, Computing Suppl. 15 (2001) 239).
      const step = stepOnSphere(entry, scaled, radial, residual);
      if (!step) return false;
      radial = toUnitLength(combine(radial, 1 / RADIUS, step));
    }
    return false;
  };
  return !starts.some(leadsToRoot);
}
