// The orbit between two shots that leave in different ways, in pieces.
//
// Bisection in the free parameter alone follows it while errors grow by less than 1 / TOLERANCE, and along a slow manifold
// of saddle type they grow by exp(1/ε). So where the two shots begin to part, the segment between them is bisected in
// turn, and so on until they arrive: the straddle orbit of Battelino, Grebogi, Ott and Yorke.
import { combine } from '@bautin/linalg';
import type { Computation } from '../planner/computation.ts';
import { distance, type Ends } from './ends.ts';
import { type Aim, blankItinerary, type Gallery, LEAST_EXTENT, launchOf, Shot, signAt } from './shot.ts';

/** Shots have parted at this part of the orbit's extent. The segment between them is off the manifold by its square. */
const PARTED = 1e-3;
/** These take that segment down to a few times the tolerance of a shot. */
const HALVINGS = 14;
/** The orbit has arrived within this part of its extent, in every variable. */
export const ARRIVED: number = 2e-3;
/** A piece that moves the orbit by less than this, a few times the error of a segment, finds it at rest at another saddle. */
const AT_REST = 10 * PARTED ** 2;

/** Samples of an orbit from near one end to near the other, in rising time. Each state is a whole z. */
export interface Guess {
  readonly ends: Ends;
  readonly times: readonly number[];
  readonly states: readonly Float64Array[];
}

/** A series of shots: the side of the source on which they begin, and the prominence of the peaks in their itineraries. */
export interface Series {
  readonly side: number;
  readonly prominence: number;
}

/** Two values of the free parameter, as close as shots can tell, whose shots differ at place `depth` of their itineraries. */
export interface Bracket extends Series {
  readonly aims: readonly [Aim, Aim];
  readonly depth: number;
  /** That of the first. */
  readonly sign: number;
}

/** The orbit in a bracket. Nothing if the itineraries differ for some other reason, or if no steps are left. */
export function* straddle(gallery: Gallery, bracket: Bracket): Computation<Guess | undefined> {
  const { aims, side, prominence, depth, sign } = bracket;
  const [aim] = aims;
  const { ends, source, target } = aim;
  let pair = aims.map((each) => launchOf(each, side));
  let itinerary = blankItinerary(aim, pair[0], prominence);
  const [times, states] = [[0], [pair[0]]];
  const extents = ends.sizes.map((size, i) => Math.max(LEAST_EXTENT * size, Math.abs(target.z[i] - source.z[i])));
  while (gallery.steps > 0) {
    const [first, second] = pair.map((z) => new Shot(gallery, aim, z, itinerary));
    const [began, count, [origin]] = [times[times.length - 1], times.length, pair];
    for (;;) {
      if (!first.advance() || first.itinerary.signs.length >= depth) return undefined;
      while (second.time !== first.time) if (!second.advance(first.time)) return undefined;
      const { z } = first;
      for (let i = 0; i < extents.length; i++) extents[i] = Math.max(extents[i], Math.abs(z[i] - source.z[i]));
      if (distance(z, second.z, extents) > PARTED) break;
      pair = [z, second.z];
      itinerary = { ...first.itinerary };
      times.push(began + first.time);
      states.push(z);
      if (distance(z, target.z, extents) > ARRIVED) continue;
      return aim.sense > 0 ? { ends, times, states } : { ends, times: times.reverse(), states: states.reverse() };
    }
    if (times.length === count) return undefined;
    for (let halving = 0; halving < HALVINGS; halving++) {
      const middle = combine(pair[0], 0.5, combine(pair[1], -1, pair[0]));
      pair[signAt(new Shot(gallery, aim, middle, itinerary).signs(depth), depth) === sign ? 0 : 1] = middle;
    }
    if (distance(origin, pair[0], extents) < AT_REST) return undefined;
    yield;
  }
  return undefined;
}
