// The spread of several runs about their mean.
import type { Simulation } from '@bautin/results';
import type { Band, Point, Stroke } from '../figure/figure.ts';
import type { DataCurve } from './data.ts';
import type { OpenCurve } from './default-limits.ts';

type Quantiles = NonNullable<Simulation['ensemble']>['quantiles'];

/** Between each quantile below the median and its counterpart above. The tints add up toward the middle. */
export function quantileBands(
  quantiles: Quantiles,
  name: string,
  edge: Stroke,
  thinned: (column: DataCurve['y']) => DataCurve,
): { bands: Band[]; edges: OpenCurve[] } {
  const { colour, names } = edge;
  const edges = quantiles.map(({ values }) => {
    const { x, y } = thinned(values[name]);
    return Array.from(x).flatMap((time, k): Point[] =>
      time === null || y[k] === null ? [] : [[time, y[k] as number]],
    );
  });
  const pairs = edges.slice(0, edges.length >> 1).map((lower, k) => [lower, edges[edges.length - 1 - k]]);
  return {
    bands: pairs.map(([lower, upper]) => ({ outline: [...lower, ...upper.toReversed()], colour, names })),
    edges: (pairs[0] ?? []).map((points) => ({
      points,
      strokes: points.slice(1).map(() => edge),
      straight: true,
      runsOff: [],
    })),
  };
}
