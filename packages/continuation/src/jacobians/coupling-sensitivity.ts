// What sizes need to know of a large model, without an eigenvalue problem for each variable.
import { type Band, dot, genericVector, rescale, sumOverRow } from '@bautin/linalg';
import { entriesOf, type Jacobians } from './jacobians.ts';
import { BISECTION_STEPS, EXPONENTS, RATE_CHANGE, type Sensitivity, ZERO_RATE } from './sensitivity.ts';

/** Each group of variables costs a Jacobian. In a wider band some of a group interfere, which only makes sizes smaller. */
const MOST_GROUPS = 23;
/** Enough for the order of magnitude of the slowest rate. */
const INVERSE_ITERATIONS = 6;
/** Diffusion couples a cell to each neighbour by 1/2 to 1/6 of its diagonal entry, less what the reaction adds to that. */
const LEAST_COUPLING = 0.05;
/** The least J_ij / J_ji within a field. It is 1 for diffusion alone, and less with advection or an uneven grid. */
const LEAST_SYMMETRY = 0.3;

/** About the least modulus of an eigenvalue, by inverse iteration. */
function slowestRate(jacobians: Jacobians, place: Float64Array): number {
  const solver = jacobians.layout.shifted(entriesOf(jacobians, place), { re: 0, im: 0 });
  const x = genericVector(2 * jacobians.layout.n);
  const shrinkages = Array.from({ length: INVERSE_ITERATIONS }, () => {
    const length = Math.sqrt(dot(solver.solve(x), x));
    rescale(x, 1 / length);
    return 1 / length;
  });
  // The iterates of a complex pair swing from one step to the next.
  return Math.sqrt(shrinkages[INVERSE_ITERATIONS - 2] * shrinkages[INVERSE_ITERATIONS - 1]) || 0;
}

/** Groups of variables that drive each other strongly and about equally, as diffusion makes the values of one field do. */
function fieldsOf({ n, starts, columns, mirrors }: Band, entries: Float64Array): number[][] {
  const diagonal = (i: number): number => Math.abs(entries[columns.indexOf(i, starts[i])]);
  const isLink = (e: number, i: number): boolean =>
    mirrors[e] >= 0 && entries[e] > LEAST_COUPLING * diagonal(i) && entries[e] > LEAST_SYMMETRY * entries[mirrors[e]];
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
export class CouplingSensitivity implements Sensitivity {
  readonly slowRate: number;
  private readonly jacobians: Jacobians;
  private readonly band: Band;
  private readonly z: Float64Array;
  private readonly entries: Float64Array;
  private nonlinearSizes: Float64Array | undefined;

  constructor(jacobians: Jacobians, band: Band, places: readonly Float64Array[]) {
    const { layout } = jacobians;
    this.jacobians = jacobians;
    this.band = band;
    [this.z] = places;
    this.entries = entriesOf(jacobians, this.z);
    const fastest = layout.fastestRate(this.entries);
    const slowest = Math.max(...places.map((place) => slowestRate(jacobians, place)));
    // Where the slowest rate is 0 all round, that of diffusion along a line of this length stands in.
    this.slowRate = slowest > ZERO_RATE * fastest && slowest < Infinity ? slowest : fastest / layout.n ** 2 || 1;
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
    this.jacobians.layout.shifted(entries, { re: 0, im: this.slowRate }).solve(x);
    return x.slice(0, n).map((re, i) => Math.hypot(re, x[n + i]) || 0);
  }

  /** Each field gets one size, or every value near a node or a boundary would shorten the steps. */
  equalise(sizes: Float64Array): void {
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
    for (const width of BISECTION_STEPS) {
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
      const moved = entriesOf(
        this.jacobians,
        this.z.map((value, i) => (moves(i) ? value + 10 ** exponents[i] : value)),
      );
      const change = (e: number): number => (mirrors[e] < 0 ? 0 : Math.abs(rate(moved, e) - rate(entries, e)));
      return [...position.keys()].filter((i) => moves(i) && !(sumOverRow(band, i, change) <= RATE_CHANGE * slowRate));
    }).flat();
  }
}
