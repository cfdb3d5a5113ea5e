// One turn from a section back to it: the return map.
import { unwrapped } from '@bautin/equations';
import type { Integrator } from '@bautin/integration';
import { copyOf, resized, zeros } from '@bautin/linalg';
import { distance, Extent } from './extent.ts';
import type { Flow } from './flow.ts';
import { type Crossing, SAME_PART, type Section } from './section.ts';
import type { Turn } from './types.ts';

/** A return comes within this part of the period that is expected. */
const LATEST = 0.4;
/** Two turns that began together and come this far apart, in scales, are not on one stable cycle. */
const PARTED = SAME_PART / 3;
/** Three samples to a step give the extrema to a thousandth. */
export const SAMPLES_PER_STEP = 3;
/** Beyond this many samples, or numbers in them, every second one is dropped. */
const MOST_SAMPLES = 16_384;
const MOST_NUMBERS = 2e6;
/** The room for samples begins with this many, and doubles. */
const FIRST_SAMPLES = 64;

/** The samples and extents of a run. */
export class Trace {
  readonly extent: Extent;
  /** Of the system's `variables`. */
  readonly envelope: Extent;
  private readonly flow: Flow;
  private readonly place: Float64Array;
  private readonly full: Float64Array;
  /** Each sample is a copy of `place`, whose last entry is the time. */
  private samples: Float64Array;
  private kept: number = 0;
  private stride: number = 1;
  private count: number = 0;

  constructor(flow: Flow, { z }: Integrator) {
    this.flow = flow;
    this.extent = new Extent(flow.system.dimension);
    this.envelope = new Extent(flow.system.variables.length);
    this.place = copyOf(z);
    this.full = zeros(flow.system.variables.length);
    this.samples = zeros(FIRST_SAMPLES * z.length);
    this.add();
  }

  addStep(run: Integrator): void {
    const from = run.previous[run.z.length - 1];
    for (let part = 1; part <= SAMPLES_PER_STEP; part++) {
      run.at(from + ((run.time - from) * part) / SAMPLES_PER_STEP, this.place);
      this.add();
    }
    this.flow.work += SAMPLES_PER_STEP * this.flow.costs.step;
  }

  turnUntil(end: Crossing): Turn {
    const { length } = this.place;
    const all = Array.from({ length: this.kept }, (_, k) => this.samples.subarray(k * length, (k + 1) * length));
    const kept = all.filter((z, k) => k === 0 || z[z.length - 1] < end.time);
    // A sample just before the end would spoil interpolation.
    if (kept.length > SAMPLES_PER_STEP) kept.pop();
    kept.push(end.x);
    const states = kept.map((z) => z.subarray(0, this.extent.min.length));
    return { times: kept.map((z) => z[z.length - 1]), states: unwrapped(this.flow.angles.known, states) };
  }

  private add(): void {
    const { place, full } = this;
    this.extent.include(place);
    this.flow.system.fullState(place, full);
    this.envelope.include(full);
    if (this.count++ % this.stride !== 0) return;
    const { length } = place;
    if (this.kept * length === this.samples.length) this.samples = resized(this.samples, 2 * this.samples.length);
    const { samples } = this;
    for (let i = 0, at = this.kept++ * length; i < length; i++) samples[at++] = place[i];
    if (this.kept <= MOST_SAMPLES && this.kept * length <= MOST_NUMBERS) return;
    this.kept = Math.ceil(this.kept / 2);
    for (let k = 1; k < this.kept; k++)
      for (let i = 0; i < length; i++) samples[k * length + i] = samples[2 * k * length + i];
    this.stride *= 2;
  }
}

/** A return that is expected. */
export interface Circuit {
  readonly section: Section;
  readonly scales: Float64Array;
  readonly period: number;
  readonly tolerance: number;
}

/** Whether a crossing is far from the one at about that time in another turn, which cannot have missed it as too far out. */
function hasParted({ time, x }: Crossing, { section, scales }: Circuit, passes: readonly Crossing[]): boolean {
  if (passes.length === 0 || distance(x, section.origin, scales) > SAME_PART - PARTED) return false;
  const twin = passes.reduce((a, b) => (Math.abs(b.time - time) < Math.abs(a.time - time) ? b : a));
  return distance(x, twin.x, scales) > PARTED;
}

/**
 * The crossings near the section's origin, until none can be nearer in time to the period than the last one given.
 * None if the run parts from the `passes` of the turn before.
 */
export function returnsOf(
  flow: Flow,
  circuit: Circuit,
  run: Integrator,
  trace?: Trace,
  passes: readonly Crossing[] = [],
): Crossing[] {
  const { section, scales, period } = circuit;
  const returns: Crossing[] = [];
  let miss = LATEST * period;
  while (run.time < period + miss) {
    if (flow.isSpent || !flow.advance(run)) return [];
    trace?.addStep(run);
    const crossing = section.isCrossedBy(run) && section.passOf(run, scales);
    if (!crossing) continue;
    if (hasParted(crossing, circuit, passes)) return [];
    if (crossing.time > period + miss) break;
    returns.push(crossing);
    miss = Math.min(miss, Math.abs(crossing.time - period));
  }
  return miss < LATEST * period ? returns : [];
}

/** A turn from the origin of a section. */
export interface Lap extends Circuit {
  readonly start: Float64Array;
  readonly end: Crossing;
  /** The returns on the way. */
  readonly earlier: readonly Crossing[];
  readonly trace: Trace;
  /** The tolerance, as a part of the motion's extent. */
  readonly accuracy: number;
  readonly work: number;
}

export function lapFrom(flow: Flow, start: Float64Array, like: Circuit): Lap | undefined {
  const { tolerance } = like;
  const before = flow.work;
  const section = like.section.through(start);
  const run = flow.runFrom(start, tolerance);
  const trace = new Trace(flow, run);
  const earlier = returnsOf(flow, { ...like, section }, run, trace);
  const end = earlier.pop();
  if (!end) return undefined;
  const scales = trace.extent.scalesAt(start, flow.peaks);
  const accuracy = tolerance / Math.min(1, trace.extent.amplitude(flow.peaks));
  return {
    section,
    scales,
    period: end.time,
    tolerance,
    accuracy,
    start,
    end,
    earlier,
    trace,
    work: flow.work - before,
  };
}
