import {
  type Adaptation,
  type Coordinate,
  type Curve,
  type Ending,
  type Event,
  type Lengths,
  type Point,
  parameterScale,
  type Range,
  type Spectrum,
  type StabilityRule,
  trailingCoordinates,
  type Work,
} from '@bautin/continuation';
import type { System } from '@bautin/equations';
import { type Chain, copyOf, maxAbs, tabulate, zeros } from '@bautin/linalg';
import { Collocation } from '../collocation/collocation.ts';
import { type Gauge, gaugeOf, STRETCH_WEIGHT } from '../collocation/gauge.ts';
import { type LocalScales, localScalesOf } from '../collocation/local-scales.ts';
import type { Mesh } from '../collocation/mesh.ts';
import { betterMesh, includeRates, intervalErrors } from '../collocation/mesh-control.ts';
import { floquetSpectrum } from '../floquet/floquet.ts';
import { stiffnessOf } from '../floquet/variational.ts';
import { cycleEvents, cycleStability } from './cycle-events.ts';

/** What stays the same along a branch of cycles. */
export interface Family {
  readonly system: System;
  /** One for each free parameter. */
  readonly ranges: readonly Range[];
  /** The error allowed in the shape of a cycle, relative to its size. */
  readonly tolerance: number;
  readonly work: Work & { intervals: number };
  /** The sizes of the state variables where the branch began. */
  readonly sizes: Float64Array;
  /** The period doublings that lie between it and the first cycles. */
  readonly doublings: number;
  /** The mesh must resolve the linearised flow too, as where a multiplier defines the curve. */
  readonly resolvesRates?: boolean;
  readonly firstPeriod: number;
  readonly firstStep: number;
  stepLimit(curve: CycleCurve, point: Point<Cycle>): number;
  end(point: Point<Cycle>, previous: Point<Cycle>): Ending<Cycle> | undefined;
}

export interface Cycle {
  readonly curve: CycleCurve;
  /** Where the curve's mesh has moved to at this cycle. */
  readonly mesh: Mesh;
  /** The logarithms of the multipliers, without the trivial one. */
  readonly spectrum: Spectrum | undefined;
  /** NaN at the singular point where a branch begins. */
  readonly borderedDeterminant: number;
  /** The cycle has no amplitude: it is a Hopf point. */
  readonly atRest?: boolean;
  /** For each interval. */
  readonly errors: Float64Array;
}

const LENGTHS = { largestStep: 0.4, cautiousStep: 0.02, deepestFall: 0, singularGap: 1e-3, resolution: 1e-9 };
const STEPS_PER_RANGE = 20;
/** A step is refused if the error at its end is this many times the tolerance. */
const WORST_ERROR = 30;
/** The memory that a mesh may take, in numbers; about 120 for each interval and square of a variable. */
const MOST_NUMBERS = 4e7;
const MOST_INTERVALS = 2000;
/** As for equilibria, a scale falls no lower than this part of the largest that it has been. */
const MEMORY = 0.25;

export type CycleAdaptation = Adaptation<Cycle> & { readonly curve: CycleCurve };

interface Discretisation {
  readonly mesh: Mesh;
  /** The least scale of each variable. */
  readonly floors: Float64Array;
  /** The unknowns of the cycle from which the mesh moves as little as it can. */
  readonly reference: Float64Array;
  /** A function on the mesh with the slopes of that cycle; or, if it has no amplitude, of a small one beside it. */
  readonly shape: Float64Array;
  readonly allowedError: number;
  /** The mesh has been halved, to refine a special point. */
  readonly refined?: boolean;
  readonly collocation?: Collocation;
}

/** A branch of cycles near one of them: the collocation equations on a mesh with a fixed number of intervals. */
export class CycleCurve implements Curve<Cycle> {
  readonly events: readonly Event<Cycle>[] = cycleEvents;
  readonly stability: StabilityRule<Cycle> = cycleStability;
  readonly family: Family;
  readonly mesh: Mesh;
  readonly lengths: Lengths;
  readonly work: Work;
  readonly parameters: readonly Coordinate[];
  readonly logPeriod: number;
  readonly comparable: readonly number[];
  /** Of the state, by the extent of the cycle, and of the parameter. */
  readonly scales: Float64Array;
  /** Every interval counts the same, so that a short spike is not lost in a long period. */
  readonly weights: Float64Array;
  private readonly discretisation: Discretisation;
  private readonly collocation: Collocation;
  private spare: Collocation | undefined;
  private readonly gauge: Gauge;
  private readonly localScales: LocalScales;

