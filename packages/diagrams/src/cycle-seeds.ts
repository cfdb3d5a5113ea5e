import type { Hopf } from '@bautin/bifurcations';
import {
  type Bound,
  type Detection,
  detectLevels,
  follow,
  isStable,
  type Point,
  reversed,
  type Step,
  unlessFailed,
} from '@bautin/continuation';
import { rescale } from '@bautin/linalg';
import {
  type Cycle,
  cycleNear,
  cyclesFromBranchPoint,
  cyclesFromDoubling,
  cyclesFromHopf,
  halfOf,
  type Profile,
  profileOf,
  type Samples,
} from '@bautin/orbits';
import type { DiagramPoint, EndReason } from '@bautin/results';
import { stopOfCycles } from './cycle-ends.ts';
import { cyclePlace, cyclePoint, cycleSettings, specialCycle } from './cycle-records.ts';
import { warnNotFollowed } from './equilibrium-seeds.ts';
import { cycleFence } from './fences.ts';
import { isBifurcation, recorded } from './legs.ts';
import type { Problem } from './options/problem.ts';
import type { Found, Leg, Seed, Stop, Unplaced, Visit } from './seed.ts';
import { watchForWinding } from './winding.ts';

function isSingularStart({ solution }: Point<Cycle>): boolean {
  return Number.isNaN(solution.borderedDeterminant);
}

/** The folds of each branch, by the family that its cycles share. */
const foldsOf = new WeakMap<object, Unplaced[]>();

/** A multiplier that swings from 1 to -1 within the error belongs to cycles whose neighbours are lost in rounding too. */
function coincidesWithFold(point: Point<Cycle>, { parameters, error, period = 0 }: Unplaced): boolean {
  const [[name, value]] = Object.entries(parameters);
  const folds = foldsOf.get(point.solution.curve.family) ?? [];
  return folds.some(
    (fold) =>
      Math.abs(fold.parameters[name] - value) <= error[name] && Math.abs((fold.period ?? 0) / period - 1) < 1e-4,
  );
}

function switchAt(problem: Problem, point: Point<Cycle>, special: Unplaced): Seed<DiagramPoint> | undefined {
  const { maxDoublings, warnings } = problem;
  const doubles = special.type === 'PD';
  if (doubles && point.solution.curve.family.doublings >= maxDoublings) {
    warnings.add(
      `Cascades of period doublings were cut off at ${2 ** maxDoublings} times the first period. Raise the limit on doublings to go deeper.`,
    );
    return undefined;
  }
  if (doubles && coincidesWithFold(point, special)) {
    warnings.add('Some period doublings cannot be told from a fold beside them, so no branch was started there.');
    return undefined;
  }
  const start = special.multiplicity
    ? undefined
    : unlessFailed((doubles ? cyclesFromDoubling : cyclesFromBranchPoint)(point));
  // The two sides of a doubled branch are the same cycles, half a period apart.
  return start ? seedAtCycle(problem, start, doubles ? 'doubling' : undefined) : warnNotFollowed(problem, special);
}

function foundOn(
  problem: Problem,
  point: Point<Cycle>,
  profile: Profile,
  detection: Detection<Cycle>,
  stable: boolean | null,
): Found<DiagramPoint> {
  const special = specialCycle(problem, point, profile, detection);
  if (detection.type === 'UZ') return { special: { ...special, stable } };
  const { family } = point.solution.curve;
  if (detection.type === 'LPC') foldsOf.set(family, [...(foldsOf.get(family) ?? []), special]);
  if (detection.type !== 'PD' && detection.type !== 'BPC') return { special, cycle: point };
  const place = cyclePlace(detection.type, special, problem, point);
  return {
    special,
    cycle: point,
    place,
    capacity: detection.type === 'BPC' ? 2 : 1,
    seed: () => switchAt(problem, detection.coarse ?? point, special),
  };
}

function visit(problem: Problem, step: Step<Cycle>): Visit<DiagramPoint> {
  const { point } = step;
  const profile = profileOf(point);
  const stable = isBifurcation(step) || isSingularStart(point) ? null : isStable(point.solution.spectrum);
  // A value asked for at the Hopf point itself is listed on the equilibria.
  const record = Object.assign(cyclePoint(problem, point, profile), { stable });
  const detections =
    problem.census?.noteCycle(step.detections, () => cyclePlace('cycle', record, problem, point)) ?? step.detections;
  const found = point.solution.atRest
    ? []
    : detections.map((detection) => foundOn(problem, point, profile, detection, stable));
  return { point: record, found, samples: profile.states };
}

