import {
  criticalPair,
  crossingDirection,
  EquilibriumBranch,
  hopfAt,
  lyapunovInModelUnits,
  nodeFocusEvent,
} from '@bautin/bifurcations';
import {
  correct,
  type Detection,
  detectLevels,
  type Equilibrium,
  firstEquilibrium,
  follow,
  isStable,
  jumpsAfter,
  normalTo,
  type Point,
  pointAt,
  Scales,
  type Start,
  type Step,
  startThrough,
  unlessFailed,
  withCriticalModes,
} from '@bautin/continuation';
import { combine, weightedNorm } from '@bautin/linalg';
import type { DiagramPoint, EndReason, EquilibriumPoint, SpecialType } from '@bautin/results';
import { describeParameters } from '@bautin/results';
import { watchForCancellation } from './cancellation.ts';
import { cycleSeed } from './cycle-seeds.ts';
import { stateFence } from './fences.ts';
import { isBifurcation, recorded } from './legs.ts';
import { named, parametersOf, stateErrorOf, stateOf } from './naming.ts';
import type { Problem } from './options/problem.ts';
import type { Found, Place, Seed, Unplaced, Visit } from './seed.ts';

/** Special points of equilibria are located far better than this part of the scales. */
const SAME_EQUILIBRIUM = 1e-7;

export function equilibriumPlace(kind: string, z: Float64Array, scales: Float64Array, error?: Float64Array): Place {
  return {
    kind,
    coordinates: [...z],
    tolerances: [...scales].map((scale, i) => SAME_EQUILIBRIUM * scale + (error?.[i] ?? 0)),
  };
}

/** What every special point with a state has. */
export function specialEquilibrium(
  { system }: Problem,
  z: Float64Array,
  detection: Pick<Detection<unknown>, 'type' | 'error' | 'level' | 'multiplicity'>,
): Unplaced {
  const { level, multiplicity } = detection;
  const u = level ? z.with(level.index, level.value) : z;
  return {
    type: detection.type as SpecialType,
    parameters: parametersOf(system, u),
    error: parametersOf(system, level ? detection.error.with(level.index, 0) : detection.error),
    state: stateOf(system, u),
    accuracy: { state: named(system.variables, stateErrorOf(system, u, detection.error)) },
    ...(multiplicity && { multiplicity }),
  };
}

export function warnNotFollowed({ warnings }: Problem, { type, parameters, multiplicity }: Unplaced): undefined {
  const reason = multiplicity ? `has multiplicity ${multiplicity}` : 'is degenerate';
  warnings.add(
    `The ${type} at ${describeParameters(parameters)} ${reason}, so the branches that begin there were not followed.`,
  );
  return undefined;
}

function foundHopf(
  problem: Problem,
  point: Point<Equilibrium>,
  detection: Detection<Equilibrium>,
  found: Found<DiagramPoint>,
): Found<DiagramPoint> {
  const { spectrum, scales } = point.solution;
  const omega = criticalPair(spectrum.modes)?.im ?? Number.NaN;
  const period = (2 * Math.PI) / omega;
  const uncertainty = Math.max(...detection.error.map((error, i) => error / scales[i]));
  // Beside a double zero eigenvalue, ω² is what varies smoothly.
  const fastest = Math.max(...spectrum.modes.map(({ re, im }) => Math.hypot(re, im)));
  const accuracy = {
    ...found.special.accuracy,
    period: period * (uncertainty + spectrum.noise[0] / fastest) * (1 + fastest / omega) ** 2,
  };
  const special = { ...found.special, accuracy, period, frequency: 1 / period, omega };
  if (detection.multiplicity) return { ...found, special, seed: () => warnNotFollowed(problem, special) };
  const hopf = hopfAt(problem.system, point, omega, uncertainty);
  const { criticality } = hopf;
  return {
    ...found,
    special: { ...special, ...(criticality && { lyapunov: lyapunovInModelUnits(hopf, scales) + 0, criticality }) },
    seed: () => (criticality ? cycleSeed(problem, hopf) : warnNotFollowed(problem, special)),
  };
}

/** Where a rate is 0 at the edge of the range, a whole line of equilibria lies there. It is no part of the diagram. */
function runsAlongEdge({ system, ranges, work }: Problem, { u, direction, sizes }: Start): boolean {
  const curve = new EquilibriumBranch(system, new Scales(sizes, ranges, u), work);
  const step = 0.03 / weightedNorm(curve.weights, direction);
  const near = (1e-12 + system.derivativeError[0]) * (ranges[0][1] - ranges[0][0]);
  const isOnEdge = (z: Float64Array): boolean => ranges[0].some((edge) => Math.abs(z[system.dimension] - edge) <= near);
  const beside = isOnEdge(u)
    ? unlessFailed(correct(curve, combine(u, step, direction), normalTo(curve, direction), 1))
    : undefined;
  return beside !== undefined && isOnEdge(beside.u);
}

