import { combine, weightedNorm } from '@bautin/linalg';
import { Arc, type Station } from './arc.ts';
import {
  type Bound,
  type Curve,
  coordinateOf,
  type Ending,
  type Level,
  type Mark,
  type Point,
  type Step,
} from './curve.ts';
import { errorOf, heightAbove, type Located, locateLevel, locateZero } from './locate.ts';
import { refineLevel } from './refine.ts';
import { Stepper, type Stride } from './stepper.ts';
import { type Finding, report } from './survey.ts';

export interface Course<S = never> {
  /** Positive inside a region, at whose edge the curve ends with the reason `bounds`. */
  fence?: ((point: Point<S>) => number) | undefined;
  readonly bounds: readonly Bound[];
  /** Each crossing of one of these is a `UZ` point. */
  readonly levels: readonly Level[];
  readonly maxSteps: number;
  /** The coordinates that can tell a return to the start. None if the start is singular, where no point can be solved for. */
  readonly closing: readonly number[];
}

export type Walk<S> = Generator<Step<S>, Ending<S>, void>;

/** Two solutions for one point agree far better than this, and two different points far worse. */
const SAME_POINT = 1e-6;
/** A curve that cannot be followed further this near to a bound ends where the model does. */
const AT_BOUND = 1e-6;

function sideOf<S>(level: Level, point: Point<S>): number {
  const height = heightAbove(level, point);
  return Math.abs(height) <= level.slack ? 0 : Math.sign(height);
}

/** The `UZ` marks of a point that lies on a level, unless `previous` did so too. */
export function levelMarks<S>(
  curve: Curve<S>,
  levels: readonly Level[],
  point: Point<S>,
  previous?: Point<S>,
): Mark<S>[] {
  const marks: Mark<S>[] = [];
  for (const level of levels) {
    if (sideOf(level, point) === 0 && !(previous && sideOf(level, previous) === 0))
      marks.push({ type: 'UZ', level, error: errorOf(curve.weights, point, 0) });
  }
  return marks;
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
  private readonly course: Course<S>;
  private readonly start: Point<S>;
  /** The plane through the start, across the curve. */
  private readonly gate: Level | undefined;

  constructor(curve: Curve<S>, start: Point<S>, course: Course<S>) {
    this.course = course;
    this.start = start;
    const scale = (index: number): number => 1 / Math.sqrt(curve.weights[coordinateOf({ index }, start.u)]);
    const speed = (index: number): number => Math.abs(start.tangent[coordinateOf({ index }, start.u)]) / scale(index);
    const [index] = [...course.closing].sort((p, q) => speed(q) - speed(p));
    this.gate = index === undefined ? undefined : { index, value: start.u[coordinateOf({ index }, start.u)], slack: 0 };
  }

  *stride({ arc, last, findings, complete }: Stride<S>): Generator<Step<S>, Ending<S> | undefined, void> {
    let left = arc.first;
    for (const right of findings.length > 0 ? [...withMiddles(arc, findings), last] : [last]) {
      const ending = this.isClear(left.point, right.point) ? undefined : yield* this.between(arc, left, right);
      if (ending) return ending;
      const onLevels = levelMarks(arc.curve, this.course.levels, right.point, left.point);
      if (isFinding(right)) {
        const { point, mark } = report(arc.curve, right);
        yield { point, marks: [mark, ...onLevels] };
        if (right.ending) return { reason: right.ending };
      } else {
        yield { point: right.point, marks: onLevels, unexplained: right === last && !complete };
      }
      left = right;
    }
    return undefined;
  }

  /** As most steps are: no level, bound or gate lies between the two points. */
  private isClear(from: Point<S>, to: Point<S>): boolean {
    const { bounds, levels, fence } = this.course;
    for (const level of levels) if (sideOf(level, from) !== sideOf(level, to)) return false;
    for (const bound of bounds) if (sideOf(bound, to) === bound.outside) return false;
    return !fence && !(this.gate && sideOf(this.gate, from) !== sideOf(this.gate, to));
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
      const { point, mark } = report(arc.curve, {
        type: 'UZ',
        refine: () => refineLevel(arc.curve, found, level),
        ...found,
      });
      yield { point, marks: [{ level, ...mark }] };
    }
    if (stop && until !== left) {
      const marks = stop.reason === 'closed' ? [] : levelMarks(arc.curve, this.course.levels, until.point, left.point);
      yield { point: until.point, marks };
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
    const { fence } = this.course;
    if (fence && fence(right.point) < 0) {
      stops.push({ station: (fence(left.point) > 0 && locateZero(arc, left, right, fence)) || left, reason: 'bounds' });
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
export function* follow<S>(curve: Curve<S>, start: Point<S>, course: Course<S>): Walk<S> {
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
