// An equilibrium at fixed parameters from a rough guess, by several methods from the quickest to the slowest.
import type { System } from '@bautin/equations';
import { combine, genericVector, resized, sumOverRow } from '@bautin/linalg';
import type { Work } from '../curve.ts';
import { isStable } from '../events/spectrum.ts';
import { entriesAt, jacobiansOf, spectrumOfEquilibrium } from '../jacobians/choice.ts';
import { naturalSizes } from '../scales/natural-sizes.ts';
import { typicalRate } from '../scales/rates.ts';
import { type Range, Scales } from '../scales/scales.ts';
import { byHomotopy } from './homotopy.ts';
import { dampedNewton } from './newton.ts';
import { byPseudoTransient } from './pseudo-transient.ts';
import { isAtRest } from './residual.ts';

/** The Jacobian may change by this part of itself on the way to a root that is near: the bound in Kantorovich's theorem. */
const MOST_JACOBIAN_CHANGE = 0.5;
/** A variable below this part of its size is 0 but for rounding. */
const EXTINCT = 1e-14;
/** A variable that should be 0 may come out below it by Newton's tolerance, in parts of its size. */
const NEWTON_ERROR = 1e-9;
/** One that a conservation law gives is a difference, with rounding error in parts of the largest variable. */
const CANCELLATION = 1e-12;
/** The last resort, for a start at which the Jacobian is singular: so many starts, over so many decades. */
const SCATTERED_STARTS = 12;
const SCATTERED_DECADES = 4;

/** Whether the Jacobian at `z` still describes the model at `root`, so that `z` can be taken to mean that equilibrium. */
function isNear(system: System, z: Float64Array, root: Float64Array): boolean {
  const way = combine(root, -1, z);
  const { layout } = jacobiansOf(system);
  const [before, after] = [z, root].map((place) => entriesAt(system, place));
  return Array.from({ length: system.dimension }).every((_, row) => {
    const change = sumOverRow(layout, row, (e, j) => Math.abs((after[e] - before[e]) * way[j]) || 0);
    return change <= MOST_JACOBIAN_CHANGE * sumOverRow(layout, row, (e, j) => Math.abs(before[e] * way[j]) || 0);
  });
}

/** Lower is better: an equilibrium at which fewer variables have died out, and then a stable one. */
function penalty(system: System, root: Float64Array, sizes: Float64Array): number {
  const extinct = sizes.filter((size, i) => Math.abs(root[i]) < EXTINCT * size).length;
  return 2 * extinct + (isStable(spectrumOfEquilibrium(system, root, resized(sizes, root.length))) ? 0 : 1);
}

function* equilibriaFrom(
  system: System,
  z: Float64Array,
  range: Range,
  work: Work,
): Generator<Float64Array | undefined> {
  const sizes = naturalSizes(system, z, [range]);
  system.setScales(new Scales(sizes, [range], z, system.angles).values);
  if (isAtRest(system, z, sizes)) yield z;
  const root = dampedNewton(system, z, sizes);
  if (root && isNear(system, z, root)) yield root;
  // From afar, Newton's method often lands on a state of extinction that the flow runs away from.
  const rest = byPseudoTransient(system, z, sizes, typicalRate(system, z, [range]));
  yield* root && rest && penalty(system, rest, sizes) < penalty(system, root, sizes) ? [rest, root] : [root, rest];
  for (const direction of [1, -1]) yield byHomotopy(system, z, sizes, direction, work);
  // The later half of the scattered starts have either sign.
  for (let seed = 0; seed < SCATTERED_STARTS; seed++) {
    const [spread, signs] = [genericVector(sizes.length, 7 * seed), genericVector(sizes.length, 7 * seed + 100)];
    const scattered = z.slice();
    scattered.set(
      sizes.map(
        (size, i) =>
          size * 10 ** (SCATTERED_DECADES * spread[i]) * (seed < SCATTERED_STARTS / 2 ? 1 : Math.sign(signs[i])),
      ),
    );
    yield dampedNewton(system, scattered, sizes);
  }
}

function hasNegative(system: System, z: Float64Array, sizes?: Float64Array): boolean {
  const state = new Float64Array(system.variables.length);
  system.fullState(sizes ? z.map((value, i) => (Math.abs(value) < NEWTON_ERROR * sizes[i] ? 0 : value)) : z, state);
  const largest = state.reduce((most, value) => Math.max(most, value));
  return state.some((value, i) => value < (system.names.includes(system.variables[i]) ? 0 : -CANCELLATION * largest));
}

/**
 * Equilibria at the parameters of `z`, the best first, and perhaps with repeats. If `z` has no negative variable, one
 * that has is given only if there is no other.
 */
export function* findEquilibria(system: System, z: Float64Array, range: Range, work: Work): Generator<Float64Array> {
  const anySign = hasNegative(system, z);
  let fallback: Float64Array | undefined;
  let isFound = false;
  for (const root of equilibriaFrom(system, z, range, work)) {
    fallback ??= root;
    if (!root || (!anySign && hasNegative(system, root, naturalSizes(system, root, [range])))) continue;
    isFound = true;
    yield root;
  }
  if (fallback && !isFound) yield fallback;
}
