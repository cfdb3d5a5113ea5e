// Whether two cycles are one. Phase and mesh are arbitrary, so only what depends on neither is compared.

import { differenceOf, type System } from '@bautin/equations';
import type { Mesh } from '../collocation/mesh.ts';
import { anglesOfCentre, centreOf } from './rotation.ts';

/** Means, parameters and log(period) agree to this part of their scales: a hundred times the usual tolerance of a mesh. */
const SAME_VALUE = 1e-4;
/** Maxima agree to this part. It is loose, because they are taken at the nodes only. */
const SAME_MAXIMUM = 0.05;

interface OnMesh {
  readonly mesh: Mesh;
  readonly u: Float64Array;
}

/** `scales` are those of the variables and the parameters. */
export function isSameCycle(system: System, a: OnMesh, b: OnMesh, scales: Float64Array): boolean {
  const angles = anglesOfCentre(system, a.mesh);
  const agree = (measure: (cycle: OnMesh) => Float64Array, tolerance: number): boolean => {
    const other = measure(b);
    return measure(a).every((value, i) => Math.abs(differenceOf(angles, i, value, other[i])) < tolerance * scales[i]);
  };
  return (
    Math.abs(a.u[a.mesh.periodAt] - b.u[b.mesh.periodAt]) < SAME_VALUE &&
    agree(({ mesh, u }) => mesh.withParameters(u, centreOf(mesh, u)), SAME_VALUE) &&
    agree(({ mesh, u }) => mesh.span(u).high, SAME_MAXIMUM)
  );
}
