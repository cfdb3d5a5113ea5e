// For tests: systems whose cycles are known in closed form, and the special points along their branches.
import {
  boundsOf,
  type Curve,
  correct,
  Failure,
  follow,
  normalTo,
  noWork,
  type Point,
  type Range,
} from '@bautin/continuation';
import { buildSystem, defineModel } from '@bautin/equations';
import { type CycleSettings, cycleNear } from './cycles/cycle-branch.ts';
import type { Cycle } from './cycles/cycle-curve.ts';

export type Equations = Record<string, string>;

export interface Trace<S> {
  readonly points: Point<S>[];
  readonly special: { type: string; turning?: string; point: Point<S> }[];
  readonly reason: string;
}

/** In polar coordinates r' = r · `growth` and θ' = 1, where `growth` is a formula in ρ = r². */
export function radial(growth: string): Equations {
  const rate = `(${growth.replaceAll('ρ', '(x^2 + y^2)')})`;
  return { x: `${rate}*x - y`, y: `${rate}*y + x` };
}

/**
 * The unit circle as the middle of a Möbius band. For ρ − 1 + iz = V · exp(iθ/2), θ' = 1 and
 * V' = g · Re V − i · Im V − |V|² V. So its multipliers are −exp(2πg) and −exp(−2π), and V = √g is a cycle of period 4π.
 */
export function moebius(g: string): Equations {
  const [a, cos, sin] = ['(x^2 + y^2 - 1)', 'x/sqrt(x^2 + y^2)', 'y/sqrt(x^2 + y^2)'];
  const [even, odd] = [`((${g} - 1)/2 - ${a}^2 - z^2)`, `(${g} + 1)/2`];
  return {
    ...radial(`(${even}*${a} - z/2 + ${odd}*(${a}*${cos} + z*${sin}))/(2*ρ)`),
    z: `${even}*z + ${a}/2 + ${odd}*(${a}*${sin} - z*${cos})`,
  };
}

/** The first of the parameters p and q are free, one for each range. */
export function settingsOf(equations: Equations, ranges: readonly Range[], q: number = 0): CycleSettings {
  const variables = Object.fromEntries(Object.keys(equations).map((name) => [name, 0]));
  const model = defineModel({ name: 'test', parameters: { p: 0, q }, variables, equations });
  const system = buildSystem(model, ['p', 'q'].slice(0, ranges.length));
  return { system, ranges, tolerance: 1e-7, work: { ...noWork(), intervals: 0 } };
}

export function succeeded<T>(outcome: T | Failure): T {
  if (outcome instanceof Failure) throw new Error(outcome.cause);
  return outcome;
}

/** The cycle near a circle of period 2π in the plane of x and y. */
export function nearCircle(
  radius: number,
  p: number,
  settings: CycleSettings,
  turns: number = 1,
): Point<Cycle> | Failure {
  const times = Array.from({ length: 64 * turns + 1 }, (_, k) => (2 * Math.PI * k) / 64);
  const states = times.map((time) => {
    const state = new Float64Array(settings.system.dimension);
    state.set([radius * Math.cos(time), radius * Math.sin(time)]);
    return state;
  });
  return cycleNear({ times, states }, p, settings);
}

export function trace<S>(curve: Curve<S>, start: Point<S>, ranges: readonly Range[]): Trace<S> {
  const steps = follow(curve, start, { bounds: boundsOf(ranges), levels: [], maxSteps: 500, mayClose: false });
  const points: Trace<S>['points'] = [];
  const special: Trace<S>['special'] = [];
  for (let next = steps.next(); ; next = steps.next()) {
    if (next.done) return { points, special, reason: next.value.reason };
    const { point, detections } = next.value;
    points.push(point);
    special.push(...detections.map(({ type, turning }) => ({ type, turning, point })));
  }
}

export function branchFrom(start: Point<Cycle> | Failure): Trace<Cycle> {
  const point = succeeded(start);
  const { curve } = point.solution;
  return trace(curve, point, curve.family.ranges);
}

/** The point of a curve at `u`, with the last parameter rising (1) or falling (−1). */
export function pointOn<S>(curve: Curve<S>, u: Float64Array, direction: 1 | -1): Point<S> {
  const along = new Float64Array(u.length).fill(direction, -1);
  return succeeded(correct(curve, u, normalTo(curve, along), 1));
}
