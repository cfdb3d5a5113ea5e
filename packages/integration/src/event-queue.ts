// Events that wait between being set off and being applied. They are applied one at a time, and all conditions are read
// again after each (SBML Level 3 Version 2, section 4.12).
import { type Conditions, DEFAULT_SEED, type Jump, type Queueing, Random } from '@bautin/equations';
import { allFinite } from '@bautin/linalg';
import { toDecimal } from './decimal.ts';

/** More events than this at one moment, besides one of each, are taken to set each other off without end. */
const MOST_AT_ONCE = 10_000;
/** Times that differ by less than this part of themselves, or of the run, are one moment: some thousand roundings. */
const MOMENT = 1e-12;
const MOST_PENDING = 100_000;
/** Sides that have just passed each other, and are closer than this part of their size, have met. Others have jumped. */
const MET = 1e-9;

export interface QueueSettings {
  readonly duration: number;
  /** For the order of events of equal priority. */
  readonly seed?: number | undefined;
}

interface Pending {
  readonly event: number;
  readonly time: number;
  readonly remembered: Float64Array;
}

export class EventQueue {
  /** Why the run cannot go on. */
  fault: string | undefined = undefined;
  private readonly conditions: Conditions;
  private readonly jumps: readonly Jump[];
  private readonly duration: number;
  private readonly random: Random;
  /** By time, and then in the order in which they were set off. */
  private pending: Pending[] = [];
  /** What `Conditions.read` gave for the last state that was noticed, and for the one being looked at. */
  private readonly steps: Float64Array;
  private readonly sides: Float64Array;
  private readonly newSteps: Float64Array;
  private readonly newSides: Float64Array;
  private readonly gaps: Float64Array;
  private moment: number = Number.NaN;
  private atOnce: number = 0;

  constructor(conditions: Conditions, jumps: readonly Jump[], { duration, seed = DEFAULT_SEED }: QueueSettings) {
    const { events, marks, comparisons, equalities } = conditions;
    this.conditions = conditions;
    this.jumps = jumps;
    this.duration = duration;
    this.random = new Random(seed, 'events');
    this.steps = new Float64Array(events.length + marks);
    this.sides = new Float64Array(2 * comparisons);
    this.newSteps = this.steps.slice();
    this.newSides = this.sides.slice();
    this.gaps = new Float64Array(equalities);
    for (const [k, event] of events.entries()) this.steps[k] = this.rulesOf(event).atStart ? 0 : 1;
  }

  /** That of the first pending event. */
  get nextTime(): number | undefined {
    return this.pending[0]?.time;
  }

  /** Whether every comparison comes out at z as it last did. */
  isQuiet(z: Float64Array): boolean {
    const { steps, newSteps } = this;
    this.look(z);
    for (let i = 0; i < steps.length; i++)
      if (steps[i] !== newSteps[i] && !Number.isNaN(steps[i] + newSteps[i])) return false;
    return true;
  }

  /**
   * The times within a step at which the sides of a comparison may pass each other and turn back. A parabola through
   * a − b at three of `parts` + 1 even times has its vertex there, at least halfway from the nearest of them to 0.
   */
  closeApproaches(from: number, to: number, parts: number, at: (time: number) => Float64Array): number[] {
    const { newSides } = this;
    const { comparisons } = this.conditions;
    const spacing = (to - from) / parts;
    const gaps: number[] = [];
    const times: number[] = [];
    for (let j = 0; j <= parts && comparisons > 0; j++) {
      this.look(at(from + j * spacing));
      for (let k = 0; k < comparisons; k++) gaps.push(newSides[2 * k] - newSides[2 * k + 1]);
    }
    for (let i = comparisons; i < gaps.length - comparisons; i++) {
      const [left, middle, right] = [gaps[i - comparisons], gaps[i], gaps[i + comparisons]];
      const offset = (left - right) / (2 * (left - 2 * middle + right));
      const vertex = (middle + (offset * (right - left)) / 4) * Math.sign(middle);
      if (Math.abs(offset) < 1 && 2 * vertex < Math.min(Math.abs(left), Math.abs(middle), Math.abs(right)))
        times.push(from + (Math.floor(i / comparisons) + offset) * spacing);
    }
    return times;
  }

