// How events change a small perturbation v of the state. With G their jump and h the trigger of the first,
//
//     v ← DG·(v + f⁻·τ) − f⁺·τ,      τ = −∇h·v / (dh/dt),
//
// since the neighbouring trajectory meets the trigger later by τ (the saltation matrix). In a map τ is 0.
import type { Dynamics } from '@bautin/equations';
import { combine, copyOf, resized, zeros } from '@bautin/linalg';

/** The relative step of central differences: about the cube root of rounding. */
const STEP = 1e-5;

type Vector = Float64Array;

/** The derivative of `read` at z along `direction`, in which the last entry is the time. */
function slopeOf(read: (z: Vector) => Vector, z: Vector, direction: Vector, sizes: Vector): Vector {
  const step = STEP / direction.reduce((most, entry, i) => Math.max(most, Math.abs(entry) / sizes[i]), 0);
  if (step === Infinity) return read(copyOf(z)).fill(0);
  return combine(read(combine(z, step, direction)), -1, read(combine(z, -step, direction))).map((d) => d / (2 * step));
}

export interface Jump {
  readonly events: readonly number[];
  readonly before: Vector;
  readonly after: Vector;
  /** The size of each entry of z. */
  readonly sizes: Vector;
}

/** Nothing if the events pass the perturbation on to a parameter, where it is not followed. */
export function acrossJump(dynamics: Dynamics, jump: Jump, v: Vector, isMap: boolean): Vector | undefined {
  const { events, before, after, sizes } = jump;
  const n = dynamics.dimension;
  const velocityAt = (z: Vector): Vector => {
    const f = zeros(n);
    dynamics.rhs(z, f);
    return resized(f, z.length).fill(1, -1);
  };
  const triggersAt = (z: Vector): Vector => {
    const values = zeros(dynamics.triggers.count);
    dynamics.constraints?.project(z);
    dynamics.triggers.read(z, values);
    return values;
  };
  const imageOf = (z: Vector): Vector => {
    dynamics.constraints?.project(z);
    const start = z.slice();
    for (const event of events) dynamics.jumps[event].apply(z, start);
    return z;
  };
  const rateAlong = (direction: Vector): number => slopeOf(triggersAt, before, direction, sizes)[events[0]];
  const [shift, velocity] = [resized(v, before.length), velocityAt(before)];
  const lag = isMap ? 0 : rateAlong(shift);
  const delay = lag && -lag / rateAlong(velocity);
  const moved = slopeOf(imageOf, before, combine(shift, delay, velocity), sizes);
  if (moved.subarray(n, -1).some((entry) => entry !== 0)) return undefined;
  return combine(moved, -delay, velocityAt(after)).slice(0, n);
}
