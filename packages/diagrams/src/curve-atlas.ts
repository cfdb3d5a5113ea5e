// Which curves in two parameters are still to be followed, and how one is started.
import {
  type Curve,
  correct,
  type Detection,
  detectLevels,
  follow,
  type Level,
  NUDGE,
  normalTo,
  type Point,
  pointAt,
  type Step,
  slackAt,
  tangentAt,
  unlessFailed,
} from '@bautin/continuation';
import { combine, genericVector, rescale } from '@bautin/linalg';
import type { CurveKind, CurvePoint, CycleCurveKind, CycleCurvePoint } from '@bautin/results';
import { describeParameters } from '@bautin/results';
import { recorded } from './legs.ts';
import type { Problem } from './options/problem.ts';
import { type Place, type Seed, type Stop, samePlace, type Visit } from './seed.ts';

export type AnyKind = CurveKind | CycleCurveKind;
export type AnyPoint = CurvePoint | CycleCurvePoint;

/** A point through which a curve of some kind is known to pass. */
export interface Origin {
  readonly kind: AnyKind;
  readonly place: Place;
  readonly parameters: Record<string, number>;
  seed(origin: Origin): Seed<AnyPoint> | undefined;
}

export class Atlas {
  readonly problem: Problem;
  /** With one more level, at the second parameter of the diagram that the curves start from. */
  readonly course: Problem['course'];
  private readonly home: Level;
  private readonly wanted: (origin: Origin) => boolean;
  private readonly origins: Origin[] = [];
  private readonly covered: { kind: AnyKind; place: Place }[] = [];

  constructor(problem: Problem, home: number, wanted: (origin: Origin) => boolean) {
    const { levels } = problem.course;
    this.problem = problem;
    this.wanted = wanted;
    this.home = levels.find(({ value }) => value === home) ?? {
      index: -1,
      value: home,
      slack: slackAt(problem.ranges[1], home),
    };
    this.course = { ...problem.course, levels: [...new Set([...levels, this.home])] };
  }

  /** An atlas for a look at a curve that is not being followed, and so covers nothing. */
  aside(): Atlas {
    return new Atlas(this.problem, this.home.value, () => false);
  }

  offer(origin: Origin): void {
    if (this.wanted(origin)) this.origins.push(origin);
  }

  /** Notes that a curve of this kind passes here. */
  cover(kind: AnyKind, place: Place): void {
    this.covered.push({ kind, place });
  }

  /** Notes where a curve crosses the diagram, and gives the detections that the user wants. */
  sift<S>(kind: AnyKind, detections: readonly Detection<S>[], place: () => Place): Detection<S>[] {
    if (detections.some(({ level }) => level === this.home)) this.cover(kind, place());
    return detections.filter(({ level }) => !level || this.problem.course.levels.includes(level));
  }

  /** Each curve once. A seed must have been followed before the next is asked for. */
  *seeds(): Generator<Seed<AnyPoint>> {
    for (const origin of this.origins) {
      if (this.covered.some(({ kind, place }) => kind === origin.kind && samePlace(place, origin.place))) continue;
      const seed = origin.seed(origin);
      if (seed) yield seed;
      else
        this.problem.warnings.add(
          `The ${origin.kind} curve through ${describeParameters(origin.parameters)} could not be started. The point may be multiple, degenerate, or on a canard.`,
        );
    }
  }
}

/** What `seedOnCurve` needs to know of a kind of curve. */
export interface CurveRecipe<S, C extends Curve<S>> {
  /** A new curve, and unknowns near it. Each direction has its own, since a curve changes as it is followed. */
  begin(): { curve: C; u: Float64Array } | undefined;
  /** Whether a point is on the part of the curve that is wanted. */
  allows(point: Point<S>): boolean;
  closing(u: Float64Array): number[];
  readonly fence: ((point: Point<S>) => number) | undefined;
  visit(curve: C, step: Step<S>): Visit<AnyPoint>;
  stop(reason: string, last: Point<S>): Stop<AnyPoint>;
}

/** The tangent at `u` along which the second parameter grows. */
export function anyTangent<S>(curve: Curve<S>, u: Float64Array): Float64Array | undefined {
  const tangent = tangentAt(
    curve,
    u,
    genericVector(u.length).map((entry, i) => entry * Math.sqrt(curve.weights[i])),
  );
  return tangent && rescale(tangent, Math.sign(tangent[u.length - 1] || tangent[u.length - 2]) || 1);
}

/**
 * The branch through a point. It begins a little way off, inside the box, so that whatever is special about the point
 * itself is found like anything else.
 */
export function seedOnCurve<S, C extends Curve<S>>(
  atlas: Atlas,
  kind: AnyKind,
  recipe: CurveRecipe<S, C>,
): Seed<AnyPoint> | undefined {
  const { problem, course } = atlas;
  const begun = recipe.begin();
  if (!begun) return undefined;
  const { curve, u } = begun;
  const tangent = anyTangent(curve, u);
  if (!tangent) return undefined;
  const isInside = (point: Point<S>): boolean =>
    course.bounds.every(
      ({ index, value, slack, outside }) => ((point.u.at(index) as number) - value) * outside <= slack,
    );
  let first: Point<S> | undefined;
  for (const distance of [NUDGE, -NUDGE, NUDGE / 100, -NUDGE / 100, 0]) {
    const point = first
      ? undefined
      : unlessFailed(correct(curve, combine(u, distance, tangent), normalTo(curve, tangent), 0.1));
    if (point && isInside(point) && recipe.allows(point)) first = point;
  }
  if (!first) return undefined;
  const opening = first;
  return {
    kind,
    first: recipe.visit(curve, { point: opening, detections: detectLevels(curve, course.levels, opening) }),
    leg: (sign) => {
      const own = recipe.begin()?.curve ?? curve;
      const start = pointAt(own, opening.u, rescale(opening.tangent.slice(), sign), opening.correction) ?? opening;
      return recorded(problem, start, follow(own, start, { ...course, mayClose: true, margin: recipe.fence }), {
        visit: (step) => recipe.visit(own, step),
        stop: recipe.stop,
      });
    },
  };
}
