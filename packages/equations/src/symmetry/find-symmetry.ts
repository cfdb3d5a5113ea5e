// The permutations g of the variables with f(g·x, p) = g·f(x, p), by colour refinement and backtracking (McKay).
// Variables of one colour are given one generic value, and those whose rates then differ cannot be exchanged. Unlike
// a Jacobian, this needs only f, and sees a coupling such as (x₁ − x₂)³. What it proposes is confirmed at random states.
import { maxAbs, tabulate, zeros } from '@bautin/linalg';
import { fullState } from '../by-name.ts';
import type { System } from '../system.ts';
import { Coordinates } from './coordinates.ts';
import { Group, identity, type Permutation } from './group.ts';

export interface Symmetry {
  /** Of the system's `variables`. */
  readonly group: Group;
  readonly coordinates: Coordinates;
}

type Interval = readonly [low: number, high: number];
/** The variables of each colour. The order of the colours does not depend on how the variables are numbered. */
type Colouring = readonly (readonly number[])[];

/** Rates differ if they do by this part of the largest of their colour, and this part of the largest of all. */
const DIFFERENT = { ofColour: 1e-8, ofAll: 1e-12 };
/** A symmetry holds to this part of the terms of each rate: the rounding of a long sum in another order. */
const EXACT = 1e-12;
/** The relative change of the state that shows the size of those terms. */
const PROBE = 1e-6;
/** Each trial state is the initial one times 1 + spread·r, with r in (−1, 1). The wide ones reach other signs and branches of `if`. */
const SPREADS = [0.01, 0.1, 0.5, 0.5, 0.9, 0.9, 0.99, 3, 3, 10, 10, 100];
/** Every rate must be finite in so many of them. */
const FEWEST_TRIALS = 2;
/** The search stops, with the subgroup that it has, after this many rates: some tenths of a second. */
const MOST_RATES = 3e6;

/** In (0, 1), and always the same. */
function random(index: number, seed: number): number {
  return Math.abs(43758.5453 * Math.sin(12.9898 * (index + 1) + 78.233 * (seed + 1))) % 1;
}

function split(colouring: Colouring, values: Float64Array): Colouring {
  const keys = values.map((value) => (Number.isFinite(value) ? value : 0));
  const floor = DIFFERENT.ofAll * maxAbs(keys);
  const finer: (readonly number[])[] = [];
  for (const colour of colouring) {
    let [low, high] = [Infinity, -Infinity];
    for (const i of colour) {
      low = Math.min(low, keys[i]);
      high = Math.max(high, keys[i]);
    }
    const gap = floor + DIFFERENT.ofColour * Math.max(-low, high);
    if (high - low <= gap) {
      finer.push(colour);
      continue;
    }
    const sorted = colour.toSorted((i, j) => keys[i] - keys[j]);
    for (let from = 0, to = 1; to <= sorted.length; to++) {
      if (to < sorted.length && keys[sorted[to]] - keys[sorted[to - 1]] <= gap) continue;
      finer.push(sorted.slice(from, to));
      from = to;
    }
  }
  return finer;
}

class Search {
  readonly coordinates: Coordinates;
  private readonly system: System;
  private readonly ranges: readonly Interval[];
  private readonly sizes: Float64Array;
  private rates: number = 0;

  constructor(system: System, ranges: readonly Interval[]) {
    this.system = system;
    this.ranges = ranges;
    this.coordinates = new Coordinates(system);
    this.sizes = zeros(system.variables.length).fill(1);
  }

  group(first: Colouring): Group | undefined {
    const { length } = this.sizes;
    const coarse = this.refined(first);
    if (coarse.length === length) return undefined;
    const start = fullState(this.system, this.system.start);
    for (const colour of coarse) {
      const size = colour.reduce((sum, i) => sum + Math.abs(start[i]), 0) / colour.length;
      for (const i of colour) this.sizes[i] = size || 1;
    }
    // Each level singles out a variable of the largest colour, until all are told apart.
    const path = [this.refined(coarse)];
    const places: number[] = [];
    const rising = (k: number, colouring: Colouring): number[] => colouring[places[k]].toSorted((i, j) => i - j);
    for (let k = 0; path[k].length < length; k++) {
      if (this.rates > MOST_RATES) return undefined;
      places.push(path[k].reduce((best, colour, c) => (colour.length > path[k][best].length ? c : best), 0));
      path.push(this.singledOut(path[k], places[k], rising(k, path[k])[0]));
    }
    const find = (k: number, target: number, from: Colouring = path[k]): Permutation | undefined => {
      if (this.rates > MOST_RATES) return undefined;
      const [own, other] = [path[k + 1], this.singledOut(from, places[k], target)];
      if (own.length !== other.length || own.some((colour, c) => colour.length !== other[c].length)) return undefined;
      if (own.length === length) {
        const g = [...identity(length)];
        for (const [c, [i]] of own.entries()) g[i] = other[c][0];
        return this.holds(g) ? g : undefined;
      }
      for (const next of rising(k + 1, other)) {
        const found = find(k + 1, next, other);
        if (found) return found;
      }
      return undefined;
    };
    const base = places.map((_, k) => rising(k, path[k])[0]);
    return new Group(length, base, (k) => rising(k, path[k]), find);
  }

