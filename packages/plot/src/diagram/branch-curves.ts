import type { Result } from '@bautin/results';
import { type AnyBranch, doublingsOf, ENDS, hasStability, KINDS, SPECIAL_TYPES, stepCharacters } from '@bautin/results';
import type { Curve, Point, Stroke } from '../figure/figure.ts';
import { pointsInStep } from './iterates.ts';
import { periodStrokes } from './periods.ts';
import type { Projection } from './projection.ts';
import { strokeOf } from './styles.ts';

/** The smooth pieces of a curve that has corners at these points. */
function cutAt({ points, strokes }: Curve, corners: readonly Point[]): Curve[] {
  // By place, since a closed curve passes its first point twice.
  const isCorner = ([x, y]: Point): boolean => corners.some((corner) => corner[0] === x && corner[1] === y);
  const cuts = points.flatMap((point, index) =>
    index === 0 || index === points.length - 1 || isCorner(point) ? index : [],
  );
  return cuts.slice(1).map((to, k) => ({ points: points.slice(cuts[k], to + 1), strokes: strokes.slice(cuts[k], to) }));
}

/** The curves of a branch: none, one, one for each extremum of a cycle or point of an orbit, or the pieces between its cusps. */
export function branchCurves(
  result: Result,
  branch: AnyBranch,
  projection: Projection,
  stableOnly: boolean = false,
): Curve[] {
  const { special } = result;
  const places = pointsInStep(result, branch).map((point) =>
    projection.placesOf(point, KINDS[branch.kind].infinitePeriod),
  );
  const sides = places
    .reduce((most, list) => (list.length > most.length ? list : most), [])
    .map((_, side) => places.map((list): Point => list[side] ?? [Number.NaN, Number.NaN]));
  const characters = stepCharacters(branch, special);
  const doublings = doublingsOf(result, branch);
  const isHidden = (step: number): boolean => stableOnly && hasStability(branch) && characters?.[step] !== 'stable';
  const ofPeriod = periodStrokes(result, branch);
  const strokeAt = (step: number): Stroke =>
    ofPeriod?.[characters?.[step] ?? 'unknown'] ?? strokeOf(branch.kind, doublings, characters?.[step]);
  const strokes = branch.points.slice(1).map((_, step) => (isHidden(step) ? null : strokeAt(step)));
  const cusps = projection.hasCusps
    ? special.filter((point) => point.branch === branch.id && SPECIAL_TYPES[point.type].cusp)
    : [];
  if (strokes.length === 0) return [];

  return sides.flatMap((points, side) => {
    // An unseen point beyond an end rounds the curve there: round a loop, or from the maxima into the minima.
    const beyond = (end: 0 | 1): Point[] => {
      const { reason } = branch.ends[end];
      const [inner, opposite] = end === 0 ? [1, points.length - 2] : [points.length - 2, 1];
      // A loop of a map's orbits can close at another of their points.
      if (reason === 'closed') return result.model.discrete && sides.length > 1 ? [] : [points[opposite]];
      return ENDS[reason].shrinks && sides.length === 2 ? [sides[1 - side][inner]] : [];
    };
    const [before, after] = [beyond(0), beyond(1)];
    const unseen = (): Stroke | null => null;
    const curve = {
      points: [...before, ...points, ...after],
      strokes: [...before.map(unseen), ...strokes, ...after.map(unseen)],
    };
    return cutAt(
      curve,
      cusps.map(({ index }) => points[index]),
    );
  });
}
