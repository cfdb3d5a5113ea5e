// From a model's rough initial state to a regular point of a branch of equilibria inside the range.

import type { System } from '@bautin/equations';
import {
  allFinite,
  combine,
  genericVector,
  product,
  rescale,
  resized,
  singularVectors,
  sumOverRow,
  unitVector,
  weightedNorm,
} from '@bautin/linalg';
import type { Bound, Point, Work } from '../curve.ts';
import { isStable } from '../events/spectrum.ts';
import { unlessFailed } from '../failure.ts';
import { follow } from '../follow/follow.ts';
import { naturalSizes, slowRate, typicalRate } from '../scales/natural-sizes.ts';
import { parameterScale, type Range, Scales } from '../scales/scales.ts';
import { correct, normalTo, reversed } from '../steps/corrector.ts';
import { type Equilibrium, EquilibriumCurve } from './equilibrium-curve.ts';
import { entriesAt, jacobiansOf } from './jacobians.ts';
import { byHomotopy, dampedNewton, relax } from './steady-state.ts';

/** A place to start a branch from. */
export interface Start {
  readonly u: Float64Array;
  /** Of any length. */
  readonly direction: Float64Array;
  /** The sizes of the state variables. */
  readonly sizes: Float64Array;
}

/** How far a start on a special point is moved off it; no round number, which might be the next special point. */
export const NUDGE = 1.234e-3;
/** Real parts below this part of the model's rate make a start count as on a special point. */
const NEARLY_CRITICAL = 1e-6;
const SCATTERED_STARTS = 12;

/** Whether the Jacobian at `z` still describes the model at `root`, so that `z` can be taken to mean that equilibrium. */
function isNear(system: System, z: Float64Array, root: Float64Array): boolean {
  const way = combine(root, -1, z);
  const { layout } = jacobiansOf(system);
  const [before, after] = [z, root].map((place) => entriesAt(system, place));
  return Array.from({ length: system.dimension }).every((_, row) => {
    const change = sumOverRow(layout, row, (e, j) => Math.abs((after[e] - before[e]) * way[j]) || 0);
    return change <= 0.5 * sumOverRow(layout, row, (e, j) => Math.abs(before[e] * way[j]) || 0);
  });
}

/** Whether f is nothing beside what it is close by. On a fold or a branch point, Newton's method would leave such a start. */
function isAtRest(system: System, z: Float64Array, sizes: Float64Array): boolean {
  const [here, beside] = [0, 1e-2].map((distance) => {
    const f = new Float64Array(system.dimension);
    system.rhs(combine(z, distance, resized(product(genericVector(sizes.length), sizes), z.length)), f);
    return f;
  });
  return here.every((rate, i) => Math.abs(rate) <= 1e-8 * Math.abs(beside[i]));
}

/** Lower is better: an equilibrium at which fewer variables have died out, and then a stable one. */
function demerit(system: System, root: Float64Array, sizes: Float64Array): number {
  const extinct = sizes.filter((size, i) => Math.abs(root[i]) < 1e-14 * size).length;
  return (
    2 * extinct +
    (isStable(jacobiansOf(system).spectra()(entriesAt(system, root), resized(sizes, root.length))) ? 0 : 1)
  );
}

function* equilibriaFrom(
  system: System,
  z: Float64Array,
  range: Range,
  work: Work,
): Generator<Float64Array | undefined> {
  const sizes = naturalSizes(system, z, [range]);
  system.setScales(new Scales(sizes, [range], z).values);
  if (isAtRest(system, z, sizes)) yield z;
  const root = dampedNewton(system, z, sizes);
  if (root && isNear(system, z, root)) yield root;
  // From afar, Newton's method often lands on a state of extinction that the flow runs away from.
  const rest = relax(system, z, sizes, typicalRate(system, z, [range]));
  yield* root && rest && demerit(system, rest, sizes) < demerit(system, root, sizes) ? [rest, root] : [root, rest];
  for (const direction of [1, -1]) yield byHomotopy(system, z, sizes, direction, work);
  // Starts scattered over four decades, the later ones of either sign, for a start at which the Jacobian is singular.
  for (let seed = 0; seed < SCATTERED_STARTS; seed++) {
    const [spread, signs] = [genericVector(sizes.length, 7 * seed), genericVector(sizes.length, 7 * seed + 100)];
    const scattered = z.slice();
    scattered.set(
      sizes.map((size, i) => size * 10 ** (4 * spread[i]) * (seed < SCATTERED_STARTS / 2 ? 1 : Math.sign(signs[i]))),
    );
    yield dampedNewton(system, scattered, sizes);
  }
}

function hasNegative(system: System, z: Float64Array, sizes?: Float64Array): boolean {
  const state = new Float64Array(system.variables.length);
  // A variable that should be 0 may have come out just below it.
  system.fullState(sizes ? z.map((value, i) => (Math.abs(value) < 1e-9 * sizes[i] ? 0 : value)) : z, state);
  const largest = state.reduce((most, value) => Math.max(most, value));
  return state.some((value, i) => value < (system.names.includes(system.variables[i]) ? 0 : -1e-12 * largest));
}

/** An equilibrium at the parameters of `z`. If `z` has no negative variable, one with none is preferred. */
function findEquilibrium(system: System, z: Float64Array, range: Range, work: Work): Float64Array | undefined {
  const anySign = hasNegative(system, z);
  let fallback: Float64Array | undefined;
  for (const found of equilibriaFrom(system, z, range, work)) {
    if (found && (anySign || !hasNegative(system, found, naturalSizes(system, found, [range])))) return found;
    fallback ??= found;
  }
  return fallback;
}