  private parameters(seed: number): number[] {
    return this.ranges.map(([low, high], k) => low + (high - low) * random(-2 - k, seed));
  }

  private ratesAt(z: Float64Array): Float64Array {
    const f = zeros(this.system.dimension);
    this.system.rhs(z, f);
    this.rates += f.length;
    return this.coordinates.lift(f);
  }

  private refined(first: Colouring): Colouring {
    const { system, sizes, coordinates } = this;
    const values = zeros(sizes.length);
    let colouring = first;
    for (let count = 0; count < colouring.length && colouring.length < sizes.length && this.rates <= MOST_RATES; ) {
      count = colouring.length;
      colouring.forEach((colour, c) => {
        const factor = 0.5 + random(c, 0) / 2;
        for (const i of colour) values[i] = factor * sizes[i];
      });
      const z = coordinates.nearest(values, this.parameters(0));
      // Cells with different conserved totals differ in their states.
      if (system.dimension < sizes.length) colouring = split(colouring, fullState(system, z));
      colouring = split(colouring, this.ratesAt(z));
    }
    return colouring;
  }

  private singledOut(colouring: Colouring, place: number, variable: number): Colouring {
    const rest = colouring[place].filter((i) => i !== variable);
    return this.refined(colouring.toSpliced(place, 1, [variable], rest));
  }

  private holds(g: Permutation): boolean {
    const { system, coordinates } = this;
    const n = system.dimension;
    const sizes = coordinates.restrict(this.sizes);
    const trials = zeros(g.length);
    for (const [seed, spread] of SPREADS.entries()) {
      const z = system.start.map((value, i) => (value || sizes[i]) * (1 + spread * (2 * random(i, seed) - 1)));
      z.set(this.parameters(seed), n);
      const state = fullState(system, z);
      const image = z.slice();
      image.set(coordinates.restrict(tabulate(g.length, (i) => state[g[i]])));
      const slack = EXACT * maxAbs(state);
      if (fullState(system, image).some((value, i) => Math.abs(value - state[g[i]]) > slack)) return false;
      const [own, other] = [z, image].map((at) => this.ratesAt(at));
      const [near, far] = [1, 2].map((k) => this.ratesAt(z.map((x, i) => x * (1 + PROBE * random(i, seed + k)))));
      for (const [i, j] of g.entries()) {
        if (Number.isFinite(own[j]) !== Number.isFinite(other[i])) return false;
        const terms = Math.abs(own[j]) + (Math.abs(near[j] - own[j]) + Math.abs(far[j] - own[j])) / PROBE;
        if (Math.abs(other[i] - own[j]) > EXACT * terms) return false;
        if (Number.isFinite(terms)) trials[i]++;
      }
    }
    return trials.every((count) => count >= FEWEST_TRIALS);
  }
}

/**
 * The symmetry that holds for all values of the free parameters in `ranges`, if there is any. Variables with different
 * `marks` are not exchanged. None is sought in a map, a forced system, a boundary-value problem or a model with angles
 * or constraints. Nor with delays, which can break a symmetry that f has.
 */
export function findSymmetry(
  system: System,
  ranges: readonly Interval[],
  marks: readonly string[] = [],
): Symmetry | undefined {
  const { variables, discrete, forcing, boundary, angles } = system;
  if (
    variables.length < 2 ||
    discrete ||
    forcing ||
    boundary ||
    angles?.length ||
    system.isSingularNear ||
    system.holdsAmounts ||
    system.delays
  )
    return undefined;
  const all = identity(variables.length);
  const search = new Search(system, ranges);
  const group = search.group(
    [...new Set(all.map((i) => marks[i]))].map((mark) => all.filter((i) => marks[i] === mark)),
  );
  return group && group.order > 1 ? { group, coordinates: search.coordinates } : undefined;
}
