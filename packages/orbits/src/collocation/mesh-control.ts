// The mesh that makes the error the same in every interval (equidistribution).
import { maxAbs, tabulate, zeros } from '@bautin/linalg';
import type { Mesh } from './mesh.ts';

/** A new mesh aims at this part of the tolerance, to last for some steps. */
const HEADROOM = 0.1;
/** Widths change by at most this part of the distance between intervals, which leaves room for a front to move. */
const GRADING = 0.8;
/** A width grows by at most this factor at a time, since error ∝ h^(m+1) holds only near the width it was measured at. */
const MOST_COARSENING = 2;
/** A mesh within the tolerance is kept unless one with at most this part of its intervals would do. A change costs a solve. */
const WORTH_COARSENING = 0.8;
/** Three to each half of a sine. */
export const FEWEST_INTERVALS: number = 6;
/** Bounds the time of a step in a small model. */
const MOST_INTERVALS = 2000;
/** Bounds the memory in a large one. */
const MOST_NUMBERS = 4e7;
/** A step is refused if the error at its end is this many times that which the mesh was made for. */
const ERROR_GROWTH = 30;
/** A mesh cannot always reach the tolerance. It then counts as made for up to this many times the tolerance. */
const MOST_SHORTFALL = 10;

/** An even number keeps the mesh symmetric for a cycle whose two halves are mirror images. */
export function evenCount(intervals: number): number {
  return 2 * Math.ceil(intervals / 2);
}

/** The most intervals of a mesh, if each takes this many numbers. */
export function intervalsWithin(numbers: number): number {
  return Math.min(MOST_INTERVALS, evenCount(MOST_NUMBERS / numbers));
}

/** The error at which a step is refused, on a mesh adapted to a cycle whose largest error was `worst`. */
export function errorLimit(tolerance: number, worst: number = Infinity): number {
  return ERROR_GROWTH * Math.max(tolerance, Math.min(worst / MOST_SHORTFALL, MOST_SHORTFALL * tolerance));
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
      if (!mesh.isOpen || Math.abs(next - j) === 1)
        wanted[next] = Math.min(wanted[next], wanted[j] + (GRADING * (widths[j] + widths[next])) / 2);
      j = next;
    }
  }
  return tabulate(intervals, (j) => widths[j] / wanted[j]);
}

/** A mesh on which the errors are equal and within the tolerance; nothing if the present one is good and not wasteful. */
export function betterMesh(
  mesh: Mesh,
  errors: Float64Array,
  tolerance: number,
  most: number = MOST_INTERVALS,
): Mesh | undefined {
  const counts = demand(mesh, errors, tolerance);
  const total = counts.reduce((sum, count) => sum + count, 0);
  const intervals = Math.min(most, Math.max(FEWEST_INTERVALS, evenCount(total)));
  if (maxAbs(errors) <= tolerance && intervals > WORTH_COARSENING * mesh.intervals) return undefined;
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
