// Whether a run has come to rest.
import {
  dampedNewton,
  isStable,
  jacobianAt,
  naturalSizes,
  type Spectrum,
  scaledJacobian,
  spectrumOf,
} from '@bautin/continuation';
import { fullState } from '@bautin/equations';
import { EPSILON, tabulate } from '@bautin/linalg';
import { distance } from './extent.ts';
import type { Flow } from './flow.ts';
import { nudged } from './nudge.ts';
import type { Finding } from './types.ts';

/** Within this part of each variable's size, a stable equilibrium is taken to attract the state. */
export const BESIDE = 3e-4;
/** A variable near 0 has this part of its first size. */
const LEAST_SIZE = 1e-2;
/** Without a stable root, rest is a change below this part of the sizes... */
const STILL = 1e-6;
/** ...over this many of the fastest time constant, which leaves time for the slowest variables to show. */
const LONG = 1e10;
/** A mode that should have grown by e to this power, and has not, is held back by long implicit steps or by symmetry. */
const OVERDUE = 100;
/** The work of Newton's method and the eigenvalues, in implicit steps. */
const COST = 30;

export function sizesAt({ sizes }: Flow, x: Float64Array): Float64Array {
  return tabulate(sizes.length, (i) => Math.max(Math.abs(x[i]), LEAST_SIZE * sizes[i]));
}

function spectrumAt({ system, ranges }: Flow, z: Float64Array): Spectrum | undefined {
  return spectrumOf(system, scaledJacobian(jacobianAt(system, z), system.dimension, naturalSizes(system, z, ranges)));
}

function equilibrium({ system }: Flow, z: Float64Array, isolated: boolean): Finding {
  return { kind: 'equilibrium', isolated, z: z.slice(), min: fullState(system, z), max: fullState(system, z) };
}

/** Whether Newton's method comes back to the root from beside it. */
function isIsolated(flow: Flow, root: Float64Array, sizes: Float64Array): boolean {
  const again = dampedNewton(flow.system, nudged(root, sizes, 10 * BESIDE), sizes);
  return again !== undefined && distance(again, root, sizes) < BESIDE / 10;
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
): Finding | 'unstable' | undefined {
  flow.work += COST * flow.costs.implicitStep;
  const z = flow.placeOf(x);
  const sizes = sizesAt(flow, x);
  const found = rootNear(flow, z, sizes);
  const root = found && distance(found, z, sizes) < BESIDE ? found : undefined;
  if (!root && change > STILL) return undefined;
  const spectrum = spectrumAt(flow, root ?? z);
  if (!spectrum) return change === 0 ? equilibrium(flow, z, false) : undefined;
  const stable = isStable(spectrum);
  const rates = spectrum.modes.map(({ re, im }) => Math.hypot(re, im));
  const fastest = Math.max(...rates);
  const isRegular = rates.every((rate, k) => rate > spectrum.noise[k]);
  if (root && isRegular && stable !== false && isIsolated(flow, root, sizes)) return equilibrium(flow, root, true);
  const [{ re, im }] = spectrum.modes;
  if (stable === false && re * LONG > fastest)
    return change < 10 * BESIDE && (im !== 0 || re * duration > OVERDUE) ? 'unstable' : undefined;
  if (change > STILL || (fastest > 0 && duration * fastest < LONG)) return undefined;
  return root && isIsolated(flow, root, sizes) ? equilibrium(flow, root, true) : equilibrium(flow, z, false);
}