  /** For a state that was reached by a flow: an equality whose sides have just passed each other holds there. */
  meet(z: Float64Array): void {
    const { gaps, sides, newSides } = this;
    if (gaps.length === 0) return;
    this.look(z);
    for (let k = 0; k < gaps.length; k++) {
      const [before, gap] = [sides[2 * k] - sides[2 * k + 1], newSides[2 * k] - newSides[2 * k + 1]];
      const size = Math.max(Math.abs(before), Math.abs(newSides[2 * k]));
      gaps[k] = before * gap < 0 && Math.abs(gap) <= MET * size ? gap : 0;
    }
  }

  /** Sets off the events whose conditions have turned true at z, and cancels those that lapse with theirs. */
  notice(z: Float64Array): void {
    const { steps, newSteps } = this;
    const { events } = this.conditions;
    this.look(z);
    for (let k = 0; k < events.length; k++) {
      if (newSteps[k] > steps[k]) this.setOff(events[k], z);
      else if (newSteps[k] < steps[k] && this.rulesOf(events[k]).cancellable)
        this.pending = this.pending.filter(({ event }) => event !== events[k]);
    }
    this.keep();
  }

  /** Moves on to z, and sets nothing off. */
  skipTo(z: Float64Array): void {
    this.look(z);
    this.keep();
  }

  /** Applies the event whose turn it is, and names it. Nothing if none is due. */
  applyNext(z: Float64Array): number | undefined {
    const index = this.fault ? undefined : this.choose(z);
    if (index === undefined) return undefined;
    const [{ event, remembered }] = this.pending.splice(index, 1);
    this.jumps[event].apply(z, z.slice(), remembered);
    const time = z[z.length - 1];
    this.count(event, time);
    if (!allFinite(z))
      this.fault = `At t = ${Number(time.toPrecision(7))}, events.${event} sets a value that is not finite.`;
    return event;
  }

  private rulesOf(event: number): Queueing {
    return this.jumps[event].queueing as Queueing;
  }

  private look(z: Float64Array): void {
    this.conditions.read(z, this.gaps, this.newSteps, this.newSides);
  }

  private keep(): void {
    this.steps.set(this.newSteps);
    this.sides.set(this.newSides);
  }

  private setOff(event: number, z: Float64Array): void {
    const { pending } = this;
    const rules = this.rulesOf(event);
    const [now, delay] = [z[z.length - 1], rules.delay?.(z) ?? 0];
    if (this.fault) return;
    if (!(delay >= 0)) this.fault = `The delay of events.${event} is ${delay} there, and must be at least 0.`;
    else if (pending.length >= MOST_PENDING)
      this.fault = `More than ${MOST_PENDING} events are waiting for their delays to end, the last of them events.${event}.`;
    if (this.fault) return;
    // Delays that end together but for rounding then do so exactly, and at the time of a sample.
    const time = delay > 0 ? Math.max(now, toDecimal(now + delay)) : now;
    const place = pending.findLastIndex((other) => other.time <= time) + 1;
    pending.splice(place, 0, { event, time, remembered: rules.remember(z) });
  }

  /** Of those that are due, one of the highest priority, by lot. Those with none come last, in their order. */
  private choose(z: Float64Array): number | undefined {
    const { pending } = this;
    const priorities = new Map<number, number>();
    let best: number[] = [];
    let [due, highest] = [0, -Infinity];
    for (; due < pending.length && pending[due].time <= z[z.length - 1]; due++) {
      const { event } = pending[due];
      const priority = priorities.get(event) ?? this.rulesOf(event).priority?.(z) ?? Number.NaN;
      priorities.set(event, priority);
      if (priority > highest) [best, highest] = [[due], priority];
      else if (priority === highest) best.push(due);
    }
    if (best.length > 1) return best[Math.floor(this.random.uniform() * best.length)];
    return due > 0 ? (best[0] ?? 0) : undefined;
  }

  private count(event: number, time: number): void {
    if (!(Math.abs(time - this.moment) <= MOMENT * Math.max(Math.abs(time), Math.abs(this.duration))))
      [this.moment, this.atOnce] = [time, 0];
    if (++this.atOnce > MOST_AT_ONCE + this.jumps.length)
      this.fault = `Events set each other off there without end: more than ${MOST_AT_ONCE} at one moment, the last of them events.${event}.`;
  }
}
