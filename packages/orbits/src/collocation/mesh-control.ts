// How large the error of each interval is, and the mesh that makes it the same everywhere.
import { EPSILON, maxAbs, tabulate, zeros } from '@bautin/linalg';
import type { Collocation } from './collocation.ts';
import type { Mesh } from './mesh.ts';

/** The error in a variable that keeps its sign counts against at most this multiple of its present size. */
const LOCAL_SIZE = 100;
/** The error counts against at most this multiple of the way made in the interval, so that the flow's direction is right beside a saddle. */
const LOCAL_WAY = 1000;
/** A new mesh aims at this part of the tolerance, to last for some steps. */
const HEADROOM = 0.1;
/** Widths change by at most this part of the distance between intervals, which leaves room for a front to move. */
const GRADING = 0.8;
const MOST_COARSENING = 2;
const MOST_FOR_RATES = 100;
const FEWEST_INTERVALS = 6;

/**
 * The error of each interval, relative to the size of the cycle. The polynomial's slope misses the flow by a multiple of
 * Legendre's polynomial, most at the ends; its integral is the error, less where a variable decays within the interval.
 * `flows` holds f at each knot; the collocation's Jacobians are those at u.
 */
export function intervalErrors(
  collocation: Collocation,
  mesh: Mesh,
  u: Float64Array,
  flows: Float64Array,
  scales: Float64Array,
): Float64Array {
  const { n, stride, intervals } = mesh;
  const { degree } = mesh.scheme;
  const { jacobians, columns } = collocation.stages;
  const period = Math.exp(u[mesh.periodAt]);
  const { low, high } = mesh.bounds(u);
  // The largest integral of Legendre's polynomial of degree m on [0, 1] is close to 1 / (3.2 m^1.5).
  const gain = 3.2 * degree ** 1.5;
  const reach = high.reduce((most, top, i) => Math.max(most, (top - low[i]) / scales[i]), 0);
  const extents = tabulate(n, (i) => Math.max(high[i] - low[i], 1e-3 * reach * scales[i]));
  const errors = zeros(intervals);
  for (let j = 0; j < intervals; j++) {
    const h = mesh.widths[j] * period;
    const next = (j + 1) % intervals;
    let way = 0;
    for (let i = 0; i < n; i++)
      way = Math.max(way, (h * (Math.abs(flows[j * n + i]) + Math.abs(flows[next * n + i]))) / extents[i]);
    for (let i = 0; i < n; i++) {
      const atStart = Math.abs(mesh.slopeAt(u, j, 0, i) - h * flows[j * n + i]);
      const atEnd = Math.abs(mesh.slopeAt(u, j, degree + 1, i) - h * flows[next * n + i]);
      const decay = h * Math.abs(jacobians[(j * degree * n + i) * columns + i]);
      const value = Math.max(Math.abs(u[j * stride + i]), Math.abs(u[next * stride + i]));
      let against = extents[i] * Math.min(1, LOCAL_WAY * way);
      if (low[i] * high[i] > 0 && high[i] - low[i] === extents[i]) against = Math.min(against, LOCAL_SIZE * value);
      const error = Math.max(atStart, atEnd) / (gain + decay) - 32 * EPSILON * value;
      if (error > 0) errors[j] = Math.max(errors[j], error / Math.max(against, 1e-280 * extents[i]));
    }
  }
  return errors;
}

/** Raises the errors of intervals that are too long for the linearised flow, unless resolving that would cost too much. */
export function includeRates(errors: Float64Array, stiffness: Float64Array, degree: number, tolerance: number): void {
  const longest = 0.7 * degree;
  if (stiffness.reduce((sum, z) => sum + z, 0) > MOST_FOR_RATES * longest) return;
  stiffness.forEach((z, j) => {
    errors[j] = Math.max(errors[j], tolerance * Math.min(10, (z / longest) ** (degree + 1)));
  });
}

/** How many intervals each present one should become. */
function demand(mesh: Mesh, errors: Float64Array, tolerance: number): Float64Array {
  const { widths, intervals } = mesh;
  const wanted = tabulate(
    intervals,
    (j) =>
      widths[j] * Math.min(MOST_COARSENING, ((HEADROOM * tolerance) / errors[j]) ** (1 / (mesh.scheme.degree + 1))),
  );
  for (const direction of [1, intervals - 1]) {
    for (let count = 0, j = 0; count < 2 * intervals; count++) {
      const next = (j + direction) % intervals;
      wanted[next] = Math.min(wanted[next], wanted[j] + (GRADING * (widths[j] + widths[next])) / 2);
      j = next;
    }
  }
  return tabulate(intervals, (j) => widths[j] / wanted[j]);
}

/** A mesh on which the errors are equal and within the tolerance; nothing if the present one is good and not wasteful. */
export function betterMesh(mesh: Mesh, errors: Float64Array, tolerance: number, most: number): Mesh | undefined {
  const counts = demand(mesh, errors, tolerance);
  const total = counts.reduce((sum, count) => sum + count, 0);
  // An even number keeps the mesh symmetric for a cycle whose two halves are mirror images.
  const intervals = Math.min(most, Math.max(FEWEST_INTERVALS, 2 * Math.ceil(total / 2)));
  if (maxAbs(errors) <= tolerance && intervals > 0.8 * mesh.intervals) return undefined;
  const widths = zeros(intervals);
  for (let target = 0, j = 0, left = counts[0]; target < intervals; target++) {
    let needed = total / intervals;
    while (needed > left && j + 1 < counts.length) {
      widths[target] += (left / counts[j]) * mesh.widths[j];
      needed -= left;
      left = counts[++j];
    }
    widths[target] += (needed / counts[j]) * mesh.widths[j];
    left -= needed;
  }
  return mesh.withWidths(widths);
}
