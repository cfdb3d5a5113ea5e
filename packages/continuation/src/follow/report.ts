// The points of one segment, in order: its roots as detections, the levels that it crosses, and its end.

import type { Curve, Detection, Ending, Level, Point, Spectrum, Step } from '../curve.ts';
import type { Segment } from '../events/detect.ts';
import { crossesSteeply, detectLevels, locateLevel, sideOf } from '../events/levels.ts';
import { isNeutral, spectrumAt } from '../events/neutral.ts';
import { onFinerLevel, refineLevel, refineRoot } from '../events/refine.ts';
import { errorOf, isRoot, type Root } from '../events/root.ts';
import { Failure } from '../failure.ts';
import type { Arc, ArcPoint } from '../steps/arc.ts';
import type { Stop, StopConditions } from './stops.ts';

/** Two roots within this many resolutions are at one place, with no piece of the curve between them. */
const SAME_PLACE = 10;

/** Returns the ending, if the curve ends among the points. */
type Steps<S> = Generator<Step<S>, Ending<S> | undefined, void>;

/** A root as it is reported: at its refined place if it has one, and with its error. */
function detectionOf<S>(root: Root<S>, refined: Root<S> | undefined): Detection<S> {
  const { curve, point, uncertainty } = refined ?? root;
  const { type, fold, turning } = root.event;
  const error = errorOf(curve.weights, point, uncertainty);
  const unrefined = !refined && curve.refine !== undefined;
  return { type, fold, multiplicity: root.multiplicity, turning, error, unrefined, coarse: refined && root.point };
}

/** The piece between two roots has a stability of its own, which needs a point to show it. */
function withMidpoints<S>(arc: Arc<S>, roots: readonly Root<S>[]): ArcPoint<S>[] {
  return roots.flatMap((root, i) => {
    const apart = i > 0 && root.s - roots[i - 1].s > SAME_PLACE * arc.curve.lengths.resolution;
    const middle = apart && arc.at((roots[i - 1].s + root.s) / 2);
    return middle && !(middle instanceof Failure) ? [middle, root] : [root];
  });
}

function neutralSpectrum<S>(curve: Curve<S>, point: Point<S>): Spectrum | undefined {
  return isNeutral(curve, point) ? spectrumAt(curve, point) : undefined;
}

function crosses<S>(level: Level, from: Point<S>, to: Point<S>): boolean {
  return sideOf(level, from) * sideOf(level, to) < 0;
}

/** No level is crossed twice between two points, since a turn of a parameter is itself a root. */
function* levelSteps<S>(arc: Arc<S>, levels: readonly Level[], left: ArcPoint<S>, right: ArcPoint<S>): Steps<S> {
  const crossings: { level: Level; root: Root<S> }[] = [];
  for (const level of levels) {
    if (!crosses(level, left.point, right.point)) continue;
    const root = locateLevel(arc, left, right, level);
    if (!(root instanceof Failure)) crossings.push({ level, root });
    else if (!level.rough) return { reason: 'failed', failure: root };
  }
  for (const { level, root } of crossings.sort((p, q) => p.root.s - q.root.s)) {
    const refined = level.rough ? undefined : refineLevel(root, level);
    const detections = [{ level, ...detectionOf(root, refined) }];
    yield { point: (refined ?? root).point, detections, neutral: neutralSpectrum(arc.curve, root.point) };
  }
  return undefined;
}

/** A point at which a curve begins or ends. If it lies on a level, it is refined like any other crossing, where it can be. */
export function stepAtEnd<S>(curve: Curve<S>, levels: readonly Level[], point: Point<S>, previous?: Point<S>): Step<S> {
  const detections = detectLevels(curve, levels, point, previous);
  const level = detections.find((each) => !each.level?.rough)?.level;
  const finer = level && onFinerLevel(curve, point, level);
  if (!finer) return { point, detections };
  const error = errorOf(finer.curve.weights, finer.point, 0);
  return { point: finer.point, detections: detections.map((each) => ({ ...each, error, coarse: point })) };
}

/** The levels at a closed curve's last point were reported at its first. */
function lastStep<S>(arc: Arc<S>, levels: readonly Level[], previous: Point<S>, { at, reason }: Stop<S>): Step<S> {
  const { point } = at;
  return {
    ...stepAtEnd(arc.curve, reason === 'closed' ? [] : levels, point, previous),
    neutral: neutralSpectrum(arc.curve, point),
  };
}

export function* stepsAlong<S>(segment: Segment<S>, levels: readonly Level[], stops: StopConditions<S>): Steps<S> {
  const { arc, last, roots, unexplained } = segment;
  let left = arc.first;
  for (const right of roots.length > 0 ? [...withMidpoints(arc, roots), last] : [last]) {
    const stop = stops.firstBetween(arc, left, right);
    const until = stop?.at ?? right;
    // Most steps cross no level, and are spared a generator.
    if (levels.some((level) => crosses(level, left.point, until.point))) {
      const failed = yield* levelSteps(arc, levels, left, until);
      if (failed) return failed;
    }
    if (stop) {
      if (stop.at !== left) yield lastStep(arc, levels, left.point, stop);
      return { reason: stop.reason, failure: stop.failure };
    }
    const detections = detectLevels(arc.curve, levels, right.point, left.point);
    if (isRoot(right)) {
      const refined = refineRoot(right);
      yield {
        point: (refined ?? right).point,
        detections: [{ step: last.s, ...detectionOf(right, refined) }, ...detections],
      };
      if (right.event.ending) return { reason: right.event.ending };
    } else {
      const failure = right === last ? unexplained : undefined;
      const parameter = arc.curve.parameters.at(-1);
      const steep = parameter && crossesSteeply(arc.curve, right.point, parameter);
      const neutral = neutralSpectrum(arc.curve, right.point);
      yield {
        point: right.point,
        detections,
        distance: right.s - left.s,
        steep,
        neutral,
        unexplained: failure !== undefined,
        failure,
      };
    }
    left = right;
  }
  return undefined;
}
