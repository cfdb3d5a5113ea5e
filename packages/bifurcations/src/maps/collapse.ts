// An orbit of period K can shrink onto one whose period d divides K. Every curve of such orbits is singular there, and
// beyond lie the same orbits again, entered at another point. The gap f^d(x) − x goes to 0 in proportion to the way left.
import type { Point } from '@bautin/continuation';
import { type Iterate, iterateNear } from '@bautin/equations';
import { dot, tabulate } from '@bautin/linalg';
import type { Critical } from '../curves/singular-curve.ts';
import { Expansion } from '../expansion.ts';

/** A step goes at most this part of the way to a collapse. */
const TOWARD_COLLAPSE = 0.5;

export interface Collapse {
  /** Of the shorter period. */
  readonly iterate: Iterate;
  /** The length along the curve after which the gap would be 0. */
  readonly way: number;
  /** The state and the parameters there. These move with the square of the gap, so half as far as their slopes say. */
  readonly z: Float64Array;
}

/** The shorter orbits that a point of a curve of a map is moving toward, by rising period. */
export function collapsesOf({ tangent, solution: { expansion } }: Point<Critical>): Collapse[] {
  const { z, scales, n } = expansion;
  const whole = expansion.system as Iterate;
  const slopes = tabulate(z.length, (i) => tangent[i < n ? i : i + tangent.length - z.length]);
  const found: Collapse[] = [];
  for (let period = 1; period < whole.period; period++) {
    if (whole.period % period !== 0) continue;
    const iterate = iterateNear(whole.map, period, z);
    const gap = new Expansion(iterate, z, scales);
    const way = -dot(gap.f, gap.f) / dot(gap.f, gap.times(slopes.map((slope, i) => slope / scales[i])));
    if (way > 0) found.push({ iterate, way, z: z.map((value, i) => value + way * slopes[i] * (i < n ? 1 : 0.5)) });
  }
  return found;
}

export function limitBeforeCollapse(point: Point<Critical>): number {
  return TOWARD_COLLAPSE * Math.min(...collapsesOf(point).map(({ way }) => way));
}
