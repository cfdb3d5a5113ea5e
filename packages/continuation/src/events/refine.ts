// Solving for a special point again on a finer discretisation.

import { normalised } from '@bautin/linalg';
import type { Adaptation, Curve, Level, Point } from '../curve.ts';
import { unlessFailed } from '../failure.ts';
import { Arc } from '../steps/arc.ts';
import { correct, normalTo, solveForTangent } from '../steps/corrector.ts';
import {
  correctOnLevel,
  crossesSteeply,
  heightAbove,
  interpolateSingular,
  type Located,
  type LocatedSingular,
  ontoLevel,
  type Test,
} from './locate.ts';

export interface Refined<S> {
  readonly point: Point<S>;
  readonly weights: Float64Array;
  readonly uncertainty: number;
}

/** A discretisation that was good enough to follow moves a point by far less than this. */
const REACH = 0.05;

/** A point of one curve as a point of its adaptation. */
export function carryOver<S>(
  adaptation: Adaptation<S>,
  point: Point<S>,
  known?: S,
  direction: Float64Array = adaptation.direction(point.tangent),
): Point<S> | undefined {
  const { curve, u } = adaptation;
  const tangent = normalised(curve.weights, direction);
  if (!adaptation.redefined) return { u, tangent, solution: point.solution, correction: point.correction };
  const border = normalTo(curve, tangent);
  return known && adaptation.refactor?.(border)
    ? { u, tangent: solveForTangent(curve, tangent), solution: known, correction: point.correction }
    : unlessFailed(correct(curve, u, border, REACH, known));
}

function finerArc<S>(curve: Curve<S>, point: Point<S>): Arc<S> | undefined {
  const finer = curve.refine?.(point);
  const first = finer && carryOver(finer, point);
  return first && new Arc(finer.curve, first);
}

/** A zero of `test` near the first point of an arc, by the secant method from an estimate of its slope. */
function secantZero<S>(arc: Arc<S>, test: Test<S>, firstSlope: number, tolerance: number): Refined<S> | undefined {
  let station = arc.first;
  let slope = firstSlope;
  for (let round = 0; round < 10; round++) {
    const value = test(station.point);
    const shift = -value / slope;
    if (Math.abs(shift) <= tolerance)
      return { point: station.point, weights: arc.curve.weights, uncertainty: Math.abs(shift) };
    const next = Math.abs(shift) < REACH ? arc.at(station.s + shift) : undefined;
    if (!next) return undefined;
    const secant = (test(next.point) - value) / shift;
    if (secant * slope > 0) slope = secant;
    station = next;
  }
  return undefined;
}

/** A zero of `test` near a point of a curve, when nothing is known of its slope. */
export function zeroNear<S>(
  curve: Curve<S>,
  point: Point<S>,
  test: Test<S>,
  tolerance: number,
): Refined<S> | undefined {
  const arc = new Arc(curve, point);
  const beside = arc.at(Math.max(1e-6, 10 * tolerance));
  return beside && secantZero(arc, test, (test(beside.point) - test(point)) / beside.s, tolerance);
}

export function refineZero<S>(curve: Curve<S>, found: Located<S>, test: Test<S>): Refined<S> | undefined {
  const arc = finerArc(curve, found.point);
  return arc && secantZero(arc, test, found.slope, Math.max(curve.lengths.resolution, found.uncertainty / 100));
}

export function refineLevel<S>(curve: Curve<S>, found: Located<S>, level: Level): Refined<S> | undefined {
  const finer = crossesSteeply(curve, found.point, level) ? curve.refine?.(found.point) : undefined;
  const point = finer && correctOnLevel(finer.curve, finer.u, level, found.slope, REACH);
  if (point) return { point, weights: finer.curve.weights, uncertainty: 0 };
  const refined = refineZero(curve, found, (each) => heightAbove(level, each));
  return refined && { ...refined, point: ontoLevel(refined.point, level, curve.lengths.resolution), uncertainty: 0 };
}

export function refineSingular<S>(curve: Curve<S>, found: LocatedSingular<S>, test: Test<S>): Refined<S> | undefined {
  const arc = finerArc(curve, found.before.point);
  const refined = arc && interpolateSingular(arc, test, found.s - found.before.s, (found.after.s - found.before.s) / 2);
  return refined && { point: refined.point, weights: arc.curve.weights, uncertainty: refined.uncertainty };
}
