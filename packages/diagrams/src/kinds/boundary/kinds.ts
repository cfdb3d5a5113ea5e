// The branches of a boundary-value problem, and the curves of their folds.
import { Failure, type Point, reversed } from '@bautin/continuation';
import { type Held, named, withHeldEntry } from '@bautin/equations';
import { rescale } from '@bautin/linalg';
import { type BoundarySolution, foldCurveThrough, isLostInRounding, solutionsAcross } from '@bautin/orbits';
import type { ProfilePoint } from '@bautin/results';
import type { Problem } from '../../options/problem.ts';
import type { BranchKind, Opening, Start } from '../../planner/branch-kind.ts';
import { type BoundaryOrigin, notFollowed, solutionsFrom } from '../origins.ts';
import { notStarted, openCurve, type TwoParameterKind } from '../two-parameters.ts';
import { watchForEscape, watchForPole, watchForTouch } from './monitors.ts';
import { boundaryOf, profileAt, profileFingerprint, profilePoint, specialProfile } from './records.ts';

type Solved = Point<BoundarySolution>;

const LOOSE_LAYER = 'a layer can move with almost no effect at the ends';
/** The branch points of a trivial or symmetric solution solve the equations of a fold too. */
const AT_BRANCH_POINT = 'a fold runs into a branch point';

/** `example` is a clause that can follow "as when". */
function endInRounding(example: string): BranchKind<unknown, BoundarySolution, ProfilePoint>['conclude'] {
  const cause = `the conditions hardly determine the solution there, as when ${example}`;
  return ({ reason }, last) =>
    reason === 'failed' && isLostInRounding(last) ? { reason: 'unresolved', cause } : undefined;
}

interface FoldOrigin {
  /** A fold of a slice. */
  readonly point: Solved;
  readonly held: Held;
}

const PROFILES: Omit<BranchKind<unknown, BoundarySolution, ProfilePoint>, 'name' | 'open'> = {
  record: ({ point }, problem, isSpecial) => profilePoint(problem, point, isSpecial),
  describe: specialProfile,
  identify: (point, problem) => profileFingerprint(point, problem),
  extent: (point, problem) => profileAt(problem, point),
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
    const [escapes, touches, poles] = [watchForEscape, watchForTouch, watchForPole].map((watch) => watch(problem));
    return { see: (step, sites) => poles.see(step, sites) ?? touches.see(step, sites) ?? escapes.see(step, sites) };
  },
  // Where the problem is nearly singular, the error of the mesh can make a fold or a branch point of its own.
  confirm: (_, { type, unrefined }) => type === 'UZ' || !unrefined || 'doubtful',
  conclude: endInRounding(LOOSE_LAYER),
  offspring: (site) => (site.special.type === 'BP' ? [solutionsFrom({ from: 'BP', site })] : []),
};

/** The curve through a fold of a slice. */
export function foldsThrough(point: Solved, held: Held, problem: Problem): Start<FoldOrigin> {
  const fingerprint = profileFingerprint(point, problem, [...withHeldEntry(point.u.slice(-1), held)]);
  return { kind: 'LP', origin: { point, held }, through: { label: 'LP', fingerprint } };
}

export const boundaryFolds: TwoParameterKind<FoldOrigin, BoundarySolution, ProfilePoint> = {
  ...PROFILES,
  name: 'LP',
  monitor: watchForEscape,
  // Cusps and turns are zeros of parts of the tangent, whose rounding beside a branch point is far above their usual noise.
  confirm: (point, { type, unrefined }) => type === 'UZ' || !(unrefined || isLostInRounding(point)) || 'doubtful',
  conclude: endInRounding(`${AT_BRANCH_POINT}, or ${LOOSE_LAYER}`),
  through: ({ point, detection, held }, problem) => foldsThrough((detection?.coarse ?? point) as Solved, held, problem),
  open: ({ point, held }, problem) =>
    openCurve(problem, () => foldCurveThrough(point, held, boundaryOf(problem), problem)) ??
    notStarted('LP', named(problem.names, withHeldEntry(point.u.slice(-1), held))),
};
