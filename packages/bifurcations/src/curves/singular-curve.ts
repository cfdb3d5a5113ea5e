import {
  type Adaptation,
  type Coordinate,
  DenseCurve,
  type Event,
  type Point,
  type Scales,
  type Spectrum,
  spectrumOf,
  trailingCoordinates,
  turningEvents,
  type Work,
} from '@bautin/continuation';
import type { System } from '@bautin/equations';
import { type Complex, deflated, dot, maxAbs, orthonormalised, unitVector } from '@bautin/linalg';
import { type Bordered, type NullSpaces, nearNullSpaces, solveBordered } from '../bordering.ts';
import { DERIVATIVE_SAFETY, Expansion } from '../expansion.ts';
import type { HopfCoefficients } from '../normal-forms/hopf.ts';

/** An equilibrium with critical eigenvalues, on a curve in two parameters. */
export interface Critical {
  readonly expansion: Expansion;
  /** In scaled variables. Their signs are continuous along the curve. */
  readonly nullSpaces: NullSpaces;
  readonly critical: readonly Complex[];
  /** The other eigenvalues. Splitting the critical ones off keeps these accurate where they meet. */
  readonly rest: Spectrum;
  readonly hopf?: HopfCoefficients;
}

/** The length of a null vector at 50° from its border. */
const MOST_SWING = 1.55;
/** The rounding error of an entry of the unit tangent, which comes from second derivatives and two solves. */
const TANGENT_ROUNDING = 1e-12;

/** What rounding and the corrector can add to a part of the tangent, in scaled variables. */
function slopeNoise({ correction, solution }: Point<Critical>): number {
  return TANGENT_ROUNDING + correction + DERIVATIVE_SAFETY * solution.expansion.system.derivativeError[1];
}

function slopeOf({ tangent, solution: { expansion } }: Point<Critical>, index: number): number {
  return tangent[tangent.length + index] / expansion.scales[expansion.scales.length + index];
}

export function turns(parameters: readonly Coordinate[]): Event<Critical>[] {
  return turningEvents(parameters, slopeOf, slopeNoise);
}

/**
 * A minimally augmented system: f = 0, and as many entries of G = 0 as a matrix M made from df/dx loses rank. The
 * unknowns are the state, one more if that is two, and the two parameters. A step costs some factorisations of size n or 2n.
 */
export abstract class SingularCurve extends DenseCurve<Critical> {
  readonly system: System;
  readonly parameters: readonly Coordinate[];
  protected readonly n: number;
  private readonly corank: 1 | 2;
  protected borders: NullSpaces = { right: [], left: [] };

  constructor(system: System, scales: Scales, work: Work, corank: 1 | 2) {
    super(scales, work);
    this.system = system;
    this.parameters = trailingCoordinates(system.names.slice(system.dimension));
    this.n = system.dimension;
    this.corank = corank;
  }

  /** M, of size corank·n, from A = df/dx. It holds A once in each diagonal block. */
  protected abstract matrix(A: Float64Array, u: Float64Array): Float64Array;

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
    const spaces = nearNullSpaces(this.matrix(this.expand(u).A, u), this.corank * this.n, this.corank);
    if (spaces) this.borders = this.chooseBorders(spaces);
    return spaces !== undefined;
  }

  residual(u: Float64Array, out: Float64Array): void {
    this.evaluate(u, out);
  }

  protected differentiate(u: Float64Array, out: Float64Array, jacobian: Float64Array): void {
    const { n, corank } = this;
    const { expansion, right, left } = this.evaluate(u, out);
    const { scales } = expansion;
    const blocks = Array.from({ length: corank }, (_, block) => block * n);
    for (let j = 0; j < n + 2; j++) {
      const column = j < n ? j : j + corank - 1;
      for (let i = 0; i < n; i++) jacobian[i * u.length + column] = expansion.jacobian[i * (n + 2) + j] / scales[j];
      if (corank === 2) for (let i = 0; i < n; i++) jacobian[i * u.length + n] = 0;
      const changes = blocks.map((at) => expansion.form(right[0].subarray(at, at + n), unitVector(n + 2, j)));
      left.forEach((w, k) => {
        const change = blocks.reduce((total, at, block) => total + dot(changes[block], w.subarray(at)), 0);
        jacobian[(n + k) * u.length + column] = -change / scales[j];
      });
    }
    if (corank === 2)
      for (let k = 0; k < 2; k++) jacobian[(n + k) * u.length + n] = -this.extraSlope(u, left[k], right[0]);
  }

  describe(u: Float64Array): Critical | undefined {
    const { expansion, ...nullSpaces } = this.evaluate(u, new Float64Array(u.length));
    // A null vector that has swung far from its border may have passed through infinity, and changed the signs of tests.
    if (![...nullSpaces.right, ...nullSpaces.left].every((vector) => dot(vector, vector) < MOST_SWING ** 2))
      return undefined;
    const { basis, ...found } = this.describeCritical(expansion, u, nullSpaces);
    const { A, n } = expansion;
    const rest = n > this.corank ? spectrumOf(this.system, deflated(A, n, basis), maxAbs(A)) : { modes: [], noise: [] };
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

  private evaluate(u: Float64Array, out: Float64Array): Bordered & { expansion: Expansion } {
    const expansion = this.expand(u);
    const solved = solveBordered(this.matrix(expansion.A, u), this.corank * this.n, this.borders);
    out.set(expansion.f);
    out.set(solved.defect, this.n);
    return { ...solved, expansion };
  }
}
