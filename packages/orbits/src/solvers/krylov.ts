import { type Failure, type Spectrum, unlessFailed } from '@bautin/continuation';
import type { BandedJacobian } from '@bautin/equations';
import { type Band, tabulate, unitVector, zeros } from '@bautin/linalg';
import { leadingMultipliers } from '../banded/multipliers.ts';
import { GrowthBound, netDecay, rotationRate } from '../banded/rates.ts';
import { Shooting } from '../banded/shooting.ts';
import { stageWidths, Transfers } from '../banded/transfers.ts';
import type { Gauge } from '../collocation/gauge.ts';
import type { LocalScales } from '../collocation/local-scales.ts';
import type { Mesh } from '../collocation/mesh.ts';
import { intervalsWithin } from '../collocation/mesh-control.ts';
import { includeRates, intervalErrors, RESOLVED_RATE } from '../collocation/mesh-errors.ts';
import { writeResiduals } from '../collocation/residuals.ts';
import { characteristicOf } from '../floquet/events.ts';
import { withinRates } from '../floquet/leading.ts';
import type { CycleSolver, Factored, SolverSettings } from './cycle-solver.ts';
import { DirectSolver } from './direct.ts';

/** The part of its residual that a solve leaves. A correction is followed by another, and a tangent is not. */
const LEFT = { ofCorrection: 1e-6, ofTangent: 1e-9 };
/** A parameter's scaled slope below this many tolerances has no sign that the multipliers must agree with. */
const LOST_SLOPE = 100;
/** Up to this many variables, the direct solver takes over a branch on which this one is strained. */
const MOST_FOR_DIRECT = 200;
/** It is strained by a multiplier with log |μ| above this, which costs a sweep half its digits, */
const STRAINING_GROWTH = 15;
/** and by more than this many sweeps for each variable at one cycle, for which elimination is cheaper. */
const STRAINING_SWEEPS = 1;

/** The numbers that an interval keeps. */
export function numbersPerInterval(band: Band, degree: number): number {
  const [lower, upper] = stageWidths(band, degree);
  return band.n * degree * (lower + upper + 6) + band.columns.length;
}

/** For a banded model, one free parameter and Radau's scheme: GMRES, and the leading multipliers by Arnoldi's method. */
export class KrylovSolver implements CycleSolver {
  readonly mostIntervals: number;
  private readonly settings: SolverSettings;
  private readonly jacobian: BandedJacobian;
  private readonly transfers: Transfers;
  private readonly shooting: Shooting;
  private readonly growth: GrowthBound;
  /** f at each stage, where the equations were last factored. */
  private readonly flows: Float64Array;
  private gauge: Gauge | undefined;
  private factoredAt: Float64Array | undefined;
  /** The parameter's part of the tangent, if that has been solved for with these factors. */
  private slope: number | undefined;
  /** Rate × time of the modes that each interval must resolve. */
  private rates: Float64Array | undefined;
  /** At the last cycle at which it could be told. */
  private determinant: number | undefined;
  private isStrained: boolean = false;

  constructor(settings: SolverSettings, jacobian: BandedJacobian, mesh: Mesh) {
    this.settings = settings;
    this.jacobian = jacobian;
    this.transfers = new Transfers(jacobian, mesh.scheme, mesh.intervals, settings.work);
    this.shooting = new Shooting(this.transfers);
    this.growth = new GrowthBound(jacobian.band);
    this.flows = zeros(mesh.size);
    this.mostIntervals = intervalsWithin(numbersPerInterval(jacobian.band, mesh.scheme.degree));
  }

  residual(gauge: Gauge, u: Float64Array, out: Float64Array): void {
    const { mesh } = gauge;
    const { n, stride, size } = mesh;
    const z = mesh.withParameters(u, u);
    const f = zeros(n);
    for (let at = 0; at < size; at += n) {
      if (at % stride === 0) continue;
      for (let i = 0; i < n; i++) z[i] = u[at + i];
      this.settings.system.rhs(z, f);
      out.set(f, at);
    }
    writeResiduals(gauge, u, out, out);
  }

