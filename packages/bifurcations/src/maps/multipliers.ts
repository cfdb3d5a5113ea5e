// The multipliers of an orbit of a map: the eigenvalues of the product of the Jacobians along it.
import { type Spectrum, scaledJacobian } from '@bautin/continuation';
import type { Iterate } from '@bautin/equations';
import { type Complex, copyOf, EPSILON, eigenvalues, logEigenvaluesOfProduct, maxAbs, zeros } from '@bautin/linalg';

/** A multiplier 0 has no logarithm that JSON could hold, so it has that of the least positive number. */
const LEAST_LOG = Math.log(Number.MIN_VALUE);
/** The rounding error that each factor of size 1 adds to a multiplier. */
const ROUNDING_PER_FACTOR = 8 * EPSILON;
/** The square of a growth must be a finite number. */
const LARGEST_LOG = 300;
/** Balancing need only be rough. */
const BALANCING_PASSES = 3;

function productOf(factors: readonly Float64Array[], n: number): Float64Array {
  return factors.reduce((before, factor) => {
    const after = zeros(n * n);
    for (let i = 0; i < n; i++)
      for (let k = 0; k < n; k++) for (let j = 0; j < n; j++) after[i * n + j] += factor[i * n + k] * before[k * n + j];
    return after;
  });
}

/**
 * Scales in which the rows and columns of Σ|J| are alike in size (Osborne's balancing). The periodic Schur form does
 * no balancing of its own, and the scales of the first point can be far from those of the others.
 */
function balancedScales(jacobians: readonly Float64Array[], n: number, given: Float64Array): Float64Array {
  const sum = jacobians.reduce(
    (total, jacobian) => total.map((entry, e) => entry + Math.abs(jacobian[e])),
    zeros(n * given.length),
  );
  const scales = copyOf(given);
  for (let pass = 0; pass < BALANCING_PASSES; pass++) {
    for (let i = 0; i < n; i++) {
      let [row, column] = [0, 0];
      for (let j = 0; j < n; j++) {
        if (j === i) continue;
        row += (sum[i * given.length + j] * scales[j]) / scales[i];
        column += (sum[j * given.length + i] * scales[i]) / scales[j];
      }
      // A coupling that goes one way only can be made as weak as is wanted.
      scales[i] *= row > 0 && column > 0 ? Math.sqrt(row / column) : Math.max(1, row) / Math.max(1, column);
    }
  }
  return scales;
}

export interface Multipliers {
  /** By falling modulus. */
  readonly logarithms: Complex[];
  /** What rounding in the factors does to a multiplier of size 1. */
  readonly noise: number;
}

/** From the factors, since their product loses the small ones. It is formed only if a factor is singular or a number. */
export function multipliersOf(iterate: Iterate, z: Float64Array, given: Float64Array): Multipliers | undefined {
  const { dimension: n, period, derivativeError } = iterate;
  const jacobians = iterate
    .orbit(z)
    .slice(0, period)
    .map(({ jacobian }) => jacobian);
  const isProduct = period > 1 && n > 1;
  const scales = isProduct ? balancedScales(jacobians, n, given) : given;
  const factors = jacobians.map((jacobian) => scaledJacobian(jacobian, n, scales));
  const weight = isProduct ? factors.reduce((sum, factor) => sum + Math.max(1, maxAbs(factor)) ** 2, 0) : period;
  const logarithms =
    (isProduct ? logEigenvaluesOfProduct(factors.map(copyOf), n) : undefined) ??
    eigenvalues(productOf(factors, n), n)
      ?.values.map(({ re, im }) => ({
        re: Math.max(LEAST_LOG, Math.log(Math.hypot(re, im))),
        im: Math.atan2(im + 0, re + 0),
      }))
      .sort((p, q) => q.re - p.re || q.im - p.im);
  return logarithms && { logarithms, noise: weight * (ROUNDING_PER_FACTOR + derivativeError[0]) };
}

/**
 * The modes |μ| − 1 + i·arg μ. Unlike the logarithm, this stays finite where a multiplier passes 0, as one does on
 * most stable branches. `shifted` is the spectrum of the iterate, whose errors the later points of the orbit share.
 */
export function growthOf({ logarithms, noise }: Multipliers, shifted: Spectrum): Spectrum {
  const whole = noise + Math.max(...shifted.noise);
  return {
    modes: logarithms.map(({ re, im }) => ({ re: Math.expm1(Math.min(re, LARGEST_LOG)), im })),
    noise: logarithms.map(() => whole),
  };
}

/** |μ + 1|, for a mode as `growthOf` gives it. */
export function distanceFromFlip({ re, im }: Complex): number {
  return Math.hypot(re, 2 * Math.sqrt(1 + re) * Math.sin((Math.PI - Math.abs(im)) / 2));
}
