import type { Failure, Spectrum } from '@bautin/continuation';
import type { Delays } from '@bautin/equations';
import { tabulate } from '@bautin/linalg';
import { delayedStagesCost, delayedSweepCost, eliminationCost } from '../collocation/cost.ts';
import type { Gauge } from '../collocation/gauge.ts';
import type { LocalScales } from '../collocation/local-scales.ts';
import type { Mesh } from '../collocation/mesh.ts';
import { evenCount, intervalsWithin } from '../collocation/mesh-control.ts';
import { includeRates, intervalErrors } from '../collocation/mesh-errors.ts';
import { writeResiduals } from '../collocation/residuals.ts';
import { GAUSS } from '../collocation/scheme.ts';
import { Closure } from '../delayed/closure.ts';
import { DelayedField, inputsOf } from '../delayed/field.ts';
import { Linearised } from '../delayed/linearised.ts';
import { delayedMultipliers, undampedRates } from '../delayed/monodromy.ts';
import { boundedDeterminant } from '../floquet/events.ts';
import { withinRates } from '../floquet/leading.ts';
import type { CycleSolver, Factored, SolverSettings } from './cycle-solver.ts';

/** A dense system of this size takes about a second to factor on the finer mesh of a special point. */
const MOST_UNKNOWNS = 900;

/** One interval's share of a factorisation on a mesh of so many, if the delays span half the period. */
export function delayedCostPerInterval(delays: Delays, intervals: number): number {
  const [n, inputs] = [delays.delayed.dimension, inputsOf(delays).length];
  const unknowns = n + intervals * (1 + (Math.min(n, inputs) * GAUSS.nodes.length) / 2);
  return delayedStagesCost(n, inputs) + unknowns * delayedSweepCost(n, inputs) + eliminationCost(unknowns) / intervals;
}

/** For a delay equation: sweeps through the intervals, closed by a dense system, and the leading multipliers. */
export class DelayedSolver implements CycleSolver {
  private readonly settings: SolverSettings;
  private readonly delays: Delays;
  /** Where the equations were last factored, and where their residuals were last taken. */
  private readonly field: DelayedField;
  private readonly trial: DelayedField;
  private readonly linearised: Linearised;
  private readonly closure: Closure;
  private gauge: Gauge | undefined;
  private scales: LocalScales = [];
  private factoredAt: Float64Array | undefined;
  private rates: Float64Array | undefined;

  constructor(settings: SolverSettings, delays: Delays, mesh: Mesh) {
    this.settings = settings;
    this.delays = delays;
    this.field = new DelayedField(delays, mesh, true);
    this.trial = new DelayedField(delays, mesh, false);
    this.linearised = new Linearised(this.field, settings.work);
    this.closure = new Closure(this.linearised);
  }

  get mostIntervals(): number {
    const { intervals, stride } = this.field.mesh;
    return Math.min(intervalsWithin(2 * stride ** 2), evenCount((intervals * MOST_UNKNOWNS) / this.closure.size));
  }

  residual(gauge: Gauge, u: Float64Array, out: Float64Array): void {
    this.trial.evaluate(u);
    writeResiduals(gauge, u, this.trial.flows, out);
  }

  condense(gauge: Gauge, u: Float64Array, out: Float64Array, scales: LocalScales): boolean {
    this.gauge = gauge;
    this.scales = scales;
    this.factoredAt = this.rates = undefined;
    this.field.evaluate(u);
    writeResiduals(gauge, u, this.field.flows, out);
    return this.linearised.factor(scales);
  }

  useGauge(gauge: Gauge): void {
    this.gauge = gauge;
  }

  factor(_mesh: Mesh, borders: readonly Float64Array[]): boolean {
    return this.gauge !== undefined && this.closure.factor(this.gauge, borders, this.scales);
  }

  solve(_mesh: Mesh, x: Float64Array): void {
    this.closure.solve(x);
  }

  errors(mesh: Mesh, u: Float64Array, scales: Float64Array): Float64Array {
    const { n, stride, intervals } = mesh;
    const { trial } = this;
    const { jacobians, width } = this.field;
    trial.evaluate(u);
    const atKnots = tabulate(intervals * n, (e) => trial.flows[Math.floor(e / n) * stride + (e % n)]);
    return intervalErrors(mesh, u, scales, atKnots, (j, i) => jacobians[(j * stride + n + i) * width + i]);
  }

  /** Always, since the multipliers come from the mesh itself. */
  includeRates(errors: Float64Array, mesh: Mesh): void {
    includeRates(errors, this.undampedRates(), mesh.scheme.degree, this.settings.tolerance);
  }

  analyse({ mesh, u, scales, tolerance }: Factored): { floquet: Spectrum | Failure; determinant: number } {
    this.factoredAt = u;
    const found = delayedMultipliers(this.linearised, scales, tolerance);
    return {
      floquet: withinRates(found, this.undampedRates(), mesh.scheme.degree),
      determinant: boundedDeterminant(this.closure.determinant()),
    };
  }

  isFactoredAt(u: Float64Array): boolean {
    return this.factoredAt === u;
  }

  on(mesh: Mesh): CycleSolver {
    const own = this.field.mesh;
    return mesh.intervals === own.intervals ? this : new DelayedSolver(this.settings, this.delays, mesh);
  }

  private undampedRates(): Float64Array {
    this.rates ??= undampedRates(this.field);
    return this.rates;
  }
}