/** Seen from the doubled cycles, a period doubling is a branch point at which the two halves of the cycle become one. */
function arrivalAtDoubling(
  problem: Problem,
  { point, detections }: Step<Cycle>,
  visited: Visit<DiagramPoint>,
  half: Samples,
): Stop<DiagramPoint> {
  const atBranchPoint = detections.some(({ type }) => type === 'BPC');
  // A step has passed the doubling and landed on the shorter cycles themselves.
  if (!atBranchPoint) return { reason: 'doubling', detail: 'The doubling itself lies within the last step.' };
  const [{ special }] = visited.found;
  const seed = (): Seed<DiagramPoint> | undefined => {
    // A little way off, so that the doubling is found like any other.
    const [low, high] = problem.ranges[0];
    const value = point.u[point.u.length - 1];
    const starts = [1e-5, -1e-5]
      .map((shift) => value + shift * (high - low))
      .filter((moved) => moved > low && moved < high);
    const start = starts.reduce<Point<Cycle> | undefined>(
      (found, moved) => found ?? unlessFailed(cycleNear(half, moved, cycleSettings(problem))),
      undefined,
    );
    return start ? seedAtCycle(problem, start) : warnNotFollowed(problem, { ...special, type: 'PD' });
  };
  return {
    reason: 'doubling',
    arrival: { place: cyclePlace('PD', { ...special, period: (special.period ?? 0) / 2 }, problem, point), seed },
  };
}

function legFrom(problem: Problem, start: Point<Cycle>): Leg<DiagramPoint> {
  const { course, maxPeriod } = problem;
  const longest: Bound = { index: -2, value: Math.log(maxPeriod), slack: 0, outside: 1, reason: 'period-limit' };
  const bounds = maxPeriod < Infinity ? [...course.bounds, longest] : course.bounds;
  const walk = follow(start.solution.curve, start, {
    ...course,
    bounds,
    margin: cycleFence(problem, (point: Point<Cycle>) => point),
    mayClose: !isSingularStart(start),
  });
  const winding = watchForWinding<DiagramPoint>();
  let arrival: Stop<DiagramPoint> | undefined;
  // The halves of a doubled cycle are alike at first, and may be at one point on the way to the next doubling.
  let [hasParted, repeated] = [false, false];
  return recorded(problem, start, walk, {
    visit: (step) => {
      const visited = visit(problem, step);
      const mayRepeat =
        step.detections.some(({ type }) => type === 'BPC') || step.point.solution.curve.family.doublings > 0;
      const half = mayRepeat ? halfOf(step.point) : undefined;
      hasParted ||= !half;
      arrival =
        half && hasParted && (step.detections.some(({ type }) => type === 'BPC') || repeated)
          ? arrivalAtDoubling(problem, step, visited, half)
          : undefined;
      repeated = half !== undefined;
      return arrival ? { ...visited, found: [] } : visited;
    },
    halt: (visited) => arrival ?? winding(visited),
    stop: (reason, last, previous) => stopOfCycles(problem, reason, last, previous),
  });
}

/** The branch through a cycle. `behind` says why there is nothing on its other side. */
export function seedAtCycle(problem: Problem, start: Point<Cycle>, behind?: EndReason): Seed<DiagramPoint> {
  const { curve } = start.solution;
  const singular = isSingularStart(start);
  const back = (): Point<Cycle> =>
    singular ? { ...start, tangent: rescale(start.tangent.slice(), -1) } : reversed(curve, start);
  return {
    kind: 'cycle',
    first: visit(problem, {
      point: start,
      detections: singular ? [] : detectLevels(curve, problem.course.levels, start),
    }),
    behind,
    leg: (direction) => legFrom(problem, direction > 0 ? start : back()),
  };
}

/** The branch of cycles that is born at a Hopf point. */
export function cycleSeed(problem: Problem, hopf: Hopf): Seed<DiagramPoint> {
  return seedAtCycle(problem, cyclesFromHopf(hopf, cycleSettings(problem)), 'hopf');
}
