// Whether a run has come to rest.
import { dampedNewton, entriesAt, ImplicitStep, isStable, jacobiansOf } from '@bautin/continuation';
import { fullState } from '@bautin/equations';
import { EPSILON, tabulate } from '@bautin/linalg';
import { distance } from './extent.ts';
import type { Flow } from './flow.ts';
import type { Lap } from './lap.ts';
import { nudged } from './nudge.ts';
import type { Finding } from './types.ts';

/** Within this part of each variable's size, a stable equilibrium is taken to attract the state. */
const BESIDE = 3e-4;
/** A variable near 0 has this part of its first size, or this part of its peak if that is more. */
const LEAST_SIZE = 1e-2;
const LEAST_OF_PEAK = 1e-6;
/** Without a stable root, rest is a change below this part of the sizes... */
const STILL = 1e-6;
/** ...over this many of the fastest time constant, which leaves time for the slowest variables to show. */
const LONG = 1e10;
/** A mode that should have grown by e to this power, and has not, is held back by long implicit steps or by symmetry. */
const OVERDUE = 100;
/** The steps of Newton's method that it takes to find a root and test that it is isolated. */
const NEWTON_STEPS = 16;
/** The test of isolation starts this far from the root, and must end this near to it. */
export const AWAY: number = 10 * BESIDE;
const BACK = BESIDE / 10;

export function sizesAt({ sizes, peaks }: Flow, x: Float64Array): Float64Array {
  return tabulate(sizes.length, (i) => Math.max(Math.abs(x[i]), LEAST_SIZE * sizes[i], LEAST_OF_PEAK * peaks[i]));
}

/** Newton's first step is at most about the distance to a root. */
function mayBeBesideRoot({ system }: Flow, z: Float64Array, sizes: Float64Array): boolean {
  const step = new ImplicitStep(system, sizes).from(z, 0);
  return step !== undefined && sizes.every((size, i) => Math.abs(step[i]) < AWAY * size);
}

function equilibrium({ system }: Flow, z: Float64Array, isolated: boolean): Finding {
  return { kind: 'equilibrium', isolated, z: z.slice(), min: fullState(system, z), max: fullState(system, z) };
}

/** Whether Newton's method comes back to the root from beside it. */
function isIsolated(flow: Flow, root: Float64Array, sizes: Float64Array): boolean {
  const again = dampedNewton(flow.system, nudged(root, sizes, AWAY), sizes);
  return again !== undefined && distance(again, root, sizes) < BACK;
}

/** Newton's method stops a trace short of a root at 0. From 0 it stays there, or finds a value that really is so small. */
function rootNear({ system, peaks }: Flow, z: Float64Array, sizes: Float64Array): Float64Array | undefined {
  const root = dampedNewton(system, z, sizes);
  const rounded = root?.map((value, i) => (i < peaks.length && Math.abs(value) < EPSILON * peaks[i] ? 0 : value));
  return rounded?.some((value, i) => value !== root?.[i]) ? (dampedNewton(system, rounded, sizes) ?? root) : root;
}

/** The equilibrium at `x`, which has moved by `change` of its sizes in the last `duration`. */
export function restAt(
  flow: Flow,
  x: Float64Array,
  change: number,
  duration: number,
  sizes: Float64Array = sizesAt(flow, x),
): Finding | 'unstable' | undefined {
  const { system, costs } = flow;
  const z = flow.placeOf(x);
  if (change > STILL && !(flow.spend(costs.newton) && mayBeBesideRoot(flow, z, sizes))) return undefined;
  if (!flow.spend(NEWTON_STEPS * costs.newton)) return undefined;
  const found = rootNear(flow, z, sizes);
  const root = found && distance(found, z, sizes) < BESIDE ? found : undefined;
  if ((!root && change > STILL) || !flow.spend(costs.spectrum)) return undefined;
  const { layout, spectra } = jacobiansOf(system);
  const entries = entriesAt(system, root ?? z);
  const spectrum = spectra()(
    entries,
    Float64Array.from(z, (_, i) => Math.max(Math.abs(z[i]), flow.sizes[i] ?? 1)),
    root ?? z,
  );
  if (!spectrum) return change === 0 ? equilibrium(flow, z, false) : undefined;
  const stable = isStable(spectrum);
  const rates = spectrum.modes.map(({ re, im }) => Math.hypot(re, im));
  const fastest = Math.max(layout.fastestRate(entries), ...rates);
  const isRegular = rates.every((rate, k) => rate > spectrum.noise[k]);
  if (root && isRegular && stable !== false && isIsolated(flow, root, sizes)) return equilibrium(flow, root, true);
  const [{ re, im }] = spectrum.modes;
  if (stable === false && re * LONG > fastest)
    return change < AWAY && (im !== 0 || re * duration > OVERDUE) ? 'unstable' : undefined;
  if (change > STILL || (fastest > 0 && duration * fastest < LONG)) return undefined;
  return root && isIsolated(flow, root, sizes) ? equilibrium(flow, root, true) : equilibrium(flow, z, false);
}

/**
 * The stable equilibrium about which a lap is too small to be told from a spiral. It is so once fewer than two
 * variables move by as much as their scales, since a section can then lie along the orbit.
 */
export function centreOf(flow: Flow, { start, scales, trace }: Lap): Float64Array | undefined {
  const isResolved = scales.filter((scale, i) => trace.extent.width(i) >= scale).length >= 2;
  const sizes = flow.sizes.map((size, i) => Math.max(size, Math.abs(start[i]), isResolved ? 0 : scales[i] / BESIDE));
  const rest = restAt(flow, start, Infinity, 0, sizes);
  return typeof rest === 'object' ? rest.z : undefined;
}
