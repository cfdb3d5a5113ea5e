// Where the flow takes a state, by integration alone. docs/methods.md describes the method.
import type { System } from '@bautin/equations';
import type { Range } from '@bautin/results';
import { characterOfFlow } from '../exponent/of-flow.ts';
import type { Return } from './anchor.ts';
import { distance, Extent } from './extent.ts';
import { Flow } from './flow.ts';
import { History } from './history.ts';
import { type Lap, lapFrom, returnsOf } from './lap.ts';
import { nudged } from './nudge.ts';
import { Recurrence } from './recurrence.ts';
import { AWAY, restAt, sizesAt } from './rest.ts';
import { CONVERGED, NEAR } from './section.ts';
import { gapOf, LEAST_AMPLITUDE, shoot } from './shooting.ts';
import type { Finding, Settled, SettleSettings } from './types.ts';

const TOLERANCE = 1e-5;
/** Laps are this much more accurate than the run that suggested them. */
const TIGHTER = 20;
const LEAST_TOLERANCE = 1e-11;
const NUDGE = 1e-5;
/** Each nudge off an unstable equilibrium is this many times the last, up to a limit. */
const NUDGE_GROWTH = 10;
const MOST_NUDGE = 1e-2;
/** A state has left for good at this many times its size; or at the second, if the steps fail there. */
const ESCAPED = 1e12;
const BLOWN_UP = 1e5;
/** Or if it grows by this factor from one failure to the next, as x' = exp(x) does, and no approach to a pole. */
const STILL_GROWING = 1.3;
/** The peak of an oscillation is known to well within this factor. */
const NEW_PEAK = 1.1;
/** After a failed look at a return, the run goes on for this many times the work that was lost. */
const PATIENCE = 3;
/** Meanwhile, only a longer and much closer return is looked at. */
const LONGER = 1.5;
const CLOSE = NEAR / 10;
/** Short of a close return, waiting is cheaper than shooting for this many turns. */
const SLOW_TURNS = 12;
/**
 * A leap forgets the history, which would hide the period of a burst. So it must save this many times the work so far,
 * and each further one as many times more, since leaps along a torus lead nowhere.
 */
const LEAST_SAVING = 2;
/** After more passes than this beside one state, a return to it is mostly the chance recurrence of chaos. */
const MANY_PASSES = 4;
/** A lap of shooting, with its samples, takes about this many times the work of the same turn in the run. */
const LAP_WORK = 3;
/** Telling chaos from a torus may take this many times the work of finding the motion. Clear chaos takes a small part of it. */
const FOR_CHARACTER = 6;
/** And at most this, about half a second's worth, since it comes on top of a diagram's allowance. */
const MOST_FOR_CHARACTER = 2.5e8;

class Settling {
  private readonly flow: Flow;
  private readonly isKnown: SettleSettings['isKnown'];
  history: History;
  /** The history before the last leap, whose envelope stands until the new one is as long. */
  private former: History | undefined;
  /** With delays, it takes the place of the history's returns and of shooting. */
  private recurrence: Recurrence | undefined;
  private tolerance: number;
  private nudge: number;
  private reserve: number;
  private leastSaving: number = LEAST_SAVING;
  private failedAt: Float64Array | undefined;
  /** The work before which, and the steps below which, a return is passed over. */
  private refused: { until: number; steps: number; gap: number } = { until: 0, steps: 0, gap: 0 };

  constructor(flow: Flow, start: Float64Array, { nudge = NUDGE, reserve = 0, isKnown }: SettleSettings) {
    this.isKnown = isKnown;
    this.flow = flow;
    this.reserve = reserve;
    this.nudge = nudge;
    // With delays there are no laps, and the run itself gives the cycle.
    this.tolerance = flow.system.delays ? TOLERANCE / TIGHTER : TOLERANCE;
    this.history = this.historyFrom(nudged(start, flow.sizes, nudge));
  }

