// The multipliers of an orbit of a map: the eigenvalues of the product of the Jacobians along it.
import { type Spectrum, scaledJacobian } from '@bautin/continuation';
import type { Iterate } from '@bautin/equations';
import { type Complex, EPSILON, eigenvalues, logEigenvaluesOfProduct, zeros } from '@bautin/linalg';

/** A multiplier 0 has no logarithm that JSON could hold, so it has that of the least positive number. */
const LEAST_LOG = Math.log(Number.MIN_VALUE);
/** The rounding error that each factor of size 1 adds to a multiplier. */
const ROUNDING_PER_FACTOR = 8 * EPSILON;
/** The square of a growth must be a finite number. */
const LARGEST_LOG = 300;

function productOf(factors: readonly Float64Array[], n: number): Float64Array {
  return factors.reduce((before, factor) => {
    const after = zeros(n * n);
    for (let i = 0; i < n; i++)
      for (let k = 0; k < n; k++) for (let j = 0; j < n; j++) after[i * n + j] += factor[i * n + k] * before[k * n + j];
    return after;
  });
}

/**
 * Their logarithms, by falling modulus. They come from the factors, since the product loses the small ones. Only
 * where a factor is singular, or there is one number to find, is it multiplied out.
 */
export function logMultipliers(iterate: Iterate, z: Float64Array, scales: Float64Array): Complex[] | undefined {
  const { dimension: n, period } = iterate;
  const stops = iterate.orbit(z).slice(0, period);
  const factors = (): Float64Array[] => stops.map(({ jacobian }) => scaledJacobian(jacobian, n, scales));
  return (
    (period > 1 && n > 1 ? logEigenvaluesOfProduct(factors(), n) : undefined) ??
    eigenvalues(productOf(factors(), n), n)
      ?.values.map(({ re, im }) => ({
        re: Math.max(LEAST_LOG, Math.log(Math.hypot(re, im))),
        im: Math.atan2(im + 0, re + 0),
      }))
      .sort((p, q) => q.re - p.re || q.im - p.im)
  );
}

/**
 * The modes |μ| − 1 + i·arg μ. Unlike the logarithm, this stays finite where a multiplier passes 0, as one does on
 * most stable branches. `shifted` is the spectrum of the iterate, whose errors the later points of the orbit share.
 */
export function growthOf(logarithms: readonly Complex[], shifted: Spectrum, { map, period }: Iterate): Spectrum {
  const noise = Math.max(...shifted.noise) + period * (ROUNDING_PER_FACTOR + map.derivativeError[0]);
  return {
    modes: logarithms.map(({ re, im }) => ({ re: Math.expm1(Math.min(re, LARGEST_LOG)), im })),
    noise: logarithms.map(() => noise),
  };
}

/** |μ + 1|, for a mode as `growthOf` gives it. */
export function distanceFromFlip({ re, im }: Complex): number {
  return Math.hypot(re, 2 * Math.sqrt(1 + re) * Math.sin((Math.PI - Math.abs(im)) / 2));
}
