// Orbits of a map at fixed parameters, and the first of a diagram.
import { MOST_GROWTH, multipliersOf } from '@bautin/bifurcations';
import {
  dampedNewton,
  Failure,
  firstStart as firstEquilibrium,
  NOT_ISOLATED,
  naturalSizes,
  regularStart,
} from '@bautin/continuation';
import { differenceOf, InputError, type Iterate, iterateNear, iterateOf } from '@bautin/equations';
import { allFinite } from '@bautin/linalg';
import { type Iterated, settleIterates, stepperOfMap } from '@bautin/simulation';
import { valueAt } from '../../behaviour/range-parts.ts';
import type { Problem } from '../../options/problem.ts';
import type { FixedPointOrigin } from '../origins.ts';
import { ORBITS_NOT_ISOLATED } from './open.ts';
import { shorterIterate } from './period.ts';
import type { OrbitAt } from './records.ts';

/** The arithmetic for the iterates of one start: some tens of thousands of steps of a small map. */
const ITERATE_WORK = 5e6;
/** Newton's method starts from so many of the iterates that come nearest to closing. */
const CLOSE_RETURNS = 6;
/** The logarithm of a multiplier 1, as near as Newton's method finds a multiple root. */
export const AT_ONE: number = 1e-6;
/** A first orbit is also sought at so many values across the range, none of them a round number. */
const OTHER_VALUES = 24;
const OFF_ROUND = 0.513;

/** Where the iterates of z lead. */
export function settleFrom({ system, options, work }: Problem, z: Float64Array): Iterated {
  const maxWork = ITERATE_WORK * system.dimension * options.effort;
  const settled = settleIterates(stepperOfMap(system, z), z.slice(0, system.dimension), { maxWork });
  work.integrated += settled.work;
  return settled;
}

/** `x` with the parameters of `z`. */
export function placed(x: Float64Array, z: Float64Array): Float64Array {
  return Float64Array.of(...x, ...z.subarray(x.length));
}

/** The orbit through a zero of an iterate, with its least period. */
export function orbitThrough({ ranges }: Problem, iterate: Iterate, z: Float64Array): OrbitAt {
  const scales = Float64Array.of(...naturalSizes(iterate, z, ranges), ...ranges.map(([low, high]) => high - low));
  return { iterate: shorterIterate({ iterate, z, scales }) ?? iterate, z, scales };
}

/** By Newton's method. Its least period may be a divisor of `period`. */
export function orbitNear(problem: Problem, period: number, z: Float64Array): OrbitAt | undefined {
  const iterate = iterateNear(problem.system, period, z);
  if (!allFinite(iterate.orbit(z)[period].z)) return undefined;
  const root = dampedNewton(iterate, z, naturalSizes(iterateOf(problem.system, 1), z, problem.ranges));
  return root && orbitThrough(problem, iterate, root);
}

/** The iterates that are nearest to their image after `period` steps. An unstable orbit within the attractor lies near. */
function closeReturns({ system }: Problem, { kind, points }: Iterated, period: number): Float64Array[] {
  if (kind === 'periodic') return points.length % period === 0 ? points.slice(0, CLOSE_RETURNS) : [];
  if (kind === 'unbounded' || points.length <= period) return [];
  const sizes = points[0].map((_, i) => points.reduce((most, x) => Math.max(most, Math.abs(x[i])), 0) || 1);
  const gap = (k: number, steps: number): number =>
    Math.hypot(...sizes.map((size, i) => differenceOf(system.angles, i, points[k + steps][i], points[k][i]) / size));
  const divisors = Array.from({ length: period - 1 }, (_, k) => k + 1).filter((each) => period % each === 0);
  return Array.from({ length: points.length - period }, (_, k) => ({ k, miss: gap(k, period) }))
    .filter(({ k, miss }) => divisors.every((divisor) => gap(k, divisor) > miss))
    .sort((a, b) => a.miss - b.miss)
    .slice(0, CLOSE_RETURNS)
    .map(({ k }) => points[k]);
}

/** Orbits of the problem's period: that on which the iterates of z settle, and then what Newton's method finds. */
function* orbitsFrom(problem: Problem, z: Float64Array): Generator<OrbitAt> {
  const { period } = problem;
  const settled = settleFrom(problem, z);
  const own = settled.kind === 'periodic' && settled.period === period ? [placed(settled.x, z)] : [];
  // Beside a bifurcation the iterates are still on their way, to an orbit that does not repel.
  const goal = settled.kind === 'unsettled' ? orbitNear(problem, period, placed(settled.x, z)) : undefined;
  const [leading] = (goal && multipliersOf(goal.iterate, goal.z, goal.scales)?.logarithms) ?? [];
  if (goal?.iterate.period === period && leading?.re < AT_ONE) yield goal;
  for (const guess of [...own, z, ...closeReturns(problem, settled, period).map((x) => placed(x, z))]) {
    const orbit = orbitNear(problem, period, guess);
    if (orbit?.iterate.period === period) yield orbit;
  }
}

/**
 * The orbit of the problem's period that the initial state leads to, at `own` or else elsewhere in the range. Without
 * one, a period that was asked for is an `InputError`, and so are iterates that escape.
 */
export function firstOrbit(problem: Problem, own: number): Extract<FixedPointOrigin, { from: 'orbit' }> | undefined {
  const { system, names, ranges, work, period, options, warnings } = problem;
  const [range] = ranges;
  if (period > problem.maxPeriod)
    throw new InputError(`The period ${period} is above the limit on the period, ${problem.maxPeriod}.`);
  const from = (value: number): Float64Array => system.start.with(system.dimension, value);
  let isContinuum = false;
  const at = (value: number): ReturnType<typeof firstOrbit> => {
    for (const { iterate, z, scales } of orbitsFrom(problem, from(value))) {
      const logarithms = multipliersOf(iterate, z, scales)?.logarithms;
      if (!logarithms || (period > 1 && logarithms[0].re > Math.log(MOST_GROWTH))) continue;
      const start = regularStart(iterate, z, range, work);
      if (!(start instanceof Failure)) return { from: 'orbit', iterate, z: start.u, start };
      isContinuum ||= start === NOT_ISOLATED && logarithms.some(({ re, im }) => Math.hypot(re, im) < AT_ONE);
    }
    return undefined;
  };
  const first = at(own);
  if (first) return first;
  if (period === 1) {
    const iterate = iterateNear(system, 1, from(own));
    const start = firstEquilibrium(iterate, range, work);
    if (!(start instanceof Failure)) return { from: 'orbit', iterate, z: start.u, start };
    isContinuum ||= start === NOT_ISOLATED;
  }
  const others = Array.from({ length: OTHER_VALUES }, (_, k) => valueAt(range, (k + OFF_ROUND) / OTHER_VALUES));
  for (const value of others.sort((p, q) => Math.abs(p - own) - Math.abs(q - own))) {
    const found = at(value);
    if (found) return found;
  }
  const settled = settleFrom(problem, from(own));
  const seen =
    settled.kind === 'periodic' && settled.period !== period
      ? ` At ${names[0]} = ${own} the iterates settle on period ${settled.period}.`
      : '';
  const message = isContinuum
    ? ORBITS_NOT_ISOLATED
    : `No ${period === 1 ? 'fixed point' : `orbit of least period ${period}`} was found for ${names[0]} between ${range[0]} and ${range[1]}.${seen} If the map has one there, give a value at which it exists (set) and a state near to it (init).`;
  if (options.period !== undefined || settled.kind === 'unbounded') throw new InputError(message);
  warnings.add(message);
  return undefined;
}
