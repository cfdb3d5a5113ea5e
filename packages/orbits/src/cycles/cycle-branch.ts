import type { Hopf } from '@bautin/bifurcations';
import { type Ending, type Failure, isStable, jacobianAt, type Point } from '@bautin/continuation';
import type { System } from '@bautin/equations';
import { fastestRate } from '@bautin/linalg';
import { gauss, radau, type Scheme } from '../collocation/scheme.ts';
import type { Cycle, Family } from './cycle-curve.ts';
import { type Samples, startAtOrbit } from './from-orbit.ts';
import { arrivalAtHopf, startAtHopf } from './hopf-cycles.ts';
import { limitOf, reachedInfinitePeriod, swingLimit } from './infinite-period.ts';

export type CycleSettings = Pick<Family, 'system' | 'ranges' | 'tolerance' | 'work'>;

/** An even degree, for which no real rate of growth makes an interval singular. Degree 4 needs over twice the intervals, and more time. */
const GAUSS = gauss(6);
const RADAU = radau(5);
/** Rate × period beyond which a mode that Gauss collocation leaves undamped makes the cycle's equations nearly singular. */
const VERY_STIFF = 3e4;
/**
 * With the parameter at a standstill, a cycle has no bound once it has grown this much: if its period has too, or if it
 * is neutral. Otherwise it may be a canard, which grows by many orders and then turns.
 */
const ESCAPE_GROWTH = 1e4;
const CANARD_GROWTH = 1e9;
const LIMIT_GROWTH = 1e15;
const AT_EDGE = 1e-6;

export function hasEscaped({ u, tangent, solution: { curve, spectrum } }: Point<Cycle>): boolean {
  const { scales, mesh, family } = curve;
  const growth = Math.max(...family.sizes.map((size, i) => scales[i] / size));
  if (family.ranges.some((_, k) => Math.abs(tangent[mesh.periodAt + 1 + k]) > 1e-4 * scales[mesh.n + k]))
    return growth > LIMIT_GROWTH;
  const noCanard =
    (spectrum && isStable(spectrum) === null) || Math.exp(u[mesh.periodAt]) > ESCAPE_GROWTH * family.firstPeriod;
  return growth > (noCanard ? ESCAPE_GROWTH : CANARD_GROWTH);
}

/** Where a rate goes to 0 at the edge of the range, the period grows without bound and the edge is never quite reached. */
export function creepsToEdge({ u, tangent, solution: { curve } }: Point<Cycle>): boolean {
  const { mesh, scales, family } = curve;
  return family.ranges.some((range, k) => {
    const value = u[mesh.periodAt + 1 + k];
    const slope = tangent[mesh.periodAt + 1 + k];
    const way = Math.abs(range[slope < 0 ? 0 : 1] - value);
    return Math.max(way, Math.abs(slope)) < AT_EDGE * scales[mesh.n + k] && way < 100 * Math.abs(slope);
  });
}

function end(point: Point<Cycle>, previous: Point<Cycle>): Ending<Cycle> | undefined {
  const hopf = arrivalAtHopf(point);
  if (hopf) return { reason: 'hopf', point: hopf };
  if (creepsToEdge(point) && !limitOf(point, point, 1)) return { reason: 'range' };
  const reason = reachedInfinitePeriod(point, previous) ?? (hasEscaped(point) ? 'unbounded' : undefined);
  return reason && { reason };
}

function schemeFor(system: System, z: Float64Array, period: number): Scheme {
  const stiffness = period * fastestRate(jacobianAt(system, z), system.dimension, z.length);
  return stiffness > VERY_STIFF ? RADAU : GAUSS;
}

const RULES = { end, stepLimit: swingLimit, doublings: 0 };

/** The first point of the branch of cycles from a Hopf point. Its `solution.curve` is the curve to follow. */
export function cyclesFromHopf(hopf: Hopf, settings: CycleSettings): Point<Cycle> {
  return startAtHopf(hopf, schemeFor(settings.system, hopf.z, (2 * Math.PI) / hopf.omega), { ...settings, ...RULES });
}

/** The cycle near an orbit that nearly closes, at the given parameter. */
export function cycleNear(orbit: Samples, parameter: number, settings: CycleSettings): Point<Cycle> | Failure {
  const period = orbit.times[orbit.times.length - 1] - orbit.times[0];
  return startAtOrbit(
    orbit,
    parameter,
    schemeFor(settings.system, Float64Array.of(...orbit.states[0], parameter), period),
    { ...settings, ...RULES },
  );
}