  constructor(family: Family, discretisation: Discretisation) {
    const { mesh, floors, reference, shape } = discretisation;
    const { n, size } = mesh;
    const { low, high } = mesh.bounds(reference);
    this.family = family;
    this.discretisation = discretisation;
    this.mesh = mesh;
    this.work = family.work;
    this.parameters = trailingCoordinates(family.system.names.slice(n));
    this.logPeriod = -1 - this.parameters.length;
    this.comparable = [...this.parameters.map(({ index }) => index), this.logPeriod];
    this.lengths = { firstStep: family.firstStep, ...LENGTHS };
    this.collocation = discretisation.collocation ?? new Collocation(family.system, mesh);
    this.scales = zeros(n + family.ranges.length);
    const { scales } = this;
    const weights = zeros(reference.length);
    for (let i = 0; i < n; i++) {
      scales[i] = Math.max(floors[i], high[i] - low[i]);
      weights[i] = 1 / (size * scales[i] * scales[i]);
    }
    for (let e = n; e < size; e++) weights[e] = weights[e - n];
    weights.fill(STRETCH_WEIGHT / mesh.intervals, size, mesh.periodAt);
    weights[mesh.periodAt] = 1;
    for (let k = 0; k < family.ranges.length; k++) {
      scales[n + k] = parameterScale(family.ranges[k], reference[mesh.periodAt + 1 + k]);
      weights[mesh.periodAt + 1 + k] = 1 / scales[n + k] ** 2;
    }
    this.weights = weights;
    this.localScales = localScalesOf(mesh, reference, this.scales);
    this.gauge = gaugeOf(mesh, reference, shape, this.scales);
  }

  residual(u: Float64Array, out: Float64Array): void {
    this.collocation.evaluate(this.gauge, u, out);
  }

  linearise(u: Float64Array, border: Float64Array, out: Float64Array): boolean {
    return this.factor(u, [border], out);
  }

  /** As `linearise`, with one border for each free parameter. */
  factor(u: Float64Array, borders: readonly Float64Array[], out: Float64Array): boolean {
    return this.condense(this.collocation, u, out) && this.collocation.factor(this.mesh, borders);
  }

  /** The chain's links at `u`, in a workspace that leaves the last factorisation alone. `out` is scratch. */
  linksAt(u: Float64Array, out: Float64Array): Chain | undefined {
    this.spare ??= new Collocation(this.family.system, this.mesh, true);
    return this.condense(this.spare, u, out) ? this.spare.chain : undefined;
  }

  private condense(collocation: Collocation, u: Float64Array, out: Float64Array): boolean {
    collocation.evaluate(this.gauge, u, out, this.localScales);
    return collocation.condense(this.gauge, u, this.localScales);
  }

  solve(x: Float64Array): void {
    this.collocation.solve(this.mesh, x);
  }

  describe(u: Float64Array): Cycle | undefined {
    const { collocation, scales } = this;
    const mesh = this.mesh.movedTo(u);
    const errors = intervalErrors(collocation, mesh, u, this.flows(u), scales);
    if (!(maxAbs(errors) <= this.discretisation.allowedError)) return undefined;
    if (this.family.resolvesRates)
      includeRates(errors, stiffnessOf(collocation, mesh, u), mesh.scheme.degree, this.family.tolerance);
    const { sign, log } = collocation.determinant();
    collocation.factoredAt = u;
    const spectrum = floquetSpectrum(
      collocation,
      mesh,
      u,
      this.localScales,
      this.family.tolerance / (this.discretisation.refined ? 4096 : 1),
    );
    return { curve: this, mesh, spectrum, errors, borderedDeterminant: sign * Math.exp(Math.max(-600, log)) };
  }

  /** f at each knot. */
  private flows(u: Float64Array): Float64Array {
    const { mesh } = this;
    const { sampler } = this.collocation;
    const flows = zeros(mesh.intervals * mesh.n);
    sampler.useParametersOf(u);
    for (let j = 0; j < mesh.intervals; j++) {
      sampler.moveTo(u, j * mesh.stride);
      const f = sampler.rhs();
      for (let i = 0; i < mesh.n; i++) flows[j * mesh.n + i] = f[i];
    }
    return flows;
  }

  /** The distance along the tangent at which the cycle would shrink to a point; infinite if it grows. */
  distanceToRest({ u, tangent, solution }: Point<Cycle>): number {
    if (solution.atRest) return Infinity;
    const mesh = solution.curve === this ? solution.mesh : this.mesh;
    const { n, size } = mesh;
    const { weights } = this;
    const centre = mesh.mean(u);
    const drift = mesh.mean(tangent);
    let squares = 0;
    let shrinking = 0;
    for (let i = 0; i < n; i++) {
      for (let e = i; e < size; e += n) {
        const swing = u[e] - centre[i];
        squares += weights[i] * swing * swing;
        shrinking -= weights[i] * swing * (tangent[e] - drift[i]);
      }
    }
    return shrinking > 0 ? squares / shrinking : Infinity;
  }

