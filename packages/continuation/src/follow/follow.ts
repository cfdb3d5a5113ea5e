import { combine, weightedNorm } from '@bautin/linalg';
import {
  type Bound,
  type Curve,
  coordinateOf,
  type Detection,
  type Ending,
  type Level,
  type Point,
  type Step,
} from '../curve.ts';
import { errorOf, heightAbove, type Located, locateLevel, locateZero } from '../events/locate.ts';
import { refineLevel } from '../events/refine.ts';
import { type Finding, report } from '../events/survey.ts';
import { Arc, type Station } from '../steps/arc.ts';
import { Stepper, type Stride } from '../steps/stepper.ts';

export interface FollowOptions<S = never> {
  /** Positive inside a region, at whose edge the curve ends with the reason `bounds`. */
  margin?: ((point: Point<S>) => number) | undefined;
  readonly bounds: readonly Bound[];
  /** Each crossing of one of these is a `UZ` point. */
  readonly levels: readonly Level[];
  readonly maxSteps: number;
  /** Whether to look for a return to the start. Not if the start is singular, where no point can be solved for. */
  readonly mayClose: boolean;
}

export type Continuation<S> = Generator<Step<S>, Ending<S>, void>;

/** Two solutions for one point agree far better than this, and two different points far worse. */
const SAME_POINT = 1e-6;
/** A curve that cannot be followed further this near to a bound ends where the model does. */
const AT_BOUND = 1e-6;

function sideOf<S>(level: Level, point: Point<S>): number {
  const height = heightAbove(level, point);
  return Math.abs(height) <= level.slack ? 0 : Math.sign(height);
}

/** The `UZ` detections of a point that lies on a level, unless `previous` did so too. */
export function detectLevels<S>(
  curve: Curve<S>,
  levels: readonly Level[],
  point: Point<S>,
  previous?: Point<S>,
): Detection<S>[] {
  const detections: Detection<S>[] = [];
  for (const level of levels) {
    if (sideOf(level, point) === 0 && !(previous && sideOf(level, previous) === 0))
      detections.push({ type: 'UZ', level, error: errorOf(curve.weights, point, 0) });
  }
  return detections;
}

function isFinding<S>(station: Station<S>): station is Finding<S> {
  return 'type' in station;
}

/** The stretch between two special points has a stability of its own, which needs a point to show it. */
function withMiddles<S>(arc: Arc<S>, findings: readonly Finding<S>[]): (Finding<S> | Station<S>)[] {
  return findings.flatMap((finding, i) => {
    const apart = i > 0 && finding.s - findings[i - 1].s > 10 * arc.curve.lengths.resolution;
    const middle = apart && arc.at((findings[i - 1].s + finding.s) / 2);
    return middle ? [middle, finding] : [finding];
  });
}

/** Reports what lies between the stations of one step, in order. */
class Reporter<S> {
  private readonly course: FollowOptions<S>;
  private readonly start: Point<S>;
  /** The plane through the start, across the curve. */
  private readonly gate: Level | undefined;

  constructor(curve: Curve<S>, start: Point<S>, course: FollowOptions<S>) {
    this.course = course;
    this.start = start;
    const scale = (index: number): number => 1 / Math.sqrt(curve.weights[coordinateOf({ index }, start.u)]);
    const speed = (index: number): number => Math.abs(start.tangent[coordinateOf({ index }, start.u)]) / scale(index);
    const candidates = course.mayClose ? (curve.comparable ?? start.u.keys()) : [];
    const [index] = [...candidates].sort((p, q) => speed(q) - speed(p));
    this.gate = index === undefined ? undefined : { index, value: start.u[coordinateOf({ index }, start.u)], slack: 0 };
  }

  *stride({ arc, last, findings, complete }: Stride<S>): Generator<Step<S>, Ending<S> | undefined, void> {
    let left = arc.first;
    for (const right of findings.length > 0 ? [...withMiddles(arc, findings), last] : [last]) {
      const ending = this.isClear(left.point, right.point) ? undefined : yield* this.between(arc, left, right);
      if (ending) return ending;
      const onLevels = detectLevels(arc.curve, this.course.levels, right.point, left.point);
      if (isFinding(right)) {
        const { point, detection } = report(arc.curve, right);
        yield { point, detections: [detection, ...onLevels] };
        if (right.ending) return { reason: right.ending };
      } else {
        yield { point: right.point, detections: onLevels, unexplained: right === last && !complete };
      }
      left = right;
    }
    return undefined;
  }

