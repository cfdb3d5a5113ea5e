// The curve of branch points of equilibria. With three rows that span the null space of J = df/dz, and ψ near its left
// null vector, the matrix of the unfolded equations is
//
//     | J     ψ |
//     | rows  0 |
//
// It is regular also where df/dx has a double eigenvalue 0, as when one of the two sheets folds.
import {
  type Adaptation,
  type Event,
  jacobiansOf,
  type Point,
  ranked,
  type Scales,
  type StabilityRule,
  turningEvents,
  type Work,
} from '@bautin/continuation';
import type { System } from '@bautin/equations';
import {
  type BorderedSystem,
  type Complex,
  dot,
  genericVector,
  maxAbs,
  orthonormalised,
  product,
  resized,
  sumOverRow,
  tabulate,
  unitVector,
  zeros,
} from '@bautin/linalg';
import { borderedSystem, nearNullSpaces } from '../bordering.ts';
import type { NullSpaces } from '../borders.ts';
import { DERIVATIVE_SAFETY, type Expansion } from '../expansion.ts';
import { nearestOther } from './criticality.ts';
import { doubleEigenvalue, quadraticTerm, unfoldingOf } from './fold-curve.ts';
import { type Critical, SingularCurve, slopeNoise, slopeOf } from './singular-curve.ts';
import { CrossingSystem, type Unfolded } from './unfolded.ts';

/** The rounding error of w·f over the size of its equations, which may hold far larger terms that cancel. */
const MOST_PARTING = 1e-11;
/** A parameter that parts the branches at more than this rate, in that size, does so clear of the error of w. */
const MOST_UNFOLDING = 1e-5;
/** A coefficient below this part of that size is 0 but for the error of the point and its null vectors. */
const COEFFICIENT_NOISE = 1e-10;
/** An eigenvalue below this part of the largest rate is 0, at a point that was interpolated. */
const ZERO_EIGENVALUE = 1e-7;

/** The size of the equation w·f. Its first derivatives may all vanish, so its second ones count too. */
function sizeOf(expansion: Expansion, w: Float64Array): number {
  const { n, layout, jacobian } = expansion;
  const second = expansion.form(genericVector(n + 2), genericVector(n + 2, 5));
  const rows = tabulate(n, (i) => Math.abs(second[i]) + sumOverRow(layout, i, (e) => Math.abs(jacobian[e])));
  return dot(w.map(Math.abs), rows);
}

/** Whether the unfolding is 0 at a point of the curve, so that it is a branch point. */
export function sheetsMeet({ solution: { expansion, nullSpaces } }: Point<Critical>): boolean {
  const [w] = nullSpaces.left;
  return Math.abs(dot(w, expansion.f)) <= MOST_PARTING * sizeOf(expansion, w);
}

/** Whether a parameter unfolds an eigenvalue 0, as at a fold. At a branch point that persists, neither does. */
export function isUnfolded(expansion: Expansion): boolean {
  const w = nearNullSpaces(expansion)?.left[0];
  const most = MOST_UNFOLDING + DERIVATIVE_SAFETY * expansion.system.derivativeError[0];
  return !w || Math.hypot(...unfoldingOf(expansion, w)) > most * sizeOf(expansion, w);
}

/** The error of the null vectors beside a multiple point: that of the other eigenvalues, over their distance from 0. */
function nullVectorNoise({ solution: { rest } }: Point<Critical>): number {
  return Math.max(0, ...rest.modes.map(({ re, im }, k) => Math.min(1, rest.noise[k] / Math.hypot(re, im)) || 0));
}

function coefficientNoise(point: Point<Critical>, order: 1 | 2): number {
  const { expansion, nullSpaces } = point.solution;
  const error = COEFFICIENT_NOISE + DERIVATIVE_SAFETY * (point.correction + expansion.system.derivativeError[order]);
  return (error + nullVectorNoise(point)) * sizeOf(expansion, nullSpaces.left[0]);
}

function quadraticCoefficient(point: Point<Critical>): number {
  return dot(point.solution.nullSpaces.left[0], quadraticTerm(point));
}

/** w·C(v, v, v) − 3·w·B(v, h) with A·h = B(v, v), whose sign tells to which side a pitchfork opens. NaN if it is none. */
export function pitchforkCoefficient(point: Point<Critical>): number {
  if (Math.abs(quadraticCoefficient(point)) > coefficientNoise(point, 1)) return Number.NaN;
  const { expansion, nullSpaces } = point.solution;
  const [{ n }, [v], [w]] = [expansion, nullSpaces.right, nullSpaces.left];
  const h = borderedSystem(expansion, nullSpaces).solve(resized(quadraticTerm(point), n + 1));
  return dot(w, expansion.form(v, v, v)) - 3 * dot(w, expansion.form(v, h.subarray(0, n)));
}

/** At a double eigenvalue 0 another curve of branch points may cross. With two eigenvectors it is no `BT`. */
function eventsOf(double: string): Event<Critical>[] {
  return [
    { ...doubleEigenvalue(double), singular: true },
    { type: 'BP', singular: true, test: nearestOther, noise: ({ solution }) => solution.rest.noise[0] ?? 0 },
    { type: 'DBP', watch: true, test: quadraticCoefficient, noise: (point) => coefficientNoise(point, 1) },
    { type: 'DBP', watch: true, test: pitchforkCoefficient, noise: (point) => coefficientNoise(point, 2) },
  ];
}

const STABILITY: StabilityRule<Critical> = {
  spectrum: ({ rest }) => ranked(rest),
  isPair: ({ im }) => im !== 0,
  crossing: ({ im }) => (im === 0 ? 'BP' : 'ZH'),
};

