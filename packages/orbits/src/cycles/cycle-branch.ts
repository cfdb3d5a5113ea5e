// The start of a branch of cycles: its scheme, and the rules that it is followed by.
import type { Hopf } from '@bautin/bifurcations';
import { Failure, jacobianAt, type Point } from '@bautin/continuation';
import type { System } from '@bautin/equations';
import { combine, fastestRate } from '@bautin/linalg';
import { GAUSS, RADAU, type Scheme } from '../collocation/scheme.ts';
import { bandForCycles } from '../solvers/choice.ts';
import type { Cycle, Family } from './cycle-curve.ts';
import { endOfBranch } from './ends.ts';
import { durationOf, type Samples, startAtOrbit } from './from-orbit.ts';
import { startAtHopf } from './hopf-cycles.ts';
import { FIRST_STEP } from './metric.ts';
import { shortestTurnOf } from './repetition.ts';
import { saddleFocusStepLimit } from './saddle.ts';

export type CycleSettings = Pick<Family, 'system' | 'ranges' | 'tolerance' | 'work' | 'periods' | 'subspace'>;

export const SCHEMES: readonly Scheme[] = [GAUSS, RADAU];
/** Rate × period beyond which a mode that Gauss collocation leaves undamped makes the cycle's equations nearly singular. */
const VERY_STIFF = 3e4;
/** With delays the multipliers come from the mesh itself. On N intervals such a mode has log |μ| ≈ −84·N² / (rate × period). */
const STIFF_WITH_DELAYS = 1e3;

export function schemeFor(system: System, z: Float64Array, period: number): Scheme {
  if (bandForCycles(system)) return RADAU;
  const stiffness = period * fastestRate(jacobianAt(system, z), system.dimension, z.length);
  return stiffness > (system.delays ? STIFF_WITH_DELAYS : VERY_STIFF) ? RADAU : GAUSS;
}

export const RULES: Pick<Family, 'end' | 'stepLimit' | 'doublings'> = {
  end: endOfBranch,
  stepLimit: saddleFocusStepLimit,
  doublings: 0,
};

/** The first point of the branch of cycles from a Hopf point. Its `solution.curve` is the curve to follow. */
export function cyclesFromHopf(hopf: Hopf, settings: CycleSettings): Point<Cycle> {
  return startAtHopf(hopf, schemeFor(settings.system, hopf.z, (2 * Math.PI) / hopf.omega), { ...settings, ...RULES });
}

/**
 * The ellipse of the linearised flow, a `step` from a Hopf point along the tangent, as a guess. Unlike the
 * branch of cycles, it needs no parameter in which the eigenvalues cross the axis.
 */
export function smallCycleAt(
  hopf: Omit<Hopf, 'bend' | 'criticality'>,
  settings: CycleSettings,
  step: number = FIRST_STEP,
): Point<Cycle> {
  const rest = cyclesFromHopf({ ...hopf, bend: 0, criticality: 'degenerate' }, settings);
  return { ...rest, u: combine(rest.u, step, rest.tangent) };
}

/** The cycle near an orbit that nearly closes, at the given parameter, with its least period. */
export function cycleNear(orbit: Samples, parameter: number, settings: CycleSettings): Point<Cycle> | Failure {
  const point = startAtOrbit(
    orbit,
    parameter,
    schemeFor(settings.system, Float64Array.of(...orbit.states[0], parameter), durationOf(orbit)),
    { ...settings, ...RULES },
  );
  const turn = point instanceof Failure ? undefined : shortestTurnOf(point);
  return turn ? cycleNear(turn, parameter, settings) : point;
}
