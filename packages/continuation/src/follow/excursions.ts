// A curve can pass a limit and come back within one step. These give the places at which it may be outside.

import { type Bound, coordinateOf } from '../curve.ts';
import type { Arc, ArcPoint } from '../steps/arc.ts';

/** A parabola that goes this part of the way from its nearer end to the limit may reach it, for all that its data tell. */
const MOST_OF_THE_WAY = 0.5;

/** The place of the least value of g(s) = start + slope·s + leading·s², if that is inside `width` and may be negative. */
function lowPlace(start: number, slope: number, leading: number, width: number): number | undefined {
  const vertex = -slope / (2 * leading);
  const nearer = Math.min(start, start + (slope + leading * width) * width);
  const isLow = start + (slope * vertex) / 2 < (1 - MOST_OF_THE_WAY) * nearer;
  return leading > 0 && vertex > 0 && vertex < width && isLow ? vertex : undefined;
}

/** From the slopes of the bound's coordinate at the two points. */
export function turnBeyondBound<S>(
  arc: Arc<S>,
  left: ArcPoint<S>,
  right: ArcPoint<S>,
  bound: Bound,
): number | undefined {
  const i = coordinateOf(bound, left.point.u);
  const first = -bound.outside * left.point.tangent[i];
  const second = -bound.outside * right.point.tangent[i];
  if (!(first < 0 && second > 0)) return undefined;
  const width = right.s - left.s;
  const slope = first * arc.speed(left);
  const margin = bound.outside * (bound.value - left.point.u[i]) + bound.slack;
  const place = lowPlace(margin, slope, (second * arc.speed(right) - slope) / (2 * width), width);
  return place && left.s + place;
}

/** The margins of a region, at the last two points of a curve. */
export class MarginHistory {
  private previous: readonly number[] = [];
  private current: readonly number[];
  private distance: number = 0;

  constructor(first: readonly number[]) {
    this.current = first;
  }

  /** Moves on by `width`, and gives the distances from the point before at which a margin may have been negative. */
  advance(next: readonly number[], width: number): number[] {
    const { previous, current, distance } = this;
    this.previous = current;
    this.current = next;
    this.distance = width;
    return previous.flatMap((behind, k) => {
      const slope = (next[k] - current[k]) / width;
      const leading = (slope - (current[k] - behind) / distance) / (width + distance);
      return lowPlace(current[k], slope - leading * width, leading, width) ?? [];
    });
  }
}
