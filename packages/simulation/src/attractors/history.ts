// What is kept of a run: a few segments of growing length, each with its extents and a section.
import type { Integrator } from '@bautin/integration';
import { copyOf, zeros } from '@bautin/linalg';
import type { OrbitQuantities } from '@bautin/results';
import { Anchor, type Return } from './anchor.ts';
import { Extent } from './extent.ts';
import type { Flow } from './flow.ts';
import { Section } from './section.ts';
import { Tally } from './tally.ts';

const FIRST_STEPS = 40;
/** Each segment adds this part to the steps of the run, and so many are kept: the last three quarters of it. */
const GROWTH = 0.26;
const SEGMENTS = 6;
/** A segment also ends when the time has grown by this factor, as it does in a few steps near rest. */
const TIME_GROWTH = 100;
/** A swing goes from below the middle to above it, each by this part of the width. */
const HYSTERESIS = 0.1;
/** Motion is steady if two halves of it agree to this part of the width in their means, and to this part in their deviations... */
const STEADY = 0.1;
/** ...and every variable swings this often in each, unless it varies by less than this part of its size. */
const FEWEST_SWINGS = 20;
const CONSTANT = 1e-4;

interface Segment {
  readonly from: number;
  readonly extent: Extent;
  /** Of the system's `variables`. */
  readonly envelope: Extent;
  readonly tally: Tally;
  /** The integrals over time of each variable and of its square. */
  readonly integrals: Float64Array;
  readonly squares: Float64Array;
  readonly swings: Float64Array;
  duration: number;
  longestStep: number;
  anchor: Anchor | undefined;
}

export class History {
  readonly run: Integrator;
  private readonly flow: Flow;
  private readonly segments: Segment[] = [];
  private current!: Segment;
  private lastStep: number = 0;
  private readonly full: Float64Array;
  /** For each variable: the middle of its range, the margin of a swing, and the side on which it last was. */
  private readonly middles: Float64Array;
  private readonly margins: Float64Array;
  private readonly sides: Float64Array;

  constructor(flow: Flow, run: Integrator) {
    const n = flow.system.dimension;
    this.flow = flow;
    this.run = run;
    this.full = zeros(flow.system.variables.length);
    this.middles = copyOf(run.z);
    this.margins = zeros(n);
    this.sides = zeros(n).fill(1);
    this.open();
  }

  /** The segment that is being filled. */
  get latest(): Pick<Segment, 'extent' | 'duration'> {
    return this.current;
  }

  get isSegmentOver(): boolean {
    const { run, current } = this;
    return run.counts.steps >= this.lastStep || (current.from > 0 && run.time > TIME_GROWTH * current.from);
  }

  /** Over the later half of the run. */
  get envelope(): Extent {
    return Extent.of(this.late.map(({ envelope }) => envelope));
  }

  /** Likewise. */
  get quantities(): OrbitQuantities {
    return Tally.quantitiesOf(
      this.late.map(({ tally }) => tally),
      this.flow.system.variables,
    );
  }

  /** Of steady motion: the mean time between swings of the variable that swings most slowly. */
  get turnTime(): number {
    const total = (of: (segment: Segment) => number): number => this.segments.reduce((sum, each) => sum + of(each), 0);
    const fewest = Math.min(...this.moving.map((i) => total(({ swings }) => swings[i])));
    return total(({ duration }) => duration) / fewest;
  }

  /** The size of the motion in each variable. */
  get scales(): Float64Array {
    return this.extentFrom(0).scales(this.flow.peaks);
  }

  nextSegment(): void {
    const { segments, flow } = this;
    const recent = segments.slice(-SEGMENTS / 2);
    const whole = this.extentFrom(segments.length - recent.length);
    for (let i = 0; i < flow.peaks.length; i++) {
      flow.peaks[i] = Math.max(flow.peaks[i], whole.max[i], -whole.min[i]);
      const mean = meanOf(recent, i);
      this.middles[i] = mean;
      this.margins[i] = 2 * HYSTERESIS * Math.min(whole.max[i] - mean, mean - whole.min[i]);
    }
    if (segments.length === SEGMENTS) segments.shift();
    for (const { anchor } of segments) anchor?.include(this.current.extent);
    this.open();
  }

