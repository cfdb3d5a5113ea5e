// Short chords along one step of a curve, with bounds on their errors.
//
// Two curves can be nearer each other than either is to the chord of its step, and those chords would cross again and
// again. So a step is bent as the blend of two parabolas, each through its ends and one neighbour (Overhauser's curve).
// The difference of the two estimates the error.
import { between, distance, nearestPart, type Place, turnOf } from '@bautin/results';
import type { Segment } from './arrangement.ts';

/** Two computations agree on the place of a bifurcation to about this part of the box. */
export const AGREEMENT = 2e-6;
/** A neighbour nearer than this part of the step would magnify the error of its place. */
const LEAST_SPACING = 0.05;
/** A sharper turn, in radians, is a corner, and says nothing of the bend. */
const CORNER = 0.7;
/** Parabolas can agree by chance, so this part of the sagitta is always doubted. With one parabola, all of it is. */
const DOUBTED = { withTwo: 0.02, withOne: 1 };
/** The error of a step between corners, as a part of its length. */
const UNBENT = 0.1;
/** More chords to a step would only lengthen the outlines. */
const MOST_CHORDS = 10;

export interface Chord extends Segment {
  /** Bounds on the distance of the curve from its ends, and on what the middle adds to that. */
  readonly errors: readonly [number, number];
  readonly bow: number;
}

export const lengthOf = ({ from, to }: Segment): number => distance(from, to);

/** The farthest that the curve can be from a chord. */
export const errorOf = ({ errors, bow }: Chord): number => AGREEMENT + Math.max(...errors) + bow;

/** Whether a place is too near a chord to tell on which side of the curve it is. */
export function isBeside({ from, to, errors, bow }: Chord, place: Place): boolean {
  const part = nearestPart(place, from, to);
  const error = AGREEMENT + errors[0] + part * (errors[1] - errors[0]) + 4 * bow * part * (1 - part);
  return distance(place, between(from, to, part)) < error;
}

/** The sagitta κL²/8 of the step from `places[k]` in one direction, with κ from the points behind. Positive for a left turn. */
function sagittaAfter(places: readonly Place[], k: number, direction: number): number | undefined {
  const [b, c] = [places[k], places[k + direction]];
  let behind = k - direction;
  while (places[behind] && distance(places[behind], b) <= LEAST_SPACING * distance(b, c)) behind -= direction;
  const a = places[behind];
  if (!a) return undefined;
  const angle = Math.atan2(turnOf(a, b, c), (b[0] - a[0]) * (c[0] - b[0]) + (b[1] - a[1]) * (c[1] - b[1]));
  if (Math.abs(angle) > CORNER) return undefined;
  return (direction * Math.sin(angle) * distance(b, c) ** 2) / (4 * distance(a, c));
}

/** Of the step that begins at `places[k]`. They divide it evenly. */
export function chordsOf(places: readonly Place[], k: number): Chord[] {
  const [from, to] = [places[k], places[k + 1]];
  const length = distance(from, to);
  const known = [sagittaAfter(places, k, 1), sagittaAfter(places, k + 1, -1)].filter((each) => each !== undefined);
  if (known.length === 0 || length < AGREEMENT) return [{ from, to, errors: [0, 0], bow: UNBENT * length }];
  const [first, last = first] = known;
  const sagitta = Math.max(Math.abs(first), Math.abs(last));
  const error = Math.abs(first - last) + sagitta * (known.length > 1 ? DOUBTED.withTwo : DOUBTED.withOne);
  const count = Math.min(MOST_CHORDS, Math.max(1, Math.ceil(Math.sqrt(sagitta / AGREEMENT))));
  const corners = Array.from({ length: count + 1 }, (_, j) => {
    const part = j / count;
    const shape = 4 * part * (1 - part);
    const out = (shape * (first + (last - first) * ((1 + part) / 3))) / length;
    const [x, y] = j === count ? to : between(from, to, part);
    return { place: [x + out * (to[1] - from[1]), y - out * (to[0] - from[0])] as Place, error: shape * error };
  });
  return corners.slice(1).map((next, j) => ({
    from: corners[j].place,
    to: next.place,
    errors: [corners[j].error, next.error],
    bow: (2 * sagitta + error) / count ** 2,
  }));
}
