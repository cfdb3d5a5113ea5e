// What integration has found, in the terms of a diagram: a point that it has, a start, or an entry of `attractors`.

import { multipliersOf } from '@bautin/bifurcations';
import { isStable, naturalSizes, type Point, slackAt, unlessFailed } from '@bautin/continuation';
import {
  byName,
  differenceOf,
  fullState,
  type Group,
  named,
  principalTurn,
  reportedAngles,
  stateOf,
  turnsBetween,
  turnsIn,
} from '@bautin/equations';
import { type Cycle, cycleNear, profileOf } from '@bautin/orbits';
import type { Attractor, CyclePoint, EquilibriumPoint } from '@bautin/results';
import type { Settled } from '@bautin/simulation';
import { cycleSettings } from '../kinds/cycles/records.ts';
import { windingBetween, windingOf } from '../kinds/cycles/rotations.ts';
import { AT_ONE, orbitNear } from '../kinds/fixed-points/find.ts';
import { cyclesFrom, equilibriaFrom, fixedPointsFrom } from '../kinds/origins.ts';
import { parametersOf, stateErrorOf } from '../naming.ts';
import type { Problem } from '../options/problem.ts';
import { type Entry, neighboursOf } from '../planner/branch.ts';
import type { Start } from '../planner/branch-kind.ts';
import type { Planner } from '../planner/planner.ts';
import { averagesOf } from './averages.ts';
import type { Gap } from './gaps.ts';

/** Integration gives a period to a tenth of this part, and extrema to a third of this part of the extent. */
const SAME_PERIOD = 1e-2;
const SAME_EXTREMA = 3e-2;
/** It gives a state at rest to well within this part of its natural size. */
const SAME_STATE = 1e-4;
/** On a cycle, a variable that has died away is known only against this part of its first size. */
const OF_FIRST_SIZE = 1e-2;
/** So many points of a branch, on either side, show how large its variables are there. */
const SIZE_POINTS = 10;
/** Along a cascade the period of each member drifts by less than this, in octaves. */
const SAME_CASCADE = 0.25;
/** Iterates are kept to this many digits of their extent, while the power of ten for that is exact. */
const ITERATE_DIGITS = 4;
const MOST_DECIMALS = 22;

type Outline = Pick<Attractor, 'period' | 'winding' | 'max' | 'min'>;

function windingOfFound(problem: Problem, found: Settled): Pick<Attractor, 'winding'> {
  if (found.kind !== 'cycle') return {};
  const { states } = found.turn;
  const [first, last] = [states[0], states[states.length - 1]].map((state) =>
    fullState(problem.system, Float64Array.of(...state, ...found.z.subarray(state.length))),
  );
  return windingBetween(problem, first, last);
}

/** Whether it is a cycle along which a declared angle makes whole turns. */
export function isRotation(problem: Problem, found: Settled): boolean {
  return Object.values(windingOfFound(problem, found).winding ?? {}).some((turns) => turns !== 0);
}

/** Whether a cycle closes in the system's own terms, and not by turns of an angle that only integration has found. */
export function closes({ system }: Problem, { angles, turn: { states } }: Settled & { kind: 'cycle' }): boolean {
  const found = angles.slice(system.angles?.length ?? 0);
  return found.every((angle) => turnsBetween(angle, states[0], states[states.length - 1]) === 0);
}

/** The extrema of an angle are moved to its principal turn, and are the ends of that if it goes right round. */
function envelopeOf(problem: Problem, found: Settled): Pick<Attractor, 'max' | 'min'> {
  const { variables } = problem.system;
  const [min, max] = [found.min.slice(), found.max.slice()];
  const { winding } = windingOfFound(problem, found);
  for (const { index, period } of reportedAngles(problem.system)) {
    const turn = principalTurn(period);
    const shift = period * turnsIn((min[index] + max[index] - turn[0] - turn[1]) / 2, period);
    const goesRound = winding?.[variables[index]] || max[index] - min[index] >= period;
    [min[index], max[index]] = goesRound ? turn : [min[index] - shift, max[index] - shift];
  }
  return { max: named(variables, max), min: named(variables, min) };
}

const knownIterates = new WeakMap<Settled, Pick<Attractor, 'iterates'>>();

/** They are there to be drawn, and are rounded to keep a saved result small. */
function iteratesOf(variables: readonly string[], found: Settled): Pick<Attractor, 'iterates'> {
  const { iterates, min, max } = found;
  if (!iterates) return {};
  const columnOf = (i: number): number[] => {
    const decimals = ITERATE_DIGITS - Math.ceil(Math.log10(max[i] - min[i]));
    const scale = decimals <= MOST_DECIMALS ? 10 ** Math.max(0, decimals) : 0;
    return iterates.map((state) => (scale ? Math.round(state[i] * scale) / scale : state[i]) + 0);
  };
  const known = knownIterates.get(found) ?? { iterates: byName(variables, columnOf) };
  knownIterates.set(found, known);
  return known;
}

