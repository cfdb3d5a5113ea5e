// What a search and a verification do with a map, where Newton's method works on an iterate and nothing is integrated.
import { deflatedNewton } from '@bautin/continuation';
import { differenceOf, iterateNear, iterateOf, nearestTurn } from '@bautin/equations';
import { allFinite, combine, copyOf, genericVector, product, resized, zeros } from '@bautin/linalg';
import type { FixedPoint } from '@bautin/results';
import { orbitNear, orbitThrough, placed, settleFrom } from '../kinds/fixed-points/find.ts';
import { extentOf, type OrbitAt, orbitFingerprint, sizesOf } from '../kinds/fixed-points/records.ts';
import { fixedPointsFrom } from '../kinds/origins.ts';
import type { Problem } from '../options/problem.ts';
import type { Start } from '../planner/branch-kind.ts';
import { marginIn } from '../planner/limits.ts';
import type { Planner } from '../planner/planner.ts';
import type { Scatter } from './scatter.ts';
import type { Station } from './stations.ts';

/** Longer orbits lie in windows too narrow to see, and count as irregular motion. */
const LONGEST_SOUGHT = 64;
/** At each station: for each period that is sought, and for the iterates. */
const NEWTON_STARTS = 20;
const ITERATED_STARTS = 4;
/** The size of a perturbation, and the factor by which it must grow or decay. */
const NUDGE = 1e-7;
const CLEAR_CHANGE = 100;
/** A perturbation is followed until its leading mode has changed by exp of this, or for so many steps. */
const FOLDINGS = 14;
const MOST_STEPS = 2e5;

/** Whether an orbit is new at a station, where it is known from then on. */
export function admitOrbit({ landmarks }: Planner, orbit: OrbitAt): boolean {
  return landmarks.admit({ label: 'fixed-point', fingerprint: orbitFingerprint(orbit) });
}

/** The stable orbit on which the iterates of a start settle. `other` is what cannot be followed. */
export function attractorOfMap(
  problem: Problem,
  start: Float64Array,
): ({ kind: 'orbit' } & OrbitAt) | { kind: 'other'; z: Float64Array } | { kind: 'unbounded' } {
  const settled = settleFrom(problem, start);
  const z = placed(settled.x, start);
  if (settled.kind === 'unbounded' || !allFinite(z)) return { kind: 'unbounded' };
  const isShort = settled.kind === 'periodic' && settled.period <= Math.max(LONGEST_SOUGHT, problem.period);
  const orbit = isShort ? orbitNear(problem, settled.period, z) : undefined;
  return orbit ? { kind: 'orbit', ...orbit } : { kind: 'other', z };
}

function isInside(box: Problem['box'], orbit: OrbitAt): boolean {
  const { min, max } = extentOf(orbit);
  return !box || marginIn(box, min, max) >= 0;
}

/** Fixed points and orbits of the period that was asked for, by deflation. */
export function* newOrbits(
  planner: Planner,
  station: Station,
  box: Problem['box'],
  scatter: Scatter,
): Generator<Start> {
  const { problem } = planner;
  const { system } = problem;
  const sizes = scatter.sizes.map((size) => size / 4);
  // The points of an orbit of an angle can lie in any turn.
  const walls = box?.map((side, i) =>
    system.angles?.some(({ index }) => system.names[index] === system.variables[i])
      ? ([-Infinity, Infinity] as const)
      : side,
  );
  for (const period of new Set([1, problem.period])) {
    const known: Float64Array[] = [];
    for (const start of scatter.startsAt(station, NEWTON_STARTS, station.solutions)) {
      if (planner.stopped) return;
      const iterate = iterateNear(system, period, start);
      const poles = known.map((each) => nearestTurn(system.angles, each, start));
      const z = allFinite(iterate.advance) ? deflatedNewton(iterate, start, sizes, poles) : undefined;
      if (!z) continue;
      const orbit = orbitThrough(problem, iterate, z);
      for (const stop of orbit.iterate.orbit(z).slice(0, -1)) known.push(copyOf(stop.z));
      if (admitOrbit(planner, orbit) && isInside(walls, orbit)) yield fixedPointsFrom({ from: 'orbit', ...orbit });
    }
  }
}

/** Stable orbits of any period, by iteration. */
export function* newStableOrbits(planner: Planner, station: Station, scatter: Scatter): Generator<Start> {
  const { problem } = planner;
  for (const start of scatter.startsAt(station, ITERATED_STARTS, station.attractors)) {
    if (planner.stopped) return;
    const found = attractorOfMap(problem, start);
    if (found.kind === 'orbit' && admitOrbit(planner, found) && isInside(problem.box, found))
      yield fixedPointsFrom({ from: 'orbit', iterate: found.iterate, z: found.z });
  }
}

/** By iterating from beside a point of a diagram, at `z`. Nothing if that cannot tell. */
export function judgeOrbit(
  problem: Problem,
  { period, multipliers }: FixedPoint,
  z: Float64Array,
): { stable: boolean; closes: boolean } | undefined {
  const { system } = problem;
  const n = system.dimension;
  const iterate = iterateNear(system, period, z);
  const sizes = sizesOf({ iterate, z, scales: orbitThrough(problem, iterate, z).scales }).subarray(0, n);
  const step = iterateOf(system, period, iterate.advance);
  const change = zeros(n);
  const lap = (from: Float64Array): Float64Array => {
    step.rhs(from, change);
    return combine(from, 1, resized(change, z.length));
  };
  const growth = (at: Float64Array): number =>
    Math.max(...sizes.map((size, i) => Math.abs(differenceOf(system.angles, i, at[i], z[i])) / size)) / NUDGE;
  const closes = growth(lap(z)) < 1;
  // With a multiplier 0, a perturbation can take a lap for each variable to die.
  const laps = Math.min(MOST_STEPS / period, n + FOLDINGS / Math.abs(multipliers[0].logModulus));
  let place = combine(z, NUDGE, resized(product(genericVector(n), sizes), z.length));
  let most = 0;
  for (let count = 0; count < laps && most < 1 / NUDGE; count++) {
    place = lap(place);
    most = Math.max(most, growth(place));
  }
  if (growth(place) < 1 / CLEAR_CHANGE) return { stable: true, closes };
  return most < CLEAR_CHANGE ** 2 ? undefined : { stable: false, closes };
}