  /** Takes in the last step, and gives the nearest return in it. */
  record(): Return | undefined {
    const { run, current, segments, middles, margins, sides } = this;
    const { z } = run;
    const step = run.time - current.from - current.duration;
    current.duration += step;
    current.longestStep = Math.max(current.longestStep, step);
    this.includeState(step);
    for (let i = 0; i < sides.length; i++) {
      current.integrals[i] += (step * (z[i] + run.previous[i])) / 2;
      current.squares[i] += (step * (z[i] * z[i] + run.previous[i] * run.previous[i])) / 2;
      if ((middles[i] - z[i]) * sides[i] <= margins[i]) continue;
      sides[i] = -sides[i];
      current.swings[i] += 0.5;
    }
    let nearest: Return | undefined;
    for (let k = segments.length - 1; k >= 0; k--) {
      const found = segments[k].anchor?.returnWithin(current.extent);
      if (found && !(nearest && nearest.gap <= found.gap)) nearest = found;
    }
    // With delays, a return to one state says nothing.
    if (!current.anchor && !this.flow.system.delays) this.placeAnchor(step);
    return nearest;
  }

  /** Whether the motion is recurrent but does not repeat, and its statistics have stopped changing. */
  get isSteady(): boolean {
    const { segments } = this;
    if (segments.length < SEGMENTS || segments.some(({ anchor }) => anchor?.isRepeated)) return false;
    const halves = [segments.slice(0, -2), segments.slice(-2)];
    const [early, late] = halves;
    const whole = this.extentFrom(0);
    const { moving } = this;
    const isSettled = (i: number): boolean =>
      halves.every((half) => half.reduce((sum, { swings }) => sum + swings[i], 0) >= FEWEST_SWINGS) &&
      Math.abs(meanOf(early, i) - meanOf(late, i)) < STEADY * whole.width(i) &&
      Math.abs(deviationOf(early, i) / deviationOf(late, i) - 1) < STEADY;
    return moving.length > 0 && moving.every(isSettled);
  }

  private get moving(): number[] {
    const { peaks } = this.flow;
    const whole = this.extentFrom(0);
    return [...peaks.keys()].filter((i) => whole.width(i) > CONSTANT * whole.size(i, peaks));
  }

  private get late(): Segment[] {
    return this.segments.slice(-Math.ceil(this.segments.length / 2) - 1);
  }

  private open(): void {
    const { run, sides } = this;
    this.current = {
      from: run.time,
      extent: new Extent(sides.length),
      envelope: new Extent(this.full.length),
      tally: new Tally(this.full.length, run.z.subarray(sides.length, -1), this.flow.outputs),
      integrals: zeros(sides.length),
      squares: zeros(sides.length),
      swings: zeros(sides.length),
      duration: 0,
      longestStep: 0,
      anchor: undefined,
    };
    this.segments.push(this.current);
    this.lastStep = run.counts.steps + Math.max(FIRST_STEPS, GROWTH * run.counts.steps);
    this.includeState(0);
  }

  private includeState(step: number): void {
    this.current.extent.include(this.run.z);
    this.flow.system.fullState(this.run.z, this.full);
    this.current.envelope.include(this.full);
    this.current.tally.add(this.full, step);
  }

  private extentFrom(first: number): Extent {
    return Extent.of(this.segments.slice(first).map(({ extent }) => extent));
  }

  /** Where the steps are long, as between bursts, an orbit passes once a turn and errors have died away. */
  private placeAnchor(step: number): void {
    const { run, segments, flow } = this;
    if (segments.length < 2 || 2 * step < segments[segments.length - 2].longestStep) return;
    const section = Section.across(run, this.extentFrom(segments.length >> 1).scales(flow.peaks), flow.angles);
    this.current.anchor = new Anchor(flow, run, section);
  }
}

function meanOf(segments: readonly Segment[], i: number, moment: 'integrals' | 'squares' = 'integrals'): number {
  const total = (of: (segment: Segment) => number): number => segments.reduce((sum, each) => sum + of(each), 0);
  return total((segment) => segment[moment][i]) / total(({ duration }) => duration);
}

function deviationOf(segments: readonly Segment[], i: number): number {
  return Math.sqrt(meanOf(segments, i, 'squares') - meanOf(segments, i) ** 2);
}