  find(): Finding {
    const { flow } = this;
    while (!flow.isSpent) {
      const { history } = this;
      const found = flow.advance(history.run) ? this.afterStep(history) : this.afterFailure();
      if (found) return found;
    }
    return this.motion('unsettled');
  }

  private historyFrom(x: Float64Array): History {
    const { flow } = this;
    const [run, lag] = [flow.runFrom(x, this.tolerance), flow.longestDelay];
    this.recurrence = lag === undefined ? undefined : new Recurrence(flow, run, lag);
    return new History(flow, run);
  }

  private motion(kind: 'irregular' | 'unbounded' | 'unsettled'): Finding {
    const { history, former = history } = this;
    const isYoung = kind === 'unsettled' && history.run.counts.steps < former.run.counts.steps;
    const { envelope, quantities } = isYoung ? former : history;
    const { min, max } = envelope;
    return { kind, z: this.flow.placeOf(history.run.z), min, max, ...(kind !== 'unbounded' && { quantities }) };
  }

  /** A size can be far too small, so the variable must also have passed its earlier peak. */
  private get hasEscaped(): boolean {
    const { sizes, peaks } = this.flow;
    return peaks.some((peak, i) => peak > ESCAPED * sizes[i] && Math.abs(this.history.run.z[i]) > NEW_PEAK * peak);
  }

  /** A fresh clock resolves steps that a late one cannot. */
  private afterFailure(): Finding | undefined {
    const { run } = this.history;
    const { failedAt, flow } = this;
    const grewOn = failedAt?.some(
      (value, i) => Math.abs(run.z[i]) > STILL_GROWING * Math.max(Math.abs(value), flow.sizes[i]),
    );
    this.failedAt = run.z.slice(0, flow.sizes.length);
    if (grewOn || flow.sizes.some((size, i) => Math.abs(run.z[i]) > BLOWN_UP * size)) return this.motion('unbounded');
    if (this.tolerance <= LEAST_TOLERANCE) return this.motion('unsettled');
    this.tolerance /= TIGHTER;
    this.history = this.historyFrom(this.history.run.z);
    return undefined;
  }

  private afterStep(history: History): Finding | undefined {
    const { angles, peaks } = this.flow;
    this.recurrence?.record();
    if (!this.recurrence && angles.discover(history.run.z)) {
      for (const { index, period } of angles.known) peaks[index] = period;
      this.history = this.historyFrom(angles.reduce(history.run.z));
      return undefined;
    }
    const near = history.record();
    if (near && this.isWorthALook(near)) return this.lookAt(near);
    return history.isSegmentOver ? this.afterSegment(history) : undefined;
  }

  private afterSegment(history: History): Finding | undefined {
    const { flow } = this;
    const { z } = history.run;
    if (this.hasEscaped) return this.motion('unbounded');
    const rest = this.restOf(history);
    if (rest === 'unstable') {
      this.nudge = Math.min(MOST_NUDGE, NUDGE_GROWTH * (this.nudge || NUDGE));
      this.history = this.historyFrom(nudged(z, flow.sizes, this.nudge));
      return undefined;
    }
    if (rest) return rest;
    const verdict = this.recurrence?.judge((cycle) => this.isKnown?.({ ...cycle, work: flow.work }) ?? false);
    if (typeof verdict === 'object') return verdict;
    if (!verdict && history.isSteady) return this.motion('irregular');
    history.nextSegment();
    return undefined;
  }

  /** With delays, a state may pass through an equilibrium. It is at rest only with all that they read. */
  private restOf({ run: { z }, latest }: History): Finding | 'unstable' | undefined {
    const { flow, recurrence } = this;
    const remembered = recurrence?.remembered;
    const { min, max } = remembered ? Extent.of([latest.extent, remembered]) : latest.extent;
    const change = distance(min, max, sizesAt(flow, z));
    return recurrence && !(remembered && change < AWAY) ? undefined : restAt(flow, z, change, latest.duration);
  }

