// An orbit of a forced system takes a whole number K of the forcing's periods. Its states at their starts are the orbit
// of the stroboscopic map.
import { breaksOf, type System } from '@bautin/equations';
import { type Anchors, nextAnchored } from '../collocation/clock.ts';
import type { Mesh } from '../collocation/mesh.ts';

/** K; and 0 if the system is not forced. */
export function forcingPeriodsOf({ forcing }: System, mesh: Mesh, u: Float64Array): number {
  return forcing ? Math.max(1, Math.round(mesh.period(u) / forcing.period(mesh.withParameters(u, u)))) : 0;
}

/** The start of each period, the breaks in it, and the end of the last. Nothing if the system is not forced. */
export function anchorsFor(system: System, mesh: Mesh, u: Float64Array): Anchors | undefined {
  const { forcing } = system;
  if (!forcing) return undefined;
  const periods = forcingPeriodsOf(system, mesh, u);
  return (z) => {
    const [period, within] = [forcing.period(z), [0, ...breaksOf(forcing, z)]];
    const starts = Array.from({ length: periods }, (_, k) => k * period);
    return [...starts.flatMap((start) => within.map((time) => start + time)), periods * period];
  };
}

/** The mesh to go on with from the cycle `u` on `mesh`, as for `nextAnchored`. */
export function meshFor(system: System, mesh: Mesh, u: Float64Array, better?: Mesh, isGood: boolean = false): Mesh {
  const anchors = anchorsFor(system, mesh, u)?.(mesh.withParameters(u, u));
  return anchors ? nextAnchored(mesh, anchors, better, isGood) : (better ?? mesh);
}

/** A function on the mesh at the start of each of these periods. */
export function strobed(mesh: Mesh, values: Float64Array, periods: number): Float64Array[] {
  return Array.from({ length: periods }, (_, k) => mesh.valueAt(values, k / periods));
}
