// A cycle as the equations that are linearised along it see it.
import { correct, normalTo, type Point, unlessFailed } from '@bautin/continuation';
import type { System } from '@bautin/equations';
import { combine } from '@bautin/linalg';
import { type LocalScales, localScalesOf } from '../collocation/local-scales.ts';
import { logPeriodSlope } from '../cycles/coordinates.ts';
import type { Cycle } from '../cycles/cycle-curve.ts';
import { refinedCycle } from '../cycles/infinite-period.ts';
import { Piecewise } from './piecewise.ts';

export interface Track {
  readonly system: System;
  readonly orbit: Piecewise;
  readonly period: number;
  /** A state on it, and its parameters. */
  readonly z: Float64Array;
  /** Of the whole cycle, and for each piece of the orbit. */
  readonly scales: Float64Array;
  readonly local: LocalScales;
  /** For the solutions of the linearised equations. */
  readonly tolerance: number;
  /** Where they have more than one solution, tracks with different seeds get different ones. */
  readonly seed: number;
}

/** Halving the pieces divides the error that is estimated for them by this. */
const COARSER = 2 ** 5;
/** The change in log T that makes a loop shorter. For the usual λ·T of 10 to 20, it doubles the distance from the limit. */
const SHORTER = -0.05;

export function trackOf({ u, solution: { curve, mesh } }: Point<Cycle>): Track {
  const { scales, family } = curve;
  return {
    system: family.system,
    orbit: new Piecewise(mesh.knots.with(-1, 1), mesh, u),
    period: mesh.period(u),
    z: mesh.withParameters(u, u),
    scales,
    local: localScalesOf(mesh, u, scales),
    tolerance: family.tolerance,
    seed: 0,
  };
}

function shorter(point: Point<Cycle>): Point<Cycle> | undefined {
  const { curve } = point.solution;
  const guess = combine(point.u, SHORTER / logPeriodSlope(point), point.tangent);
  return unlessFailed(correct(curve, guess, normalTo(curve, point.tangent), -SHORTER));
}

/**
 * A cycle on its own mesh and on one twice as fine. What differs between the two is an estimate of the error. Where the
 * cycle stands for a loop, the first is a shorter one too. Nothing if the finer mesh has no such cycle.
 */
export function coarseAndFine(point: Point<Cycle>, isLoop: boolean = false): [coarse: Track, fine: Track] | undefined {
  // A loop with a symmetry is as near to singular as it is to its limit, and may resist any correction.
  const fine = refinedCycle(point) ?? (isLoop ? point : undefined);
  const coarse = trackOf((isLoop && shorter(point)) || point);
  return fine && [{ ...coarse, tolerance: COARSER * coarse.tolerance, seed: 1 }, trackOf(fine)];
}
