import { normalised } from '@bautin/linalg';
import type { Adaptation, Point } from '../curve.ts';
import { unlessFailed } from '../failure.ts';
import { correct, normalTo, solveForTangent } from './corrector.ts';

/** A discretisation that was good enough to follow moves a point by far less than this. */
export const MAX_REMESH_SHIFT = 0.05;

/** A point of one curve as a point of its adaptation. Nothing if it is not one: the curve then stays as it was. */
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
    : unlessFailed(correct(curve, u, border, MAX_REMESH_SHIFT, known));
}