  private isWorthALook({ gap, steps, extent }: Return): boolean {
    const { flow, refused } = this;
    if (extent.amplitude(flow.peaks) < LEAST_AMPLITUDE) return false;
    if (gap > CLOSE) return flow.work >= refused.until && this.history.run.counts.steps > SLOW_TURNS * steps;
    return flow.work >= refused.until || steps > LONGER * refused.steps || gap < (CLOSE / NEAR) * refused.gap;
  }

  /** Whether one more turn, at the run's own tolerance, stays beside the last, and ends as near as shooting asks of its first lap. */
  private recurs({ crossing: { x }, section, scales, period, gap, passes }: Return): boolean {
    const { flow, tolerance } = this;
    const circuit = { section: section.through(x), scales, period, tolerance };
    // A pass that grazes the section may be seen in one turn and not in the next, so a close return gets its whole turn.
    const earlier = gap < CONVERGED ? [] : passes;
    const end = returnsOf(flow, circuit, flow.runFrom(x, tolerance), undefined, earlier).pop();
    return end !== undefined && distance(x, end.x, scales) <= 2 * NEAR;
  }

  private lookAt(near: Return): Finding | undefined {
    const { crossing, section, scales, period, extent, gap, passes } = near;
    const { flow } = this;
    const before = flow.work;
    // With little work left, the turn might not end, while shooting can draw on the reserve.
    const mayBeChance = passes.length > MANY_PASSES && 2 * before < flow.maxWork;
    if (mayBeChance && !this.recurs(near)) {
      this.refuse(near, LAP_WORK * (flow.work - before));
      return undefined;
    }
    const tolerance = Math.max(LEAST_TOLERANCE, (this.tolerance / TIGHTER) * Math.min(1, extent.amplitude(flow.peaks)));
    const lent = gap < CLOSE ? this.reserve : 0;
    flow.maxWork += lent;
    const first = lapFrom(flow, crossing.x, { section, scales, period, tolerance });
    const known = first && this.asKnown(first);
    if (known) return known;
    const { cycle, onward } = shoot(flow, first);
    if (cycle) return this.cycleOf(cycle);
    const lost = flow.work - before;
    const used = Math.min(lent, lost);
    flow.maxWork -= lent - used;
    this.reserve -= used;
    const leaps = onward !== undefined && !flow.isSpent && onward.saved > this.leastSaving * flow.work;
    if (leaps) {
      this.former = this.history;
      this.history = this.historyFrom(onward.x);
      this.leastSaving *= LEAST_SAVING;
    }
    // A push off an unstable cycle has no measured gain, and may lead back to it.
    const isGain = leaps && onward.saved < Infinity;
    if (!isGain) this.refuse(near, lost);
    return undefined;
  }

  private asKnown(lap: Lap): Finding | undefined {
    if (!this.isKnown || !(gapOf(lap) < CONVERGED)) return undefined;
    const found = this.cycleOf(lap);
    return this.isKnown({ ...found, work: this.flow.work }) ? found : undefined;
  }

  private refuse({ steps, gap }: Return, lost: number): void {
    this.refused = { until: Math.max(this.flow.work + PATIENCE * lost, this.refused.until), steps, gap };
  }

  private cycleOf({ period, end, trace }: Lap): Finding {
    const { min, max } = trace.envelope;
    const { flow } = this;
    const angles = flow.angles.known;
    return { kind: 'cycle', z: flow.placeOf(end.x), period, turn: trace.turnUntil(end), angles, min, max };
  }
}

/** What the state `z` settles on, with the parameters that it holds. `ranges` are those of the free parameters. */
export function settle(system: System, z: Float64Array, ranges: readonly Range[], settings: SettleSettings): Settled {
  const flow = new Flow(system, z, ranges, settings);
  const settling = new Settling(flow, z, settings);
  const found = { ...settling.find(), work: flow.work };
  if (found.kind !== 'irregular' || !settings.findsCharacter || system.delays) return found;
  const work = Math.min(settings.maxWork, FOR_CHARACTER * flow.work, MOST_FOR_CHARACTER);
  return { ...found, character: characterOfFlow(flow, settling.history, work) };
}
