// One trajectory along a manifold of dimension 1, and the way in which it misses the saddle that it is aimed at.
//
// With l the left eigenvector of that saddle's one repelling mode, g = l·(x − saddle) obeys g' = λ·g nearby. So after a
// near miss g runs far out with the sign of the side, and the signs of g at its successive peaks, the itinerary, differ
// on the two sides of a connection.
import { dynamicsOf, type System } from '@bautin/equations';
import { Integrator } from '@bautin/integration';
import { copyOf, dot, eigenvectors, rescale } from '@bautin/linalg';
import { beside, distance, type Ends, type Rest } from './ends.ts';

/** Of the integration. The orbit is only a guess for collocation, but bisection needs digits to work on. */
const TOLERANCE = 1e-8;
/** A shot begins this far along the eigenvector, in parts of the sizes, which is off the manifold by the square. */
const OFFSET = 1e-4;
/** The least extent of a variable, in parts of its size, so that one that does not move is not judged by its noise. */
export const LEAST_EXTENT: number = 1e-3;
/** A state has escaped at this many times the sizes. Sizes at rest can be hundreds of times less than a pulse. */
const FAR = 1e5;
/** A step this short, over the time of the fastest mode at the saddle, means a pole or a blow-up. */
const SHORTEST_STEP = 1e-6;
/** In this many times that of the slowest mode, a shot has come to rest elsewhere. */
const LONGEST_TIME = 1e3;
const MOST_STEPS = 3000;

/** The ends in the order of the shot, which runs backward in time if `sense` is −1. */
export interface Aim {
  readonly ends: Ends;
  readonly sense: 1 | -1;
  readonly source: Rest;
  readonly target: Rest;
  /** The right eigenvector along which the source is left, and the left one of the target, in parts of the sizes. */
  readonly along: Float64Array;
  readonly across: Float64Array;
}

/** Nothing unless both ends have one repelling mode in one sense of time. Eigenvectors point as those of `like` do. */
export function aimOf(ends: Ends, like?: Aim): Aim | undefined {
  const { from, to } = ends;
  const n = ends.sizes.length;
  if (from.unstable + from.stable < n || from.unstable !== to.unstable || from.stable !== to.stable) return undefined;
  if (from.unstable !== 1 && to.stable !== 1) return undefined;
  const sense = from.unstable === 1 ? 1 : -1;
  const [source, target] = sense > 0 ? [from, to] : [to, from];
  const [{ right }, { left }] = [source, target].map(({ matrix, modes }) =>
    eigenvectors(matrix, n, modes[sense > 0 ? 0 : n - 1]),
  );
  const oriented = (v: Float64Array, earlier: Float64Array = v): Float64Array =>
    rescale(v, dot(v, earlier) < 0 ? -1 : 1);
  return {
    ends,
    sense,
    source,
    target,
    along: oriented(right.re, like?.along),
    across: oriented(left.re, like?.across),
  };
}

/** z at the start of a shot on one side of the source. */
export function launchOf({ source, ends, along }: Aim, side: number): Float64Array {
  return beside(source, ends.sizes, rescale(copyOf(along), side * OFFSET));
}

/** The signs of g at its peaks so far, and what is needed to find the next. */
export interface Itinerary {
  signs: readonly number[];
  /** A peak counts if it is this part of the range of g from 0, once g has come back by as much. */
  readonly prominence: number;
  /** Whether g is rising (1) or falling (−1), and the furthest that it has gone that way. */
  trend: number;
  furthest: number;
  low: number;
  high: number;
}

function missOf({ target, across, ends: { sizes } }: Aim, z: Float64Array): number {
  let g = 0;
  for (let i = 0; i < sizes.length; i++) g += (across[i] * (z[i] - target.z[i])) / sizes[i];
  return g;
}

/** That of a shot that begins at z. */
export function blankItinerary(aim: Aim, z: Float64Array, prominence: number): Itinerary {
  const g = missOf(aim, z);
  return { signs: [], prominence, trend: 0, furthest: g, low: g, high: g };
}

function extend(itinerary: Itinerary, g: number): void {
  itinerary.low = Math.min(itinerary.low, g);
  itinerary.high = Math.max(itinerary.high, g);
  const { furthest, low, high } = itinerary;
  itinerary.trend ||= Math.sign(g - furthest);
  const gain = itinerary.trend * (g - furthest);
  const least = itinerary.prominence * Math.max(high - low, high, -low);
  if (gain < 0 && -gain <= least) return;
  itinerary.furthest = g;
  if (gain >= 0) return;
  // Where g turns back short of 0, or near it, its sign says nothing of a side.
  if (itinerary.trend * furthest > least) itinerary.signs = [...itinerary.signs, itinerary.trend];
  itinerary.trend *= -1;
}

/** What all the shots of a search share. */
export interface Gallery {
  readonly system: System;
  /** The steps of integration that are left to spend. */
  steps: number;
}

export class Shot {
  readonly itinerary: Itinerary;
  private readonly gallery: Gallery;
  private readonly aim: Aim;
  private readonly integrator: Integrator;
  private readonly shortest: number;
  private readonly limit: number;

  /** `before` is the itinerary up to z. */
  constructor(gallery: Gallery, aim: Aim, z: Float64Array, before: Itinerary) {
    const rates = [...aim.source.modes, ...aim.target.modes];
    const fastest = Math.max(...rates.map(({ re, im }) => Math.hypot(re, im)));
    const dynamics = dynamicsOf(gallery.system, z);
    this.gallery = gallery;
    this.aim = aim;
    this.itinerary = { ...before };
    this.shortest = SHORTEST_STEP / fastest;
    this.limit = (aim.sense * LONGEST_TIME) / Math.min(...rates.map(({ re }) => Math.abs(re)));
    // The integrator's first step is 1e-6 of the span that it is told.
    const smallest = aim.ends.sizes.map((size) => LEAST_EXTENT * size);
    this.integrator = new Integrator(dynamics, dynamics.start, 1e5 / fastest, TOLERANCE, smallest);
  }

  get time(): number {
    return this.integrator.time;
  }

  /** A copy, without the time. */
  get z(): Float64Array {
    return this.integrator.z.slice(0, -1);
  }

  /** One step, to `until` at most. False if the shot has escaped, come to rest or gone on for too long. */
  advance(until: number = this.limit): boolean {
    const { integrator, aim } = this;
    const { steps } = integrator.counts;
    this.gallery.steps--;
    if (steps >= MOST_STEPS || this.time === this.limit || !integrator.advance(until)) return false;
    extend(this.itinerary, missOf(aim, integrator.z));
    return integrator.stepLength > this.shortest && distance(integrator.z, aim.source.z, aim.ends.sizes) < FAR;
  }

  /** The first `depth` signs of the itinerary. If the shot ends sooner, the sign of g there is the last. */
  signs(depth: number): readonly number[] {
    while (this.itinerary.signs.length < depth)
      if (!this.advance()) return [...this.itinerary.signs, missOf(this.aim, this.integrator.z) > 0 ? 1 : -1];
    return this.itinerary.signs;
  }
}

/** The sign at place `depth` of an itinerary, counted from 1. One that has ended keeps its last. */
export function signAt(signs: readonly number[], depth: number): number {
  return signs[Math.min(depth, signs.length) - 1];
}
