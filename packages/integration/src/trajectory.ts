// A whole run: steps that stop at every landmark of a stimulus, and the jumps of events.
import type { Dynamics } from '@bautin/equations';
import { allFinite, maxAbs } from '@bautin/linalg';
import { boundary, landmarkSearch, type NextLandmark } from './boundary.ts';
import { type EventSettings, Events, NO_EVENTS } from './events.ts';
import { type Counts, Integrator } from './integrator.ts';

/** A smooth piece of a solution. It holds only until the next is asked for. */
export interface Stretch {
  readonly from: number;
  readonly to: number;
  /** z at a time within it, in an array that is used again. */
  at(time: number): Float64Array;
  /** The events at its end, in the order in which they happened. */
  readonly events: readonly number[];
  /** Whether an angle has then been taken back by whole turns. */
  readonly wraps: boolean;
  /** z at its end, after those. */
  readonly after: Float64Array;
}

export type Outcome = 'time' | 'unbounded' | 'step-limit' | 'singular' | 'failed';

export interface Run {
  readonly counts: Counts;
  /** The first is the start itself, with no duration. */
  readonly stretches: Generator<Stretch, Outcome, void>;
  /** What the events did to make it fail, if it was they. */
  fault(): string | undefined;
}

export interface RunSettings extends EventSettings {
  readonly start: number;
  readonly tolerance: number;
  readonly maxSteps: number;
}

const FEWEST_STEPS = 20;
/** Triggers are read at this many points of a step, so that one that comes and goes is seen. */
const SAMPLES = 4;
/** The pace of a run is judged over this many steps, far more than it takes to pass a jump. */
const PACE_INTERVAL = 1000;
export const LARGEST_STATE: number = 1e150;

class Trajectory {
  readonly integrator: Integrator;
  private readonly dynamics: Dynamics;
  private readonly nextLandmark: NextLandmark;
  /** Where the pace of the steps was last judged. */
  private paced: { steps: number; time: number };
  private readonly settings: RunSettings;
  private readonly scratch: Float64Array;
  readonly events: Events;
  private readonly withinStep: Stretch['at'] = (time) => this.integrator.at(time, this.scratch);
  /** For a stretch that only crosses a landmark. */
  private readonly atRest: Stretch['at'] = () => this.integrator.previous;

  constructor(dynamics: Dynamics, settings: RunSettings) {
    this.dynamics = dynamics;
    this.settings = settings;
    this.nextLandmark = landmarkSearch(dynamics);
    this.paced = { steps: 0, time: settings.start };
    this.scratch = dynamics.start.with(-1, settings.start);
    dynamics.constraints?.begin(this.scratch);
    this.integrator = new Integrator(dynamics, this.scratch, settings.duration, settings.tolerance);
    this.events = new Events(dynamics, settings);
  }

  *stretches(): Generator<Stretch, Outcome, void> {
    const { integrator } = this;
    const { start, duration, maxSteps } = this.settings;
    const events = this.events.begin(integrator.z);
    yield { from: start, to: start, at: () => integrator.z, events, wraps: false, after: integrator.z };
    while ((start + duration - integrator.time) * Math.sign(duration) > 0 && !this.events.fault) {
      if (integrator.counts.steps >= maxSteps) return 'step-limit';
      const stretch = this.nextStretch();
      if (!stretch && this.dynamics.constraints?.isSingular(integrator.z, true)) return 'singular';
      if (!stretch) return this.hasGrown() ? 'unbounded' : 'failed';
      if (stretch.events.length > 0 && !allFinite(stretch.after)) return 'failed';
      yield stretch;
      if (this.exceeds(LARGEST_STATE)) return 'unbounded';
      if (this.dynamics.constraints?.isSingular(integrator.z, this.hasStalled())) return 'singular';
    }
    return this.events.fault ? 'failed' : 'time';
  }

  /** Nothing if no step can be taken. */
  private nextStretch(): Stretch | undefined {
    const { integrator } = this;
    const { start, duration } = this.settings;
    const end = Math.min(start + duration, this.events.nextTime ?? Infinity);
    const direction = Math.sign(duration);
    const from = integrator.time;
    const reach = from + direction * Math.min(1.2 * integrator.stepLength, Math.abs(duration) / FEWEST_STEPS);
    const goal = (end - reach) * direction > 0 ? reach : end;
    const sides = this.nextLandmark(integrator.z, goal);
    const limit = sides ? sides[0] : goal;
    if (limit === from) integrator.previous.set(integrator.z);
    else if (!integrator.advance(limit)) return undefined;
    const at = limit === from ? this.atRest : this.withinStep;
    const { z } = integrator;
    const hasJumps = this.events.arePossible;
    const crossing = hasJumps && limit !== from ? this.firstCrossing(from, integrator.time) : undefined;
    if (crossing !== undefined) z.set(at(crossing));
    else if (sides && integrator.time === limit) {
      integrator.passLandmark(sides[1]);
      this.dynamics.constraints?.project(z);
    }
    const events = hasJumps ? this.events.fire(z) : NO_EVENTS;
    if (events.length > 0) integrator.restart();
    const wraps = hasJumps && this.events.wrap(z);
    return { from, to: integrator.time, at, events, wraps, after: z };
  }

  private exceeds(size: number): boolean {
    const { z } = this.integrator;
    for (let i = 0; i < this.dynamics.dimension; i++) if (Math.abs(z[i]) > size) return true;
    return false;
  }

  private hasGrown(): boolean {
    const { dimension, start } = this.dynamics;
    return this.exceeds(1e5 * (maxAbs(start.subarray(0, dimension)) || 1));
  }

  /** Whether the steps have grown so short that the run could never end, as where they chatter across a singular place. */
  private hasStalled(): boolean {
    const { counts, time } = this.integrator;
    const { start, duration, maxSteps } = this.settings;
    if (counts.steps < this.paced.steps + PACE_INTERVAL) return false;
    const needed = (PACE_INTERVAL * (start + duration - time)) / (time - this.paced.time);
    this.paced = { steps: counts.steps, time };
    return needed > maxSteps;
  }

  /** The first time in the last step at which a trigger has passed 0, or an angle has left its turn. */
  private firstCrossing(from: number, to: number): number | undefined {
    const quiet = (time: number): boolean => this.events.isQuiet(this.withinStep(time));
    const times = this.events.queue?.closeApproaches(from, to, SAMPLES, this.withinStep) ?? [];
    const areInOrder = times.length === 0;
    for (let sample = 1; sample <= SAMPLES; sample++)
      times.push(sample === SAMPLES ? to : from + ((to - from) * sample) / SAMPLES);
    if (!areInOrder) times.sort((a, b) => (a - b) * Math.sign(to - from));
    let before = from;
    for (const time of times) {
      if (!quiet(time)) return boundary(before, time, quiet)[1];
      this.events.pass();
      before = time;
    }
    return undefined;
  }
}

export function integrate(dynamics: Dynamics, settings: RunSettings): Run {
  const trajectory = new Trajectory(dynamics, settings);
  return {
    counts: trajectory.integrator.counts,
    stretches: trajectory.stretches(),
    fault: () => trajectory.events.fault,
  };
}
