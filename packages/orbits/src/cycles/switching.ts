// The cycles that begin at a period doubling or at a branch point.
import {
  type Curve,
  correct,
  Failure,
  normalTo,
  type Point,
  pointAt,
  unlessFailed,
  withCriticalModes,
} from '@bautin/continuation';
import type { FixedSubspace } from '@bautin/equations';
import { combine, genericVector, rescale, weightedNorm } from '@bautin/linalg';
import type { Mesh } from '../collocation/mesh.ts';
import type { Cycle, CycleCurve } from './cycle-curve.ts';

/** The distance from the branch point at which the other branch is sought: ten times `singularGap`, within which Newton's method is unreliable. */
const SWITCHING_STEP = 0.01;
/** A second try, for a branch that bends sharply. It is still outside `singularGap`. */
const RETRY_STEP = SWITCHING_STEP / 5;
/** Newton's first correction may be this many times that distance d. A branch at the angle α to the null vector is d·tan α away. */
const REACH = 20;

/** A curve of functions on a mesh, with the scales of their variables. */
type Collocating<S> = Curve<S> & { readonly mesh: Mesh; readonly scales: Float64Array };

function unit<S>(curve: Curve<S>, v: Float64Array): Float64Array {
  return rescale(v, 1 / weightedNorm(curve.weights, v));
}

/** The point `u` of the branch that crosses there, with the chord between two of its points, ±`offset`·`across` away, as tangent. */
function startAcross<S>(curve: Curve<S>, u: Float64Array, across: Float64Array, offset: number): Point<S> | Failure {
  // The planes on either side miss the known branch, and hold the other whatever its angle.
  const [ahead, behind] = [offset, -offset].map((signed) =>
    correct(curve, combine(u, signed, across), normalTo(curve, across), REACH * offset),
  );
  if (ahead instanceof Failure) return ahead;
  if (behind instanceof Failure) return behind;
  const start = unlessFailed(pointAt(curve, u, unit(curve, combine(ahead.u, -1, behind.u)), 0));
  return start ?? new Failure('the solution at the branch point could not be resolved');
}

/** The bordered system is singular at a branch point, so any solve gives a null vector. None if it cannot be factored. */
function nullFunctions<S>(curve: Collocating<S>, u: Float64Array, along: Float64Array, count: number): Float64Array[] {
  if (!curve.linearise(u, normalTo(curve, unit(curve, along)), new Float64Array(u.length))) return [];
  return Array.from({ length: count }, (_, seed) => {
    const across = genericVector(u.length, seed).map((entry, e) =>
      e < curve.mesh.size ? entry * Math.cos(seed * e * e) * curve.scales[e % curve.mesh.n] : 0,
    );
    curve.solve(across);
    return unit(curve, across);
  });
}

/** The start of the branch that crosses the one through `u` with the tangent `along`. */
export function crossingBranch<S>(curve: Collocating<S>, u: Float64Array, along: Float64Array): Point<S> | Failure {
  const [across] = nullFunctions(curve, u, along, 1);
  if (!across) return new Failure('the Jacobian at the branch point could not be factored');
  const start = startAcross(curve, u, across, SWITCHING_STEP);
  return start instanceof Failure ? startAcross(curve, u, across, RETRY_STEP) : start;
}

function switchBranch(curve: CycleCurve, u: Float64Array, along: Float64Array): Point<Cycle> | Failure {
  const start = crossingBranch(curve, u, along);
  if (start instanceof Failure) return start;
  const { spectrum } = start.solution;
  return {
    ...start,
    solution: { ...start.solution, spectrum: spectrum && withCriticalModes(spectrum), borderedDeterminant: Number.NaN },
  };
}

function curveWithin({ u, solution: { curve, mesh } }: Point<Cycle>, subspace?: FixedSubspace): CycleCurve {
  return curve.withFamily({ ...curve.family, firstStep: SWITCHING_STEP, subspace }, mesh, u);
}

/** At a multiple branch point, the changes of the cycle's first state that come back after a period. */
export function criticalChanges(point: Point<Cycle>, count: number): Float64Array[] {
  const changes = nullFunctions(curveWithin(point), point.u, point.tangent.slice(), count);
  return changes.map((change) => change.slice(0, point.solution.mesh.n));
}

/** At a multiple point, `subspace` must leave one branch to switch to. */
export function cyclesFromBranchPoint(point: Point<Cycle>, subspace?: FixedSubspace): Point<Cycle> | Failure {
  return switchBranch(curveWithin(point, subspace), point.u, point.tangent.slice());
}

/** Run twice, on twice the mesh, a cycle at a period doubling is at a branch point. */
export function cyclesFromDoubling({ u, tangent, solution: { curve, mesh } }: Point<Cycle>): Point<Cycle> | Failure {
  const twice = (v: Float64Array): Float64Array => {
    const doubled = new Float64Array(v.length + mesh.periodAt);
    for (const copy of [0, 1]) {
      doubled.set(v.subarray(0, mesh.size), copy * mesh.size);
      doubled.set(v.subarray(mesh.size), 2 * mesh.size + copy * mesh.intervals);
    }
    return doubled;
  };
  const longer = mesh.twice();
  const start = twice(u);
  for (let at = mesh.size; at < longer.size; at += mesh.n) mesh.advance(start, at, 1);
  start[longer.periodAt] += Math.LN2;
  const { doublings, firstPeriod } = curve.family;
  const family = {
    ...curve.family,
    firstStep: SWITCHING_STEP,
    doublings: doublings + 1,
    firstPeriod: 2 * firstPeriod,
    subspace: undefined,
  };
  return switchBranch(curve.withFamily(family, longer, start), start, twice(tangent));
}
