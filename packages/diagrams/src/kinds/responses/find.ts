// The periodic responses of a forced system, from its stroboscopic map.
import { dampedNewton, naturalSizes, type Point, unlessFailed } from '@bautin/continuation';
import { differenceOf, nearestTurn, type System } from '@bautin/equations';
import { allFinite, combine, copyOf, DenseSystem, maxAbs } from '@bautin/linalg';
import {
  type Cycle,
  cycleNear,
  forcingPeriodsOf,
  responseFromConstant,
  restoredCycle,
  type Samples,
  shortestTurnOf,
} from '@bautin/orbits';
import { type Iterated, settleIterates, stepperOfForcing } from '@bautin/simulation';
import type { Problem } from '../../options/problem.ts';
import { isInRanges } from '../../planner/limits.ts';
import { runFrom } from '../../saved/fill-in.ts';
import { cycleSettings } from '../cycles/records.ts';

/** Of the integrator. Collocation gives the further digits. */
const TOLERANCE = 1e-8;
/** In units of the sizes: the step of the differences, the root of that tolerance; and the correction at which shooting ends. */
const DIFFERENCE_STEP = 1e-4;
const NEAR_ENOUGH = 1e-5;
/** From afar the first steps are damped. Most starts that take more than this lead nowhere. */
const MOST_NEWTON_STEPS = 25;
const LEAST_DAMPING = 1 / 64;
/** Returns are sought up to this many periods, and one that is within this factor of the nearest is as near. */
const LONGEST_RETURN = 8;
const AS_NEAR = 2;

export function periodsOfResponse({ u, solution: { curve, mesh } }: Point<Cycle>): number {
  return forcingPeriodsOf(curve.family.system, mesh, u);
}

/** On what the states at the multiples of the period settle, from z. */
export function settleResponse({ system, work }: Problem, z: Float64Array, maxWork: number): Iterated {
  const settled = settleIterates(stepperOfForcing(system, z, TOLERANCE), z.slice(0, system.dimension), { maxWork });
  work.integrated += settled.work;
  return settled;
}

/** The number of periods after which the late iterates come nearest to repeating. Of two that do about as well, the lesser. */
export function nearestReturn({ system }: Problem, points: readonly Float64Array[]): number {
  const apart = (a: Float64Array, b: Float64Array): Float64Array =>
    a.map((value, i) => Math.abs(differenceOf(system.angles, i, value, b[i])));
  const last = points[points.length - 1];
  const gaps = points
    .slice(-LONGEST_RETURN - 1, -1)
    .reverse()
    .map((point) => apart(point, last));
  const spreads = last.map((_, i) => Math.max(...gaps.map((gap) => gap[i])));
  const distances = gaps.map((gap) => maxAbs(gap.map((entry, i) => entry / spreads[i] || 0)));
  return (
    Math.max(
      0,
      distances.findIndex((distance) => distance <= AS_NEAR * Math.min(...distances)),
    ) + 1
  );
}

function runOver(system: System, z: Float64Array, periods: number): Samples | undefined {
  const n = system.dimension;
  const orbit = runFrom(system, z[n], z.slice(0, n), periods * (system.forcing?.period(z) ?? 0));
  return orbit.isWhole ? orbit : undefined;
}

/** The response that is near z at t = 0, and nearly repeats after so many periods. It has its least period. */
export function responseThrough(problem: Problem, z: Float64Array, periods: number): Point<Cycle> | undefined {
  const orbit = runOver(problem.system, z, periods);
  return orbit && unlessFailed(cycleNear(orbit, z[problem.system.dimension], cycleSettings(problem)));
}

/**
 * As `responseThrough`, with the parameter free to move inside its range. Beside a narrow tongue of locking the state
 * nearly repeats, but no orbit has that very parameter. Nothing if the least period is a shorter one.
 */
export function responseBeside(problem: Problem, z: Float64Array, periods: number): Point<Cycle> | undefined {
  const orbit = runOver(problem.system, z, periods);
  const point = orbit && unlessFailed(restoredCycle(orbit, z[problem.system.dimension], cycleSettings(problem)));
  return point && !shortestTurnOf(point) && isInRanges(problem, point.solution.curve, point) ? point : undefined;
}

/** The response about the state near z at which the equations would rest if time stood still. */
export function responseAboutRest(problem: Problem, z: Float64Array): Point<Cycle> | undefined {
  const { system, ranges } = problem;
  const rest = dampedNewton(system, z, naturalSizes(system, z, ranges));
  return rest && unlessFailed(responseFromConstant(rest, system.forcing?.period(z) ?? 0, cycleSettings(problem)));
}

/** The image of a state after so many periods, up to whole turns, less that state. */
function gapFunction({ system, work }: Problem, z: Float64Array, periods: number): (x: Float64Array) => Float64Array {
  const stepper = stepperOfForcing(system, z, TOLERANCE);
  return (x) => {
    const image = copyOf(x);
    for (let k = 0; k < periods && allFinite(image); k++) {
      stepper.step(image);
      work.integrated += stepper.cost;
    }
    return combine(nearestTurn(system.angles, image, x), -1, x);
  };
}

/** The response that Newton's method on the stroboscopic map finds from z, damped by the natural monotonicity test. */
export function responseByShooting(problem: Problem, z: Float64Array, periods: number): Point<Cycle> | undefined {
  const { system, ranges } = problem;
  const n = system.dimension;
  const gapAt = gapFunction(problem, z, periods);
  const natural = naturalSizes(system, z, ranges);
  const matrix = new DenseSystem(n);
  let x: Float64Array = z.slice(0, n);
  let gap = gapAt(x);
  for (let count = 0; count < MOST_NEWTON_STEPS && allFinite(gap); count++) {
    const sizes = natural.map((size, i) => Math.max(size, Math.abs(x[i]), Math.abs(gap[i])));
    for (let c = 0; c < n; c++) {
      const moved = gapAt(x.with(c, x[c] + DIFFERENCE_STEP * sizes[c]));
      for (let i = 0; i < n; i++) matrix.matrix[i * n + c] = (moved[i] - gap[i]) / (DIFFERENCE_STEP * sizes[i]);
    }
    if (!matrix.factor()) return undefined;
    const stepFor = (residual: Float64Array): Float64Array =>
      copyOf(matrix.solve(residual.map((entry, i) => -entry / sizes[i])));
    const step = stepFor(gap);
    const [from, length] = [x, maxAbs(step)];
    for (let damping = 1; ; damping /= 2) {
      if (damping < LEAST_DAMPING) return undefined;
      x = from.map((value, i) => value + damping * step[i] * sizes[i]);
      if (length < NEAR_ENOUGH) return responseThrough(problem, Float64Array.of(...x, z[n]), periods);
      gap = gapAt(x);
      if (allFinite(gap) && maxAbs(stepFor(gap)) <= (1 - damping / 2) * length) break;
    }
  }
  return undefined;
}
