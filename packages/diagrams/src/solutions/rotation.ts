// One period of a cycle from any time on, with its angles running on without a jump.
import { inPrincipalTurn, principalTurn } from '@bautin/equations';
import { combine, findRoot } from '@bautin/linalg';
import type { Track } from '@bautin/orbits';

/** A passage is located to this part of the period. */
const PRECISION = 1e-14;
/** A rotation that begins on the edge of a turn is placed by where it is after this part of its gain. */
const INWARD = 1e-9;

/** The system's z at a time in periods, which may be past 1. */
function placeAt({ orbit, z }: Track, time: number): Float64Array {
  return orbit.mesh.advance(orbit.at(time % 1, z.slice()), 0, Math.floor(time));
}

/** A time at which variable `index` passes the end of its principal turn, and so is greatest. Nothing unless it rotates. */
export function passageOf(track: Track, index: number): number | undefined {
  const rotation = track.orbit.mesh.rotations.find((each) => each.index === index);
  if (!rotation) return undefined;
  const { period, count } = rotation;
  const [edge] = principalTurn(period);
  const level = edge + period * (count > 0 ? Math.ceil : Math.floor)((track.z[index] - edge) / period);
  const height = (time: number): number => placeAt(track, time)[index] - level;
  const [first, last] = [0, 1].map((x) => ({ x, y: height(x) }));
  return first.y * last.y < 0 ? findRoot(height, first, last, PRECISION).x % 1 : 0;
}

/** At these parts of the period after `start`. Angles that rotate begin in their principal turns. */
export function placesAlong(track: Track, start: number, parts: readonly number[]): Float64Array[] {
  const { orbit } = track;
  const first = orbit.mesh.advance(placeAt(track, start), 0, INWARD);
  const shift = combine(inPrincipalTurn(orbit.mesh.rotations, first), -1, first);
  // The last is the first again, to every digit.
  return parts.map((part) =>
    orbit.mesh.advance(combine(placeAt(track, start + (part % 1)), 1, shift), 0, Math.floor(part)),
  );
}
