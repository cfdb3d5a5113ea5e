import {
  type Adaptation,
  type Coordinate,
  type Curve,
  type Ending,
  type Event,
  Failure,
  type Lengths,
  type Neutrality,
  type Point,
  type Range,
  type Spectrum,
  type StabilityRule,
  trailingCoordinates,
  unlessFailed,
  type Work,
} from '@bautin/continuation';
import type { FixedSubspace } from '@bautin/equations';
import { type Chain, copyOf, maxAbs } from '@bautin/linalg';
import { Clock } from '../collocation/clock.ts';
import { type Gauge, gaugeOf, heldGauge } from '../collocation/gauge.ts';
import { type LocalScales, localScalesOf } from '../collocation/local-scales.ts';
import type { Mesh } from '../collocation/mesh.ts';
import { betterMesh, errorLimit } from '../collocation/mesh-control.ts';
import { cycleEvents, cycleStability, type Linearisation } from '../floquet/events.ts';
import { acrossCorner, beyondCorner, limitBeforeCorner } from '../forced/corners.ts';
import { anchorsFor, meshFor } from '../forced/periods.ts';
import { isSamePhase } from '../forced/phase.ts';
import { solverFor } from '../solvers/choice.ts';
import type { CycleSolver, Factored, SolverSettings } from '../solvers/cycle-solver.ts';
import { DirectSolver } from '../solvers/direct.ts';
import { isSameCycle } from './comparison.ts';
import {
  distanceToZeroAmplitude,
  joinedSpan,
  LENGTHS,
  raisedFloors,
  type Span,
  STEPS_PER_RANGE,
  scalesOf,
  stepScalesOf,
  TOWARD_HOPF,
  weightsOf,
} from './metric.ts';
import { nearestOnMesh, projectOnMesh, repeatingMesh } from './symmetric.ts';

/** What stays the same along a branch of cycles. */
export interface Family extends SolverSettings {
  /** One for each free parameter. */
  readonly ranges: readonly Range[];
  readonly work: Work & { intervals: number };
  /** The sizes of the state variables where the branch began. */
  readonly sizes: Float64Array;
  /** The period doublings that lie between it and the first cycles. */
  readonly doublings: number;
  /** Periods that no step may pass twice. */
  readonly periods?: readonly number[];
  /** The cycles are held within it. Their multipliers are still those in the whole space. */
  readonly subspace?: FixedSubspace | undefined;
  readonly firstPeriod: number;
  readonly firstStep: number;
  stepLimit(curve: CycleCurve, point: Point<Cycle>): number;
  end(point: Point<Cycle>, previous: Point<Cycle>): Ending<Cycle> | undefined;
}

/** A family before its first cycle is known. */
export type UnstartedFamily = Omit<Family, 'firstStep' | 'firstPeriod' | 'sizes'>;

export interface Cycle extends Linearisation {
  readonly curve: CycleCurve;
  /** Where the curve's mesh has moved to at this cycle. */
  readonly mesh: Mesh;
  /** The cycle has no amplitude: it is a Hopf point. */
  readonly atRest?: boolean;
  /** Why there is no `spectrum`. The cycle itself is sound, so the branch goes on. */
  readonly spectrumFailure?: Failure;
  /** For each interval. */
  readonly errors: Float64Array;
}

/** Along a conservative family the error of the mesh moves the parameter, and with it the multiplier, by less than this. */
const NEUTRALITY: Neutrality = { slope: 1e-6, rate: 1e-6 };
/** The parameter's scaled slope has a sign once it is this many times the tolerance. */
const SLOPE_NOISE = 10;
/** Halving the mesh divides an error of order 12 by this, and the multipliers are made as much more accurate. */
const REFINED_GAIN = 2 ** 12;

export type CycleAdaptation = Adaptation<Cycle> & { readonly curve: CycleCurve };

interface Discretisation {
  readonly mesh: Mesh;
  /** The least scale of each variable. */
  readonly floors: Float64Array;
  /** Of the branch's earlier cycles. */
  readonly span?: Span;
  /** The unknowns of the cycle from which the mesh moves as little as it can. */
  readonly reference: Float64Array;
  /** A function on the mesh with the slopes of that cycle; or, if it has no amplitude, of a small one beside it. */
  readonly shape: Float64Array;
  readonly allowedError: number;
  /** The mesh has been halved, to refine a special point. */
  readonly refined?: boolean;
  readonly solver?: CycleSolver | undefined;
}

