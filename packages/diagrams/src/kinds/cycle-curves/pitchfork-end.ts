// A curve of folds of cycles ends where a pitchfork of cycles changes sides. A mesh lacks the symmetry, so close to that
// point its folds turn aside and run along the pitchforks. The point is therefore solved for early, on their curve.
import { type Detection, errorOf, type Point, type Step, zeroNear } from '@bautin/continuation';
import { combine, unitVector } from '@bautin/linalg';
import {
  cycleOf,
  cyclesMeet,
  oneTurnOf,
  parameterValues,
  type SpecialCycle,
  specialCurveThrough,
} from '@bautin/orbits';
import { describeParameters } from '@bautin/results';
import type { Problem } from '../../options/problem.ts';
import type { End, Monitor, Site } from '../../planner/branch-kind.ts';
import { isInRanges } from '../../planner/limits.ts';
import { cycleFingerprint, cycleSettings, specialCycle } from '../cycles/records.ts';
import { pointNear } from '../two-parameters.ts';

/** The point is looked for once the parameters and the period would come to rest within this length, and again at each third of it. */
const IN_SIGHT = 0.15;
const RETRY = 1 / 3;
/** Along a canard they are at rest to within this, and their speed tells nothing. */
const LEAST_SPEED = 1e-4;
/** The curve ends when its parameters are this near to the point, in their scales. */
const ARRIVED = 1e-4;
/** A point further than this is not the one at which the curve comes to rest. */
const FURTHEST = 0.05;
/** How exactly the point is solved for. Its test is made of differences. */
const TOLERANCE = 1e-7;

/** Of the period and the parameters, which all stand still where a curve turns into its mirror image. */
function speedOf({ tangent, solution }: Point<SpecialCycle>): number {
  const { weights } = solution.cycle.curve;
  return Math.hypot(...[-3, -2, -1].map((at) => (tangent.at(at) as number) * Math.sqrt(weights.at(at) as number)));
}

function gapBetween(point: Point<SpecialCycle>, other: Point<SpecialCycle>): number {
  const { mesh, scales } = point.solution.cycle.curve;
  const [own, theirs] = [point, other].map((each) => parameterValues(cycleOf(each)));
  return Math.hypot(...own.map((value, k) => (value - theirs[k]) / scales[mesh.n + k]));
}

/** The degenerate pitchfork about `way` further along a curve of folds. */
function pitchforkAhead(problem: Problem, fold: Point<SpecialCycle>, way: number): Site<SpecialCycle> | undefined {
  const { solution, tangent } = cycleOf(fold);
  const guess = { u: combine(fold.u, way, tangent), tangent, solution };
  const size = tangent.length;
  // The two curves have one tangent in the plane.
  const [first, second] = fold.solution.heading.map(Math.abs);
  const surface = (first > second ? [1, 2] : [2, 1]).map((back) => unitVector(size, size - back));
  const held = { index: 1, value: guess.u[size - 1] } as const;
  const { curve, u } = specialCurveThrough('BPC', guess, held, cycleSettings(problem), surface);
  const near = pointNear(curve, u);
  const cubic = (point: Point<SpecialCycle>): number => point.solution.branching?.cubic ?? Number.NaN;
  const root = near && cyclesMeet(near) && zeroNear(curve, near, cubic, TOLERANCE);
  if (!root || !isInRanges(problem, curve, root.point) || gapBetween(fold, root.point) > FURTHEST) return undefined;
  const { point, uncertainty } = root;
  const cycle = cycleOf(point);
  const detection: Omit<Detection<unknown>, 'coarse'> = {
    type: 'DBPC',
    error: errorOf(curve.weights, point, uncertainty + TOLERANCE),
  };
  return { special: specialCycle(cycle, detection, problem), point, fingerprint: cycleFingerprint(cycle, problem) };
}

/** Seen from doubled cycles, a doubling is a pitchfork too. A curve of subharmonics finds that end for itself. */
function endAt({ system }: Problem, site: Site<SpecialCycle>): End | undefined {
  if (!oneTurnOf(cycleOf(site.point), 2)) return { reason: 'DBP', site };
  return system.forcing
    ? undefined
    : {
        reason: 'doubling',
        detail: `The generalised flip itself is at ${describeParameters(site.special.parameters)}.`,
      };
}

export function pitchforkMonitor(problem: Problem): Monitor<SpecialCycle> {
  let previous: Point<SpecialCycle> | undefined;
  let site: Site<SpecialCycle> | undefined;
  let [sight, gap] = [IN_SIGHT, Infinity];
  /** From the secant of the speed. */
  const wayToRest = ({ point, distance }: Step<SpecialCycle>): number => {
    const fall = previous ? speedOf(previous) - speedOf(point) : 0;
    return fall > 0 && distance && speedOf(point) > LEAST_SPEED ? (distance * speedOf(point)) / fall : Infinity;
  };
  return {
    see: (step): End | undefined => {
      const { point, detections } = step;
      const isCusp = detections.some(({ type }) => type === 'CPC' || type === 'CP');
      if (detections.length > 0 && !isCusp) return undefined;
      const way = isCusp ? 0 : wayToRest(step);
      const cycle = cycleOf(point);
      if (!site && way < sight && 2 * way < cycle.solution.curve.distanceToHopf(cycle)) {
        site = pitchforkAhead(problem, point, way);
        sight = RETRY * way;
      } else if (way > IN_SIGHT) sight = IN_SIGHT;
      previous = point;
      if (!site) return undefined;
      const [before, now] = [gap, gapBetween(point, site.point)];
      gap = now;
      if (now <= before && !isCusp && now >= ARRIVED) return undefined;
      const end = endAt(problem, site);
      return end && { ...end, before: now > before, absorbs: true };
    },
  };
}