  /** As most steps are: no level, bound or gate lies between the two points. */
  private isClear(from: Point<S>, to: Point<S>): boolean {
    const { bounds, levels, margin } = this.course;
    for (const level of levels) if (sideOf(level, from) !== sideOf(level, to)) return false;
    for (const bound of bounds) if (sideOf(bound, to) === bound.outside) return false;
    return !margin && !(this.gate && sideOf(this.gate, from) !== sideOf(this.gate, to));
  }

  /** No coordinate that has a level turns between two stations, since a turn of a parameter is itself a finding. */
  private *between(arc: Arc<S>, left: Station<S>, right: Station<S>): Generator<Step<S>, Ending<S> | undefined, void> {
    const stop = this.firstStop(arc, left, right);
    const until = stop?.station ?? right;
    const crossings = this.course.levels
      .filter((level) => sideOf(level, left.point) * sideOf(level, until.point) < 0)
      .map((level) => ({ level, found: locateLevel(arc, left, until, level) }));
    for (const { level, found } of crossings.sort((p, q) => (p.found?.s ?? 0) - (q.found?.s ?? 0))) {
      if (!found) return { reason: 'failed' };
      const { point, detection } = report(arc.curve, {
        type: 'UZ',
        refine: () => refineLevel(arc.curve, found, level),
        ...found,
      });
      yield { point, detections: [{ level, ...detection }] };
    }
    if (stop && until !== left) {
      const detections =
        stop.reason === 'closed' ? [] : detectLevels(arc.curve, this.course.levels, until.point, left.point);
      yield { point: until.point, detections };
    }
    return stop && { reason: stop.reason };
  }

  private firstStop(
    arc: Arc<S>,
    left: Station<S>,
    right: Station<S>,
  ): { station: Station<S>; reason: string } | undefined {
    const stops = this.course.bounds
      .filter((bound) => sideOf(bound, right.point) === bound.outside)
      .map((bound) => {
        const inside = sideOf(bound, left.point) === -bound.outside;
        return { station: (inside && locateLevel(arc, left, right, bound)) || left, reason: bound.reason };
      });
    const { margin } = this.course;
    if (margin && margin(right.point) < 0) {
      stops.push({
        station: (margin(left.point) > 0 && locateZero(arc, left, right, margin)) || left,
        reason: 'bounds',
      });
    }
    const home = this.returnToStart(arc, left, right);
    if (home) stops.push({ station: home, reason: 'closed' });
    return stops.sort((p, q) => p.station.s - q.station.s)[0];
  }

  private returnToStart(arc: Arc<S>, left: Station<S>, right: Station<S>): Located<S> | undefined {
    const { gate, start } = this;
    if (!gate) return undefined;
    const forward = Math.sign(start.tangent[coordinateOf(gate, start.u)]);
    if (sideOf(gate, left.point) !== -forward || sideOf(gate, right.point) === -forward) return undefined;
    const found = locateLevel(arc, left, right, gate);
    if (!found) return undefined;
    const { curve } = arc;
    const same =
      curve.coincide?.(found.point, start) ??
      weightedNorm(curve.weights, combine(found.point.u, -1, start.u)) < SAME_POINT;
    return same ? found : undefined;
  }
}

/**
 * Pseudo-arclength continuation from `start`, along its tangent: the one follower of every curve. Yields each point
 * after the start, special points in their place, and returns the reason for stopping.
 */
export function* follow<S>(curve: Curve<S>, start: Point<S>, course: FollowOptions<S>): Continuation<S> {
  const stepper = new Stepper(curve, start, course.bounds);
  const reporter = new Reporter(curve, start, course);
  for (let steps = 0; steps < course.maxSteps; steps++) {
    const stride = stepper.next();
    if (!stride) {
      return { reason: course.bounds.find((bound) => stepper.distanceTo(bound) < AT_BOUND)?.reason ?? 'failed' };
    }
    curve.work.steps++;
    const stop = yield* reporter.stride(stride);
    if (stop) return stop;
    const ending = stepper.curve.end?.(stride.last.point, stepper.point);
    if (ending?.point) {
      const arc = new Arc(stepper.curve, stride.last.point);
      return (yield* reporter.stride({ arc, last: arc.add(ending.point), findings: [], complete: true })) ?? ending;
    }
    if (ending) return ending;
    stepper.accept(stride);
  }
  return { reason: 'step-limit' };
}
