// On what the iterates of a step function settle. They are taken in segments that double in length, as in Brent's
// search for a cycle. An orbit has period K if every K-th iterate of a whole segment is at the segment's first state.
// One close return would not do: with a multiplier near −1, the second iterate closes long before the first.
import { copyOf, EPSILON } from '@bautin/linalg';
import { nudged } from '../attractors/nudge.ts';
import { characterOfIterates } from '../exponent/of-iterates.ts';
import { Orbit } from './orbit.ts';
import { isSteady, type Spread, spreadOf, staysNearOrbit } from './spread.ts';
import type { Iterated, IterateSettings, Stepper } from './types.ts';

/** States are one if they differ by this part of the scale, or by so many times the noise of a step. */
const CLOSED = 1e-9;
const NOISES = 30;
/** The points of an orbit are distinct at this many times that distance, which covers what is left of the approach. */
const DISTINCT = 30;
/** The start is moved by this part of itself, to leave any invariant set; and far enough for that to be seen. */
const NUDGE = 1e-5;
const FIRST_SEGMENT = 8;
/** Transient chaos can be long, so motion is called irregular only after a segment of this length, if the work reaches. */
const LONG_SEGMENT = 2048;
/** A shorter segment says nothing of an attractor's extent. */
const SHORTEST_TELLING = 64;
/** No segment is longer, since its iterates are kept. */
const LONGEST_SEGMENT = 2 ** 16;

interface Segment {
  readonly points: Float64Array[];
  /** Set if the segment repeats. */
  readonly period: number | undefined;
}

function nextSegment(orbit: Orbit, length: number, tolerance: number): Segment {
  const points = [orbit.x];
  let period: number | undefined;
  let laps = 0;
  // A candidate is followed for a second lap, and to the end of its last.
  for (let k = 1; k <= length || (period && (laps < 2 || (k - 1) % period > 0)); k++) {
    if (!orbit.advance()) return { points, period: undefined };
    points.push(orbit.x);
    if (period && k % period > 0) continue;
    if (orbit.distance(orbit.x, points[0]) > tolerance) [period, laps] = [undefined, 0];
    else if (period || k <= length) [period, laps] = [period ?? k, laps + 1];
  }
  return { points, period };
}

/** One more lap, of the least divisor of the period that closes. Nothing if the work runs out. */
function lapOf(orbit: Orbit, period: number, tolerance: number): Iterated | undefined {
  const [x, dropped] = [orbit.x, copyOf(orbit.dropped)];
  const points: Float64Array[] = [];
  do {
    points.push(orbit.x);
    if (!orbit.advance()) return undefined;
  } while (points.length < period && (period % points.length > 0 || orbit.distance(orbit.x, x) > DISTINCT * tolerance));
  const advance = orbit.advanceSince(x, dropped);
  return { kind: 'periodic', period: points.length, advance, x, points, work: orbit.work };
}

/** `start` holds the variables alone. */
export function settleIterates(stepper: Stepper, start: Float64Array, settings: IterateSettings): Iterated {
  const tolerance = Math.max(CLOSED, NOISES * Math.max(stepper.noise, EPSILON));
  const units = start.map(() => 1);
  const orbit = new Orbit(stepper, nudged(start, units, Math.max(NUDGE, DISTINCT * tolerance)), settings);
  let late: Float64Array[] = [];
  let spread: Spread | undefined;
  let steady = false;
  for (let length = FIRST_SEGMENT; length <= LONGEST_SEGMENT; length *= 2) {
    const { points, period } = nextSegment(orbit, length, tolerance);
    const lap = period && lapOf(orbit, period, tolerance);
    if (lap) return lap;
    if (points.length > late.length || orbit.end !== 'spent') late = points;
    if (orbit.end) break;
    const before = spread;
    spread = 2 * length >= SHORTEST_TELLING ? spreadOf(orbit, points) : undefined;
    steady = before !== undefined && spread !== undefined && isSteady(before, spread);
    if (steady && length >= LONG_SEGMENT) break;
  }
  const { x, end, work } = orbit;
  const kind = end === 'unbounded' ? end : steady && end !== 'undefined' ? 'irregular' : 'unsettled';
  const isTelling = kind !== 'unbounded' && end !== 'undefined' && late.length >= SHORTEST_TELLING;
  if (!isTelling || !settings.findsCharacter) return { kind, x, points: late, work };
  const character = characterOfIterates(new Orbit(stepper, x, settings, orbit.scales), stepper);
  // The extent of chaos can take long to show, since its edges are seldom visited.
  const isUnsettled = character.verdict !== 'chaotic' && (kind === 'unsettled' || staysNearOrbit(orbit, late));
  if (isUnsettled) return { kind: 'unsettled', x, points: late, work };
  return { kind: 'irregular', x, points: late, work, character };
}
