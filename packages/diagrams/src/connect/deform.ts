// Guesses where shooting has no side to bisect on: plain shapes, a step or a hump, deformed into orbits by descent.
import type { System } from '@bautin/equations';
import type { Computation } from '../planner/computation.ts';
import { Descent, type Path, type Pin } from './action.ts';
import { distance, type Ends, faultOfEnds, movedEnds } from './ends.ts';
import { ARRIVED, type Guess } from './straddle.ts';

/** Intervals on either side of the pin. */
const HALF = 60;
/** Each side lasts this many times that of its slowest mode. */
const DURATION = 12;
/** The heights of humps, in parts of the variable's size at rest. One that is below the pulse's own is enough. */
const HEIGHTS: readonly number[] = [1, 3, 10, 30];
/** Humps are tried in so many of the variables, the first. */
const MOST_VARIABLES = 3;
/** The descent is repeated with the extents of the last path for scales, since those of the first shape are a guess. */
const ROUNDS = 3;
/** No scale falls below this part of what it was in one round. */
const LEAST_SCALE = 0.1;
const BALANCING_SWEEPS = 8;
/** The paths of least action that are worth solving from. */
const KEPT = 6;
/** They descend once more on so many times the nodes, which are about as dense as the steps of a shot. */
const REFINEMENT = 3;
/** The action also falls where the free parameter only slows the flow. Such a path ends over this part of its extent from rest. */
const MOST_STRAY = 0.1;

/** Sizes in which each variable drives the others as strongly as they drive it (Osborne), with that at `index` given. */
function balancedSizes({ from, to, sizes }: Ends, index: number, size: number): Float64Array {
  const n = sizes.length;
  const factors = new Float64Array(n).fill(1);
  const coupling = (i: number, j: number): number =>
    i === j ? 0 : (Math.hypot(from.matrix[i * n + j], to.matrix[i * n + j]) * factors[j]) / factors[i];
  for (let sweep = 0; sweep < BALANCING_SWEEPS; sweep++) {
    for (let i = 0; i < n; i++) {
      const driven = factors.reduce((sum, _, j) => sum + coupling(i, j), 0);
      const driving = factors.reduce((sum, _, j) => sum + coupling(j, i), 0);
      if (driven > 0 && driving > 0) factors[i] *= Math.sqrt(driven / driving);
    }
  }
  const unit = size / (sizes[index] * factors[index]);
  return sizes.map((own, i) => Math.max(own * factors[i] * unit, Math.abs(to.z[i] - from.z[i])));
}

/** Densest at 0, where the nodes resolve `rate`, and evenly spaced in asinh(rate · t). */
function timesOf({ from, to }: Ends, rate: number): number[] {
  const slowest = [from.modes[from.unstable - 1].re, -to.modes[to.unstable].re];
  return Array.from({ length: 2 * HALF + 1 }, (_, node) => {
    const reach = Math.asinh((DURATION * rate) / slowest[node < HALF ? 0 : 1]);
    return Math.sinh(reach * (node / HALF - 1)) / rate;
  });
}

/** A front is pinned half way in the variable that changes most. A pulse may rise or fall, in any variable. */
function pinsOf({ from, to, sizes }: Ends): Pin[] {
  const changes = sizes.map((size, i) => Math.abs(to.z[i] - from.z[i]) / size);
  const index = changes.indexOf(Math.max(...changes));
  if (from !== to) return [{ node: HALF, index, value: (from.z[index] + to.z[index]) / 2 }];
  return Array.from(sizes.subarray(0, MOST_VARIABLES)).flatMap((size, i) =>
    HEIGHTS.flatMap((height) =>
      [1, -1].map((sign) => ({ node: HALF, index: i, value: from.z[i] + sign * height * size })),
    ),
  );
}

function shapeOf({ from, to }: Ends, { index, value }: Pin, times: readonly number[], rate: number): Path {
  const states = times.map((time) => {
    const z = from.z.map((start, i) => start + ((to.z[i] - start) * (1 + Math.tanh((rate * time) / 2))) / 2);
    z[index] += (value - (from.z[index] + to.z[index]) / 2) / Math.cosh((rate * time) / 2) ** 2;
    return z;
  });
  return { times, states };
}

function extentsOf({ states }: Path, scales: Float64Array): Float64Array {
  return scales.map((scale, i) => {
    const values = states.map((z) => z[i]);
    return Math.max(LEAST_SCALE * scale, Math.max(...values) - Math.min(...values));
  });
}

/** The equilibria at the path's value of the free parameter, if they can be connected there. */
function endsOf(system: System, first: Ends, { states }: Path): Ends | undefined {
  const ends = movedEnds(system, first, system.dimension, states[0][system.dimension]);
  return ends && !faultOfEnds(system, ends) ? ends : undefined;
}

function strayOf({ from, to }: Ends, { states }: Path, extents: Float64Array): number {
  return Math.max(distance(states[0], from.z, extents), distance(states[states.length - 1], to.z, extents));
}

function refined({ times, states }: Path): Path {
  const places = Array.from({ length: REFINEMENT * (times.length - 1) + 1 }, (_, node) => {
    const k = Math.min(times.length - 2, Math.floor(node / REFINEMENT));
    return { k, part: node / REFINEMENT - k };
  });
  return {
    times: places.map(({ k, part }) => times[k] + part * (times[k + 1] - times[k])),
    states: places.map(({ k, part }) => states[k].map((value, i) => value + part * (states[k + 1][i] - value))),
  };
}

/** Far out in a tail there is only the ripple of the midpoint rule. */
function withoutTails({ ends, times, states }: Guess, extents: Float64Array): Guess {
  const first = Math.max(0, states.findIndex((z) => distance(z, ends.from.z, extents) > ARRIVED) - 1);
  const last = states.findLastIndex((z) => distance(z, ends.to.z, extents) > ARRIVED) + 2;
  return { ends, times: times.slice(first, last), states: states.slice(first, last) };
}

/** Those of least action come first. */
export function* deformedShapes(system: System, ends: Ends): Computation<Guess[]> {
  const { from, to } = ends;
  const moduli = [...from.modes, ...to.modes].map(({ re, im }) => Math.log(Math.hypot(re, im)));
  const rate = Math.exp(moduli.reduce((sum, each) => sum + each) / moduli.length);
  const times = timesOf(ends, rate);
  const descent = new Descent(system, times.length, rate);
  const found: { path: Path; action: number; pin: Pin; scales: Float64Array }[] = [];
  for (const pin of pinsOf(ends)) {
    let scales = balancedSizes(ends, pin.index, Math.abs(pin.value - from.z[pin.index]));
    let [path, action] = [shapeOf(ends, pin, times, rate), Infinity];
    for (let round = 0; round < ROUNDS; round++) {
      ({ path, action } = descent.from(path, pin, scales));
      scales = extentsOf(path, scales);
      yield;
    }
    const moved = action < Infinity ? endsOf(system, ends, path) : undefined;
    if (moved && strayOf(moved, path, scales) < MOST_STRAY) found.push({ path, action, pin, scales });
  }
  const finer = new Descent(system, REFINEMENT * 2 * HALF + 1, rate);
  const guesses: Guess[] = [];
  for (const { path: coarse, pin, scales } of found.sort((a, b) => a.action - b.action).slice(0, KEPT)) {
    const { path } = finer.from(refined(coarse), { ...pin, node: REFINEMENT * pin.node }, scales);
    const moved = endsOf(system, ends, path);
    if (moved) guesses.push(withoutTails({ ...path, ends: moved }, scales));
    yield;
  }
  return guesses;
}
