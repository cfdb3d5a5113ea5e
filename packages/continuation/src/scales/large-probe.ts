// What sizes need to know of a large model, without an eigenvalue problem for each variable.
import type { System } from '@bautin/equations';
import { type Band, bandOf, dot, genericVector, rescale, sumOverRow } from '@bautin/linalg';
import { entriesAt, jacobiansOf } from '../equilibria/jacobians.ts';
import type { Probe } from './natural-sizes.ts';

const EXPONENTS = [-30, -20, -10, 0, 10, 20, 30];
/** Each group of variables costs a Jacobian. In a wider band some of a group interfere, which only makes sizes smaller. */
const MOST_GROUPS = 23;

/** About the least modulus of an eigenvalue, by inverse iteration. */
function slowestRate(system: System, place: Float64Array): number {
  const solver = jacobiansOf(system).layout.shifted(entriesAt(system, place), { re: 0, im: 0 });
  const x = genericVector(2 * system.dimension);
  const shrinkages = Array.from({ length: 6 }, () => {
    const length = Math.sqrt(dot(solver.solve(x), x));
    rescale(x, 1 / length);
    return 1 / length;
  });
  // The iterates of a complex pair swing from one step to the next.
  return Math.sqrt(shrinkages[4] * shrinkages[5]) || 0;
}

/** Groups of variables that drive each other strongly and about equally, as diffusion makes the values of one field do. */
function fieldsOf({ n, starts, columns, mirrors }: Band, entries: Float64Array): number[][] {
  const diagonal = (i: number): number => Math.abs(entries[columns.indexOf(i, starts[i])]);
  const isLink = (e: number, i: number): boolean =>
    mirrors[e] >= 0 && entries[e] > 0.05 * diagonal(i) && entries[e] > 0.3 * entries[mirrors[e]];
  const seen = new Set<number>();
  const fields: number[][] = [];
  for (let root = 0; root < n; root++) {
    if (seen.has(root)) continue;
    const field = new Set([root]);
    for (const i of field) {
      seen.add(i);
      for (let e = starts[i]; e < starts[i + 1]; e++) {
        if (isLink(e, i) && isLink(mirrors[e], columns[e])) field.add(columns[e]);
      }
    }
    fields.push([...field]);
  }
  return fields;
}

/** In place of eigenvalues it watches the rates √|J_ij·J_ji|, which units do not change either. */
export class LargeProbe implements Probe {
  readonly slowRate: number;
  private readonly system: System;
  private readonly band: Band;
  private readonly z: Float64Array;
  private readonly entries: Float64Array;
  private nonlinearSizes: Float64Array | undefined;

  constructor(system: System, places: readonly Float64Array[]) {
    this.system = system;
    const { band, layout } = jacobiansOf(system);
    this.band = band ?? bandOf(layout);
    [this.z] = places;
    this.entries = entriesAt(system, this.z);
    const fastest = layout.fastestRate(this.entries);
    const slowest = Math.max(...places.map((place) => slowestRate(system, place)));
    // Where the slowest rate is 0 all round, that of diffusion along a line of this length stands in.
    this.slowRate = slowest > 1e-14 * fastest && slowest < Infinity ? slowest : fastest / layout.n ** 2 || 1;
  }

  alters(index: number, change: number): boolean {
    return this.nonlinearSize(index) > 0 && change >= this.nonlinearSize(index);
  }

  nonlinearSize(index: number): number {
    this.nonlinearSizes ??= this.findNonlinearSizes();
    return this.nonlinearSizes[index];
  }

  /** A variable's own decay is mostly diffusion, which does not hold back a push that its neighbours share. */
  responses(sizes: Float64Array): Float64Array {
    const { band, entries } = this;
    const { n } = band;
    const x = new Float64Array(2 * n);
    for (let i = 0; i < n; i++) x[i] = sumOverRow(band, i, (e, j) => (j < n ? 0 : entries[e] * sizes[j]));
    jacobiansOf(this.system).layout.shifted(entries, { re: 0, im: this.slowRate }).solve(x);
    return x.slice(0, n).map((re, i) => Math.hypot(re, x[n + i]) || 0);
  }

  /** Each field gets one size, or every value near a node or a boundary would shorten the steps. */
  share(sizes: Float64Array): void {
    for (const field of fieldsOf(this.band, this.entries)) {
      const largest = field.reduce((most, i) => Math.max(most, sizes[i]), 0);
      for (const i of field) sizes[i] = largest;
    }
  }

  private findNonlinearSizes(): Float64Array {
    const high = new Float64Array(this.band.n).fill(Number.NaN);
    for (const exponent of EXPONENTS.toReversed()) {
      for (const i of this.altering(high.map(() => exponent))) high[i] = exponent;
    }
    for (let width = 5; width > 0.1; width /= 2) {
      for (const i of this.altering(high.map((exponent) => (exponent || 0) - width))) high[i] -= width;
    }
    return high.map((exponent) => (exponent > EXPONENTS[0] ? 10 ** exponent : 0));
  }

  /** The variables that alter a rate when moved by these powers of ten. Those too far apart to interfere move together. */
  private altering(exponents: Float64Array): number[] {
    const { band, entries, slowRate } = this;
    const { n, position, mirrors } = band;
    const apart = Math.min(MOST_GROUPS, 2 * Math.max(band.lower, band.upper) + 1);
    const rate = (of: Float64Array, e: number): number => Math.sqrt(Math.abs(of[e] * of[mirrors[e]]));
    return Array.from({ length: apart }, (_, colour) => {
      const moves = (i: number): boolean => i < n && position[i] % apart === colour;
      const moved = entriesAt(
        this.system,
        this.z.map((value, i) => (moves(i) ? value + 10 ** exponents[i] : value)),
      );
      const change = (e: number): number => (mirrors[e] < 0 ? 0 : Math.abs(rate(moved, e) - rate(entries, e)));
      return [...position.keys()].filter((i) => moves(i) && !(sumOverRow(band, i, change) <= slowRate / 4));
    }).flat();
  }
}
