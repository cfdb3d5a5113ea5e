// What the tests of this package share: systems from formulas, and the special points along a curve.
import {
  boundsOf,
  type Curve,
  correct,
  type Detection,
  type Equilibrium,
  Failure,
  firstStart,
  follow,
  normalTo,
  noWork,
  type Point,
  type Range,
  Scales,
} from '@bautin/continuation';
import { buildSystem, defineModel, type System } from '@bautin/equations';
import { EquilibriumBranch } from './points/equilibrium-branch.ts';

export type Special<S> = Detection<S> & { readonly point: Point<S> };

/** The `free` parameters start at their given values, and the variables at 0 unless `init` says otherwise. */
export function systemOf(
  equations: Record<string, string>,
  free: Record<string, number>,
  init: Record<string, number> = {},
): System {
  const variables = Object.fromEntries(Object.keys(equations).map((name) => [name, init[name] ?? 0]));
  return buildSystem(defineModel({ name: 'test', parameters: free, variables, equations }), Object.keys(free));
}

export function succeeded<T>(outcome: T | Failure): T {
  if (outcome instanceof Failure) throw new Error(outcome.cause);
  return outcome;
}

export function trace<S>(
  curve: Curve<S>,
  u: Float64Array,
  direction: Float64Array,
  ranges: readonly Range[],
): { points: Point<S>[]; special: Special<S>[]; reason: string } {
  const first = succeeded(correct(curve, u, normalTo(curve, direction), 1));
  const steps = follow(curve, first, { bounds: boundsOf(ranges), levels: [], maxSteps: 1000, mayClose: true });
  const points: Point<S>[] = [];
  const special: Special<S>[] = [];
  for (let next = steps.next(); ; next = steps.next()) {
    if (next.done) return { points, special, reason: next.value.reason };
    const { point, detections } = next.value;
    points.push(point);
    special.push(...detections.map((detection) => ({ ...detection, point })));
  }
}

/** Those of the branch through the system's start, toward larger values of the parameter. */
export function specialPoints(system: System, range: Range): Special<Equilibrium>[] {
  const { u, direction, sizes } = succeeded(firstStart(system, range, noWork()));
  return trace(new EquilibriumBranch(system, new Scales(sizes, [range], u), noWork()), u, direction, [range]).special;
}
