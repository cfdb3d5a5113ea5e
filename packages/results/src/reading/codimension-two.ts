// The curves that meet at points of codimension two, and those of them that a result lacks.

import type { SpecialPoint } from '../points.ts';
import type { Result } from '../result.ts';
import type { Kind } from '../tables/kinds.ts';
import { KINDS } from '../tables/kinds.ts';

const MEETING: Readonly<Record<string, readonly Kind[]>> = {
  BT: ['LP', 'HB', 'HOM'],
  GH: ['HB', 'LPC'],
  ZH: ['LP', 'HB'],
  HH: ['HB', 'HB', 'NS', 'NS'],
  NCH: ['HOM', 'SNIC'],
};

/** Two curves that pass through a point each locate it to within this part of the ranges, beside its own error. */
const SAME_PLACE = 1e-6;

/** The kind of each curve that the normal form of a point predicts. */
export function curvesAt({ type, normalForm }: Pick<SpecialPoint, 'type' | 'normalForm'>): readonly Kind[] {
  // One on a curve of branch points has no normal form, and so predicts no loop.
  if (type === 'BT' && !normalForm) return ['LP', 'HB'];
  const { s = 0, theta = 0 } = normalForm ?? {};
  return type === 'ZH' && s * theta < 0 ? [...MEETING.ZH, 'NS'] : (MEETING[type] ?? []);
}

/** How often curves of a kind end at a point or pass through it. */
function passagesOf({ branches, param }: Result, { id, parameters, error }: SpecialPoint, kind: Kind): number {
  const isThere = (point?: { parameters: Record<string, number> }): boolean =>
    point !== undefined &&
    Object.entries(param).every(
      ([name, [low, high]]) =>
        Math.abs(point.parameters[name] - parameters[name]) <= SAME_PLACE * (high - low) + error[name],
    );
  // A curve of branch points has the eigenvalue 0 in place of a fold.
  return branches
    .filter((branch) => branch.kind === kind || (kind === 'LP' && branch.kind === 'BP'))
    .flatMap(({ points, ends }): unknown[] => {
      const ending = ends.filter(({ special }) => special === id);
      if (ending.length > 0 && KINDS[kind].shape === 'orbit') return ending;
      return points.filter((point, k) => isThere(point) && !isThere(points[k - 1]));
    }).length;
}

/** The points of a result at which curves are missing, with the kinds of those. */
export function unfollowedCurves(result: Result): { point: SpecialPoint; kinds: Kind[] }[] {
  return result.special.flatMap((point) => {
    const all = curvesAt(point);
    const kinds = [...new Set(all)].filter(
      (kind) => passagesOf(result, point, kind) < all.filter((each) => each === kind).length,
    );
    return kinds.length > 0 ? [{ point, kinds }] : [];
  });
}
