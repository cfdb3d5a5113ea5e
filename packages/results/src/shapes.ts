// A point of any kind of branch, read by what its kind's row says of it.

import type { CurvePoint, CycleCurvePoint, CyclePoint, ProfilePoint, Stability } from './points.ts';
import type { AnyBranch } from './result.ts';
import { KINDS, type KindRow, type Shape } from './tables/kinds.ts';

export type StateShaped = CurvePoint & { shape: 'state' };
export type OrbitShaped = CycleCurvePoint & Pick<CyclePoint, 'leadingOnly'> & { shape: 'orbit' };
export type ProfileShaped = ProfilePoint & { shape: 'profile' };

/** A point with the shape of its branch, on which it narrows. `stable` is absent where the kind has no stability. */
export type ShapedPoint = (StateShaped | OrbitShaped | ProfileShaped) & { stable?: Stability; neutral?: true };

/** The shape of the points of a branch of this kind, which the first of them tells where the kind has several. */
export function shapeWith({ shape, orOrbit, orProfile }: KindRow, first: object | undefined): Shape {
  if (!first || !('orbit' in first)) return shape;
  return orProfile && !('period' in first) ? 'profile' : orOrbit ? 'orbit' : shape;
}

/** The shape of a branch's points. */
export function shapeOf({ kind, points }: AnyBranch): Shape {
  return shapeWith(KINDS[kind], points[0]);
}

export function shapedPoint(branch: AnyBranch, index: number): ShapedPoint {
  return { ...branch.points[index], shape: shapeOf(branch) } as ShapedPoint;
}

export function shapedPoints(branch: AnyBranch): ShapedPoint[] {
  return branch.points.map((_, index) => shapedPoint(branch, index));
}

/** Those of a single state are that state. */
export function extremaOf(point: ShapedPoint): Pick<CyclePoint, 'max' | 'min'> {
  return point.shape !== 'state' ? point : { max: point.state, min: point.state };
}

/** Whether a point is a cycle or profile of which the result has kept only one sample. */
export function lacksOrbit(point: ShapedPoint): boolean {
  return point.shape !== 'state' && point.orbit.t.length < 2;
}

/** The values that each variable takes, in order of time. */
export function samplesOf(point: ShapedPoint): Record<string, number[]> {
  if (point.shape !== 'state') return point.orbit.values;
  return Object.fromEntries(Object.entries(point.state).map(([name, value]) => [name, [value]]));
}

/** Narrows a branch to one whose points have `stable`. */
export function hasStability(branch: AnyBranch): branch is Extract<AnyBranch, { points: { stable: Stability }[] }> {
  return KINDS[branch.kind].character === 'stability';
}