/** A branch of cycles near one of them: the collocation equations on a mesh with a fixed number of intervals. */
export class CycleCurve implements Curve<Cycle> {
  readonly events: readonly Event<Cycle>[] = cycleEvents;
  readonly stability: StabilityRule<Cycle> = cycleStability;
  readonly neutrality: Neutrality = NEUTRALITY;
  readonly family: Family;
  readonly mesh: Mesh;
  readonly lengths: Lengths;
  readonly work: Work;
  readonly parameters: readonly Coordinate[];
  readonly logPeriod: number;
  readonly comparable: readonly number[];
  /** Of the state, by the extent of the cycle, and of the parameter. */
  readonly scales: Float64Array;
  readonly weights: Float64Array;
  /** Of all cycles of the branch so far. */
  readonly span: Span;
  private readonly discretisation: Discretisation;
  private readonly solver: CycleSolver;
  private spare: DirectSolver | undefined;
  private readonly gauge: Gauge;
  private readonly localScales: LocalScales;

  constructor(family: Family, discretisation: Discretisation) {
    const { mesh, floors, reference, shape } = discretisation;
    this.family = family;
    this.discretisation = discretisation;
    this.mesh = mesh;
    this.work = family.work;
    this.parameters = trailingCoordinates(family.system.names.slice(mesh.n));
    this.logPeriod = -1 - this.parameters.length;
    this.comparable = [...this.parameters.map(({ index }) => index), this.logPeriod];
    this.lengths = { firstStep: family.firstStep, ...LENGTHS };
    this.solver = discretisation.solver ?? solverFor(family, mesh);
    const anchors = anchorsFor(family.system, mesh, reference);
    const bounds = mesh.span(reference);
    this.span = joinedSpan(bounds, discretisation.span);
    this.scales = scalesOf(mesh, reference, bounds, floors, family.ranges, anchors !== undefined);
    const stepScales = stepScalesOf(this.scales, this.span);
    this.weights = weightsOf(mesh, stepScales, anchors !== undefined);
    this.localScales = localScalesOf(mesh, reference, this.scales);
    this.gauge = anchors
      ? heldGauge(mesh, reference, new Clock(anchors, mesh, reference, this.scales))
      : gaugeOf(mesh, reference, shape, stepScales);
  }

  residual(u: Float64Array, out: Float64Array): void {
    this.solver.residual(this.gauge, u, out);
  }

  linearise(u: Float64Array, border: Float64Array, out: Float64Array): boolean {
    return this.factor(u, [border], out);
  }

  /** As `linearise`, with one border for each free parameter. */
  factor(u: Float64Array, borders: readonly Float64Array[], out: Float64Array): boolean {
    return this.solver.condense(this.gauge, u, out, this.localScales) && this.solver.factor(this.mesh, borders);
  }

  /** The chain's links at `u`, in a workspace that leaves the last factorisation alone. `out` is scratch. */
  linksAt(u: Float64Array, out: Float64Array): Chain | undefined {
    this.spare ??= new DirectSolver(this.family, this.mesh, true);
    return this.spare.condense(this.gauge, u, out, this.localScales) ? this.spare.chain : undefined;
  }

  /** The multipliers of the linearised flow along `u`, which need not be a solution. Otherwise as `linksAt`. */
  spectrumAt(u: Float64Array, out: Float64Array): Spectrum | undefined {
    if (!this.linksAt(u, out) || !this.spare) return undefined;
    return unlessFailed(this.spare.floquet(this.factored(this.mesh.movedTo(u), u)));
  }

  private factored(mesh: Mesh, u: Float64Array): Factored {
    const { refined = false } = this.discretisation;
    const tolerance = this.family.tolerance / (refined ? REFINED_GAIN : 1);
    return { mesh, u, scales: this.localScales, tolerance, refined };
  }

  solve(x: Float64Array): void {
    this.solver.solve(this.mesh, x);
    if (this.family.subspace) projectOnMesh(this.family.subspace, this.mesh, x);
  }

  describe(u: Float64Array): Cycle | Failure {
    const { solver, scales } = this;
    const mesh = this.mesh.movedTo(u);
    const errors = solver.errors(mesh, u, scales);
    if (!(maxAbs(errors) <= this.discretisation.allowedError))
      return new Failure('the error of the cycle on its mesh is too large');
    solver.includeRates(errors, mesh, u, scales);
    const { floquet, determinant } = solver.analyse(this.factored(mesh, u));
    return {
      curve: this,
      mesh,
      spectrum: unlessFailed(floquet),
      spectrumFailure: floquet instanceof Failure ? floquet : undefined,
      errors,
      borderedDeterminant: determinant,
    };
  }

