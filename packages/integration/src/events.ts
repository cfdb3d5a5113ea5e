// The events of a run, and the turns of its angles.
import type { Angle, Dynamics } from '@bautin/equations';
import { EventQueue, type QueueSettings } from './event-queue.ts';

/** Events that set each other off at one time end the run after this many rounds, besides one for each event. */
const MAX_CASCADE = 100;
/** An angle may pass its turn by this part of it. So rounding does not wrap a rest at 0, and an event at the turn's end comes first. */
const SLACK = 1e-9;

export const NO_EVENTS: readonly number[] = [];

export interface EventSettings extends QueueSettings {
  /** These are kept within one turn above 0. */
  readonly angles?: readonly Angle[] | undefined;
}

export class Events {
  readonly queue: EventQueue | undefined;
  private endless: string | undefined = undefined;
  private readonly dynamics: Dynamics;
  private readonly angles: readonly Angle[];
  /** The triggers at the last state that was passed, and at the one being looked at. */
  private readonly last: Float64Array;
  private readonly now: Float64Array;

  constructor(dynamics: Dynamics, settings: EventSettings) {
    this.dynamics = dynamics;
    this.angles = settings.angles ?? [];
    this.queue = dynamics.conditions && new EventQueue(dynamics.conditions, dynamics.jumps, settings);
    this.last = new Float64Array(dynamics.triggers.count);
    this.now = new Float64Array(dynamics.triggers.count);
  }

  get arePossible(): boolean {
    return this.dynamics.jumps.length > 0 || this.angles.length > 0;
  }

  /** When the first pending event is due. A run must stop there, and call `fire`. */
  get nextTime(): number | undefined {
    return this.queue?.nextTime;
  }

  /** Why the run cannot go on. */
  get fault(): string | undefined {
    return this.endless ?? this.queue?.fault;
  }

  /** Applies those of the start. */
  begin(z: Float64Array): number[] {
    const { dynamics, last } = this;
    dynamics.triggers.read(z, last);
    const due = dynamics.jumps.flatMap(({ direction }, i) => (direction === 0 && last[i] === 0 ? i : []));
    const fired = this.cascade(z, due);
    this.wrap(z);
    return fired;
  }

  /** Whether the way to z sets nothing off, and ends no turn. */
  isQuiet(z: Float64Array): boolean {
    if (this.queue?.isQuiet(z) === false) return false;
    return this.crossedAt(z).length === 0 && !this.angles.some((angle) => isBeyond(z, angle));
  }

  /** Moves on to the state that was last looked at. */
  pass(): void {
    this.last.set(this.now);
  }

  /** Applies those that the way to z has set off or that are due, and those that they set off. A map has no way between. */
  fire(z: Float64Array, isFlow: boolean = true): number[] {
    if (isFlow) this.queue?.meet(z);
    const due = this.crossedAt(z);
    this.pass();
    return this.cascade(z, due);
  }

  /** Events that are not queued go first, and again after each one that is. */
  private cascade(z: Float64Array, first: readonly number[]): number[] {
    const { queue } = this;
    const fired: number[] = [];
    queue?.notice(z);
    this.applyInRounds(z, first, fired);
    for (let event = queue?.applyNext(z); event !== undefined; event = queue?.applyNext(z)) {
      fired.push(event);
      this.applyInRounds(z, this.afterJump(z), fired);
    }
    return fired;
  }

  private applyInRounds(z: Float64Array, first: readonly number[], fired: number[]): void {
    for (let round = 0, due = first; due.length > 0 && !this.endless; round++) {
      if (round === MAX_CASCADE + this.last.length) {
        this.endless = `Events set each other off there without end: more than ${MAX_CASCADE} rounds at one moment, the last with events.${due[0]}.`;
        return;
      }
      const before = z.slice();
      for (const event of due) this.dynamics.jumps[event].apply(z, before);
      fired.push(...due);
      due = this.afterJump(z);
    }
  }

  /** Moves on to z, and gives the events that are now due without being queued. */
  private afterJump(z: Float64Array): number[] {
    const due = this.crossedAt(z, true);
    this.pass();
    this.queue?.notice(z);
    return due;
  }

  /** Takes each angle back into the turn above 0, as XPPAUT's `fold` does, which sets nothing off. False if all were in it. */
  wrap(z: Float64Array): boolean {
    const beyond = this.angles.filter((angle) => isBeyond(z, angle));
    for (const { index, period } of beyond) z[index] -= period * Math.floor(z[index] / period);
    if (beyond.length === 0) return false;
    this.dynamics.triggers.read(z, this.last);
    this.queue?.skipTo(z);
    return true;
  }

  /** The events whose triggers have passed 0 on the way to z. Only a jump sets off those of direction 0, from either side. */
  private crossedAt(z: Float64Array, isJump: boolean = false): number[] {
    const { last, now, dynamics } = this;
    dynamics.triggers.read(z, now);
    return dynamics.jumps.flatMap(({ direction, queueing }, i) => {
      if (queueing) return [];
      const way = direction || (isJump ? -Math.sign(last[i]) : 0);
      return last[i] * way < 0 && now[i] * way >= 0 ? i : [];
    });
  }
}

function isBeyond(z: Float64Array, { index, period }: Angle): boolean {
  return Math.abs(z[index] / period - 0.5) > 0.5 + SLACK;
}
