import { distanceFromFlip, Expansion, mapCriticality, mapOrbitOf } from '@bautin/bifurcations';
import { type Detection, type Equilibrium, isStable, jumpsAfter, POLE, type Point } from '@bautin/continuation';
import type { Criticality, FixedPoint } from '@bautin/results';
import { type BranchKind, type End, isBifurcation, type Monitor } from '../../planner/branch-kind.ts';
import { type FixedPointOrigin, fixedPointsFrom } from '../origins.ts';
import { openFixedPoints } from './open.ts';
import { shorterIterate } from './period.ts';
import { extentOf, type OrbitAt, orbitFingerprint, orbitRecord, specialOrbit } from './records.ts';

/**
 * At a special point a multiplier is this near to its critical value. It is loose, since a double multiplier moves as
 * the root of the error. What it excludes is a jump across the circle, at a corner of the map.
 */
const NEAR_CRITICAL = 1e-3;
/** An error δ splits a double multiplier by up to this many times √δ. */
const SPLIT = 100;
/** An iterate with a larger multiplier is so steep that it seems to jump. */
const VERY_UNSTABLE = 1e3;
/** A regular point whose halves agree to this part is a shorter orbit, solved to rounding. */
const REPEATED = 1e-10;

export function orbitAt(point: Point<Equilibrium>): OrbitAt {
  return { iterate: mapOrbitOf(point).iterate, z: point.u, scales: point.solution.scales };
}

/** A fold may also be a corner, as for equilibria. */
function confirm(point: Point<Equilibrium>, { type }: Detection<Equilibrium>): boolean | 'doubtful' {
  if (type !== 'PD' && type !== 'NS') return true;
  const { modes, noise } = mapOrbitOf(point).growth;
  const distances = modes.map((mode) => (type === 'PD' ? distanceFromFlip(mode) : Math.abs(mode.re)));
  return (noise[0] < NEAR_CRITICAL && Math.min(...distances) < NEAR_CRITICAL) || 'doubtful';
}

/** Nothing unless the critical multiplier, or pair, is alone on the unit circle. */
function criticalityAt(point: Point<Equilibrium>, { type }: Detection<Equilibrium>): Criticality | undefined {
  if (type !== 'PD' && type !== 'NS') return undefined;
  const { iterate, growth, scales } = mapOrbitOf(point);
  const nearest = growth.modes.toSorted((p, q) => Math.abs(p.re) - Math.abs(q.re));
  const other = nearest[type === 'PD' ? 1 : 2];
  if (other && Math.abs(other.re) <= SPLIT * Math.sqrt(growth.noise[0])) return undefined;
  return mapCriticality(new Expansion(iterate, point.u, scales), nearest[0].im);
}

/** Seen from the longer orbits, a doubling is a branch point at which their two halves become one. */
function endAtShorter(point: Point<Equilibrium>, error?: Float64Array): End | undefined {
  const orbit = orbitAt(point);
  const iterate = shorterIterate(orbit);
  if (!iterate) return undefined;
  const start = fixedPointsFrom({ from: 'orbit', iterate, z: point.u, firstPeriod: mapOrbitOf(point).firstPeriod });
  if (2 * iterate.period < orbit.iterate.period)
    return { reason: 'unresolved', cause: `the orbits shrink onto one of period ${iterate.period}`, absorbs: true };
  const place = { label: 'PD', fingerprint: orbitFingerprint({ ...orbit, iterate }, error) };
  return { reason: 'doubling', arrival: { place, start }, absorbs: true };
}

const monitor: Monitor<Equilibrium> = {
  see: ({ point, detections }, sites) => {
    const turn = sites.find(({ special: { type } }) => type === 'BP' || type === 'LP');
    if (turn) return endAtShorter(point, turn.detection?.error);
    const isRegular = detections.length === 0 && !Number.isNaN(point.solution.borderedDeterminant);
    const shorter = isRegular ? shorterIterate(orbitAt(point), REPEATED) : undefined;
    return shorter && { reason: 'unresolved', cause: `a step led to period ${shorter.period}`, before: true };
  },
};

export const fixedPoints: BranchKind<FixedPointOrigin, Equilibrium, FixedPoint> = {
  name: 'fixed-point',
  junctions: { LP: 1, PD: 1, NS: 1, BP: 2 },
  open: openFixedPoints,
  record: (step, problem) => {
    const { logMultipliers, growth, borderedDeterminant } = mapOrbitOf(step.point);
    const stable = isBifurcation(step) || Number.isNaN(borderedDeterminant) ? null : isStable(growth);
    return Object.assign(orbitRecord(problem, orbitAt(step.point), logMultipliers), { stable });
  },
  confirm,
  describe: (point, detection, problem) => {
    const special = specialOrbit(problem, detection.type, orbitAt(point), detection.error);
    const criticality = criticalityAt(point, detection);
    return criticality ? { ...special, criticality } : special;
  },
  identify: (point, _, detection) => orbitFingerprint(orbitAt(point), detection?.error, point.tangent),
  extent: (point) => extentOf(orbitAt(point)),
  offspring: (site) => {
    const { type } = site.special;
    return type === 'PD' || type === 'BP' ? [fixedPointsFrom({ from: type, site })] : [];
  },
  monitor: () => monitor,
  conclude: ({ reason, failure }, last) => {
    if (reason === 'doubling') return endAtShorter(last);
    if (reason !== 'failed' || failure === POLE) return undefined;
    const { iterate, growth } = mapOrbitOf(last);
    const [{ re }] = growth.modes;
    if (iterate.period > 1 && re > VERY_UNSTABLE)
      return { reason: 'unresolved', cause: `the orbits magnify errors ${re.toExponential(0)} times` };
    return jumpsAfter(iterate, last) ? { reason: 'jump' } : undefined;
  },
};
