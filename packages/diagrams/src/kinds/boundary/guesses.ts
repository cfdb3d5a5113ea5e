// First guesses of a solution, as samples in the time since the left end.
import { type Boundary, dynamicsOf, type System } from '@bautin/equations';
import { Integrator } from '@bautin/integration';
import { addScaled, allFinite, dot, zeros } from '@bautin/linalg';
import type { Samples } from '@bautin/orbits';

/** A guess is sampled in at least this many equal parts. */
const PARTS = 128;
/** Between samples, a chord misses the guess by at most this part of its size. A gap is halved at most so often. */
const CHORD_ERROR = 1e-3;
const MOST_HALVINGS = 16;
/** A guess that has not been resolved by this many samples, or a trajectory by as many steps, will not be. */
const MOST_SAMPLES = 4000;
const TOLERANCE = 1e-8;
/** A trajectory keeps this part of the interval away from either end, where the equations may be singular. */
const INSET = 1e-9;

/** One sweep meets conditions that each fix one value. These few come near enough to others. */
const SWEEPS = 8;

/** Most densely where it bends. */
export function sampled(length: number, at: (time: number) => Float64Array): Samples {
  const even = Array.from({ length: PARTS + 1 }, (_, k) => (length * k) / PARTS);
  const coarse = even.map(at);
  const sizes = coarse[0].map((_, i) => Math.max(...coarse.map((state) => Math.abs(state[i]))));
  const [times, states] = [[0], [coarse[0]]];
  const reach = (time: number, state: Float64Array, halvings: number): void => {
    const [from, middle] = [states[states.length - 1], (times[times.length - 1] + time) / 2];
    const between = at(middle);
    const bends = between.some((value, i) => Math.abs(value - (from[i] + state[i]) / 2) > CHORD_ERROR * sizes[i]);
    if (bends && halvings < MOST_HALVINGS && times.length < MOST_SAMPLES) {
      reach(middle, between, halvings + 1);
      reach(time, state, halvings + 1);
    } else {
      times.push(time);
      states.push(state);
    }
  };
  for (let k = 1; k <= PARTS; k++) reach(even[k], coarse[k], 0);
  return { times, states };
}

/** The straight line between two ends that meet the conditions, by Kaczmarz's projections from z = (x, p) at both. */
export function straightLine({ conditions, interval: [left, right] }: Boundary, z: Float64Array): Samples {
  const state = z.subarray(0, -1);
  const w = Float64Array.of(...state, ...z);
  const [values, jacobian] = [zeros(conditions.dimension), zeros(conditions.dimension * w.length)];
  for (let step = 0; step < SWEEPS * values.length; step++) {
    const b = step % values.length;
    conditions.linearise(w, values, jacobian);
    const gradient = jacobian.subarray(b * w.length, (b + 1) * w.length).with(-1, 0);
    const factor = -values[b] / dot(gradient, gradient);
    if (Number.isFinite(factor)) addScaled(w, factor, gradient);
  }
  return sampled(right - left, (time) =>
    state.map((_, i) => w[i] + ((w[state.length + i] - w[i]) * time) / (right - left)),
  );
}

/** From z = (x, p) at the left end, for a system whose time runs from 0. Nothing if it does not reach the right end. */
export function trajectory(system: System, z: Float64Array, [left, right]: Boundary['interval']): Samples | undefined {
  const length = right - left;
  const integrator = new Integrator(dynamicsOf(system, z), Float64Array.of(...z, INSET * length), length, TOLERANCE);
  const [times, states] = [[0], [z.slice(0, system.dimension)]];
  for (let part = 1; part <= PARTS; part++) {
    const limit = length * Math.min(part / PARTS, 1 - INSET);
    while (integrator.time < limit) {
      if (times.length > MOST_SAMPLES || !integrator.advance(limit) || !allFinite(integrator.z)) return undefined;
      times.push(integrator.time);
      states.push(integrator.z.slice(0, system.dimension));
    }
  }
  // The steps crowd at a jump and at a singular end, where a mesh need not.
  return sampled(length, (time) => {
    const k = Math.min(
      times.length - 2,
      times.findLastIndex((each) => each <= time),
    );
    const part = (time - times[k]) / (times[k + 1] - times[k]);
    return states[k].map((value, i) => value + part * (states[k + 1][i] - value));
  });
}
