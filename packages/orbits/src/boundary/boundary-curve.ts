import {
  type Adaptation,
  type Coordinate,
  type Curve,
  type Event,
  Failure,
  type Lengths,
  type Point,
  trailingCoordinates,
  type Work,
} from '@bautin/continuation';
import { breaksOf } from '@bautin/equations';
import { combine, copyOf, maxAbs } from '@bautin/linalg';
import { type Anchors, Clock, nextAnchored } from '../collocation/clock.ts';
import { type Gauge, gaugeOf, heldGauge } from '../collocation/gauge.ts';
import type { LocalScales } from '../collocation/local-scales.ts';
import type { Mesh } from '../collocation/mesh.ts';
import { betterMesh, errorLimit } from '../collocation/mesh-control.ts';
import { includeRates } from '../collocation/mesh-errors.ts';
import type { Sampler } from '../collocation/sampler.ts';
import { samplerOf } from '../collocation/timed-sampler.ts';
import { FIRST_STEP, LENGTHS, raisedFloors, STEPS_PER_RANGE, weightsOf } from '../cycles/metric.ts';
import { DirectSolver } from '../solvers/direct.ts';
import { ConditionRows } from './condition-rows.ts';
import { type Modes, modesOf } from './modes.ts';
import { distanceToSteepZero } from './poles.ts';
import type { BoundaryProblem, Collocated, OnMesh } from './problem.ts';
import { firstFloors, scalesAt } from './scales.ts';

export interface BoundarySolution extends Collocated {
  readonly curve: BoundaryCurve;
}

export type BoundaryAdaptation = Adaptation<BoundarySolution> & { readonly curve: BoundaryCurve };

/** What a curve takes over from the one before it. */
export interface Inherited {
  /** The least scale of each variable and free unknown. */
  readonly floors?: Float64Array;
  /** A solution with a larger error is refused. Default: none is. */
  readonly allowedError?: number;
  readonly solver?: DirectSolver | undefined;
}

/** Branch points lie about π apart in the phase of the linearised flow, which a step changes by at most this. */
const MOST_PHASE = 1;
/** The phase's slope is a difference over this length, below which it shortens no step. */
const PHASE_PROBE = 2e-3;

/**
 * A concentration that falls toward 0 often turns away at the last moment, and beyond may lie a pole too weak for the
 * mesh to notice. So a step goes at most this part of the way, until one of the second length crosses.
 */
const TOWARD_ZERO = 0.8;
const ACROSS_ZERO = 1e-5;

/** The ends, and the jumps of the equations between them. */
export function anchorsOf(problem: BoundaryProblem, { mesh, u }: OnMesh): Anchors {
  const { forcing } = problem.system;
  if (forcing) return (z) => [0, ...breaksOf(forcing, z), forcing.period(z)];
  const held = mesh.period(u);
  return (z) => [0, problem.length?.(z) ?? held];
}

/**
 * The solutions of a boundary-value problem near one of them, by collocation on an open mesh.
 * The first n conditions have the places of the last link among the equations, and the others those of q.
 */
export class BoundaryCurve implements Curve<BoundarySolution> {
  readonly problem: BoundaryProblem;
  readonly mesh: Mesh;
  readonly events: readonly Event<BoundarySolution>[];
  readonly lengths: Lengths = { firstStep: FIRST_STEP, ...LENGTHS };
  readonly work: Work;
  readonly parameters: readonly Coordinate[];
  readonly comparable: readonly number[];
  /** Of z. */
  readonly scales: Float64Array;
  readonly weights: Float64Array;
  readonly conditions: ConditionRows;
  private readonly floors: Float64Array;
  private readonly allowedError: number;
  private readonly anchors: Anchors;
  private readonly solver: DirectSolver;
  private readonly gauge: Gauge;
  private readonly localScales: LocalScales;
  private sampler: Sampler | undefined;

  constructor(problem: BoundaryProblem, reference: OnMesh, inherited: Inherited = {}) {
    const { mesh, u } = reference;
    const { system, ranges } = problem;
    this.problem = problem;
    this.mesh = mesh;
    this.events = problem.events ?? [];
    this.work = problem.work;
    this.parameters = trailingCoordinates(system.names.slice(system.names.length - ranges.length));
    this.comparable = this.parameters.map(({ index }) => index);
    this.floors = inherited.floors ?? firstFloors(problem, reference);
    this.allowedError = inherited.allowedError ?? Infinity;
    this.solver = inherited.solver ?? new DirectSolver(problem, mesh);
    this.scales = scalesAt(problem, reference, this.floors);
    system.setScales(this.scales);
    const conditions = problem.conditions(reference, this.scales);
    this.weights = weightsOf(mesh, this.scales, !conditions.knotsMove);
    this.localScales = new Array(mesh.intervals).fill(this.scales);
    this.anchors = anchorsOf(problem, reference);
    const clock = new Clock(this.anchors, mesh, u, this.scales);
    this.gauge = conditions.knotsMove ? gaugeOf(mesh, u, u, this.scales) : heldGauge(mesh, u, clock);
    this.conditions = new ConditionRows(conditions, reference, clock, this.scales);
  }

  residual(u: Float64Array, out: Float64Array): void {
    this.solver.residual(this.gauge, u, out);
    this.writeConditions(u, out, false);
  }