function crossingSeed(problem: Problem, point: Point<Equilibrium>, special: Unplaced): Seed<DiagramPoint> | undefined {
  const direction = special.multiplicity ? undefined : crossingDirection(problem.system, point);
  const sizes = point.solution.scales.slice(0, problem.system.dimension);
  if (direction && runsAlongEdge(problem, { u: point.u, direction, sizes })) return undefined;
  return (
    (direction && equilibriumSeed(problem, { u: point.u, direction, sizes }, true)) ?? warnNotFollowed(problem, special)
  );
}

function foundOn(
  problem: Problem,
  point: Point<Equilibrium>,
  detection: Detection<Equilibrium>,
  stable: boolean | null,
): Found<DiagramPoint> {
  const special = specialEquilibrium(problem, point.u, detection);
  if (detection.type === 'UZ') return { special: { ...special, stable } };
  const equilibrium = { z: point.u, scales: point.solution.scales, error: detection.error };
  const found = {
    special,
    equilibrium,
    place: equilibriumPlace(detection.type, point.u, equilibrium.scales, detection.error),
  };
  if (detection.type === 'HB') return foundHopf(problem, point, detection, found);
  if (detection.type === 'BP') return { ...found, capacity: 2, seed: () => crossingSeed(problem, point, special) };
  return found;
}

function visit(problem: Problem, step: Step<Equilibrium>): Visit<DiagramPoint> {
  const { u, solution } = step.point;
  const stable = isBifurcation(step) ? null : isStable(solution.spectrum);
  if (solution.spectrum.rest === Infinity) {
    problem.warnings.add(
      'At some points the growing modes were too many or too close together to be found, so Hopf points there would be missed.',
    );
  }
  const eigenvalues = solution.spectrum.modes.map(({ re, im }) => ({ re: re + 0, im: im + 0 }));
  const parameters = parametersOf(problem.system, u);
  const point: EquilibriumPoint = { parameters, state: stateOf(problem.system, u), eigenvalues, stable };
  if (solution.spectrum.rest !== undefined) point.rightmostOnly = true;
  return {
    point,
    found: (problem.census?.noteEquilibrium(step.detections, u) ?? step.detections).map((detection) =>
      foundOn(problem, step.point, detection, stable),
    ),
  };
}

/** The branch through a start. At a branch point, the tests have no sign to begin with. */
function equilibriumSeed(
  problem: Problem,
  { u, direction, sizes }: Start,
  atBranchPoint: boolean,
): Seed<DiagramPoint> | undefined {
  const { system, ranges, work, course } = problem;
  const begin = (sign: number): { curve: EquilibriumBranch; start: Point<Equilibrium> | undefined } => {
    const curve = new EquilibriumBranch(system, new Scales(sizes, ranges, u), work);
    if (problem.nodeFocus) curve.events.push(nodeFocusEvent);
    if (atBranchPoint) curve.magnifyTip(u, direction);
    const length = weightedNorm(curve.weights, direction);
    const start = pointAt(
      curve,
      u,
      direction.map((entry) => (sign * entry) / length),
      0,
    );
    if (!start || !atBranchPoint) return { curve, start };
    const spectrum = withCriticalModes(start.solution.spectrum);
    return { curve, start: { ...start, solution: { ...start.solution, spectrum, borderedDeterminant: Number.NaN } } };
  };
  const { curve: probe, start: first } = begin(1);
  if (!first) return undefined;
  const opening = visit(problem, {
    point: first,
    detections: atBranchPoint ? [] : detectLevels(probe, course.levels, first),
  });
  return {
    kind: 'equilibrium',
    first: atBranchPoint ? { ...opening, point: { ...opening.point, stable: null } } : opening,
    leg: (sign) => {
      const { curve, start = first } = begin(sign);
      const walk = follow(curve, start, {
        ...course,
        margin: stateFence(problem, (point: Point<Equilibrium>) => point.u),
        mayClose: !atBranchPoint,
      });
      const watch = watchForCancellation(problem);
      return recorded(problem, start, walk, {
        visit: (step) => {
          watch(step.point.solution.spectrum);
          return visit(problem, step);
        },
        stop: (reason, last) => ({
          reason: reason === 'failed' && jumpsAfter(system, last) ? 'jump' : (reason as EndReason),
        }),
      });
    },
  };
}

/** The branch through a known equilibrium. */
export function seedThrough(problem: Problem, z: Float64Array): Seed<DiagramPoint> | undefined {
  const start = startThrough(problem.system, z, problem.ranges[0], problem.work);
  return start && equilibriumSeed(problem, start, false);
}

/** The branch of the equilibrium that the model's initial state leads to. */
export function firstEquilibriumSeed(problem: Problem): Seed<DiagramPoint> | undefined {
  const start = firstEquilibrium(problem.system, problem.ranges[0], problem.work);
  return start && equilibriumSeed(problem, start, false);
}
