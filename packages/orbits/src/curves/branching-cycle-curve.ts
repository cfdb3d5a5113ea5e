// The curve of branch points of cycles. The cycles' own matrix K, with two borders, is singular on it, with the null
// vector φ. The unfolded equations F(u) = β·ψ are solved with K all the same, by block elimination:
//
//     β = φ·K⁻¹r / φ·K⁻¹ψ,     x = K⁻¹(r − β·ψ), less its part along K⁻¹ψ.
//
// Neither suffers from the singularity. β is a ratio of two large numbers with the same error, and what is left of r lies
// in the range of K. The mesh need not have the symmetry of the cycle: β then takes up its error.
import { APART, CrossingSystem, type Unfolded } from '@bautin/bifurcations';
import { type Adaptation, Failure, normalTo, type Point } from '@bautin/continuation';
import {
  addScaled,
  combine,
  dot,
  genericVector,
  normalised,
  rescale,
  resized,
  tabulate,
  unitVector,
  weightedDot,
  weightedNorm,
  zeros,
} from '@bautin/linalg';
import type { CycleAdaptation, CycleCurve } from '../cycles/cycle-curve.ts';
import { asForcing, branchingForm, residualOf } from './branching-form.ts';
import type { SpecialCycle, SpecialKind } from './special-cycle.ts';
import { SpecialCycleCurve } from './special-cycle-curve.ts';

/** The step of the second differences of F, at which their truncation and their rounding are both about 10⁻⁸. */
const DIFFERENCE_STEP = 1e-4;
/** A matrix with a pivot of exactly 0 is factored this far along the curve's frame instead, which rounding still resolves. */
const OFF_SINGULAR = 1e-12;
/** The sheets meet if β, over its curvature, is within this many times the tolerance of the mesh. */
const MESH_SAFETY = 10;

/** Whether the unfolding is 0 at a point of the curve, so that it is a branch point. */
export function cyclesMeet({ solution: { branching, cycle } }: Point<SpecialCycle>): boolean {
  return (branching?.parting ?? 0) <= MESH_SAFETY * cycle.curve.family.tolerance;
}

/** Unit vectors at right angles, in the metric. */
function orthonormal(weights: Float64Array, vectors: readonly Float64Array[]): Float64Array[] {
  const done: Float64Array[] = [];
  for (const vector of vectors) {
    const rest = done.reduce((left, unit) => combine(left, -weightedDot(weights, unit, left), unit), vector);
    done.push(normalised(weights, rest));
  }
  return done;
}

export class BranchingCycleCurve extends SpecialCycleCurve {
  /** Along the curve, and across it. */
  private readonly rows: Float64Array[];
  /** φ as a row, and ψ. Both are found at the first factorisation. */
  private singular: { row: Float64Array; psi: Float64Array } | undefined;
  /** At the last step, for its sign. */
  private nullVector: Float64Array | undefined;
  private crossing: { system: CrossingSystem; border: Float64Array } | undefined;

  /** Of the two `directions`, the first is to be held by the corrector's border, and the second lies across the curve. */
  constructor(kind: SpecialKind, cycles: CycleCurve, u: Float64Array, directions: readonly Float64Array[]) {
    super(kind, cycles, u, directions);
    this.rows = orthonormal(cycles.weights, directions).map((direction) => normalTo(cycles, direction));
  }

  /** The slopes come from the factorisation, so it is made anew. */
  override residual(u: Float64Array, out: Float64Array): void {
    if (!this.linearise(u, this.crossing?.border ?? this.rows[0], out)) out.fill(Number.NaN);
  }

  override linearise(u: Float64Array, border: Float64Array, out: Float64Array): boolean {
    const unfolded = this.unfold(u.slice());
    if (!unfolded) return false;
    this.crossing = { system: new CrossingSystem(unfolded, border), border };
    return this.crossing.system.factor(out);
  }

  override solve(x: Float64Array): void {
    this.crossing?.system.solve(x);
  }