  condense(gauge: Gauge, u: Float64Array, out: Float64Array, scales: LocalScales): boolean {
    this.gauge = gauge;
    this.factoredAt = this.rates = undefined;
    const isRegular = this.transfers.factor(gauge.mesh, u, scales, this.flows);
    writeResiduals(gauge, u, this.flows, out);
    return isRegular;
  }

  useGauge(gauge: Gauge): void {
    this.gauge = gauge;
  }

  factor(_mesh: Mesh, [border]: readonly Float64Array[]): boolean {
    this.slope = undefined;
    return this.gauge !== undefined && this.shooting.factor(this.gauge, border);
  }

  solve(mesh: Mesh, x: Float64Array): void {
    const { parametersAt } = mesh;
    const last = x[parametersAt];
    const isTangent = last !== 0 && x.findIndex((entry) => entry !== 0) === parametersAt;
    this.shooting.solve(mesh, x, isTangent ? LEFT.ofTangent : LEFT.ofCorrection);
    if (isTangent) this.slope = x[parametersAt] / last;
  }

  errors(mesh: Mesh, u: Float64Array, scales: Float64Array): Float64Array {
    const { n, stride, intervals: count } = mesh;
    const { band, intervals } = this.transfers;
    const atKnots = zeros(count * n);
    for (let j = 0; j < count; j++) {
      const end = (j || count) * stride;
      atKnots.set(this.flows.subarray(end - n, end), j * n);
    }
    return intervalErrors(mesh, u, scales, atKnots, (j, i) => netDecay(band, intervals[j].entries, i));
  }

  /** Always, since the multipliers come from the mesh itself. */
  includeRates(errors: Float64Array, mesh: Mesh): void {
    includeRates(errors, this.undampedRates(), mesh.scheme.degree, this.settings.tolerance);
  }

  analyse({ mesh, u, tolerance }: Factored): { floquet: Spectrum | Failure; determinant: number } {
    this.factoredAt = u;
    const found = leadingMultipliers(this.transfers, tolerance);
    const floquet = withinRates(found, this.undampedRates(), mesh.scheme.degree);
    const spectrum = unlessFailed(floquet);
    const slope = this.scaledSlope(mesh);
    const isLost = !(Math.abs(slope) > LOST_SLOPE * this.settings.tolerance);
    this.isStrained =
      !spectrum ||
      spectrum.rest === Infinity ||
      spectrum.modes[0].re > STRAINING_GROWTH ||
      this.shooting.hardest > STRAINING_SWEEPS * mesh.n;
    // By Cramer's rule the determinant is det(M − I) over the parameter's slope. At a fold both vanish, and it keeps its value.
    const ratio = spectrum ? ((mesh.n % 2 ? -1 : 1) * characteristicOf(spectrum, 0)) / slope : Number.NaN;
    if (Number.isFinite(ratio) && (!isLost || this.determinant === undefined)) this.determinant = ratio;
    return { floquet, determinant: this.determinant ?? 0 };
  }

  isFactoredAt(u: Float64Array): boolean {
    return this.factoredAt === u;
  }

  on(mesh: Mesh): CycleSolver {
    if (this.isStrained && mesh.n <= MOST_FOR_DIRECT) return new DirectSolver(this.settings, mesh);
    if (mesh.intervals === this.transfers.intervals.length) return this;
    const solver = new KrylovSolver(this.settings, this.jacobian, mesh);
    solver.determinant = this.determinant;
    return solver;
  }

  private scaledSlope(mesh: Mesh): number {
    if (this.slope === undefined) this.solve(mesh, unitVector(mesh.parametersAt + 1, mesh.parametersAt));
    return ((this.slope ?? Number.NaN) * this.shooting.borderLength) / this.transfers.parameterScale;
  }

  private undampedRates(): Float64Array {
    const { band, intervals, degree } = this.transfers;
    this.rates ??= tabulate(intervals.length, (j) => {
      const { entries, duration } = intervals[j];
      const growth = this.growth.of(entries, (RESOLVED_RATE * degree) / (2 * duration));
      return duration * Math.max(growth, rotationRate(band, entries));
    });
    return this.rates;
  }
}
