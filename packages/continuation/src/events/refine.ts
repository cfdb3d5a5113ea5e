// Solving for a root again on a finer discretisation. If that fails, the root is reported as `unrefined`.

import { type Curve, coordinateOf, type Level, type Point } from '../curve.ts';
import { Failure, unlessFailed } from '../failure.ts';
import { carryOver, MAX_REMESH_SHIFT } from '../steps/adaptation.ts';
import { Arc, type ArcPoint } from '../steps/arc.ts';
import { correctOnLevel, crossesSteeply, ontoLevel } from './levels.ts';
import { type Root, secantRoot } from './root.ts';
import { interpolateRoot, sharpenSingular } from './singular.ts';

/** The uncertainty of a root is a bound, and mostly far too large. The refined one is sought to that over this. */
const TOLERANCE_DIVISOR = 100;
/** A root is found to the resolution by the coarse slope, so by the fine one it may be up to this many from its level. */
const LEVEL_REACH = 10;

/** Newton's steps beyond the resolution. One or two reach rounding, which each further one only samples again. */
const SHARPENING_STEPS = 3;

function finerArc<S>(curve: Curve<S>, point: Point<S>): Arc<S> | undefined {
  const finer = curve.refine?.(point);
  const first = finer && carryOver(finer, point);
  return first && new Arc(finer.curve, first);
}

/** A root that is too coarse for its event, brought nearer if rounding allows. Secants this short are noise, so `slope` is kept. */
function sharpened<S>(arc: Arc<S>, root: Root<S>, slope: number): Root<S> {
  const { event } = root;
  let trial: ArcPoint<S> | Failure = root;
  for (let step = 0; !(trial instanceof Failure); step++) {
    if (event.isMet?.(trial.point) ?? true) return { ...root, s: trial.s, point: trial.point };
    const shift = -event.test(trial.point) / slope;
    if (step === SHARPENING_STEPS || !(Math.abs(shift) < arc.curve.lengths.singularGap)) break;
    trial = arc.at(trial.s + shift);
  }
  return root;
}

/** Nothing if the curve has no finer discretisation, or the root is not found on it. */
export function refineRoot<S>({ s, point, curve, event, slope, uncertainty, bracket }: Root<S>): Root<S> | undefined {
  // At a corner the test jumps, and has no root to converge to.
  if (slope === Infinity) return undefined;
  const arc = finerArc(curve, bracket?.before.point ?? point);
  if (!arc) return undefined;
  if (bracket) {
    const { before, after } = bracket;
    return unlessFailed(sharpenSingular(interpolateRoot(arc, event, s - before.s, (after.s - before.s) / 2)));
  }
  const root = secantRoot(arc, event, slope, Math.max(curve.lengths.resolution, uncertainty / TOLERANCE_DIVISOR));
  return root instanceof Failure ? undefined : sharpened(arc, root, slope);
}

/** A point on a level, solved on a finer discretisation with that coordinate held. Nothing if it cannot be. */
export function onFinerLevel<S>(
  curve: Curve<S>,
  point: Point<S>,
  level: Level,
): Pick<Root<S>, 'point' | 'curve'> | undefined {
  const finer = crossesSteeply(curve, point, level) ? curve.refine?.(point) : undefined;
  const slope = point.tangent[coordinateOf(level, point.u)];
  const held = finer && unlessFailed(correctOnLevel(finer.curve, finer.u, level, slope, MAX_REMESH_SHIFT));
  return held && { point: held, curve: finer.curve };
}

/** As `refineRoot`, with the coordinate exactly at the level. */
export function refineLevel<S>(root: Root<S>, level: Level): Root<S> | undefined {
  const { curve } = root;
  const finer = onFinerLevel(curve, root.point, level);
  if (finer) return { ...root, ...finer };
  const refined = refineRoot(root);
  const reach = LEVEL_REACH * curve.lengths.resolution;
  return refined && { ...refined, point: ontoLevel(refined.point, level, reach), uncertainty: 0 };
}
