// From the points of a result to places in the picture, by the quantities on its two axes.
import type { BranchEnd, PointValues, Quantity, Result } from '@bautin/results';
import { ENDS, withQuantities } from '@bautin/results';
import type { Point } from '../figure/figure.ts';

export interface Axes {
  readonly x: Quantity;
  readonly y: Quantity;
}

export interface Projection {
  /** None, one, the maxima and minima over a cycle, or each point of a map's orbit. `isLoop` is as for a quantity. */
  placesOf(point: PointValues, isLoop?: boolean): Point[];
  /** Whether the height may grow without bound toward this end of a branch. */
  runsOff(end: BranchEnd): boolean;
  /** Whether a curve has a corner at a cusp. Against anything but a parameter it turns smoothly there. */
  readonly hasCusps: boolean;
}

function runsOff({ kind }: Quantity, { reason }: BranchEnd): boolean {
  const { diverges } = ENDS[reason];
  return kind !== 'parameter' && (diverges === 'everything' || diverges === kind);
}

export function projectionOf({ x, y }: Axes): Projection {
  return {
    placesOf: (point, isLoop) => {
      const [across, up] = [x, y].map(
        (quantity) =>
          (point.orbit && quantity.along?.(point.orbit, point.parameters)) ?? quantity.valuesAt(point, isLoop),
      );
      const length = across.length && up.length && Math.max(across.length, up.length);
      // A picture has a place for an infinite height, on its frame, and none for an infinite width.
      const finite = across.map((value) => (Number.isFinite(value) ? value : Number.NaN));
      return Array.from({ length }, (_, side) => [finite[side] ?? finite[0], up[side] ?? up[0]]);
    },
    runsOff: (end) => runsOff(y, end),
    hasCusps: x.kind === 'parameter' && y.kind === 'parameter',
  };
}

export function isPlace(place: Point): boolean {
  return !place.some(Number.isNaN);
}

/** A result of the first release lacks outputs and averages, and they are computed only if an axis shows one. */
export function completedFor(result: Result, { x, y }: Axes): Result {
  return [x, y].some(({ kind }) => kind === 'output' || kind === 'mean' || kind === 'norm')
    ? withQuantities(result)
    : result;
}
