// The symmetries that a solution keeps, and the projection onto the solutions that keep them too.
import { addScaled, combine, resized, tabulate, zeros } from '@bautin/linalg';
import type { Coordinates } from './coordinates.ts';
import type { Group, Permutation } from './group.ts';

/** Golubitsky, Stewart and Schaeffer, Singularities and Groups in Bifurcation Theory II, chapter XVI. */
export interface Isotropy {
  /** What leaves the state as it is at every time. */
  readonly spatial: Group;
  /** With these, it generates the rest: x(t + period / parts)[i] = x(t)[twist[i]]. The identity if `parts` is 1. */
  readonly twist: Permutation;
  readonly parts: number;
}

/** Replaces each entry by the mean over its orbit, in place. */
export function averageOver({ orbits }: Group, full: Float64Array): Float64Array {
  for (const orbit of orbits) {
    let sum = 0;
    for (const i of orbit) sum += full[i];
    for (const i of orbit) full[i] = sum / orbit.length;
  }
  return full;
}

/** The solutions with an isotropy. */
export class FixedSubspace {
  readonly isotropy: Isotropy;
  private readonly coordinates: Coordinates;

  constructor(coordinates: Coordinates, isotropy: Isotropy) {
    this.coordinates = coordinates;
    this.isotropy = isotropy;
  }

  /** The x of a state that every permutation leaves as it is. Conserved totals keep it from being 0. */
  origin(parameters: Float64Array): Float64Array {
    return this.coordinates.nearest(zeros(this.isotropy.spatial.size), [...parameters]).slice(0, -parameters.length);
  }

  /** The nearest z within it, for a system with one free parameter. */
  nearest(z: Float64Array): Float64Array {
    const origin = resized(this.origin(z.subarray(-1)), z.length);
    const change = combine(z, -1, origin);
    this.project(change);
    return addScaled(change, 1, origin);
  }

  /** Projects changes of x in place. They lie at `first`, and every `stride` further for each later part of the period. */
  project(values: Float64Array, first: number = 0, stride: number = 0): void {
    const { coordinates } = this;
    const { spatial, twist, parts } = this.isotropy;
    const twisted = (full: Float64Array): Float64Array => tabulate(full.length, (i) => full[twist[i]]);
    // By Horner's rule. The whole period brings the sum back to the first part.
    let sum = coordinates.lift(values, first);
    for (let k = 1; k < parts; k++) {
      const next = coordinates.lift(values, first + k * stride);
      for (let i = 0; i < next.length; i++) next[i] += sum[twist[i]];
      sum = next;
    }
    averageOver(spatial, sum);
    for (let i = 0; i < sum.length; i++) sum[i] /= parts;
    for (let k = 0; k < parts; k++) {
      if (parts > 1) sum = twisted(sum);
      values.set(coordinates.restrict(sum), first + k * stride);
    }
  }
}
