// Cycles that are held to a symmetry. If a permutation shifts them by a part of the period, the mesh repeats with that
// part, so that the collocation equations have the symmetry too, and Newton's corrections can be projected exactly.
import type { FixedSubspace } from '@bautin/equations';
import { addScaled, combine, tabulate } from '@bautin/linalg';
import type { Mesh } from '../collocation/mesh.ts';

/** The least even multiple of the parts that is no less than `count`. */
export function repeatingCount(subspace: FixedSubspace | undefined, count: number): number {
  const parts = subspace?.isotropy.parts ?? 1;
  const unit = parts % 2 === 0 ? parts : 2 * parts;
  return unit * Math.ceil(count / unit);
}

/** A mesh with the density that `mesh` has on the first part of the period, on every part. */
export function repeatingMesh(subspace: FixedSubspace | undefined, mesh: Mesh): Mesh {
  const parts = subspace?.isotropy.parts ?? 1;
  if (parts === 1) return mesh;
  const { knots, widths } = mesh;
  const last = knots.findLastIndex((knot) => knot < 1 / parts);
  const reach = last + (1 / parts - knots[last]) / widths[last];
  const count = repeatingCount(subspace, mesh.intervals) / parts;
  const knotAt = (k: number): number => {
    const place = (reach * k) / count;
    const j = Math.min(last, Math.floor(place));
    return knots[j] + (place - j) * widths[j];
  };
  return mesh.withWidths(tabulate(count * parts, (j) => knotAt((j % count) + 1) - knotAt(j % count)));
}

/** Projects a change of the unknowns in place. */
export function projectOnMesh(subspace: FixedSubspace, { n, size, intervals }: Mesh, change: Float64Array): void {
  const { parts } = subspace.isotropy;
  for (let at = 0; at < size / parts; at += n) subspace.project(change, at, size / parts);
  const count = intervals / parts;
  for (let j = 0; j < count && parts > 1; j++) {
    let sum = 0;
    for (let k = j; k < intervals; k += count) sum += change[size + k];
    for (let k = j; k < intervals; k += count) change[size + k] = sum / parts;
  }
}

/** The nearest unknowns within the subspace. Projected corrections would never remove what rounding adds outside it. */
export function nearestOnMesh(subspace: FixedSubspace | undefined, mesh: Mesh, u: Float64Array): Float64Array {
  if (!subspace) return u;
  const state = subspace.origin(mesh.parameters(u));
  const origin = tabulate(u.length, (e) => (e < mesh.size ? state[e % mesh.n] : 0));
  const change = combine(u, -1, origin);
  projectOnMesh(subspace, mesh, change);
  return addScaled(change, 1, origin);
}
