// The cycle on which a state lies, stable or not.
import type { System } from '@bautin/equations';
import type { Range } from '@bautin/results';
import { distance } from './extent.ts';
import { Flow } from './flow.ts';
import { Trace } from './lap.ts';
import { Section } from './section.ts';
import type { Settled } from './types.ts';

/** An unstable cycle magnifies the error of the integration, and this leaves room for a multiplier of 1e6. */
const TOLERANCE = 1e-9;
/** A return this near, in scales, closes the turn: that of a state typed to four digits, with a multiplier up to 100. */
const CLOSES = 5e-3;
/** Any bounded motion returns in the end. A cycle is taken to cross its section no more often than this. */
const MOST_CROSSINGS = 16;

/** The turn from `z` back to it, if the motion comes straight back. */
export function ownTurn(
  system: System,
  z: Float64Array,
  ranges: readonly Range[],
  maxWork: number,
): Settled | undefined {
  // With delays, one state does not tell on which cycle it lies.
  if (system.delays) return undefined;
  const flow = new Flow(system, z, ranges, { maxWork });
  const run = flow.runFrom(z, TOLERANCE);
  const trace = new Trace(flow, run);
  let section: Section | undefined;
  for (let crossings = 0; crossings < MOST_CROSSINGS && !flow.isSpent && flow.advance(run); ) {
    trace.addStep(run);
    const end = section?.isCrossedBy(run) && section.crossingOf(run);
    section ??= Section.across(run, flow.sizes, flow.angles).through(z);
    if (!end) continue;
    crossings++;
    if (!(distance(end.x, z, trace.extent.scales(flow.peaks)) < CLOSES)) continue;
    const { min, max } = trace.envelope;
    return {
      kind: 'cycle',
      angles: flow.angles.known,
      z,
      period: end.time,
      turn: trace.turnUntil(end),
      min,
      max,
      work: flow.work,
    };
  }
  return undefined;
}