/** The direction in which f changes least, for a point at which the parameter turns. */
export function nullDirection(system: System, z: Float64Array, scales: Float64Array): Float64Array | undefined {
  const size = z.length;
  const { band, layout } = jacobiansOf(system);
  if (band) {
    // With any border that is not at right angles to it, the null vector is one solve away.
    const bordered = layout.bordered(1);
    bordered.factor(entriesAt(system, z), [genericVector(size).map((entry, i) => entry / scales[i])], scales);
    const direction = bordered.solve(unitVector(size, size - 1));
    return allFinite(direction) ? direction : undefined;
  }
  const matrix = new Float64Array(size * size);
  system.linearise(z, new Float64Array(size), matrix);
  const found = singularVectors(
    matrix.map((entry, e) => (entry * scales[e % size]) / scales[Math.floor(e / size)]),
    size,
  );
  return found && product(found.right[size - 1], scales);
}

/** A point of the branch through `z` that is not special, so that every test has a sign to begin with. */
function regularPoint(curve: EquilibriumCurve, z: Float64Array, [low, high]: Range): Point<Equilibrium> | undefined {
  const { system, scales } = curve;
  const n = system.dimension;
  // The fastest rate of a discretised model says nothing of the modes that cross.
  const rate = (jacobiansOf(system).band ? slowRate : typicalRate)(system, z, scales.ranges);
  const alongParameter = unitVector(n + 1, n);
  const here = unlessFailed(correct(curve, z.slice(), alongParameter, 1e-3));
  const turns = here && Math.abs(here.tangent[n]) < 1e-3 * scales.values[n];
  if (!turns && here?.solution.spectrum.modes.every(({ re }) => Math.abs(re) > NEARLY_CRITICAL * rate)) return here;
  // At a branch point, only this finds a regular point of one of the two branches.
  for (const shift of turns ? [] : [NUDGE, -NUDGE]) {
    const value = z[n] + shift * scales.values[n];
    const root = value >= low && value <= high ? dampedNewton(system, z.with(n, value), scales.sizes()) : undefined;
    const point =
      root &&
      weightedNorm(curve.weights, combine(root, -1, z)) < 30 * NUDGE &&
      unlessFailed(correct(curve, root, alongParameter, 1e-3));
    if (point) return point;
  }
  for (const direction of [nullDirection(system, z, scales.values), alongParameter]) {
    if (!direction) continue;
    rescale(direction, 1 / weightedNorm(curve.weights, direction));
    for (const distance of [NUDGE, -NUDGE]) {
      const point = unlessFailed(correct(curve, combine(z, distance, direction), normalTo(curve, direction), 1));
      if (point && point.u[n] >= low && point.u[n] <= high) return point;
    }
  }
  return here;
}

function curveThrough(system: System, z: Float64Array, range: Range, work: Work): EquilibriumCurve {
  return new EquilibriumCurve(
    system,
    new Scales(
      naturalSizes(system, z, [range]).map((size) => size / 4),
      [range],
      z,
    ),
    work,
  );
}

/** Follows the equilibrium at the model's own value of the parameter, which is outside the range, to the range's edge. */
function enterRange(system: System, [low, high]: Range, work: Work): Float64Array | undefined {
  const own = system.start[system.dimension];
  const wide: Range = [Math.min(low, own), Math.max(high, own)];
  const z = findEquilibrium(system, system.start, wide, work);
  const [edge, outside] = own < low ? ([low, 1] as const) : ([high, -1] as const);
  const bounds: Bound[] = [
    { index: -1, value: edge, slack: 0, outside, reason: 'entered' },
    {
      index: -1,
      value: own - outside * parameterScale(wide, own),
      slack: 0,
      outside: outside > 0 ? -1 : 1,
      reason: 'range',
    },
  ];
  for (const toward of z ? [true, false] : []) {
    const curve = curveThrough(system, z as Float64Array, wide, work);
    let last = regularPoint(curve, z as Float64Array, wide);
    if (!last) return undefined;
    if (last.tangent[system.dimension] * outside > 0 !== toward) last = reversed(curve, last);
    const walk = follow(curve, last, { bounds, levels: [], maxSteps: 1000, mayClose: true });
    let next = walk.next();
    for (; !next.done; next = walk.next()) last = next.value.point;
    if (next.value.reason === 'entered') return last.u.with(system.dimension, edge);
  }
  return undefined;
}

function* candidates(system: System, range: Range, work: Work): Generator<Float64Array | undefined> {
  const n = system.dimension;
  const [low, high] = range;
  const own = system.start[n];
  const nearest = Math.min(high, Math.max(low, own));
  if (nearest !== own) yield enterRange(system, range, work);
  const others = [0.013, 0.26, 0.51, 0.76, 0.987].map((part) => low + part * (high - low));
  for (const value of [nearest, ...others.sort((p, q) => Math.abs(p - own) - Math.abs(q - own))]) {
    yield findEquilibrium(system, system.start.with(n, value), range, work);
  }
}

/** A start on the branch through the equilibrium `z`, facing toward larger values of the parameter. */
export function startThrough(system: System, z: Float64Array, range: Range, work: Work): Start | undefined {
  const curve = curveThrough(system, z, range, work);
  const point = regularPoint(curve, z, range);
  if (!point) return undefined;
  const direction = rescale(point.tangent, point.tangent[system.dimension] < 0 ? -1 : 1);
  return { u: point.u, direction, sizes: curve.scales.sizes() };
}

/** The start of a diagram, for a system with one free parameter. Nothing if no equilibrium is found in the range. */
export function firstEquilibrium(system: System, range: Range, work: Work): Start | undefined {
  for (const z of candidates(system, range, work)) {
    const start = z && startThrough(system, z, range, work);
    if (start) return start;
  }
  return undefined;
}
