import type { Failure, Spectrum } from '@bautin/continuation';
import type { System } from '@bautin/equations';
import type { Chain } from '@bautin/linalg';
import { Collocation } from '../collocation/collocation.ts';
import { intervalCost } from '../collocation/cost.ts';
import type { Gauge } from '../collocation/gauge.ts';
import type { LocalScales } from '../collocation/local-scales.ts';
import type { Mesh } from '../collocation/mesh.ts';
import { intervalsWithin } from '../collocation/mesh-control.ts';
import { includeRates, intervalErrors, stiffnessOf } from '../collocation/mesh-errors.ts';
import { flowsAtEnds, modulationErrors } from '../collocation/timed-errors.ts';
import { boundedDeterminant } from '../floquet/events.ts';
import { floquetSpectrum } from '../floquet/floquet.ts';
import type { CycleSolver, Factored, SolverSettings } from './cycle-solver.ts';

/** An interval of n variables takes about this many times n² numbers. */
const NUMBERS_PER_ENTRY = 120;

/**
 * Each special point keeps its curve, and so its solver, to the end. Only those of a system that were factored last
 * keep their arrays. Between a factorisation and its last solve come at most two others, for the links alone.
 */
const WORKSPACES = 6;
const withWorkspace = new WeakMap<System, DirectSolver[]>();

/** Elimination of the whole chain, and every multiplier. */
export class DirectSolver implements CycleSolver {
  readonly mostIntervals: number;
  private readonly settings: SolverSettings;
  private readonly mesh: Mesh;
  private readonly linksOnly: boolean;
  private workspace: Collocation | undefined;

  /** With `linksOnly`, it cannot solve, and leaves the factors of other solvers where they are. */
  constructor(settings: SolverSettings, mesh: Mesh, linksOnly: boolean = false) {
    this.settings = settings;
    this.mesh = mesh;
    this.linksOnly = linksOnly;
    this.mostIntervals = intervalsWithin(NUMBERS_PER_ENTRY * mesh.n ** 2);
  }

  private get collocation(): Collocation {
    return this.workspace ?? this.makeWorkspace();
  }

  private makeWorkspace(): Collocation {
    const { system } = this.settings;
    const owners = withWorkspace.get(system) ?? [];
    withWorkspace.set(system, owners);
    if (owners.push(this) > WORKSPACES) (owners.shift() as DirectSolver).workspace = undefined;
    this.workspace = new Collocation(system, this.mesh, this.linksOnly);
    return this.workspace;
  }

  /** Puts it last among those that will lose their workspace. */
  private renew(): void {
    const owners = withWorkspace.get(this.settings.system);
    if (this.workspace && owners && owners.at(-1) !== this) owners.push(...owners.splice(owners.indexOf(this), 1));
  }

  get chain(): Chain {
    return this.collocation.chain;
  }

  residual(gauge: Gauge, u: Float64Array, out: Float64Array): void {
    this.collocation.evaluate(gauge, u, out);
  }

  condense(gauge: Gauge, u: Float64Array, out: Float64Array, scales: LocalScales): boolean {
    this.renew();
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
    if (!sampler.system.forcing && !mesh.isOpen)
      return intervalErrors(mesh, u, scales, sampler.atKnots(mesh, u), decay);
    const [starts, ends] = flowsAtEnds(sampler, mesh, u);
    return intervalErrors(mesh, u, scales, starts, decay, ends);
  }

  includeRates(errors: Float64Array, mesh: Mesh, u: Float64Array, scales: Float64Array): void {
    const { resolvesRates, tolerance, system } = this.settings;
    if (resolvesRates || system.forcing)
      includeRates(errors, stiffnessOf(this.collocation, mesh, u), mesh.scheme.degree, tolerance);
    if (!system.forcing) return;
    modulationErrors(this.collocation.sampler, mesh, u, scales).forEach((error, j) => {
      errors[j] = Math.max(errors[j], error);
    });
  }

  analyse(cycle: Factored): { floquet: Spectrum | Failure; determinant: number } {
    const determinant = this.determinant();
    this.collocation.factoredAt = cycle.u;
    return { floquet: this.floquet(cycle), determinant };
  }

  /** A smooth quantity with the sign and the zeros of the bordered determinant. */
  determinant(): number {
    return boundedDeterminant(this.collocation.determinant());
  }

  /** It needs only `condense`. */
  floquet({ mesh, u, scales, tolerance, refined }: Factored): Spectrum | Failure {
    return floquetSpectrum(this.collocation, mesh, u, scales, tolerance, this.settings.work, refined);
  }

  isFactoredAt(u: Float64Array): boolean {
    return this.workspace?.factoredAt === u;
  }

  on(mesh: Mesh): DirectSolver {
    return mesh.intervals === this.mesh.intervals ? this : new DirectSolver(this.settings, mesh);
  }
}
