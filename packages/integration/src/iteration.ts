// A whole run of a map. All variables are updated from the old state and the old time, which rises by 1.
import type { Dynamics } from '@bautin/equations';
import { allFinite, maxAbs } from '@bautin/linalg';
import { RunPast } from './delays/run-past.ts';
import { Events, NO_EVENTS } from './events.ts';
import type { Counts } from './integrator.ts';
import { LARGEST_STATE, type Outcome, type Run, type RunSettings, type Stretch } from './trajectory.ts';

function* iterates(
  dynamics: Dynamics,
  settings: RunSettings,
  counts: Counts,
  events: Events,
): Generator<Stretch, Outcome, void> {
  const { start, duration, maxSteps } = settings;
  const z = dynamics.start.with(-1, start);
  const [before, reached] = [z.slice(), z.slice()];
  const past = dynamics.memory && new RunPast(dynamics.memory, z);
  const image = new Float64Array(dynamics.dimension);
  const at = (time: number): Float64Array => (time < before[z.length - 1] + 0.5 ? before : reached);
  yield { from: start, to: start, at: () => z, events: events.begin(z), wraps: false, after: z };
  while (counts.steps < duration && !events.fault) {
    if (counts.steps >= maxSteps) return 'step-limit';
    before.set(z);
    dynamics.rhs(z, image);
    if (!(maxAbs(image) <= LARGEST_STATE)) return image.some(Number.isNaN) ? 'failed' : 'unbounded';
    z.set(image);
    const to = start + ++counts.steps;
    z[z.length - 1] = to;
    reached.set(z);
    past?.addLine(before, reached);
    const fired = events.arePossible ? events.fire(z, false) : NO_EVENTS;
    if (!allFinite(z)) return 'failed';
    const wraps = events.arePossible && events.wrap(z);
    yield { from: before[z.length - 1], to, at, events: fired, wraps, after: z };
  }
  return events.fault ? 'failed' : 'time';
}

/** A stretch is one iteration, and has only its two ends. Events come after the iteration that sets them off, or that ends their delay. */
export function iterate(dynamics: Dynamics, settings: RunSettings): Run {
  const counts = { steps: 0, rejectedSteps: 0, stiffSteps: 0 };
  const events = new Events(dynamics, settings);
  return { counts, stretches: iterates(dynamics, settings, counts, events), fault: () => events.fault };
}
