// A state of a run, and the returns to it.
import type { Integrator } from '@bautin/integration';
import { distance, Extent } from './extent.ts';
import type { Flow } from './flow.ts';
import { CONVERGED, type Crossing, NEAR, type Section } from './section.ts';

/** Motion that has come back this often to one state, at even intervals, is not irregular, even if no cycle was found in it. */
const REPEATS = 3;
/** After a near return, a later one suggests a longer period only if it is this much nearer. */
const NEARER = 3;
/** The work of locating a crossing and measuring its gap, in steps. */
const CROSSING_COST = 4;

/** The run has come back near to one of its earlier states. */
export interface Return {
  readonly crossing: Crossing;
  readonly section: Section;
  readonly period: number;
  readonly steps: number;
  readonly extent: Extent;
  readonly scales: Float64Array;
  /** From that state, in scales. */
  readonly gap: number;
  /** The crossings on this part of the orbit, timed from that state. */
  readonly passes: readonly Crossing[];
}

export class Anchor {
  private readonly flow: Flow;
  private readonly run: Integrator;
  private readonly section: Section;
  private readonly time: number;
  private readonly steps: number;
  private readonly passes: Crossing[] = [];
  /** Of the run from the beginning of this state's segment, and the scales that it gives, until it grows. */
  private readonly extent: Extent;
  private scales: Float64Array | undefined = undefined;
  private nearest: number = Infinity;
  private repeats: number = 0;
  private lastRepeat: number = 0;
  private interval: number = 0;

  /** At the end of the run's last step, through which the section goes. */
  constructor(flow: Flow, run: Integrator, section: Section) {
    this.flow = flow;
    this.run = run;
    this.section = section;
    this.time = run.time;
    this.steps = run.counts.steps;
    this.extent = new Extent(flow.system.dimension);
  }

  get isRepeated(): boolean {
    return this.repeats >= REPEATS;
  }

  /** Takes in the extent of a segment. */
  include({ min, max }: Extent): void {
    this.extent.include(min).include(max);
    this.scales = undefined;
  }

  /** The return in the run's last step, if it is near and tells something new. `latest` is the extent of the open segment. */
  returnWithin(latest: Extent): Return | undefined {
    return this.section.isCrossedBy(this.run) ? this.afterCrossing(latest) : undefined;
  }

  private afterCrossing(latest: Extent): Return | undefined {
    const { flow, run, section, extent, passes, nearest } = this;
    flow.work += CROSSING_COST * flow.costs.step;
    if (!extent.contains(latest)) this.include(latest);
    this.scales ??= extent.scalesAt(section.origin, flow.peaks);
    const { scales } = this;
    const crossing = section.passOf(run, scales);
    if (!crossing) return undefined;
    const period = crossing.time - this.time;
    const gap = distance(crossing.x, section.origin, scales);
    passes.push({ time: period, x: crossing.x, chord: crossing.chord });
    this.nearest = Math.min(nearest, gap);
    if (gap < CONVERGED) {
      const interval = period - this.lastRepeat;
      // Chaos on a thin attractor also comes back closely, but at uneven times.
      this.repeats = Math.abs(interval / this.interval - 1) < NEAR ? this.repeats + 1 : 1;
      [this.lastRepeat, this.interval] = [period, interval];
    }
    if (!(gap < NEAR) || (nearest < NEAR && (nearest < CONVERGED || gap > nearest / NEARER))) return undefined;
    return { crossing, section, period, steps: run.counts.steps - this.steps, extent, scales, gap, passes };
  }
}
