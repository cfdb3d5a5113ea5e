import type { Failure, Spectrum } from '@bautin/continuation';
import type { Chain } from '@bautin/linalg';
import { Collocation } from '../collocation/collocation.ts';
import { intervalCost } from '../collocation/cost.ts';
import type { Gauge } from '../collocation/gauge.ts';
import type { LocalScales } from '../collocation/local-scales.ts';
import type { Mesh } from '../collocation/mesh.ts';
import { intervalsWithin } from '../collocation/mesh-control.ts';
import { includeRates, intervalErrors, stiffnessOf } from '../collocation/mesh-errors.ts';
import { LARGEST_LOG } from '../floquet/events.ts';
import { floquetSpectrum } from '../floquet/floquet.ts';
import type { CycleSolver, Factored, SolverSettings } from './cycle-solver.ts';

/** An interval of n variables takes about this many times n² numbers. */
const NUMBERS_PER_ENTRY = 120;

/** Elimination of the whole chain, and every multiplier. */
export class DirectSolver implements CycleSolver {
  readonly mostIntervals: number;
  private readonly settings: SolverSettings;
  private readonly collocation: Collocation;

  /** With `linksOnly`, it cannot solve, and leaves the factors of other solvers where they are. */
  constructor(settings: SolverSettings, mesh: Mesh, linksOnly: boolean = false) {
    this.settings = settings;
    this.collocation = new Collocation(settings.system, mesh, linksOnly);
    this.mostIntervals = intervalsWithin(NUMBERS_PER_ENTRY * mesh.n ** 2);
  }

  get chain(): Chain {
    return this.collocation.chain;
  }

  residual(gauge: Gauge, u: Float64Array, out: Float64Array): void {
    this.collocation.evaluate(gauge, u, out);
  }

  condense(gauge: Gauge, u: Float64Array, out: Float64Array, scales: LocalScales): boolean {
    this.settings.work.arithmetic += gauge.mesh.intervals * intervalCost(gauge.mesh.n);
    this.collocation.evaluate(gauge, u, out, scales);
    return this.collocation.condense(gauge, u, scales);
  }

  useGauge(gauge: Gauge): void {
    this.collocation.useGauge(gauge);
  }

  factor(mesh: Mesh, borders: readonly Float64Array[]): boolean {
    return this.collocation.factor(mesh, borders);
  }

  solve(mesh: Mesh, x: Float64Array): void {
    this.collocation.solve(mesh, x);
  }

  errors(mesh: Mesh, u: Float64Array, scales: Float64Array): Float64Array {
    const { sampler, stages } = this.collocation;
    const { columns, jacobians } = stages;
    const decay = (j: number, i: number): number => jacobians[(j * mesh.scheme.degree * mesh.n + i) * columns + i];
    return intervalErrors(mesh, u, scales, sampler.atKnots(mesh, u), decay);
  }

  includeRates(errors: Float64Array, mesh: Mesh, u: Float64Array): void {
    const { resolvesRates, tolerance } = this.settings;
    if (resolvesRates) includeRates(errors, stiffnessOf(this.collocation, mesh, u), mesh.scheme.degree, tolerance);
  }

  analyse(cycle: Factored): { floquet: Spectrum | Failure; determinant: number } {
    const { sign, log } = this.collocation.determinant();
    this.collocation.factoredAt = cycle.u;
    return { floquet: this.floquet(cycle), determinant: sign * Math.exp(Math.max(-LARGEST_LOG, log)) };
  }

  /** It needs only `condense`. */
  floquet({ mesh, u, scales, tolerance }: Factored): Spectrum | Failure {
    return floquetSpectrum(this.collocation, mesh, u, scales, tolerance, this.settings.work);
  }

  isFactoredAt(u: Float64Array): boolean {
    return this.collocation.factoredAt === u;
  }

  on(mesh: Mesh): CycleSolver {
    return mesh.intervals === this.chain.length ? this : new DirectSolver(this.settings, mesh);
  }
}
