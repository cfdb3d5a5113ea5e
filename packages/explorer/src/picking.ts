// What lies under a pixel of a diagram.
import { contains, type Drawing, grow, type Point, symbolOf } from '@bautin/plot';
import { distance, type Result } from '@bautin/results';
import type { Between } from './between.ts';
import { headlineOfStep, short } from './describe.ts';
import type { Place } from './selection.ts';
import { rounded, unproject } from './viewport.ts';

/** In pixels: how near to a branch a click must be, and how much nearer a computed and a special point count as being. */
const REACH = 16;
const PULL_OF_COMPUTED = 4;
const PULL_OF_SPECIAL = 7;

export interface Picked extends Place {
  /** The pixel. */
  at: Point;
  /** If it lies on the line from this point to the next: the pixels of those two. */
  between?: readonly [Point, Point];
}

/**
 * What a click means: a special or a computed point that is close and in view, or else the nearest place on a line.
 * `places` holds where each point of each branch is drawn.
 */
export function pick(
  { project, frame, stepsNear }: Drawing,
  places: readonly (readonly (readonly Point[])[])[],
  special: readonly Place[],
  pixel: Point,
): Picked | undefined {
  let [best, least]: [Picked | undefined, number] = [undefined, REACH];
  // The ends of the range lie on the frame, but for rounding.
  const view = grow(frame, 0.5);
  const offer = (picked: Picked, pull: number, reach: number = REACH): void => {
    const gap = distance(picked.at, pixel);
    if (gap < reach && gap - pull < least && contains(view, picked.at)) [best, least] = [picked, gap - pull];
  };
  for (const { branch, index } of special) {
    for (const at of places[branch][index].map(project))
      offer({ branch, index, at }, PULL_OF_COMPUTED + PULL_OF_SPECIAL, PULL_OF_SPECIAL);
  }
  const steps = stepsNear(pixel, REACH);
  const holds = (sides: readonly Point[] | undefined, [x, y]: Point): boolean =>
    sides?.some((side) => side[0] === x && side[1] === y) ?? false;
  places.forEach((points, branch) => {
    points.forEach((sides, index) => {
      for (const at of sides.map(project)) offer({ branch, index, at }, PULL_OF_COMPUTED);
      for (const {
        ends: [from, to],
        at,
      } of steps) {
        if (holds(sides, from) && holds(points[index + 1], to))
          offer({ branch, index, at, between: [project(from), project(to)] }, 0);
      }
    });
  });
  return best;
}

/**
 * What to solve for at a place between two points: the parameter on the axis along which the step is longer. With no
 * parameter on the axes that have these `names`, it is the first, in proportion to the way along the step.
 */
export function betweenAt(
  result: Result,
  picked: Picked,
  drawing: Drawing,
  names: readonly string[],
): Between | undefined {
  const { branch, index, at, between } = picked;
  if (!between) return undefined;
  const [from, to] = between;
  const axis = [0, 1]
    .filter((k) => Object.hasOwn(result.param, names[k]) && names[k] !== result.options?.free)
    .sort((j, k) => Math.abs(to[k] - from[k]) - Math.abs(to[j] - from[j]))
    .at(0);
  if (axis !== undefined) return { branch, index, name: names[axis], value: unproject(drawing, at)[axis] };
  const [name] = Object.keys(result.param);
  const [a, b] = [index, index + 1].map((k) => result.branches[branch].points[k].parameters[name]);
  return { branch, index, name, value: a + ((b - a) * distance(from, at)) / (distance(from, at) + distance(at, to)) };
}

/** The computed point that is nearest. */
export function nearerEnd({ branch, index, at, between }: Picked): Place {
  return { branch, index: between && distance(between[1], at) < distance(between[0], at) ? index + 1 : index };
}

/** The lines of a tooltip between two points. Its values are read off the picture. */
export function describeBetween(result: Result, picked: Picked, drawing: Drawing, names: readonly string[]): string[] {
  const values = unproject(drawing, picked.at).map((value, k) => rounded(value, k ? drawing.y : drawing.x));
  return [headlineOfStep(result, picked), ...values.map((value, k) => `${symbolOf(names[k])} ≈ ${short(value, 15)}`)];
}