  linearise(u: Float64Array, border: Float64Array, out: Float64Array): boolean {
    return this.factor(u, [border], out);
  }

  /** As `linearise`, with as many borders as the conditions leave dimensions. Their equations come last. */
  factor(u: Float64Array, borders: readonly Float64Array[], out: Float64Array): boolean {
    const isCondensed = this.solver.condense(this.gauge, u, out, this.localScales);
    return (
      this.writeConditions(u, out, true) &&
      isCondensed &&
      this.solver.factor(this.mesh, [...this.conditions.rows, ...borders])
    );
  }

  solve(x: Float64Array): void {
    const { norms } = this.conditions;
    for (let b = 0; b < norms.length; b++) x[this.placeOfCondition(b)] /= norms[b];
    this.solver.solve(this.mesh, x);
  }

  describe(u: Float64Array): BoundarySolution | Failure {
    const { solver, scales } = this;
    const mesh = this.mesh.movedTo(u);
    const errors = solver.errors(mesh, u, scales);
    if (!(maxAbs(errors) <= this.allowedError))
      return new Failure('the error of the solution on its mesh is too large');
    solver.includeRates(errors, mesh, u, scales);
    if (this.problem.hasBranchPoints)
      includeRates(errors, this.modesAt(u).angles, mesh.scheme.degree, this.problem.tolerance);
    return { curve: this, mesh, errors, borderedDeterminant: solver.determinant() };
  }

  stepLimit({ u, tangent }: { readonly u?: Float64Array; readonly tangent: Float64Array }): number {
    const across = this.parameters.map(({ index }) => (this.scales.at(index) ?? 0) / Math.abs(tangent.at(index) ?? 0));
    const limits = [Math.min(...across) / STEPS_PER_RANGE];
    if (u && this.problem.watchesZeros) {
      const distance = distanceToSteepZero(this.problem.system, { mesh: this.mesh, u }, tangent, this.scales);
      limits.push(Math.max(ACROSS_ZERO, TOWARD_ZERO * distance));
    }
    if (u && this.problem.hasBranchPoints) {
      const turn = Math.abs(this.modesAt(combine(u, PHASE_PROBE, tangent)).phase - this.modesAt(u).phase);
      limits.push(PHASE_PROBE * Math.max(1, MOST_PHASE / turn));
    }
    return Math.min(...limits);
  }

  adapt({ u, solution }: Pick<Point<BoundarySolution>, 'u' | 'solution'>): BoundaryAdaptation {
    const { tolerance, work } = this.problem;
    const worst = maxAbs(solution.errors);
    const better = betterMesh(solution.mesh, solution.errors, tolerance, this.solver.mostIntervals);
    const mesh = nextAnchored(
      solution.mesh,
      this.anchors(solution.mesh.withParameters(u, u)),
      better,
      worst <= tolerance,
    );
    work.intervals = Math.max(work.intervals, mesh.intervals);
    return this.onMesh(mesh, { mesh: solution.mesh, u }, errorLimit(tolerance, worst));
  }

  refine({ u }: Pick<Point<BoundarySolution>, 'u'>): BoundaryAdaptation {
    const mesh = this.mesh.movedTo(u);
    return this.onMesh(mesh.halved(), { mesh, u }, Infinity);
  }

  /** A curve with the scales that this one has reached, near other unknowns: on a longer interval, say, or of a like problem. */
  near(reference: OnMesh, problem: BoundaryProblem = this.problem, allowedError: number = Infinity): BoundaryCurve {
    const solver = problem.system === this.problem.system ? this.solver.on(reference.mesh) : undefined;
    return this.successor(problem, reference, {
      floors: raisedFloors(this.floors, this.scales),
      allowedError,
      solver,
    });
  }

  protected successor(problem: BoundaryProblem, reference: OnMesh, inherited: Inherited): BoundaryCurve {
    return new BoundaryCurve(problem, reference, inherited);
  }

  /** Where a condition lies among the equations. */
  placeOfCondition(b: number): number {
    const { n, size, stride, parametersAt } = this.mesh;
    return b < n ? size - stride + b : parametersAt + b - n;
  }

  private modesAt(u: Float64Array): Modes {
    this.sampler ??= samplerOf(this.problem.system);
    return modesOf(this.sampler, this.gauge.clock as Clock, this.mesh, u, this.scales);
  }

  private writeConditions(u: Float64Array, out: Float64Array, withDerivatives: boolean): boolean {
    const { conditions } = this;
    const isSound = conditions.evaluate(u, withDerivatives);
    for (let b = 0; b < conditions.count; b++) out[this.placeOfCondition(b)] = conditions.values[b];
    return isSound;
  }

  private onMesh(mesh: Mesh, { mesh: source, u }: OnMesh, allowedError: number): BoundaryAdaptation {
    const direction = (values: Float64Array): Float64Array =>
      mesh === source ? values : mesh.resample(source, values);
    const reference = mesh === source ? u : mesh.unknowns(direction(u), u.subarray(source.periodAt));
    const curve = this.near({ mesh, u: reference }, this.problem, allowedError);
    return { curve, u: copyOf(reference), direction, redefined: true };
  }
}
