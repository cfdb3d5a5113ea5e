import { contains, type Drawing, type Point } from '@bautin/plot';
import { distance, distanceToSegment } from '@bautin/results';
import type { Place } from './selection.ts';

/** In pixels: how near to a branch a click must be, and how much nearer a special point counts as being. */
const REACH = 16;
const PULL_OF_SPECIAL = 7;

/**
 * The computed point that a click means: a special point that is close, or else the nearer end of the nearest step.
 * `places` holds where each point of each branch is drawn.
 */
export function pick(
  { project, frame }: Pick<Drawing, 'project' | 'frame'>,
  places: readonly (readonly (readonly Point[])[])[],
  special: readonly Place[],
  pixel: Point,
): (Place & { at: Point }) | undefined {
  let [best, least]: [(Place & { at: Point }) | undefined, number] = [undefined, REACH];
  const offer = (gap: number, branch: number, index: number, at: Point): void => {
    if (gap < least) [best, least] = [{ branch, index, at }, gap];
  };
  for (const { branch, index } of special) {
    for (const at of places[branch][index].map(project))
      if (distance(at, pixel) < PULL_OF_SPECIAL) offer(distance(at, pixel) - PULL_OF_SPECIAL, branch, index, at);
  }
  const remoteness = (at: Point): number => distance(at, pixel) + (contains(frame, at) ? 0 : 1e6);
  places.forEach((points, branch) => {
    const pixels = points.map((sides) => sides.map(project));
    pixels.forEach((sides, index) => {
      sides.forEach((to, side) => {
        const from = pixels[index - 1]?.[side] ?? to;
        const gap = distanceToSegment(pixel, from, to);
        if (remoteness(from) < remoteness(to)) offer(gap, branch, index - 1, from);
        else offer(gap, branch, index, to);
      });
    });
  });
  return best;
}
