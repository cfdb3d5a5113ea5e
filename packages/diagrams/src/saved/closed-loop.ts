// A homoclinic orbit as a guess at a long cycle beside it.
import { differenceOf, entryOf, type System } from '@bautin/equations';
import { type Complex, combine, zeros } from '@bautin/linalg';
import type { Samples } from '@bautin/orbits';
import type { CycleCurvePoint, OrbitShaped } from '@bautin/results';

/** The cycle differs from the loop by about the distance at which it passes the saddle, which is brought to this part of its extent. */
const PASSAGE = 1e-6;
/** Samples of a tail to each e-fold or radian, and the most that are added: a weak focus would take thousands. */
const DENSITY = 4;
const MOST_ADDED = 400;

/**
 * The tail at one end, carried on by its leading mode σ ± iω: y = exp(σt)·(y₀ cos ωt + (y₀′ − σy₀) sin ωt / ω).
 * `z` holds the parameters, and `offset` is y₀.
 */
function tailFrom(
  system: System,
  z: Float64Array,
  { times, states }: Samples,
  end: 0 | -1,
  offset: Float64Array,
  { re, im }: Complex,
): Samples {
  const [time, tip] = [times.at(end) as number, states.at(end) as Float64Array];
  const extents = tip.map((value, i) => states.reduce((most, x) => Math.max(most, Math.abs(x[i] - value)), 0));
  const distance = offset.reduce(
    (most, value, i) => Math.max(most, Math.abs(value) / (extents[i] + Math.abs(value)) || 0),
    0,
  );
  const step = -Math.sign(re) / (DENSITY * Math.hypot(re, im));
  const length = Math.min(MOST_ADDED, Math.floor(Math.log(PASSAGE / distance) / (re * step)));
  const rate = zeros(tip.length);
  system.rhs(Float64Array.of(...tip, ...z.subarray(tip.length)), rate);
  const later = Array.from({ length }, (_, k) => (k + 1) * step);
  const stateAt = (t: number): Float64Array =>
    offset.map((y, i) => {
      const turned = y * Math.cos(im * t) + (im && ((rate[i] - re * y) * Math.sin(im * t)) / im);
      return tip[i] - y + Math.exp(re * t) * turned;
    });
  return { times: later.map((t) => time + t), states: later.map(stateAt) };
}

/**
 * Beside the saddle the cycle is the sum of the two tails, so each is lengthened and then carried on into the other.
 * Samples that close stay as they are.
 */
export function closedLoop(
  system: System,
  z: Float64Array,
  orbit: Samples,
  { state, saddle, multipliers }: OrbitShaped & Pick<CycleCurvePoint, 'state' | 'saddle'>,
): Samples {
  if (!state || !saddle || multipliers.length > 0 || orbit.times.length < 2) return orbit;
  const offsetsOf = (states: readonly Float64Array[]): Float64Array[] =>
    [states[0], states[states.length - 1]].map((tip) =>
      tip.map((value, i) => differenceOf(system.angles, i, value, entryOf(state, system.names[i]) ?? value)),
    );
  const [first, last] = offsetsOf(orbit.states);
  if (first.every((value, i) => value === last[i])) return orbit;
  const before = tailFrom(system, z, orbit, 0, first, saddle.unstable);
  const after = tailFrom(system, z, orbit, -1, last, saddle.stable);
  const times = [...before.times.toReversed(), ...orbit.times, ...after.times];
  const states = [...before.states.toReversed(), ...orbit.states, ...after.states];
  const [leaving, arriving] = offsetsOf(states);
  const sum = (x: Float64Array, k: number): Float64Array =>
    combine(
      combine(x, Math.exp(saddle.stable.re * (times[k] - times[0])), arriving),
      Math.exp(saddle.unstable.re * (times[k] - times[times.length - 1])),
      leaving,
    );
  return { times: times.map((time) => time - times[0]), states: states.map(sum) };
}
