// Steps of a delay equation. Within a step each lag reads one smooth part of the solution, continued beyond its ends,
// so the step has its full order; it is then cut where a lag has left its part, as at an event.
import type { Memory } from '@bautin/equations';
import { boundary } from '../boundary.ts';
import type { Allowance, Method } from '../method.ts';
import { Breaks } from './breaks.ts';
import { NODES } from './pieces.ts';
import { RunPast, type Trial } from './run-past.ts';

/**
 * A step that reads its own solution P is repeated until P settles. With τ < SHORT · h the delayed value is tied to the
 * stage, which puts it in the Jacobian, and leaves only P(t − τ) − P(t) to settle: by about 4τ/h a round, however stiff.
 */
const SHORT = 0.1;
const MOST_ROUNDS = 10;
/** P has settled when it changes by this part of the allowed error. */
const SETTLED = 0.1;
/** Beyond this many of its own lengths, the last step is a worse guess than a constant. */
const LONGEST_CONTINUATION = 6;
/** A step goes this far toward the predicted passage of a break by a varying lag, so that it includes the passage. */
const OVERSHOOT = 1.1;
/**
 * In one step a lag passes at most this many earlier steps of full length. Otherwise a brief pulse could fall between the stages, and a
 * stiff equation repeats one after every lag, hardly smoother than it was.
 */
const MOST_EFFORT = 3;
/** Varying lags are read at this many points of a step. */
const SAMPLES = 4;

export class DelaySteps {
  readonly breaks: Breaks;
  private readonly memory: Memory;
  private readonly allowance: Allowance;
  private readonly past: RunPast;
  private readonly trial: Trial;
  private readonly scratch: Float64Array;
  /** The lags at the start of the step, and its time. */
  private readonly lengths: Float64Array;
  private time: number = Number.NaN;
  /** Of the last attempt, as a multiple of what is allowed. */
  private error: number = 0;

  constructor(memory: Memory, allowance: Allowance, z: Float64Array) {
    const count = memory.lengths.length;
    this.memory = memory;
    this.allowance = allowance;
    this.past = new RunPast(memory, z);
    this.breaks = new Breaks(count);
    this.breaks.add(z[z.length - 1], 0);
    const { from, to } = this.breaks;
    this.trial = { start: z.slice(), from, to, tied: new Uint8Array(count), guess: 'constant', overlaps: false };
    this.scratch = z.slice();
    this.lengths = new Float64Array(count);
  }

  /** Before a step from z. Gives the time up to which it may go, which is that of z if the run cannot go on. */
  begin(z: Float64Array, limit: number): number {
    const { memory, past, trial, breaks, lengths } = this;
    const time = z[z.length - 1];
    memory.past = past;
    memory.widen(z);
    breaks.update(time, memory.lengths);
    let reach = limit;
    for (let k = 0; k < lengths.length; k++) {
      const length = Math.max(memory.lengths[k], 0);
      const earlier = time - length;
      const speed = memory.layout.areConstant ? 1 : 1 - (length - lengths[k]) / (time - this.time);
      const next = speed > 0 ? breaks.to[k] : breaks.from[k];
      const passage = memory.layout.areConstant ? next + length : time + (OVERSHOOT * (next - earlier)) / speed;
      const far = time + (past.startBeyond(k, earlier, speed > 0 ? MOST_EFFORT : -MOST_EFFORT) - earlier) / speed;
      if (passage > time) reach = Math.min(reach, passage);
      if (far > time) reach = Math.min(reach, far);
      lengths[k] = length;
    }
    this.time = time;
    trial.start.set(z);
    trial.tied.fill(0);
    trial.guess = 'constant';
    past.trial = trial;
    return past.fault ? time : reach;
  }

  /** As `Method.attempt`. */
  attempt(method: Method, z: Float64Array, f: Float64Array, next: Float64Array): number {
    const { trial, lengths, time } = this;
    const { pieces } = this.past;
    const h = next[z.length - 1] - time;
    for (let k = 0; k < lengths.length; k++) trial.tied[k] = lengths[k] < SHORT * h && trial.to[k] === Infinity ? 1 : 0;
    const goesOn = this.breaks.latest < time && h < LONGEST_CONTINUATION * pieces.lengthOf(pieces.count - 1);
    trial.guess = goesOn ? 'continued' : 'constant';
    for (let round = 0, last = Infinity; round < MOST_ROUNDS; round++) {
      trial.overlaps = false;
      const error = method.attempt(z, f, next);
      this.error = error;
      if (!trial.overlaps || Number.isNaN(error)) return error;
      this.sample(method, z);
      const change = this.changeOfGuess(h);
      if (change <= SETTLED * Math.max(error, 1)) return error;
      // The first rounds may grow, as the terms of an exponential series do.
      if (round > 1 && !(change < last)) break;
      last = change;
      pieces.draft(time, h, this.past.samples);
      trial.guess = 'draft';
    }
    return Number.NaN;
  }

  /** After a step by `method` from `previous` to z, if one was taken. Moves z back to where a lag first passed a break. */
  end(z: Float64Array, method: Method | undefined, previous: Float64Array): void {
    const { past, time } = this;
    if (method) {
      const h = z[z.length - 1] - time;
      this.sample(method, previous);
      past.pieces.draft(time, h, past.samples);
      this.trial.guess = 'draft';
      // What was missing at a trial stage was not needed after all.
      past.fault = undefined;
      if (!this.memory.layout.areConstant) this.cutAtBreak(z, method, previous);
      past.keep(z[z.length - 1], this.error < 1 ? this.error ** (1 / method.errorOrder) : 1);
    }
    past.trial = undefined;
  }

  private cutAtBreak(z: Float64Array, method: Method, previous: Float64Array): void {
    const { memory, scratch, time: from } = this;
    const to = z[z.length - 1];
    scratch.set(previous);
    const isSmoothUpTo = (time: number): boolean => {
      method.interpolate(previous, (time - from) / (to - from), scratch);
      scratch[z.length - 1] = time;
      memory.widen(scratch);
      return this.breaks.areSame(time, memory.lengths);
    };
    for (let sample = 1, before = from; sample <= SAMPLES; sample++) {
      const time = sample === SAMPLES ? to : from + ((to - from) * sample) / SAMPLES;
      if (!isSmoothUpTo(time)) {
        isSmoothUpTo(boundary(before, time, isSmoothUpTo)[1]);
        z.set(scratch);
        return;
      }
      before = time;
    }
  }

  private sample(method: Method, z: Float64Array): void {
    const { samples } = this.past;
    for (let j = 0; j < NODES.length; j++) {
      for (let i = 0; i < z.length; i++) samples[j][i] = z[i];
      if (j > 0) method.interpolate(z, NODES[j], samples[j]);
    }
  }

  /** How far the samples are from the guess that gave them, as a multiple of the allowed error. */
  private changeOfGuess(h: number): number {
    const { past } = this;
    const { entries } = past.pieces;
    const { weights } = this.allowance;
    let worst = 0;
    for (let j = 1; j < NODES.length; j++) {
      for (let column = 0; column < entries.length; column++) {
        const i = entries[column];
        const change = past.samples[j][i] - past.guessed(column, this.time + NODES[j] * h);
        if (i < weights.length) worst = Math.max(worst, Math.abs(change) * weights[i]);
      }
    }
    return worst;
  }
}
