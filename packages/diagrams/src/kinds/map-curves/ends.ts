// Where the orbits of a map's curve shrink onto a shorter one. That point is solved for on the shorter orbit's curve.
import { type Collapse, type Critical, collapsesOf, pairAngle } from '@bautin/bifurcations';
import { type Detection, errorOf, type Point, zeroNear } from '@bautin/continuation';
import { dot } from '@bautin/linalg';
import { type AnyMapCurveKind, describeParameters } from '@bautin/results';
import { parametersOf } from '../../naming.ts';
import type { Problem } from '../../options/problem.ts';
import type { End, Site } from '../../planner/branch-kind.ts';
import { isInRanges } from '../../planner/limits.ts';
import { endAtPitchfork } from '../equilibrium-curves/pitchfork-end.ts';
import { orbitFingerprint } from '../fixed-points/records.ts';
import { pointNear } from '../two-parameters.ts';
import { mapCurveAt } from './open.ts';
import { describeOnMapCurve, errorOnMapCurve, orbitOf } from './records.ts';

/**
 * How near the parameters are to the end, in their scales, when it is solved for. The orbit's size is then the root of
 * that, and rounding over its cube is what the corrector can just accept.
 */
export const CLOSE_TO_END: number = 1e-5;
/** The same for a curve that rounding has stopped before that. */
export const WITHIN_SIGHT: number = 1e-2;
/** The parameters also stand still at a cusp, so the state too must be this near, along the curve. */
const LONGEST_WAY = 0.2;
/** The end must be where the curve is heading, to this part of the way that the parameters have left. */
const MOST_MISS = 0.5;
/** How exactly the end is solved for, if the derivatives are exact. */
const TOLERANCE = 1e-12;

/** A point of a shorter orbit's curve at which longer orbits are born. */
interface Birth {
  readonly on: AnyMapCurveKind;
  /** Absent for one that is not listed. */
  readonly type?: string;
  /** It is 0 there. `near` is a point of that curve close by. */
  test(point: Point<Critical>, near: Point<Critical>): number;
}

const GENERALISED_FLIP: Birth = {
  on: 'PD',
  type: 'GPD',
  test: ({ solution }) => solution.hopf?.lyapunov ?? Number.NaN,
};

const DOUBLE_FLIP: Birth = {
  on: 'PD',
  type: 'R2',
  test: ({ solution: { nullSpaces } }) => dot(nullSpaces.left[0], nullSpaces.right[0]),
};

/** Another multiplier is 1. */
const FOLD_FLIP: Birth = {
  on: 'PD',
  test: ({ solution: { rest } }) =>
    rest.modes.toSorted((a, b) => Math.hypot(a.re, a.im) - Math.hypot(b.re, b.im))[0]?.re ?? Number.NaN,
};

/** In turns. */
function rotationAt({ u, solution }: Point<Critical>): number {
  return pairAngle(u[solution.expansion.n]) / (2 * Math.PI);
}

/** `ratio` is that of the periods. Above 2, the end is the tip of a tongue, where the rotation is a multiple of 1/ratio. */
function birthsOf(kind: AnyMapCurveKind, ratio: number): Birth[] {
  if (ratio === 2) return kind === 'LP' ? [GENERALISED_FLIP] : [DOUBLE_FLIP, FOLD_FLIP];
  return [{ on: 'NS', test: (point, near) => ratio * rotationAt(point) - Math.round(ratio * rotationAt(near)) }];
}

/** Between the parameters of two places, in the scales of a point. */
function distance({ solution: { expansion } }: Point<Critical>, a: Float64Array, b: Float64Array): number {
  return Math.hypot(...[expansion.n, expansion.n + 1].map((i) => (a[i] - b[i]) / expansion.scales[i]));
}

function solvedBirth(
  problem: Problem,
  { on, type = on, test }: Birth,
  { iterate, z }: Collapse,
  last: Point<Critical>,
): { point: Point<Critical>; detection: Detection<Critical> } | undefined {
  const { z: from, scales } = orbitOf(last);
  const made = mapCurveAt(problem, on, iterate, z, scales.slice(0, iterate.dimension));
  const near = made && pointNear(made.curve, made.u);
  if (!near) return undefined;
  const root = zeroNear(made.curve, near, (point) => test(point, near), TOLERANCE + iterate.derivativeError[2] / 100);
  if (!root || !isInRanges(problem, made.curve, root.point)) return undefined;
  const { point, uncertainty } = root;
  if (!(distance(last, orbitOf(point).z, z) <= MOST_MISS * distance(last, from, z))) return undefined;
  return { point, detection: { type, error: errorOf(made.curve.weights, point, uncertainty) } };
}

/** It has no heading, since the two curves that meet there are not to be joined. */
function siteOn(kind: AnyMapCurveKind, problem: Problem, point: Point<Critical>, detection: Detection<Critical>): Site {
  const fingerprint = orbitFingerprint(orbitOf(point), errorOnMapCurve(problem, point, detection));
  return { special: describeOnMapCurve(kind, point, detection, problem), point, fingerprint };
}

/** As `endAtPitchfork`. */
export function endAtMapPitchfork(last: Point<Critical>, problem: Problem, within: number): End | undefined {
  return endAtPitchfork(problem, last, within, (...found) => siteOn('BP', ...found));
}

/** The end that a curve is about to reach, if its parameters have no further to go than `within`. */
export function endAtCollapse(
  kind: AnyMapCurveKind,
  last: Point<Critical>,
  problem: Problem,
  within: number,
): End | undefined {
  const { iterate, z } = orbitOf(last);
  for (const collapse of collapsesOf(last)) {
    if (collapse.way > LONGEST_WAY || distance(last, z, collapse.z) > within) continue;
    const ratio = iterate.period / collapse.iterate.period;
    for (const birth of birthsOf(kind, ratio)) {
      const found = solvedBirth(problem, birth, collapse, last);
      if (!found) continue;
      const { point, detection } = found;
      const reason = ratio === 2 ? 'doubling' : 'repetition';
      if (birth.type) return { reason, site: siteOn(birth.on, problem, point, detection) };
      const error = errorOnMapCurve(problem, point, detection);
      const tip = orbitOf(point).z.map((value, i) => (Math.abs(value) > error[i] ? value : 0));
      const where = describeParameters(parametersOf(iterate, tip));
      const what =
        ratio === 2 ? 'has the multipliers 1 and -1' : `turns by ${Math.round(ratio * rotationAt(point))}/${ratio}`;
      return {
        reason,
        detail: `The tip itself is at ${where}, where an orbit of period ${collapse.iterate.period} ${what}.`,
      };
    }
  }
  return undefined;
}
