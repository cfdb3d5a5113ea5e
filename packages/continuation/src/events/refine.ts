// Solving for a root again on a finer discretisation. If that fails, the root stands as it was found.

import type { Curve, Level, Point } from '../curve.ts';
import { Failure, unlessFailed } from '../failure.ts';
import { carryOver, MAX_REMESH_SHIFT } from '../steps/adaptation.ts';
import { Arc } from '../steps/arc.ts';
import { correctOnLevel, crossesSteeply, ontoLevel } from './levels.ts';
import { type Root, secantRoot } from './root.ts';
import { interpolateRoot } from './singular.ts';

/** The uncertainty of a root is a bound, and mostly far too large. The refined one is sought to that over this. */
const TOLERANCE_DIVISOR = 100;

function finerArc<S>(curve: Curve<S>, point: Point<S>): Arc<S> | undefined {
  const finer = curve.refine?.(point);
  const first = finer && carryOver(finer, point);
  return first && new Arc(finer.curve, first);
}

/** Nothing if the curve has no finer discretisation, or the root is not found on it. */
export function refineRoot<S>({ s, point, curve, event, slope, uncertainty, bracket }: Root<S>): Root<S> | undefined {
  // At a corner the test jumps, and has no root to converge to.
  if (slope === Infinity) return undefined;
  const arc = finerArc(curve, bracket?.before.point ?? point);
  if (!arc) return undefined;
  return unlessFailed(
    bracket
      ? interpolateRoot(arc, event, s - bracket.before.s, (bracket.after.s - bracket.before.s) / 2)
      : secantRoot(arc, event, slope, Math.max(curve.lengths.resolution, uncertainty / TOLERANCE_DIVISOR)),
  );
}

/** As `refineRoot`, with the coordinate exactly at the level. */
export function refineLevel<S>(root: Root<S>, level: Level): Root<S> | undefined {
  const { curve } = root;
  const finer = crossesSteeply(curve, root.point, level) ? curve.refine?.(root.point) : undefined;
  const held = finer && correctOnLevel(finer.curve, finer.u, level, root.slope, MAX_REMESH_SHIFT);
  if (held && !(held instanceof Failure)) return { ...root, point: held, curve: finer.curve };
  const refined = refineRoot(root);
  return refined && { ...refined, point: ontoLevel(refined.point, level, curve.lengths.resolution), uncertainty: 0 };
}
