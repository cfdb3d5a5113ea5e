// An orbit that passes an equilibrium on its way is nearly two connections.
import { dampedNewton } from '@bautin/continuation';
import { differenceOf, type System } from '@bautin/equations';
import { maxAbs, tabulate } from '@bautin/linalg';
import type { Samples } from '../cycles/from-orbit.ts';
import { NEAR_EQUILIBRIUM } from '../cycles/saddle.ts';

/** The tails are where the orbit is within this part of its extent from its two ends. A threshold can lie close to rest. */
const TAIL = 0.01;

/** Whether an orbit passes an equilibrium between its tails, `within` this part of the `scales` of its state. */
export function passesEquilibrium(
  system: System,
  { times, states }: Samples,
  parameters: ArrayLike<number>,
  scales: Float64Array,
  within: number,
): boolean {
  const n = system.dimension;
  const distance = (a: Float64Array, b: Float64Array): number =>
    maxAbs(tabulate(n, (i) => differenceOf(system.angles, i, a[i], b[i]) / scales[i]));
  const first = states.findIndex((state) => distance(state, states[0]) > TAIL);
  const last = states.findLastIndex((state) => distance(state, states[states.length - 1]) > TAIL);
  let [slowest, least] = [-1, Infinity];
  for (let k = Math.max(0, first); k < last; k++) {
    const way = distance(states[k], states[k + 1]);
    const speed = way / (times[k + 1] - times[k]);
    if (way < NEAR_EQUILIBRIUM && speed < least) [slowest, least] = [k, speed];
  }
  if (slowest < 0) return false;
  const z = dampedNewton(system, Float64Array.of(...states[slowest], ...Array.from(parameters)), scales.slice(0, n));
  return z !== undefined && distance(states[slowest], z) < within;
}
