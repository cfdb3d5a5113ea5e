// The sizes against which the solutions of a boundary-value problem are measured.
import { naturalSizes, parameterScale, type Range } from '@bautin/continuation';
import { tabulate } from '@bautin/linalg';
import { LEAST_SWING, SCALE_MEMORY } from '../cycles/metric.ts';
import type { BoundaryProblem, OnMesh } from './problem.ts';

/** The least scale of each variable and free unknown, on a curve that begins here. */
export function firstFloors({ system, ranges, sizes }: BoundaryProblem, { mesh, u }: OnMesh): Float64Array {
  const { low, high } = mesh.bounds(u);
  const peak = mesh.withParameters(
    u,
    high.map((top, i) => (top > -low[i] ? top : low[i])),
  );
  const free = Array.from(
    peak.subarray(mesh.n, peak.length - ranges.length),
    (value, c) => sizes?.[c] ?? (Math.abs(value) || 1),
  );
  const natural = naturalSizes(system, peak, [...free.map((size): Range => [0, size]), ...ranges]);
  // A variable that is 0 has no size of its own, and grows to the natural one on a branch that crosses.
  const own = natural.map((size, i) =>
    Math.max(SCALE_MEMORY * (high[i] - low[i]), (peak[i] === 0 ? 1 : LEAST_SWING) * size),
  );
  return Float64Array.of(...own, ...free);
}

/** Of z. A variable has its extent, but may be constant, and then has a part of its size. */
export function scalesAt({ ranges }: BoundaryProblem, { mesh, u }: OnMesh, floors: Float64Array): Float64Array {
  const { n } = mesh;
  const { low, high } = mesh.bounds(u);
  const z = mesh.withParameters(u, u);
  return tabulate(z.length, (i) => {
    if (i >= floors.length) return parameterScale(ranges[i - floors.length], z[i]);
    return Math.max(floors[i], i < n ? Math.max(high[i] - low[i], SCALE_MEMORY * Math.abs(high[i])) : Math.abs(z[i]));
  });
}