export function attractorOf(problem: Problem, found: Settled): Attractor {
  const { system } = problem;
  return {
    parameters: parametersOf(system, found.z),
    kind: found.kind,
    ...(found.kind === 'cycle' && { period: found.period }),
    ...windingOfFound(problem, found),
    ...(found.kind === 'irregular' && found.character),
    state: stateOf(system, found.z),
    ...envelopeOf(problem, found),
    ...averagesOf(problem, found),
    ...iteratesOf(system.variables, found),
  };
}

const knownSizes = new WeakMap<Settled, Float64Array>();

/** The size of each variable, against which a finding is compared. It can cost an eigenvalue problem for each. */
function sizesOf({ system, ranges }: Problem, found: Settled): Float64Array {
  const known = knownSizes.get(found);
  if (known) return known;
  const sizesAt = (z: Float64Array): Float64Array => stateErrorOf(system, z, naturalSizes(system, z, ranges));
  const first = found.kind === 'cycle' ? sizesAt(system.start) : undefined;
  const sizes = sizesAt(found.z).map((size, i) => Math.max(size, OF_FIRST_SIZE * (first?.[i] ?? 0)));
  knownSizes.set(found, sizes);
  return sizes;
}

/**
 * `others` are further solutions of the branch, which give a size to a variable that is 0 here. `level` are the next
 * ones, if they have the same value of the parameter: the branch is upright there, and what lies between is on it too.
 */
function isSame(
  problem: Problem,
  found: Settled,
  { period = 0, winding = {}, max, min }: Outline,
  others: readonly Outline[] = [],
  level: readonly Outline[] = [],
  group?: Group,
): boolean {
  if (found.kind === 'cycle' && !(Math.abs(period / found.period - 1) < SAME_PERIOD)) return false;
  const turns = windingOfFound(problem, found).winding ?? {};
  const angles = reportedAngles(problem.system);
  const { variables } = problem.system;
  const agrees = (i: number, j: number): boolean => {
    const name = variables[j];
    if (winding[name] !== turns[name]) return false;
    // Integration drops whole turns on the way, which leaves no extrema to an angle that goes far, or to what a law ties to it.
    if (!problem.system.names.includes(name) && Object.values(turns).some(Boolean)) return true;
    if (angles.some(({ index, period: turn }) => index === i && max[name] - min[name] > turn / 2)) return true;
    const reach = (outlines: readonly Outline[]): number =>
      Math.max(0, ...outlines.map((other) => Math.abs(other.max[name] - max[name])));
    const difference = Math.max(
      Math.abs(differenceOf(angles, i, max[name], found.max[i])),
      Math.abs(differenceOf(angles, i, min[name], found.min[i])),
    );
    const excess = difference - SAME_EXTREMA * (found.max[i] - found.min[i]) - reach(level);
    return excess <= SAME_STATE * reach(others) || excess <= SAME_STATE * sizesOf(problem, found)[i];
  };
  return group ? group.find(agrees) !== undefined : variables.every((_, i) => agrees(i, i));
}

function outlineOf({ branch, record }: Entry): Outline {
  if (branch?.kind.name === 'cycle' || branch?.kind.name === 'fixed-point') return record as CyclePoint;
  const { state } = record as EquilibriumPoint;
  return { max: state, min: state };
}

export function entriesAt({ branches, problem }: Planner, value: number): Entry[] {
  const slack = slackAt(problem.ranges[0], value);
  return branches.flatMap(({ entries }) => entries.filter((entry) => Math.abs(entry.value - value) <= slack));
}

/** Whether an orbit of a map has the period and the state that were found. */
function passes({ system }: Problem, found: Settled, entry: Entry): boolean {
  const { period, orbit } = entry.record as CyclePoint;
  const others = neighboursOf(entry, SIZE_POINTS).map(outlineOf);
  const isAt = (k: number): boolean =>
    system.names.slice(0, system.dimension).every((name, i) => {
      const sizes = [outlineOf(entry), ...others].flatMap(({ max, min }) => [max[name], -min[name]]);
      const offset = differenceOf(system.angles, i, orbit.values[name][k], found.z[i]);
      return Math.abs(offset) <= SAME_STATE * Math.max(...sizes, Math.abs(system.start[i]) || 1);
    });
  return found.kind === 'cycle' && found.period === period && orbit.t.some((_, k) => isAt(k));
}

