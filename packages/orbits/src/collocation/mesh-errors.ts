// How large the error of each interval is.
import { EPSILON, fastestRate, tabulate, zeros } from '@bautin/linalg';
import type { Collocation } from './collocation.ts';
import { LEAST_SCALE } from './local-scales.ts';
import type { Mesh } from './mesh.ts';

/** The error in a variable that keeps its sign counts against at most this multiple of its present size. */
const LOCAL_SIZE = 100;
/** The error counts against at most this multiple of the distance covered in the interval, so that the flow's direction is right beside a saddle. */
const LOCAL_DISTANCE = 1000;
/** The largest integral of Legendre's polynomial of degree m on [0, 1] is close to 1 / (LEGENDRE_GAIN · m^1.5). */
const LEGENDRE_GAIN = 3.2;
/** In scaled variables, no extent counts as less than this part of the largest, or a constant variable would decide the mesh. */
const LEAST_EXTENT = 1e-3;
/** The part of a variable's value that rounding adds to its estimated error. No mesh removes it. */
const ROUNDING = 32 * EPSILON;
/** An interval of degree m resolves the linearised flow while rate × time is at most this times m. */
export const RESOLVED_RATE: number = 0.7;
/** The linearised flow is left unresolved if it would take more intervals than this. */
const MOST_INTERVALS_FOR_RATES = 100;
/** A rate in 1/t, at a singular end, is resolved by no mesh. So rates refine no interval at an end, or of less than this part. */
const NARROWEST_FOR_RATES = 1e-3;
/** An unresolved rate counts as at most this many times the tolerance, so that it refines the mesh gradually. */
const MOST_RATE_ERROR = 10;

/** The miss in the polynomial's slope at an end of an interval, over the error that it makes. */
export function slopeGain(degree: number): number {
  return LEGENDRE_GAIN * degree ** 1.5;
}

/**
 * The error of each interval, relative to the size of the cycle. The polynomial's slope misses the flow by a multiple of
 * Legendre's polynomial, most at the ends; its integral is the error, less where a variable decays within the interval.
 * `flows` has f at each knot, and `decayRate` gives the rate at which variable i returns by itself in interval j.
 * Where time runs, `flowsAtEnds` has f at the end of each interval. The cycle may then be constant, and has no saddle.
 */
export function intervalErrors(
  mesh: Mesh,
  u: Float64Array,
  scales: Float64Array,
  flows: Float64Array,
  decayRate: (j: number, i: number) => number,
  flowsAtEnds?: Float64Array,
): Float64Array {
  const { n, stride, intervals } = mesh;
  const { degree } = mesh.scheme;
  const period = mesh.period(u);
  const { low, high } = mesh.span(u);
  const gain = slopeGain(degree);
  const largest = high.reduce((most, top, i) => Math.max(most, (top - low[i]) / scales[i]), flowsAtEnds ? 1 : 0);
  const extents = tabulate(n, (i) => Math.max(high[i] - low[i], LEAST_EXTENT * largest * scales[i]));
  const errors = zeros(intervals);
  for (let j = 0; j < intervals; j++) {
    const h = mesh.widths[j] * period;
    const next = (j + 1) % intervals;
    let distance = flowsAtEnds ? 1 : 0;
    for (let i = 0; i < n; i++)
      distance = Math.max(distance, (h * (Math.abs(flows[j * n + i]) + Math.abs(flows[next * n + i]))) / extents[i]);
    for (let i = 0; i < n; i++) {
      const atStart = Math.abs(mesh.slopeAt(u, j, 0, i) - h * flows[j * n + i]);
      const atEnd = Math.abs(
        mesh.slopeAt(u, j, degree + 1, i) - h * (flowsAtEnds ? flowsAtEnds[j * n + i] : flows[next * n + i]),
      );
      const decay = h * Math.abs(decayRate(j, i));
      const value = Math.max(
        Math.abs(u[j * stride + i]),
        Math.abs(u[next > 0 || !mesh.isOpen ? next * stride + i : mesh.size - n + i]),
      );
      let against = extents[i] * Math.min(1, LOCAL_DISTANCE * distance);
      if (!mesh.isOpen && low[i] * high[i] > 0 && high[i] - low[i] === extents[i])
        against = Math.min(against, LOCAL_SIZE * value);
      const error = Math.max(atStart, atEnd) / (gain + decay) - ROUNDING * value;
      if (error > 0) errors[j] = Math.max(errors[j], error / Math.max(against, LEAST_SCALE * extents[i]));
    }
  }
  return errors;
}

/** Raises the errors of intervals that are too long for the linearised flow, unless resolving that would cost too much. */
export function includeRates(errors: Float64Array, stiffness: Float64Array, degree: number, tolerance: number): void {
  const longest = RESOLVED_RATE * degree;
  if (stiffness.reduce((sum, z) => sum + z, 0) > MOST_INTERVALS_FOR_RATES * longest) return;
  stiffness.forEach((z, j) => {
    errors[j] = Math.max(errors[j], tolerance * Math.min(MOST_RATE_ERROR, (z / longest) ** (degree + 1)));
  });
}

/** The fastest rate times the duration, for each interval. */
export function stiffnessOf({ stages, sampler }: Collocation, mesh: Mesh, u: Float64Array): Float64Array {
  const { columns, jacobians } = stages;
  const { n, scheme } = mesh;
  const rate = (stage: number): number => fastestRate(jacobians, n, columns, stage * n * columns);
  const maySingular = mesh.isOpen && sampler.system.forcing;
  const isExempt = (j: number): boolean => j === 0 || j + 1 === mesh.intervals || mesh.widths[j] < NARROWEST_FOR_RATES;
  return tabulate(mesh.intervals, (j) =>
    maySingular && isExempt(j)
      ? 0
      : mesh.duration(u, j) * Math.max(rate(j * scheme.degree), rate((j + 1) * scheme.degree - 1)),
  );
}
