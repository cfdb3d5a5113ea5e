// Permutations act on all of a system's variables, while it computes with those that no conservation law determines.
import { DenseSystem, tabulate, zeros } from '@bautin/linalg';
import { fullState } from '../by-name.ts';
import type { System } from '../system.ts';

/** A determined variable changes by the sum of these multiples of the changes of entries of x. */
interface Law {
  readonly variable: number;
  readonly terms: [entry: number, factor: number][];
}

export class Coordinates {
  private readonly system: System;
  /** For each entry of x, its place among the variables. */
  private readonly places: readonly number[];
  private readonly laws: readonly Law[];
  private solveGram: ReturnType<typeof gramSolver> | undefined;

  constructor(system: System) {
    const { variables, names, dimension, start } = system;
    const determined = new Map(variables.map((name, i) => [name, i]));
    this.system = system;
    this.places = names.slice(0, dimension).map((name) => determined.get(name) as number);
    for (const name of names.slice(0, dimension)) determined.delete(name);
    this.laws = [...determined.values()].map((variable) => ({ variable, terms: [] }));
    if (this.laws.length === 0) return;
    const origin = zeros(start.length);
    const totals = fullState(system, origin);
    // A power of two above the totals, beside which they round nothing away.
    const step = 2 ** Math.ceil(Math.log2(totals.reduce((sum, total) => sum + Math.abs(total), 1)));
    for (let j = 0; j < dimension; j++) {
      const moved = fullState(system, origin.with(j, step));
      for (const { variable, terms } of this.laws)
        if (moved[variable] !== totals[variable]) terms.push([j, (moved[variable] - totals[variable]) / step]);
    }
  }

  /** The change of all variables, for the change of x that `values` has from `at` on. */
  lift(values: Float64Array, at: number = 0): Float64Array {
    const full = zeros(this.system.variables.length);
    for (let j = 0; j < this.places.length; j++) full[this.places[j]] = values[at + j];
    for (const { variable, terms } of this.laws)
      for (const [j, factor] of terms) full[variable] += factor * values[at + j];
    return full;
  }

  restrict(full: Float64Array): Float64Array {
    return tabulate(this.places.length, (j) => full[this.places[j]]);
  }

  /** The z with these parameters whose state is nearest to `full`. Unlike `restrict`, it treats all variables alike. */
  nearest(full: Float64Array, parameters: readonly number[]): Float64Array {
    const { laws, places } = this;
    const z = tabulate(places.length + parameters.length, (j) =>
      j < places.length ? full[places[j]] : parameters[j - places.length],
    );
    if (laws.length === 0) return z;
    // With the laws' factors D and their misfits r, x moves by Dᵀ·(I + D·Dᵀ)⁻¹·r.
    const state = fullState(this.system, z);
    const misfits = tabulate(laws.length, (k) => full[laws[k].variable] - state[laws[k].variable]);
    this.solveGram ??= gramSolver(laws.map(({ terms }) => terms));
    this.solveGram(misfits);
    for (const [k, { terms }] of laws.entries()) for (const [j, factor] of terms) z[j] += factor * misfits[k];
    return z;
  }
}

/** Solves with I + D·Dᵀ in place. Most laws of a network share no variable, and have only their diagonal entry. */
function gramSolver(laws: readonly Law['terms'][]): (vector: Float64Array) => void {
  const uses = new Map<number, number>();
  for (const [j] of laws.flat()) uses.set(j, (uses.get(j) ?? 0) + 1);
  const diagonal = laws.map((terms) => terms.reduce((sum, [, c]) => sum + c * c, 1));
  const linked = [...laws.keys()].filter((k) => laws[k].some(([j]) => uses.get(j) !== 1));
  const gram = new DenseSystem(linked.length);
  for (const [a, k] of linked.entries()) {
    const row = new Map(laws[k]);
    for (const [b, other] of linked.entries())
      gram.matrix[a * linked.length + b] = laws[other].reduce((sum, [j, c]) => sum + c * (row.get(j) ?? 0), +(a === b));
  }
  if (linked.length > 0) gram.factor(zeros(linked.length).fill(1));
  return (vector) => {
    const part = tabulate(linked.length, (a) => vector[linked[a]]);
    if (linked.length > 0) gram.solve(part);
    for (let k = 0; k < vector.length; k++) vector[k] /= diagonal[k];
    for (const [a, k] of linked.entries()) vector[k] = part[a];
  };
}
