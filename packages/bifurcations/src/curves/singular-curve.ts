import {
  type Adaptation,
  CLOSE_LENGTHS,
  type Coordinate,
  type Event,
  factorisationCost,
  type Jacobians,
  jacobiansOf,
  type Lengths,
  type Point,
  ScaledCurve,
  type Scales,
  type Spectrum,
  type SpectrumReader,
  trailingCoordinates,
  turningEvents,
  type Work,
} from '@bautin/continuation';
import type { Iterate, System } from '@bautin/equations';
import { addScaled, type BorderedSystem, type Complex, dot, orthonormalised, tabulate, zeros } from '@bautin/linalg';
import { type Bordered, nearNullSpaces, solveBordered } from '../bordering.ts';
import type { NullSpaces, Shift } from '../borders.ts';
import { DERIVATIVE_SAFETY, Expansion } from '../expansion.ts';
import type { HopfCoefficients } from '../normal-forms/hopf.ts';
import { otherModes } from './other-modes.ts';

/** An equilibrium with critical eigenvalues, on a curve in two parameters. */
export interface Critical {
  readonly expansion: Expansion;
  /** In scaled variables. Their signs are continuous along the curve. */
  readonly nullSpaces: NullSpaces;
  readonly critical: readonly Complex[];
  /** The other eigenvalues: all, or the rightmost of a band or with delays. */
  readonly rest: Spectrum;
  /** The cubic normal form of a Hopf point, or of a map's flip or torus point. */
  readonly hopf?: HopfCoefficients;
  /** On a curve of folds: how far on it would meet a curve of branch points, from the secant of w·df/dp. */
  readonly toBranching?: number;
}

/** The length of a null vector at 50° from its border. */
const MOST_SWING = 1.55;
/** The rounding error of an entry of the unit tangent, which comes from second derivatives and two solves. */
const TANGENT_ROUNDING = 1e-12;
/** With its null vectors, second derivatives and normal form, a factorisation costs this many of a branch. Fitted to timings. */
const RELATIVE_COST = 8;

/** What rounding and the corrector can add to a part of the tangent, in scaled variables. */
export function slopeNoise({ correction, solution }: Point<Critical>): number {
  return TANGENT_ROUNDING + correction + DERIVATIVE_SAFETY * solution.expansion.system.derivativeError[1];
}

export function slopeOf({ tangent, solution: { expansion } }: Point<Critical>, index: number): number {
  return tangent[tangent.length + index] / expansion.scales[expansion.scales.length + index];
}

export function turns(parameters: readonly Coordinate[]): Event<Critical>[] {
  return turningEvents(parameters, slopeOf, slopeNoise);
}

/**
 * A minimally augmented system: f = 0, and as many entries of G = 0 as a matrix M made from df/dx loses rank. The
 * unknowns are the state, one more if that is two, and the two parameters. A step costs some factorisations of size n or 2n,
 * in the system's layout.
 */
export abstract class SingularCurve extends ScaledCurve<Critical> {
  readonly system: System;
  readonly parameters: readonly Coordinate[];
  override readonly lengths: Lengths;
  protected readonly n: number;
  private readonly jacobians: Jacobians;
  private readonly rightmost: SpectrumReader;
  /** Newton's matrix, in scaled unknowns, with the one between the state and the parameters last. */
  private readonly bordered: BorderedSystem;
  private factoredScales: Float64Array = zeros(0);
  private readonly corank: 1 | 2;
  protected borders: NullSpaces = { right: [], left: [] };

  constructor(system: System, scales: Scales, work: Work, corank: 1 | 2) {
    super(scales, work);
    this.system = system;
    this.parameters = trailingCoordinates(system.names.slice(system.dimension));
    this.n = system.dimension;
    this.corank = corank;
    this.jacobians = jacobiansOf(system);
    this.lengths = { ...CLOSE_LENGTHS, ...this.jacobians.lengths };
    this.rightmost = this.jacobians.spectra();
    this.bordered = this.jacobians.layout.bordered(corank + 1);
  }

  /** What M holds beside df/dx. */
  protected shift(_u: Float64Array, _expansion: Expansion): Shift {
    return 0;
  }

  protected abstract describeCritical(
    expansion: Expansion,
    u: Float64Array,
    nullSpaces: NullSpaces,
  ): { basis: Float64Array[]; critical: Complex[]; hopf?: HopfCoefficients };

  /** wᵀ·(dM/du_n)·v, for the unknown between the state and the parameters. */
  protected extraSlope(_u: Float64Array, _w: Float64Array, _v: Float64Array): number {
    return 0;
  }

  /** The borders to go on with, from vectors that span the null spaces. */
  protected chooseBorders({ right, left }: NullSpaces): NullSpaces {
    return { right: orthonormalised(right), left: orthonormalised(left) };
  }

