// What the turns of angles add to the records of cycles.
import type { Point } from '@bautin/continuation';
import { type Angle, principalTurn, radianOf, reportedAngles, turnsIn } from '@bautin/equations';
import { anglesOfCentre, type Cycle, centreOf, type Profile } from '@bautin/orbits';
import type { Winding } from '@bautin/results';
import type { Problem } from '../../options/problem.ts';

/** A function on a mesh: a cycle, or a solution over an interval. */
export interface Collocated {
  readonly u: Float64Array;
  readonly solution: Pick<Cycle, 'mesh'>;
}

/** A mean of unit vectors that is shorter than this is the error of the cycle, and has no direction. */
const UNIFORM = 1e-5;

/** Between two values of all the system's `variables`. Nothing if the model has no angles. */
export function windingBetween(
  { model, system }: Problem,
  first: ArrayLike<number>,
  last: ArrayLike<number>,
): { winding?: Winding } {
  const entries = Object.entries(model.angles ?? {}).flatMap(([name, period]) => {
    const k = system.variables.indexOf(name);
    return k < 0 || !period ? [] : [[name, turnsIn(last[k] - first[k], period)] as const];
  });
  return entries.length > 0 ? { winding: Object.fromEntries(entries) } : {};
}

export function windingOf(problem: Problem, { states, max }: Profile): { winding?: Winding } {
  return windingBetween(problem, states, states.subarray(-max.length));
}

/**
 * The plain mean of a rotating angle depends on where the cycle begins. This is the direction of the mean of exp(iθ),
 * where the rotation lingers. A uniform one has the middle of the principal turn.
 */
export function circularMean({ u, solution: { mesh } }: Collocated, rotation: Angle): number {
  const { index, period } = rotation;
  const radian = radianOf(rotation);
  const middle = principalTurn(period)[0] + period / 2;
  const { n, stride, widths, scheme } = mesh;
  let [x, y] = [0, 0];
  for (let j = 0; j < widths.length; j++) {
    for (let l = 0; l < scheme.degree; l++) {
      const angle = (u[j * stride + (l + 1) * n + index] - middle) / radian;
      x += widths[j] * scheme.weights[l] * Math.cos(angle);
      y += widths[j] * scheme.weights[l] * Math.sin(angle);
    }
  }
  return Math.hypot(x, y) < UNIFORM ? middle : middle + radian * Math.atan2(y, x);
}

/**
 * What a fingerprint needs besides extrema: the turns of each angle, and the lag of each that rotates. `at` are the places
 * of the maxima, the minima and these among its coordinates. `turns` and `shape` are as in `cycleFingerprint`.
 */
export function turnCoordinates(
  { u, solution: { curve, mesh } }: Point<Cycle>,
  at: { max: number; min: number; own: number },
  turns: number,
  shape: number,
): { coordinates: number[]; tolerances: number[]; angles: Angle[] } {
  const { system } = curve.family;
  if (!system.angles?.length) return { coordinates: [], tolerances: [], angles: [] };
  const centre = centreOf(mesh, u);
  const lags = anglesOfCentre(system, mesh);
  const counts = lags.map(({ index }) => mesh.rotations.find((rotation) => rotation.index === index)?.count ?? 0);
  const moved = (angles: Angle[], by: number): Angle[] =>
    angles.map(({ index, period }) => ({ index: index + by, period }));
  return {
    coordinates: [
      ...lags.map(({ index }, k) => (counts[k] ? centre[index] : 0)),
      ...counts.map((count) => count / turns),
    ],
    tolerances: [...lags.map(({ index }) => shape * curve.scales[index]), ...counts.map(() => 0)],
    angles: [
      ...[at.max, at.min].flatMap((first) => moved(reportedAngles(system), first)),
      ...lags.map(({ period }, k) => ({ index: at.own + k, period })),
    ],
  };
}