  override describe(u: Float64Array): SpecialCycle | Failure {
    if (!this.crossing) return new Failure('the equations could not be factored');
    const { unfolded, sharpness } = this.crossing.system;
    const branching = branchingForm(this.cycles, u, unfolded, sharpness, this.nullVector);
    this.nullVector ??= branching.direction;
    const cycle = this.cycles.describe(u);
    // The mesh takes an unfolding for an error of its own.
    if (cycle instanceof Failure) return branching.parting > MESH_SAFETY * this.cycles.family.tolerance ? APART : cycle;
    return {
      cycle,
      unknowns: u,
      kind: this.kind,
      surface: unfolded.directions.slice(0, 2),
      slopeError: 0,
      steepest: sharpness,
      heading: [0, 1],
      branching,
    };
  }

  protected override lifted(
    { tangent, solution }: Point<SpecialCycle>,
    inner: CycleAdaptation,
  ): Adaptation<SpecialCycle> {
    const directions = [tangent, solution.surface[0]].map(inner.direction);
    const curve = new BranchingCycleCurve(this.kind, inner.curve, inner.u, directions);
    curve.nullVector = solution.branching && inner.direction(solution.branching.direction);
    return { curve, u: inner.u, redefined: true, direction: inner.direction };
  }

  /** K⁻¹r, for an r that may lack the entries of the borders. */
  private inverse(r: Float64Array): Float64Array {
    const x = resized(r, this.weights.length);
    this.cycles.solve(x);
    return x;
  }

  /**
   * ψ is the sum of two trials, each weighted by its part along the left null vector. φ itself has none at a double
   * multiplier, and a generic vector has little.
   */
  private findSingular(): { row: Float64Array; psi: Float64Array } {
    const { weights, mesh, scales } = this.cycles;
    const onMesh = (entry: (e: number) => number): Float64Array => {
      const trial = tabulate(weights.length, (e) => (e < mesh.size ? entry(e) : 0));
      return asForcing(mesh, normalised(weights, trial));
    };
    const generic = genericVector(mesh.size);
    const rough = onMesh((e) => generic[e] * scales[e % mesh.n]);
    const phi = normalised(weights, this.inverse(rough));
    const row = normalTo(this.cycles, phi);
    const trials = [onMesh((e) => phi[e]), rough];
    const [a, b] = trials.map((trial) => dot(row, this.inverse(trial)));
    return { row, psi: combine(rescale(trials[0], a / Math.hypot(a, b)), b / Math.hypot(a, b), rough) };
  }

  private unfold(u: Float64Array): Unfolded | undefined {
    const { cycles, weights, rows } = this;
    const size = weights.length;
    const beside = (): Float64Array => u.map((value, e) => value + (OFF_SINGULAR * rows[1][e]) / (weights[e] || 1));
    if (!cycles.factor(u, rows, zeros(size)) && !cycles.factor(beside(), rows, zeros(size))) return undefined;
    this.singular ??= this.findSingular();
    const { row, psi } = this.singular;
    const response = this.inverse(psi);
    const slope = 1 / dot(row, response);
    const branching = rescale(response, slope);
    const unfolding = (r: Float64Array): number => slope * dot(row, this.inverse(r));
    const solve = (r: Float64Array): Float64Array => {
      const x = this.inverse(r);
      return addScaled(x, -dot(row, x), branching);
    };
    const [along, across] = [size - 2, size - 1].map((at) => {
      const beta = unfolding(unitVector(size, at));
      return { slope: -beta, direction: solve(combine(unitVector(size, at), -beta, resized(psi, size))) };
    });
    return {
      residual: residualOf(cycles, u),
      psi,
      directions: [across.direction, branching, along.direction],
      slopes: [across.slope, slope],
      unfolding,
      solve,
      curvature: (a, b) => {
        const [h, k] = [a, b].map((direction) => DIFFERENCE_STEP / weightedNorm(weights, direction));
        if (h * k === Infinity) return 0;
        const sum = zeros(size - 2);
        for (const i of [1, -1])
          for (const j of [1, -1]) addScaled(sum, i * j, residualOf(cycles, addScaled(combine(u, i * h, a), j * k, b)));
        return unfolding(sum) / (4 * h * k);
      },
    };
  }
}
