// The branches of a boundary-value problem, and the curves of their folds.
import { Failure, type Point, reversed, Scales } from '@bautin/continuation';
import { named } from '@bautin/equations';
import { rescale } from '@bautin/linalg';
import { type BoundarySolution, foldCurveThrough, slopeOf, solutionsAcross } from '@bautin/orbits';
import type { ProfilePoint } from '@bautin/results';
import type { Problem } from '../../options/problem.ts';
import type { BranchKind, Monitor, Opening, Start } from '../../planner/branch-kind.ts';
import { type BoundaryOrigin, notFollowed, solutionsFrom } from '../origins.ts';
import { notStarted, openCurve, sliceValue, type TwoParameterKind } from '../two-parameters.ts';
import { boundaryOf, profileAt, profileFingerprint, profilePoint, specialProfile } from './records.ts';

type Solved = Point<BoundarySolution>;

interface FoldOrigin {
  /** A fold in the first parameter, and the value of the second. */
  readonly point: Solved;
  readonly second: number;
}

/** The value of each variable where it is largest, and then the parameters; and the same entries of the tangent. */
function peaksOf({ system, names }: Problem, { u, tangent, solution: { mesh } }: Solved): Float64Array[] {
  const places = Array.from({ length: system.dimension }, (_, i) => {
    let peak = i;
    for (let e = i; e < mesh.size; e += mesh.n) if (Math.abs(u[e]) > Math.abs(u[peak])) peak = e;
    return peak;
  });
  return [u, tangent].map((values) =>
    Float64Array.of(...places.map((e) => values[e]), ...values.subarray(-names.length)),
  );
}

/** As for equilibria. At an eigenvalue of a linear problem, the parameter is at rest from the start. */
function watchForEscape(problem: Problem): Monitor<BoundarySolution> {
  let scales: Scales | undefined;
  let isAtRest = true;
  return {
    see: ({ point }) => {
      const [z, slopes] = peaksOf(problem, point);
      scales ??= new Scales(point.solution.curve.scales.slice(0, problem.system.dimension), problem.ranges, z);
      scales.moveTo(z);
      isAtRest &&= problem.names.every((_, k) => Math.abs(slopeOf(point, -1 - k)) < problem.tolerance);
      return scales.hasEscaped(z, slopes, isAtRest) ? { reason: 'unbounded' } : undefined;
    },
  };
}

const PROFILES: Omit<BranchKind<unknown, BoundarySolution, ProfilePoint>, 'name' | 'open'> = {
  record: ({ point }, problem, isSpecial) => profilePoint(problem, point, isSpecial),
  describe: specialProfile,
  identify: (point, problem) => profileFingerprint(point, problem),
  extent: (point, problem) => profileAt(problem, point),
  monitor: watchForEscape,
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