  /** A huge multiplier gives no warning before it swings through 1 and back, but the parameter's slope does. */
  margins({ tangent }: Point<Cycle>): number[] {
    const slope = tangent[this.mesh.periodAt + 1] / this.scales[this.mesh.n];
    return [Math.abs(slope) > 10 * this.family.tolerance ? slope : Number.NaN];
  }

  stepLimit(point: Point<Cycle>): number {
    const { n, periodAt } = this.mesh;
    let acrossRange = Infinity;
    for (let k = 0; n + k < this.scales.length; k++)
      acrossRange = Math.min(acrossRange, this.scales[n + k] / Math.abs(point.tangent[periodAt + 1 + k]));
    // A step through a Hopf point would come back along the same cycles, half a period out of phase.
    return Math.min(
      acrossRange / STEPS_PER_RANGE,
      0.6 * this.distanceToRest(point),
      this.family.stepLimit(this, point),
    );
  }

  adapt(point: Point<Cycle>): CycleAdaptation {
    const { solution } = point;
    const { tolerance } = this.family;
    const most = Math.min(MOST_INTERVALS, 2 * Math.ceil(MOST_NUMBERS / (240 * this.mesh.n ** 2)));
    const worst = maxAbs(solution.errors);
    const mesh = betterMesh(solution.mesh, solution.errors, tolerance, most) ?? solution.mesh;
    this.family.work.intervals = Math.max(this.family.work.intervals, mesh.intervals);
    return this.onMesh(mesh, point, WORST_ERROR * Math.max(tolerance, Math.min(worst / 10, 10 * tolerance)));
  }

  refine(point: Point<Cycle>): CycleAdaptation {
    return this.onMesh(this.mesh.movedTo(point.u).halved(), point, Infinity, true);
  }

  end(point: Point<Cycle>, previous: Point<Cycle>): Ending<Cycle> | undefined {
    return this.family.end(point, previous);
  }

  /** The phase is arbitrary, so two cycles are compared by their period, parameters and mean. */
  coincide(a: Point<Cycle>, b: Point<Cycle>): boolean {
    const { n } = this.mesh;
    const [first, second] = [a, b].map(({ u, solution: { mesh } }) => [
      ...mesh.mean(u),
      ...u.subarray(mesh.periodAt + 1),
      u[mesh.periodAt],
    ]);
    const [one, other] = [a, b].map(({ u, solution: { mesh } }) => mesh.bounds(u));
    const sameExtent = one.high.every((high, i) => Math.abs(high - other.high[i]) < 0.05 * this.scales[i]);
    return (
      sameExtent &&
      first.every(
        (value, i) => Math.abs(value - second[i]) < 1e-4 * (i < n + this.family.ranges.length ? this.scales[i] : 1),
      )
    );
  }

  /** A curve of another family that begins at `reference`, with the scales that this one has reached. */
  offshoot(family: Family, mesh: Mesh, reference: Float64Array): CycleCurve {
    const allowedError = 10 * WORST_ERROR * family.tolerance;
    return new CycleCurve(family, { mesh, floors: this.nextFloors(), reference, shape: reference, allowedError });
  }

  private nextFloors(): Float64Array {
    const { floors } = this.discretisation;
    return tabulate(floors.length, (i) => Math.max(floors[i], MEMORY * this.scales[i]));
  }

  private onMesh(mesh: Mesh, { u, solution }: Point<Cycle>, allowedError: number, refined?: boolean): CycleAdaptation {
    const source = solution.curve === this ? solution.mesh : this.mesh.movedTo(u);
    const direction = (values: Float64Array): Float64Array =>
      mesh === source ? values : mesh.resample(source, values);
    const reference = mesh === source ? u : mesh.unknowns(direction(u), u.subarray(source.periodAt));
    const floors = this.nextFloors();
    const collocation = mesh.intervals === source.intervals ? this.collocation : undefined;
    const curve = new CycleCurve(this.family, {
      mesh,
      floors,
      reference,
      shape: reference,
      allowedError,
      refined,
      collocation,
    });
    // On the same mesh only the gauge is new. The point satisfies it, and the stages need not be factored again.
    const regauge = (border: Float64Array): boolean => {
      this.collocation.useGauge(curve.gauge);
      return this.collocation.factor(mesh, [border]);
    };
    const refactor = mesh === source && this.collocation.factoredAt === u ? regauge : undefined;
    return { curve, u: copyOf(reference), direction, redefined: true, refactor };
  }
}
