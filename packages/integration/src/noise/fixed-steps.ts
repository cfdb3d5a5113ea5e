// A whole run in steps of one length, with the noise held through each. Euler's method then converges to Itô's solution,
// and the classical Runge–Kutta method to Stratonovich's (Wong and Zakai, 1965).

import type { Dynamics } from '@bautin/equations';
import { allFinite } from '@bautin/linalg';
import { boundary, landmarkSearch } from '../boundary.ts';
import { RunPast } from '../delays/run-past.ts';
import { Events, NO_EVENTS } from '../events.ts';
import type { Counts } from '../integrator.ts';
import { LARGEST_STATE, type Outcome, type Run, type RunSettings, type Stretch } from '../trajectory.ts';

export interface Stepping {
  readonly step: number;
  readonly method: 'euler' | 'runge-kutta';
  /** Writes into z the noise for a step of this length. */
  draw(z: Float64Array, length: number): void;
  /** The entry of z that numbers the evaluations within a step. */
  readonly stage: number;
}

/** Each stage is reached along the rate of the one before: the part of the step at which it lies, and its weight. */
const TABLEAUS = {
  euler: { nodes: [0], weights: [1] },
  'runge-kutta': { nodes: [0, 0.5, 0.5, 1], weights: [1 / 6, 1 / 3, 1 / 3, 1 / 6] },
};

/** A rest of the run that is less than this part of a step is joined to the last one. */
const SLIVER = 1e-6;

export function fixedStepCount(duration: number, step: number): number {
  return Math.max(1, Math.ceil(duration / step - SLIVER));
}

/** Gives a function that steps from z to `next`, and tells the size of the largest variable there. The first rate is that at `held`. */
function stepperOf(
  dynamics: Dynamics,
  { method, stage }: Stepping,
): (z: Float64Array, held: Float64Array, to: number, next: Float64Array) => number {
  const { nodes, weights } = TABLEAUS[method];
  const n = dynamics.dimension;
  const f = new Float64Array(n);
  const trial = dynamics.start.slice();
  const last = trial.length - 1;
  return (z, held, to, next) => {
    const h = to - z[last];
    for (let i = 0; i <= last; i++) {
      trial[i] = held[i];
      next[i] = z[i];
    }
    for (let s = 0; s < nodes.length; s++) {
      if (s > 0) for (let i = 0; i < n; i++) trial[i] = z[i] + nodes[s] * h * f[i];
      trial[stage] = s;
      trial[last] = z[last] + nodes[s] * h;
      dynamics.rhs(trial, f);
      for (let i = 0; i < n; i++) next[i] += weights[s] * h * f[i];
    }
    next[last] = to;
    let size = 0;
    for (let i = 0; i < n; i++) size = Math.max(size, Math.abs(next[i]));
    return size;
  };
}

function* steps(
  dynamics: Dynamics,
  { start, duration, maxSteps }: RunSettings,
  stepping: Stepping,
  counts: Counts,
  events: Events,
): Generator<Stretch, Outcome, void> {
  const advance = stepperOf(dynamics, stepping);
  const z = dynamics.start.with(-1, start);
  const { constraints, memory } = dynamics;
  constraints?.begin(z);
  const past = memory && new RunPast(memory, z);
  const [before, reached, between] = [z.slice(), z.slice(), z.slice()];
  const last = z.length - 1;
  const nextLandmark = landmarkSearch(dynamics);
  // In Itô's calculus the factor of a noise may not depend on that noise. So after a cut, Euler's method keeps the state
  // of the step's start, but for what an event has changed.
  const held = stepping.method === 'euler' ? z.slice() : z;
  const at = (time: number): Float64Array => {
    const part = (time - before[last]) / (reached[last] - before[last]);
    for (let i = 0; i < last; i++) between[i] = before[i] + part * (reached[i] - before[i]);
    between[last] = time;
    return between;
  };
  const isQuiet = (time: number): boolean => events.isQuiet(at(time));
  yield { from: start, to: start, at: () => z, events: events.begin(z), wraps: false, after: z };
  const count = fixedStepCount(duration, stepping.step);
  for (let k = 1; k <= count; k++) {
    const to = start + (k === count ? duration : k * stepping.step);
    stepping.draw(z, to - z[last]);
    for (let i = 0; i <= last; i++) held[i] = z[i];
    // After an event or a landmark, the rest of the step has the same noise.
    while (z[last] < to) {
      if (events.fault) return 'failed';
      if (counts.steps >= maxSteps) return 'step-limit';
      const from = z[last];
      for (let i = 0; i <= last; i++) before[i] = z[i];
      const due = events.nextTime ?? Infinity;
      const goal = Math.min(to, due);
      const [stop, beyond] = nextLandmark(z, goal) ?? [goal, goal];
      const size = advance(z, held, stop, reached);
      reached[last] = beyond;
      if (Number.isNaN(size) && constraints?.isSingular(z, true)) return 'singular';
      if (!(size <= LARGEST_STATE)) return Number.isNaN(size) ? 'failed' : 'unbounded';
      counts.steps++;
      constraints?.project(reached);
      const isCut = events.arePossible && !events.isQuiet(reached);
      const end = isCut ? at(boundary(from, beyond, isQuiet)[1]) : reached;
      for (let i = 0; i <= last; i++) z[i] = end[i];
      past?.addLine(before, z);
      if (past?.fault) return 'failed';
      if (!isCut && events.arePossible) events.pass();
      const mayJump = isCut || beyond === due;
      const fired = mayJump ? events.fire(z) : NO_EVENTS;
      if (mayJump && !allFinite(z)) return 'failed';
      const wraps = mayJump && events.wrap(z);
      if (z[last] < to) for (let i = 0; i < last; i++) if (z[i] !== end[i]) held[i] = z[i];
      yield { from, to: z[last], at, events: fired, wraps, after: z };
    }
  }
  return events.fault ? 'failed' : 'time';
}

/** Within a step the solution is a straight line, on which events are located and delays are read. Time runs forward. */
export function integrateInFixedSteps(dynamics: Dynamics, settings: RunSettings, stepping: Stepping): Run {
  const counts = { steps: 0, rejectedSteps: 0, stiffSteps: 0 };
  const events = new Events(dynamics, settings);
  return { counts, stretches: steps(dynamics, settings, stepping, counts, events), fault: () => events.fault };
}