/** Two unit vectors at right angles to `along` in the span of three, then `along` itself. */
function frameAlong(along: Float64Array, span: readonly Float64Array[]): Float64Array[] {
  const others = orthonormalised(span).sort((a, b) => Math.abs(dot(a, along)) - Math.abs(dot(b, along)));
  const [own, ...across] = orthonormalised([along, others[0], others[1]]);
  return [...across, own];
}

/** With u = z. It serves for the orbits of a map too, whose other multipliers are watched only at 1. */
export class BranchingCurve extends SingularCurve {
  override readonly events: readonly Event<Critical>[];
  readonly stability: StabilityRule<Critical> | undefined;
  private readonly matrix: BorderedSystem;
  /** The rows, in scaled unknowns. */
  private frame: Float64Array[] = [];
  private last: { system: CrossingSystem; border: Float64Array } | undefined;

  constructor(system: System, scales: Scales, work: Work, isMap: boolean = false) {
    super(system, scales, work, 1);
    this.events = [
      ...eventsOf(isMap ? 'R1' : 'BT'),
      ...turningEvents(this.parameters, slopeOf, (point) => slopeNoise(point) + nullVectorNoise(point)),
    ];
    this.stability = isMap ? undefined : STABILITY;
    this.matrix = jacobiansOf(system).layout.bordered(3);
  }

  /** Whether a parameter parts the branches at `u`, to first order. */
  isUnfoldedAt(u: Float64Array): boolean {
    return isUnfolded(this.expand(u));
  }

  /** Any rows give the null space. In it, the curve runs along the null vector of β's Hessian: a column of its adjugate. */
  override anchor(u: Float64Array): boolean {
    if (!super.anchor(u)) return false;
    this.frame = orthonormalised([0, 1, 2].map((k) => genericVector(u.length, 1000 * k + 3)));
    const unfolded = this.unfold(u);
    if (!unfolded) return false;
    const span = orthonormalised(unfolded.directions.map((direction) => this.scaled(direction)));
    const inUnits = span.map((direction) => product(direction, this.scales.values));
    const hessian = inUnits.map((a) => inUnits.map((b) => unfolded.curvature(a, b)));
    const [weights] = [0, 1, 2]
      .map((k) => {
        const [p, q] = [hessian[(k + 1) % 3], hessian[(k + 2) % 3]];
        return tabulate(3, (j) => p[(j + 1) % 3] * q[(j + 2) % 3] - p[(j + 2) % 3] * q[(j + 1) % 3]);
      })
      .sort((a, b) => maxAbs(b) - maxAbs(a));
    const along = tabulate(u.length, (i) => span.reduce((sum, direction, k) => sum + weights[k] * direction[i], 0));
    this.frame = frameAlong(along, span);
    return maxAbs(weights) > 0;
  }

  /** The slopes come from the factorisation, so it is made anew. */
  override residual(u: Float64Array, out: Float64Array): void {
    if (!this.linearise(u, this.last?.border ?? this.frame[2], out)) out.fill(Number.NaN);
  }

  override linearise(u: Float64Array, border: Float64Array, out: Float64Array): boolean {
    const unfolded = this.unfold(u);
    if (!unfolded) return false;
    this.last = { system: new CrossingSystem(unfolded, border), border };
    return this.last.system.factor(out);
  }

  override solve(x: Float64Array): void {
    this.last?.system.solve(x);
  }

  /** Where 0 has two eigenvectors the borders single out neither, and either will do. */
  override describe(u: Float64Array): Critical | undefined {
    const found = super.describe(u);
    if (found) return found;
    const { borders } = this;
    const expansion = this.expand(u);
    const nullSpaces = nearNullSpaces(expansion);
    const either = nullSpaces && this.criticalAt(expansion, u, nullSpaces);
    const zero = ZERO_EIGENVALUE * Math.max(expansion.largestRate(), sizeOf(expansion, borders.left[0]));
    return either?.rest.modes.some(({ re, im }) => Math.hypot(re, im) < zero) ? either : undefined;
  }

  override adapt(point: Point<Critical>): Adaptation<Critical> {
    const span = this.unfold(point.u)?.directions;
    const adaptation = super.adapt(point);
    const scaled = span?.map((direction) => this.scaled(direction));
    if (scaled) this.frame = frameAlong(orthonormalised([this.scaled(point.tangent)])[0], scaled);
    return adaptation;
  }

  protected describeCritical(
    _expansion: Expansion,
    _u: Float64Array,
    { right }: NullSpaces,
  ): { basis: Float64Array[]; critical: Complex[] } {
    return { basis: [right[0]], critical: [{ re: 0, im: 0 }] };
  }

  private scaled(direction: Float64Array): Float64Array {
    return direction.map((entry, i) => entry / this.scales.values[i]);
  }

  private unfold(u: Float64Array): Unfolded | undefined {
    const { n, matrix } = this;
    const expansion = this.expand(u);
    const [size, [psi]] = [n + 3, this.borders.left];
    const rows = this.frame.map((row) => resized(row, size));
    if (!matrix.factor(expansion.jacobian, rows, zeros(size).fill(1), 0, psi)) return undefined;
    const inUnits = (x: Float64Array): Float64Array => product(x.subarray(0, n + 2), expansion.scales);
    const solved = rows.map((_, k) => matrix.solve(unitVector(size, n + k)));
    const w = matrix.solveTransposed(unitVector(size, n + 2)).subarray(0, n);
    return {
      residual: expansion.f,
      psi,
      directions: solved.map(inUnits),
      slopes: solved.map((direction) => -direction[n + 2]),
      unfolding: (r) => dot(w, r),
      solve: (r) => inUnits(matrix.solve(resized(r, size))),
      curvature: (a, b) => dot(w, expansion.form(this.scaled(a), this.scaled(b))),
    };
  }
}
