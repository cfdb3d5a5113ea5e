// The curve in two parameters that passes through a point of a result.
import { naturalSizes, type Point } from '@bautin/continuation';
import { InputError, named } from '@bautin/equations';
import { type Cycle, parameterValues } from '@bautin/orbits';
import { type AnyMapCurveKind, type FoundPoint, KINDS, type Kind, type SpecialType, shapeOf } from '@bautin/results';
import { foldsThrough } from '../kinds/boundary/kinds.ts';
import { equilibriumCurveThrough } from '../kinds/equilibrium-curves/kind.ts';
import type { EquilibriumCurveKind } from '../kinds/equilibrium-curves/open.ts';
import type { OrbitAt } from '../kinds/fixed-points/records.ts';
import { CURVE_KINDS } from '../kinds/index.ts';
import { isoPeriodThrough } from '../kinds/iso-period/starts.ts';
import { loopThrough } from '../kinds/loops/kind.ts';
import { mapCurveThrough, withBothFree } from '../kinds/map-curves/kind.ts';
import { secondAt, sliceOf } from '../kinds/two-parameters.ts';
import type { Problem } from '../options/problem.ts';
import type { Start } from '../planner/branch-kind.ts';
import { connectionAgain, isConnection } from './connection-again.ts';
import { profileAgain } from './profile-again.ts';
import { asEquilibrium, asMeant, describePoint, type SavedPoint } from './saved-point.ts';
import { placeIn, solveAgain } from './solve-again.ts';

/** The curves of the points at which cycles end, and which a branch of cycles lists. */
const AT_END_OF_CYCLES: Readonly<Partial<Record<SpecialType, Kind>>> = { SNIC: 'LP', BT: 'LP', GH: 'HB', GPD: 'PD' };

/** A curve of folds is singular at these, whichever curve lists them. */
const ON_BRANCH_POINTS: Readonly<Partial<Record<SpecialType, Kind>>> = { DBP: 'BP', DBPC: 'BPC' };

/** What stays as it is along the curve: the point's bifurcation, or else that of its branch, or else its period. */
export function kindThrough(saved: SavedPoint): Kind {
  const { special, branch } = saved;
  const { within } = KINDS[branch.kind];
  if (branch.kind === 'HET')
    throw new InputError(`The orbit at ${describePoint(saved)} is heteroclinic. Go on from it with "connect".`);
  const own = special && CURVE_KINDS.find(({ name }) => name === special.type)?.name;
  const atEnd = special && shapeOf(branch) === 'orbit' ? AT_END_OF_CYCLES[special.type] : undefined;
  const kind =
    (special && ON_BRANCH_POINTS[special.type]) ??
    atEnd ??
    (own as Kind | undefined) ??
    (within === 'curves' ? branch.kind : undefined);
  if (kind) return kind;
  if (special && special.type !== 'UZ')
    throw new InputError(`Curves of ${special.type} points are not followed, and ${describePoint(saved)} is one.`);
  if (branch.kind === 'cycle') return 'iso-period';
  throw new InputError(
    `The ${KINDS[branch.kind].singular} at ${describePoint(saved)} is no bifurcation, so no curve passes through it. A diagram can start there.`,
  );
}

/** The cycle of a point, in the first parameter with the second held at its value there. */
export function cycleInSlice(problem: Problem, saved: SavedPoint): { cycle: Point<Cycle>; second: number } | undefined {
  const second = placeIn(problem, saved.point).at(-1) as number;
  const solved =
    saved.point.shape === 'orbit' ? solveAgain(sliceOf(problem, false, secondAt(second)), saved) : undefined;
  return solved?.shape === 'orbit' ? { cycle: solved.point, second } : undefined;
}

/** The orbit of a point of a map, with both parameters free. */
function orbitOfMap(problem: Problem, saved: SavedPoint): OrbitAt {
  const second = placeIn(problem, saved.point).at(-1) as number;
  return withBothFree(
    solveAgain(sliceOf(problem, false, secondAt(second)), saved) as OrbitAt,
    secondAt(second),
    problem,
  );
}

/** Throws an `InputError`. A curve of fixed period must have its period among the problem's. */
export function curveThrough(problem: Problem, saved: SavedPoint, kind: Kind): Start {
  const { system, names, ranges } = problem;
  const { special, point } = saved;
  const multiplicity = special?.type === kind ? special.multiplicity : undefined;
  if (system.boundary) {
    const second = placeIn(problem, point).at(-1) as number;
    return foldsThrough(profileAgain(sliceOf(problem, false, secondAt(second)), saved), secondAt(second), problem);
  }
  if (system.discrete)
    return mapCurveThrough(kind as AnyMapCurveKind, { ...orbitOfMap(problem, asMeant(saved)), multiplicity });
  if (isConnection(saved) && KINDS[kind].infinitePeriod) return loopThrough(connectionAgain(problem, saved), problem);
  const found = KINDS[kind].shape === 'orbit' ? cycleInSlice(problem, saved) : undefined;
  if (!found || point.shape !== 'orbit') {
    const z = placeIn(problem, asEquilibrium(saved).point);
    const origin = { type: special?.type ?? kind, multiplicity, z, sizes: naturalSizes(system, z, ranges) };
    return equilibriumCurveThrough(kind as EquilibriumCurveKind, origin, problem);
  }
  const { cycle, second } = found;
  const curves = CURVE_KINDS.find(({ name }) => name === kind);
  if (!curves) return isoPeriodThrough(cycle, problem, point.period, second);
  const parameters = named(names, [parameterValues(cycle)[0], second]);
  const described = { type: kind, parameters, multiplicity } as FoundPoint;
  return curves.through({ special: described, point: cycle, held: secondAt(second) }, problem);
}
