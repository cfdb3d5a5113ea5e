// The branches of a boundary-value problem, and the curves of their folds.
import { Failure, type Point, reversed } from '@bautin/continuation';
import { named } from '@bautin/equations';
import { rescale } from '@bautin/linalg';
import { type BoundarySolution, foldCurveThrough, isWellPosed, solutionsAcross } from '@bautin/orbits';
import type { ProfilePoint } from '@bautin/results';
import type { Problem } from '../../options/problem.ts';
import type { BranchKind, Opening, Start } from '../../planner/branch-kind.ts';
import { type BoundaryOrigin, notFollowed, solutionsFrom } from '../origins.ts';
import { notStarted, openCurve, sliceValue, type TwoParameterKind } from '../two-parameters.ts';
import { watchForEscape, watchForTouch } from './monitors.ts';
import { boundaryOf, profileAt, profileFingerprint, profilePoint, specialProfile } from './records.ts';

type Solved = Point<BoundarySolution>;

const ILL_CONDITIONED =
  'the conditions hardly determine the solution there, as when a layer can move with almost no effect at the ends';

interface FoldOrigin {
  /** A fold in the first parameter, and the value of the second. */
  readonly point: Solved;
  readonly second: number;
}

const PROFILES: Omit<BranchKind<unknown, BoundarySolution, ProfilePoint>, 'name' | 'open'> = {
  record: ({ point }, problem, isSpecial) => profilePoint(problem, point, isSpecial),
  describe: specialProfile,
  identify: (point, problem) => profileFingerprint(point, problem),
  extent: (point, problem) => profileAt(problem, point),
  monitor: watchForEscape,
  // Where the problem is nearly singular, the error of the mesh can make a fold or a branch point of its own.
  confirm: (_, { type, unrefined }) => type === 'UZ' || !unrefined || 'doubtful',
  conclude: ({ reason }, last) =>
    reason === 'failed' && !isWellPosed(last, false) ? { reason, cause: ILL_CONDITIONED } : undefined,
};

function openAt(point: Solved, singular: boolean): Opening<BoundarySolution> {
  const { curve } = point.solution;
  const back = (): Solved =>
    singular ? { ...point, tangent: rescale(point.tangent.slice(), -1) } : reversed(curve, point);
  return { curve, point, singular, toward: (sign) => ({ curve, point: sign > 0 ? point : back() }) };
}

export const boundarySolutions: BranchKind<BoundaryOrigin, BoundarySolution, ProfilePoint> = {
  ...PROFILES,
  name: 'bvp',
  junctions: { LP: 1, BP: 2 },
  open: (origin) => {
    if (origin.from === 'solution') return openAt(origin.point, false);
    const start = solutionsAcross(origin.site.point);
    return start instanceof Failure ? notFollowed(origin.site.special) : openAt(start, true);
  },
  monitor: (problem) => {
    const [escapes, touches] = [watchForEscape(problem), watchForTouch(problem)];
    return { see: (step, sites) => touches.see(step, sites) ?? escapes.see(step, sites) };
  },
  offspring: (site) => (site.special.type === 'BP' ? [solutionsFrom({ from: 'BP', site })] : []),
};

/** The curve through a fold in the first parameter. */
export function foldsThrough(point: Solved, second: number, problem: Problem): Start<FoldOrigin> {
  const fingerprint = profileFingerprint(point, problem, [point.u[point.u.length - 1], second]);
  return { kind: 'LP', origin: { point, second }, through: { label: 'LP', fingerprint } };
}

export const boundaryFolds: TwoParameterKind<FoldOrigin, BoundarySolution, ProfilePoint> = {
  ...PROFILES,
  name: 'LP',
  through: ({ point, detection }, problem) =>
    foldsThrough((detection?.coarse ?? point) as Solved, sliceValue(problem), problem),
  open: ({ point, second }, problem) =>
    openCurve(problem, () => foldCurveThrough(point, second, boundaryOf(problem), problem)) ??
    notStarted('LP', named(problem.names, [point.u[point.u.length - 1], second])),
};