/** The points of the diagram that are this equilibrium or cycle, or an image of it. */
export function entriesOf(planner: Planner, found: Settled): Entry[] {
  const { problem } = planner;
  const all = entriesAt(planner, found.z[problem.system.dimension]);
  if (problem.system.discrete) return all.filter((entry) => passes(problem, found, entry));
  const entries = all.filter(({ branch }) => branch?.kind.name === found.kind);
  return entries.filter((entry) => {
    const others = neighboursOf(entry, SIZE_POINTS).map(outlineOf);
    const level = found.kind === 'cycle' ? [] : neighboursOf(entry, 1).filter((next) => entries.includes(next));
    return isSame(problem, found, outlineOf(entry), others, level.map(outlineOf), planner.plan.mirrors?.symmetry.group);
  });
}

/** A state on the solution at an entry, with the parameter at `value`. */
export function stateAt({ system }: Problem, { branch, record }: Entry, value: number): Float64Array {
  const entry = (name: string): number =>
    branch?.kind.name === 'cycle'
      ? (record as CyclePoint).orbit.values[name][0]
      : (record as EquilibriumPoint).state[name];
  return Float64Array.of(...system.names.slice(0, system.dimension).map(entry), value);
}

/** Whether a cycle belongs to what a limit has cut off at a side of its gap: a cascade of doublings, or a branch. */
function isCutOff(period: number, gap: Gap | undefined): boolean {
  return (gap?.sides ?? []).some((entry) => {
    const octaves = Math.log2(period / (outlineOf(entry).period ?? Number.NaN));
    const doubles = entry.sites.some(({ special }) => special.type === 'PD') && Math.round(octaves) >= 1;
    const isLimited = entry.branch?.fronts.some(
      (front) => front.end?.reason === 'step-limit' && entry.branch?.tip(front) === entry,
    );
    return isLimited || (doubles && Math.abs(octaves - Math.round(octaves)) < SAME_CASCADE);
  });
}

/**
 * Each of the countless windows in the chaos of a map or a forced system would give a cascade. So only the period that was
 * asked for is followed; and its doublings, at the model's own value or where nothing at all is stable yet.
 */
export function hasWantedPeriod(
  { system, period, maxDoublings }: Problem,
  found: Settled,
  gap: Gap | undefined,
): boolean {
  if (found.kind !== 'cycle') return false;
  const doublings = Math.log2(Math.round(found.period / (system.forcing?.period(found.z) ?? 1)) / period);
  const isFirst = found.z[system.dimension] === system.start[system.dimension] || gap?.sides.length === 0;
  return Number.isInteger(doublings) && doublings >= 0 && doublings <= (isFirst ? maxDoublings : 0);
}

/** Whether a branch is wanted through an attractor. */
export function isToBeFollowed({ maxPeriod }: Problem, found: Settled, gap: Gap | undefined): boolean {
  if (found.kind === 'equilibrium') return found.isolated;
  return found.kind === 'cycle' && found.period <= maxPeriod && !isCutOff(found.period, gap);
}

/** The cycle that integration has found, by collocation. Nothing if that leads to another. */
export function cycleOf(problem: Problem, found: Settled): Point<Cycle> | undefined {
  const { system } = problem;
  if (found.kind !== 'cycle' || !closes(problem, found)) return undefined;
  const point = unlessFailed(cycleNear(found.turn, found.z[system.dimension], cycleSettings(problem)));
  if (!point) return undefined;
  const profile = profileOf(point);
  const { period, max, min } = profile;
  const outline = {
    period,
    ...windingOf(problem, profile),
    max: named(system.variables, max),
    min: named(system.variables, min),
  };
  return isSame(problem, found, outline) ? point : undefined;
}

function startOnIterates(problem: Problem, period: number, z: Float64Array): Start | 'unstable' | undefined {
  const orbit = orbitNear(problem, period, z);
  const [leading] = (orbit && multipliersOf(orbit.iterate, orbit.z, orbit.scales)?.logarithms) ?? [];
  if (!orbit || !leading || Math.abs(leading.re) < AT_ONE) return undefined;
  if (leading.re > 0) return 'unstable';
  return fixedPointsFrom({ from: 'orbit', iterate: orbit.iterate, z: orbit.z, firstPeriod: problem.period });
}

/** The start of the branch through an attractor, or that it is none: its Floquet multipliers show it to be unstable. */
export function startAt(problem: Problem, found: Settled): Start | 'unstable' | undefined {
  if (found.kind === 'equilibrium') return equilibriaFrom({ from: 'equilibrium', z: found.z });
  if (found.kind === 'cycle' && problem.system.discrete) return startOnIterates(problem, found.period, found.z);
  const point = cycleOf(problem, found);
  const stable = isStable(point?.solution.spectrum);
  if (!point || stable === null) return undefined;
  return stable ? cyclesFrom({ from: 'cycle', point }) : 'unstable';
}