  /** The distance along the tangent at which the cycle would shrink to a point; infinite if it grows. */
  distanceToHopf({ u, tangent, solution }: Point<Cycle>): number {
    if (solution.atRest || this.gauge.clock || this.mesh.rotations.length > 0) return Infinity;
    const mesh = solution.curve === this ? solution.mesh : this.mesh;
    return distanceToZeroAmplitude(mesh, this.weights, u, tangent);
  }

  /** A huge multiplier gives no warning before it passes 1 and returns, but the parameter's slope does. */
  margins({ u, tangent }: Point<Cycle>): number[] {
    const toPeriods = (this.family.periods ?? []).map((period) => u[this.mesh.periodAt] - Math.log(period));
    const slope = tangent[this.mesh.parametersAt] / this.scales[this.mesh.n];
    return [Math.abs(slope) > SLOPE_NOISE * this.family.tolerance ? slope : Number.NaN, ...toPeriods];
  }

  stepLimit(point: Point<Cycle>): number {
    const { n, parametersAt } = this.mesh;
    let acrossRange = Infinity;
    for (let k = 0; n + k < this.scales.length; k++)
      acrossRange = Math.min(acrossRange, this.scales[n + k] / Math.abs(point.tangent[parametersAt + k]));
    return Math.min(
      acrossRange / STEPS_PER_RANGE,
      TOWARD_HOPF * this.distanceToHopf(point),
      limitBeforeCorner(this, point),
      this.family.stepLimit(this, point),
    );
  }

  adapt(point: Point<Cycle>): CycleAdaptation {
    const { solution } = point;
    const { tolerance, system, subspace } = this.family;
    const better = betterMesh(solution.mesh, solution.errors, tolerance, this.solver.mostIntervals);
    const u = beyondCorner(this, point) ?? point.u;
    const wanted = meshFor(system, solution.mesh, u, better, maxAbs(solution.errors) <= tolerance);
    const mesh = wanted === solution.mesh ? wanted : repeatingMesh(subspace, wanted);
    this.family.work.intervals = Math.max(this.family.work.intervals, mesh.intervals);
    const adaptation = this.onMesh(mesh, { u, solution }, errorLimit(tolerance, maxAbs(solution.errors)));
    return u === point.u ? adaptation : acrossCorner(adaptation);
  }

  refine(point: Point<Cycle>): CycleAdaptation {
    return this.onMesh(this.mesh.movedTo(point.u).halved(), point, Infinity, true);
  }

  end(point: Point<Cycle>, previous: Point<Cycle>): Ending<Cycle> | undefined {
    return this.family.end(point, previous);
  }

  coincide(a: Point<Cycle>, b: Point<Cycle>): boolean {
    const [first, second] = [a, b].map(({ u, solution }) => ({ mesh: solution.mesh, u }));
    return isSameCycle(this.family.system, first, second, this.scales) && isSamePhase(a, b);
  }

  /** A curve of another family that begins at `reference`, with the scales that this one has reached. */
  withFamily(family: Family, mesh: Mesh, reference: Float64Array): CycleCurve {
    const allowedError = errorLimit(family.tolerance);
    return new CycleCurve(family, {
      mesh,
      floors: this.nextFloors(),
      span: this.span,
      reference,
      shape: reference,
      allowedError,
    });
  }

  private nextFloors(): Float64Array {
    return raisedFloors(this.discretisation.floors, this.scales);
  }

  private onMesh(
    mesh: Mesh,
    { u, solution }: Pick<Point<Cycle>, 'u' | 'solution'>,
    allowedError: number,
    refined?: boolean,
  ): CycleAdaptation {
    const source = solution.curve === this ? solution.mesh : this.mesh.movedTo(u);
    const direction = (values: Float64Array): Float64Array =>
      mesh === source ? values : mesh.resample(source, values);
    const carried = mesh === source ? u : mesh.unknowns(direction(u), u.subarray(source.periodAt));
    const reference = nearestOnMesh(this.family.subspace, mesh, carried);
    const floors = this.nextFloors();
    const solver = this.solver.on(mesh);
    const curve = new CycleCurve(this.family, {
      mesh,
      floors,
      span: this.span,
      reference,
      shape: reference,
      allowedError,
      refined,
      solver,
    });
    // On the same mesh only the gauge is new. The point satisfies it, and the stages need not be factored again.
    const regauge = (border: Float64Array): boolean => {
      solver.useGauge(curve.gauge);
      return solver.factor(mesh, [border]);
    };
    const refactor = mesh === source && reference === u && solver.isFactoredAt(u) ? regauge : undefined;
    return { curve, u: copyOf(reference), direction, redefined: true, refactor };
  }
}