  /** The state and the parameters among the unknowns. */
  zOf(u: Float64Array): Float64Array {
    return this.corank === 1 ? u.slice() : u.filter((_, i) => i !== this.n);
  }

  /** Takes the first borders at a point of the curve. False if the curve is not regular there. */
  anchor(u: Float64Array): boolean {
    this.system.setScales(this.zOf(this.scales.values));
    const expansion = this.expand(u);
    const spaces = nearNullSpaces(expansion, this.shift(u, expansion));
    if (spaces) this.borders = this.chooseBorders(spaces);
    return spaces !== undefined;
  }

  residual(u: Float64Array, out: Float64Array): void {
    this.evaluate(u, out);
  }

  linearise(u: Float64Array, border: Float64Array, out: Float64Array): boolean {
    const { n, corank } = this;
    // Each step of a map's orbit has its own derivatives.
    const { period = 1 } = this.system as Partial<Iterate>;
    this.work.arithmetic += RELATIVE_COST * period * factorisationCost(this.jacobians.layout.columns.length);
    const solved = this.evaluate(u, out);
    const scales = this.scales.values.slice();
    const rows = this.conditionRows(u, solved.expansion, solved);
    rows.push(tabulate(u.length, (j) => border[this.unknownAt(j)] * scales[this.unknownAt(j)]));
    this.factoredScales = scales;
    const column = corank === 2 ? zeros(n) : undefined;
    return this.bordered.factor(solved.expansion.jacobian, rows, zeros(u.length).fill(1), 0, column);
  }

  /** The rows of Newton's matrix below those of f. */
  protected conditionRows(u: Float64Array, expansion: Expansion, { right, left }: NullSpaces): Float64Array[] {
    const { n, corank } = this;
    const scales = this.scales.values;
    const rows = left.map(() => zeros(u.length));
    for (let at = 0; at < corank * n; at += n) {
      const covectors = left.map((w) => w.subarray(at, at + n));
      expansion.gradients(right[0].subarray(at, at + n), covectors).forEach((gradient, k) => {
        addScaled(rows[k].subarray(0, n + 2), -1, gradient);
      });
    }
    if (corank === 2) for (let k = 0; k < 2; k++) rows[k][n + 2] = -this.extraSlope(u, left[k], right[0]) * scales[n];
    return rows;
  }

  solve(x: Float64Array): void {
    this.bordered
      .solve(x)
      .slice()
      .forEach((entry, j) => {
        x[this.unknownAt(j)] = entry * this.factoredScales[this.unknownAt(j)];
      });
  }

  /** The place in u of a column of Newton's matrix. */
  private unknownAt(column: number): number {
    return this.corank === 1 || column < this.n ? column : this.n + ((column - this.n + 1) % 3);
  }

  override stepLimit(point: Point<Critical>): number {
    const { expansion, rest } = point.solution;
    return Math.min(
      this.jacobians.slowsNearZero ? super.stepLimit(point) : this.rangeLimit(point.tangent),
      this.jacobians.stepLimit?.(expansion.z, this.zOf(point.tangent), expansion.scales, rest) ?? Infinity,
    );
  }

  describe(u: Float64Array): Critical | undefined {
    const { expansion, ...nullSpaces } = this.evaluate(u, new Float64Array(u.length));
    // A null vector that has swung far from its border may have passed through infinity, and changed the signs of tests.
    if (![...nullSpaces.right, ...nullSpaces.left].every((vector) => dot(vector, vector) < MOST_SWING ** 2))
      return undefined;
    return this.criticalAt(expansion, u, nullSpaces);
  }

  protected criticalAt(expansion: Expansion, u: Float64Array, nullSpaces: NullSpaces): Critical | undefined {
    const { basis, ...found } = this.describeCritical(expansion, u, nullSpaces);
    const rest = otherModes(expansion, basis, found.critical, this.rightmost, this.work);
    return rest && { ...found, expansion, nullSpaces, rest };
  }

  override adapt(point: Point<Critical>): Adaptation<Critical> {
    const adaptation = super.adapt(point);
    const { expansion, nullSpaces } = point.solution;
    const change = (i: number): number => expansion.scales[i % this.n] / this.scales.values[i % this.n];
    this.borders = this.chooseBorders({
      right: nullSpaces.right.map((v) => v.map((entry, i) => entry * change(i))),
      left: nullSpaces.left.map((w) => w.map((entry, i) => entry / change(i))),
    });
    this.system.setScales(this.zOf(this.scales.values));
    return adaptation;
  }

  protected expand(u: Float64Array): Expansion {
    return new Expansion(this.system, this.zOf(u), this.zOf(this.scales.values));
  }

  protected evaluate(u: Float64Array, out: Float64Array): Bordered & { expansion: Expansion } {
    const expansion = this.expand(u);
    const solved = solveBordered(expansion, this.borders, this.shift(u, expansion));
    out.set(expansion.f);
    out.set(solved.defect, this.n);
    return { ...solved, expansion };
  }
}
