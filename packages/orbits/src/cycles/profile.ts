// A cycle as users see it: every variable against time, and its extrema.

import type { Point } from '@bautin/continuation';
import { principalTurn, type System } from '@bautin/equations';
import { tabulate, zeros } from '@bautin/linalg';
import type { Mesh } from '../collocation/mesh.ts';
import type { Cycle } from './cycle-curve.ts';

export interface Profile {
  readonly period: number;
  /** From 0 to the period. */
  readonly times: Float64Array;
  /** For each time, a row with each of the system's `variables`. */
  readonly states: Float64Array;
  /** An angle that rotates has the ends of its principal turn. */
  readonly max: Float64Array;
  readonly min: Float64Array;
  /** The most turns that an angle makes, either way. */
  readonly turns: number;
}

/** Newton's steps toward a peak are at most this part of the interval, about the distance between nodes. */
const LONGEST_STEP = 0.2;
/** A peak's place is found to this part of the interval, and so its value to about the square of it. */
const PEAK_TOLERANCE = 1e-7;
/** Enough to cross the interval in the longest steps, and then to converge. */
const MOST_ITERATIONS = 12;

/** The largest value of `sign` times one variable's polynomial on interval j, by Newton's method on its slope from `start`. */
function peakNear(
  mesh: Mesh,
  states: Float64Array,
  columns: number,
  column: number,
  j: number,
  start: number,
  sign: number,
  coefficients: Float64Array,
): number {
  const { degree, basis } = mesh.scheme;
  const first = j * (degree + 1) * columns + column;
  coefficients.fill(0);
  for (let l = 1; l <= degree; l++) {
    const rise = sign * (states[first + l * columns] - states[first]);
    for (let power = 1; power <= degree; power++) coefficients[power] += rise * basis[l * (degree + 1) + power];
  }
  let best = -Infinity;
  for (let iteration = 0, t = start; iteration < MOST_ITERATIONS; iteration++) {
    let value = 0;
    let slope = 0;
    let curvature = 0;
    for (let power = degree; power >= 0; power--) {
      curvature = curvature * t + 2 * slope;
      slope = slope * t + value;
      value = value * t + coefficients[power];
    }
    best = Math.max(best, value);
    const step = curvature < 0 ? -slope / curvature : Math.sign(slope);
    const next = Math.min(1, Math.max(0, t + Math.min(LONGEST_STEP, Math.max(-LONGEST_STEP, step))));
    if (Math.abs(next - t) < PEAK_TOLERANCE) break;
    t = next;
  }
  return sign * states[first] + best;
}

/** The largest value of `sign` times each variable, sought beside every node that is higher than its neighbours. */
function extrema(mesh: Mesh, states: Float64Array, columns: number, sign: number): Float64Array {
  const { nodes } = mesh.scheme;
  const count = mesh.intervals * nodes.length;
  const coefficients = zeros(nodes.length);
  return tabulate(columns, (column) => {
    let best = sign * states[column];
    const last = sign * states[(count - 1) * columns + column];
    const end = sign * states[count * columns + column];
    if (mesh.isOpen && end > last)
      best = Math.max(best, end, peakNear(mesh, states, columns, column, mesh.intervals - 1, 1, sign, coefficients));
    for (let node = 0, before = mesh.isOpen ? -Infinity : last; node < count; node++) {
      const value = sign * states[node * columns + column];
      if (value > before && value >= sign * states[(node + 1) * columns + column]) {
        const j = Math.floor(node / nodes.length);
        const l = node % nodes.length;
        best = Math.max(best, peakNear(mesh, states, columns, column, j, nodes[l], sign, coefficients));
        if (l === 0 && (j > 0 || !mesh.isOpen))
          best = Math.max(
            best,
            peakNear(mesh, states, columns, column, (j || mesh.intervals) - 1, 1, sign, coefficients),
          );
      }
      before = value;
    }
    return sign * best;
  });
}

/** A gain below this part of a variable's extent is the rounding of a conservation law. */
const NO_GAIN = 1e-6;

/** Gives each variable that gains in a period the ends of a turn as its extrema, since its own depend on the phase. */
function coverTurns({ variables, names }: System, { rotations }: Mesh, { states, max, min }: Profile): void {
  variables.forEach((name, k) => {
    const gain = Math.abs(states[states.length - variables.length + k] - states[k]);
    const period = rotations.find(({ index }) => names[index] === name)?.period ?? gain;
    if (gain > NO_GAIN * (max[k] - min[k])) [min[k], max[k]] = principalTurn(period);
  });
}

export function profileOf({ u, solution: { curve, mesh } }: Point<Cycle>): Profile {
  return profileOn(curve.family.system, mesh, u);
}

/** On an open mesh, `period` is the length of the interval. */
export function profileOn(system: System, mesh: Mesh, u: Float64Array): Profile {
  const { n, size } = mesh;
  const end = mesh.isOpen ? mesh.endOf(u) : u;
  const columns = system.variables.length;
  const count = size / n;
  const period = mesh.period(u);
  const z = mesh.withParameters(u, u);
  const state = zeros(columns);
  const states = zeros((count + 1) * columns);
  const times = zeros(count + 1);
  if (columns === n) {
    states.set(u.subarray(0, size));
    for (let i = 0; i < n; i++) states[size + i] = end[i];
    mesh.advance(states, size, 1);
  }
  for (let node = 0; node <= count && columns > n; node++) {
    for (let i = 0; i < n; i++) z[i] = node < count ? u[node * n + i] : end[i];
    if (node === count) mesh.advance(z, 0, 1);
    system.fullState(z, state);
    for (let i = 0; i < columns; i++) states[node * columns + i] = state[i];
  }
  const { nodes } = mesh.scheme;
  for (let j = 0, node = 0; j < mesh.intervals; j++)
    for (let l = 0; l < nodes.length; l++) times[node++] = period * (mesh.knots[j] + mesh.widths[j] * nodes[l]);
  times[count] = period;
  // Radau's last stage is the next knot over again.
  const isNew = (row: number): boolean => row === count || nodes[row % nodes.length] < 1;
  const repeats = nodes[nodes.length - 1] === 1;
  const profile = {
    period,
    times: repeats ? times.filter((_, row) => isNew(row)) : times,
    states: repeats ? states.filter((_, e) => isNew(Math.floor(e / columns))) : states,
    max: extrema(mesh, states, columns, 1),
    min: extrema(mesh, states, columns, -1),
    turns: mesh.rotations.reduce((most, { count }) => Math.max(most, Math.abs(count)), 0),
  };
  if (profile.turns > 0) coverTurns(system, mesh, profile);
  return profile;
}
