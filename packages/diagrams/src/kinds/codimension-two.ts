// The curves that leave a point of codimension two on a curve of equilibria, whichever curve has found the point.
import { type Critical, criticalPair, isUnfolded } from '@bautin/bifurcations';
import type { Curve, Point } from '@bautin/continuation';
import { named } from '@bautin/equations';
import { curvesAt, describeParameters, KINDS, type Kind, widthOf } from '@bautin/results';
import type { Problem } from '../options/problem.ts';
import {
  type Opening,
  type RecordedPoint,
  type Refusal,
  refusal,
  type Site,
  type Start,
} from '../planner/branch-kind.ts';
import { isInRanges } from '../planner/limits.ts';

/**
 * The sizes at which a first orbit is tried, in turn, as parts of the reach of the normal form. A small one is predicted
 * well, and a large one is clear of rounding. The curve is followed both ways from it, and so back to its point.
 */
const SIZES: readonly number[] = [0.15, 0.05, 0.015, 0.4];

/** An orbit whose parameters are within this part of the ranges from those of the point is one of a centre there, and of no curve. */
const UNMOVED = 1e-10;

/** Two Hopf curves cross at a `ZH` on a curve of branch points, so the tangent is taken this far off, in the scales of the parameters. */
const BESIDE_CROSSING: readonly number[] = [1e-4, 0.7e-4];

export interface EquilibriumCurveOrigin {
  /** The special point that the curve passes through. */
  readonly type: string;
  readonly multiplicity?: number;
  readonly z: Float64Array;
  /** Of the state. */
  readonly sizes: Float64Array;
  /** Of the curve's own pair of eigenvalues, if there may be another on the axis. */
  readonly omega?: number | undefined;
}

/** The origin of a curve of orbits that shrink to a point. */
export interface Emanation {
  readonly leaves: Site<Critical>;
  /** Their frequency there, unless they are loops. */
  readonly omega?: number | undefined;
}

type Offspring = Pick<Start, 'kind' | 'origin' | 'isAt'>;

/** Of the pairs on the imaginary axis. */
function frequenciesAt({ special: { type }, point: { solution } }: Site<Critical>): (number | undefined)[] {
  if (type === 'BT') return [undefined];
  const [own, other] = [solution.critical, solution.rest.modes].map((modes) => criticalPair(modes)?.im);
  return type === 'HH' ? [own, other] : [own ?? other];
}

/** Whether a point of a Hopf or torus curve is nearer in frequency to `omega` than to `other`. */
function hasFrequency(record: RecordedPoint & { omega?: number; period?: number }, omega = 0, other = 0): boolean {
  const own = record.omega ?? (2 * Math.PI) / (record.period ?? Number.NaN);
  return Math.abs(own - omega) <= Math.abs(own - other);
}

/** The curves at a point, but for that of the kind `found` which has led to it. */
export function curvesLeaving(site: Site<Critical>, found: Kind): Offspring[] {
  const { type } = site.special;
  const kinds = new Set<Kind>([...curvesAt(site.special), ...(type === 'BT' ? (['neutral-saddle'] as const) : [])]);
  if (kinds.size === 0) return [];
  const { expansion } = site.point.solution;
  const { z, scales, n } = expansion;
  // Under a symmetry or on an invariant set, the eigenvalue 0 is that of a branch point.
  if (kinds.has('LP') && !isUnfolded(expansion) && kinds.delete('LP')) kinds.add('BP');
  const placeFor = (kind: Kind): Float64Array =>
    kind === 'HB' && type === 'ZH' && kinds.has('BP')
      ? z.map((value, i) => value + (BESIDE_CROSSING[i - n] ?? 0) * scales[i])
      : z;
  return frequenciesAt(site).flatMap((omega, k, all) =>
    [...kinds]
      .filter((kind) => k > 0 || kind !== found)
      .map((kind) => ({
        kind,
        origin:
          KINDS[kind].shape === 'orbit'
            ? ({ leaves: site, omega } satisfies Emanation)
            : ({ type, z: placeFor(kind), sizes: scales.slice(0, n), omega } satisfies EquilibriumCurveOrigin),
        ...(all.length > 1 && { isAt: (record: RecordedPoint) => hasFrequency(record, omega, all[1 - k]) }),
      })),
  );
}

/** As `curvesLeaving`, for a curve of orbits. The point in which it ends was solved for on a curve of equilibria. */
export function curvesLeavingEnd(site: Site, found: Kind): Offspring[] {
  return site.detection ? [] : curvesLeaving(site as Site<Critical>, found);
}

function isUnmoved(values: Float64Array, { parameters }: Site['special'], { names, ranges }: Problem): boolean {
  return names.every((name, k) => Math.abs(values[k] - parameters[name]) < UNMOVED * widthOf(ranges[k]));
}

/** Opens a curve at the first size for which `solve` finds an orbit in the box. One that runs out of the box needs no warning. */
export function openAtSomeSize<S>(
  kind: Kind,
  { special }: Site,
  problem: Problem,
  solve: (size: number) => { curve: Curve<S>; point: Point<S>; open(): Opening<S> | undefined } | undefined,
): Opening<S> | Refusal {
  let leastOutside = Infinity;
  for (const size of SIZES) {
    const found = solve(size);
    if (!found || isUnmoved(found.point.u.subarray(-2), special, problem)) continue;
    if (!isInRanges(problem, found.curve, found.point)) leastOutside = Math.min(leastOutside, size);
    else {
      const opening = found.open();
      if (opening) return opening;
    }
  }
  if (leastOutside === Math.min(...SIZES)) return refusal();
  // Each curve through the point has it with its own rounding, and one warning is to serve for all.
  const place = problem.names.map((name, k) => {
    const value = special.parameters[name];
    return Math.abs(value) < UNMOVED * widthOf(problem.ranges[k]) ? 0 : value;
  });
  return refusal(
    `The ${kind} curve that leaves the ${special.type} at ${describeParameters(named(problem.names, place))} could not be started. The point may be degenerate, or its orbits lost in rounding.`,
  );
}
