import { along } from '../figure/axes.ts';
import type { Axis, Curve, Limits, Marker, Point } from '../figure/figure.ts';
import { heightsInView, limitsAround, spanOf } from '../figure/limits.ts';

/** A curve, and whether it may run off to infinity at each end. */
export interface OpenCurve extends Curve {
  runsOff: readonly boolean[];
  /** The steps that may be left out of view, for the sake of the rest: in a diagram, those that are not stable. */
  minor?: readonly boolean[];
}

/** The part of the x axis beside an asymptote that has no say in the limits. */
const TAIL = 0.04;
/** Room is then made for what was left out, up to this multiple of the span of the rest. */
const HEADROOM = { linear: 0.6, log: 2 } as const;
/** Minor steps and markers lose their say if they would leave the rest less than this part of the frame. */
const LEAST_SHARE = 0.25;
/** A span under this part of its values (on a logarithmic axis, of a decade) is level, and gives no scale to the view. */
const LEVEL = 0.05;

function withoutTails({ points, strokes, dots, runsOff }: OpenCurve, x: Axis): Curve {
  const reach = TAIL * (along(x.log, x.limits[1]) - along(x.log, x.limits[0]));
  const isClearOf =
    (end: Point) =>
    (point: Point): boolean =>
      Math.abs(along(x.log, point[0]) - along(x.log, end[0])) > reach;
  const first = runsOff[0] ? points.findIndex(isClearOf(points[0])) : 0;
  const last = runsOff[1] ? points.findLastIndex(isClearOf(points[points.length - 1])) : points.length - 1;
  return {
    points,
    dots,
    strokes: strokes.map((stroke, step) => (first >= 0 && step >= first && step < last ? stroke : null)),
  };
}

function withoutMinor({ points, strokes, dots }: Curve, minor: OpenCurve['minor']): Curve {
  return { points, dots, strokes: strokes.map((stroke, step) => (minor?.[step] ? null : stroke)) };
}

function isDwarfed([low, high]: Limits, whole: Limits, log: boolean): boolean {
  const size = log ? 1 : Math.max(Math.abs(low), Math.abs(high));
  return high - low > LEVEL * size && high - low < LEAST_SHARE * (whole[1] - whole[0]);
}

/** Limits of y that show all but asymptotes, and minor parts that would dwarf the rest. Undefined if nothing is in view. */
export function defaultYLimits(
  curves: readonly OpenCurve[],
  markers: readonly Marker[],
  x: Axis,
  log: boolean,
): Limits | undefined {
  const places = markers.flatMap((marker) => marker.places);
  const all = heightsInView(curves, places, x, log);
  if (all.length === 0) return undefined;
  const [lowest, highest] = spanOf(all, log);
  const bodies = curves.map((curve) => withoutTails(curve, x));
  let body = heightsInView(bodies, places, x, log);
  // Where every curve is all asymptote, the tenth of the points nearest to zero stand in for the body.
  if (body.length === 0) body = all.sort((a, b) => Math.abs(a) - Math.abs(b)).slice(0, Math.ceil(all.length / 10));
  const majorCurves = bodies.map((curve, k) => withoutMinor(curve, curves[k].minor));
  const majorPlaces = markers.flatMap((marker) => (marker.minor ? [] : marker.places));
  const [major, whole] = [spanOf(heightsInView(majorCurves, majorPlaces, x, log), log), spanOf(body, log)];
  const [low, high] = isDwarfed(major, whole, log) ? major : whole;
  const room = log ? HEADROOM.log * (high - low || 1) : HEADROOM.linear * (high - low || Math.abs(high) || 1);
  return limitsAround([Math.max(lowest, low - room), Math.min(highest, high + room)], log);
}
