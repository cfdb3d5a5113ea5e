// What tells the responses of a forced system apart by their phase, whichever multiple of the period each is entered at.
// Under weak forcing, the stable and the unstable locked orbit differ in nothing else.

import { forcingPeriodsOf, strobed } from './periods.ts';
import type { Response, ResponseCurve } from './response.ts';

/** Beside a fold the phase moves as the root of the parameter, which is compared to 1e-4. */
const SAME_PHASE = 1e-2;

/** A function of the state at the starts of the periods, with its slope along the branch. */
interface Reading {
  readonly values: readonly number[];
  readonly slopes: readonly number[];
  readonly scale: number;
}

/** Each variable; but for an angle its cosine and sine, which whole turns do not change. None if the system is not forced. */
function readingsOf(curve: ResponseCurve, { u, tangent, solution }: Response): Reading[] {
  // A point's own solution may be from the mesh before.
  const mesh = solution.curve === curve ? solution.mesh : curve.mesh;
  const { system } = curve.family;
  const periods = forcingPeriodsOf(system, mesh, u);
  if (periods === 0) return [];
  const [states, changes] = [u, tangent].map((values) => strobed(mesh, values, periods));
  return Array.from(states[0]).flatMap((_, i) => {
    const [values, slopes] = [states, changes].map((rows) => rows.map((row) => row[i]));
    const angle = system.angles?.find(({ index }) => index === i);
    if (!angle) return { values, slopes, scale: curve.scales[i] };
    const rate = (2 * Math.PI) / angle.period;
    return [0, Math.PI / 2].map((lag) => ({
      values: values.map((value) => Math.cos(rate * value - lag)),
      slopes: values.map((value, k) => -rate * slopes[k] * Math.sin(rate * value - lag)),
      scale: rate * curve.scales[i],
    }));
  });
}

function mean(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}

export interface Phase {
  /** The greatest and least of each reading, and their scales. */
  readonly coordinates: readonly number[];
  readonly scales: readonly number[];
  /** The scaled slopes of each reading's mean, and of half its variance. */
  readonly heading: readonly number[];
}

export function phaseOf(point: Response): Phase {
  const readings = readingsOf(point.solution.curve, point);
  return {
    coordinates: readings.flatMap(({ values }) => [Math.max(...values), Math.min(...values)]),
    scales: readings.flatMap(({ scale }) => [scale, scale]),
    heading: readings.flatMap(({ values, slopes, scale }) => {
      const centre = mean(values);
      return [mean(slopes) / scale, mean(values.map((value, k) => (value - centre) * slopes[k])) / scale ** 2];
    }),
  };
}

export function isSamePhase(first: Response, second: Response): boolean {
  const [a, b] = [first, second].map(phaseOf);
  return a.coordinates.every((value, i) => Math.abs(value - b.coordinates[i]) < SAME_PHASE * a.scales[i]);
}

/** The distance along the tangent at which a subharmonic would repeat after fewer periods; infinite if it nears no such orbit. */
export function distanceToRepetition(curve: ResponseCurve, point: Response): number {
  const readings = readingsOf(curve, point);
  const periods = readings[0]?.values.length ?? 0;
  let least = Infinity;
  for (let shift = 1; shift < periods; shift++) {
    if (periods % shift > 0) continue;
    let [squares, shrinking] = [0, 0];
    for (const { values, slopes, scale } of readings) {
      for (let k = 0; k < periods; k++) {
        const gap = (values[(k + shift) % periods] - values[k]) / scale;
        squares += gap * gap;
        shrinking -= (gap * (slopes[(k + shift) % periods] - slopes[k])) / scale;
      }
    }
    if (shrinking > 0) least = Math.min(least, squares / shrinking);
  }
  return least;
}
